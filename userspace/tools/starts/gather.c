// SPDX-License-Identifier: MIT
/* From each host's callbacks to all that they lead to, with the guards on the way. */
#include "starts/android.h"
#include "starts/survey.h"

/* How a node was come to. */
struct visit {
	struct node *node;
	struct host *from;
	u32 guards;
	const struct value *notifications; /* the ids that are posted nearest to it */
	const struct value *trigger; /* the pending intent that has made @from run */
};

struct walk {
	struct analysis *analysis;
	struct host *host;
	struct visit *now, *later; /* calls, and the callbacks that wait for them */
	u32 nr_now, nr_later;
};

struct site site_at(struct analysis *analysis, const struct dex_method *method, u32 pc)
{
	struct arena *arena = &analysis->starts->arena;
	const char *source = method->class->source;
	char *name = dex_class_name(method->class);
	struct site site = { arena_strdup(arena, name), arena_strdup(arena, method->name),
			     /* R8 leaves "SourceFile", or the id of its mapping. */
			     strchr(source, '.') ? arena_strdup(arena, source) : NULL,
			     dex_line(method, pc), pc };

	free(name);
	return site;
}

static const struct value *receiver_of(const struct node *node)
{
	return node->nr_arguments && !(node->method->access & ACCESS_STATIC) ? node->arguments[0] :
									       NULL;
}

/* A pair that is counted for this walk only. */
static u32 count_for(struct walk *walk, const struct value *object, const void *thing, bool add)
{
	return analysis_count(walk->analysis, object, (uintptr_t)thing * 31 + (uintptr_t)walk->host,
			      add);
}

static const struct dex_class *interface_of(const struct walk *walk,
					    const struct dex_method *method)
{
	const struct dex_method *above = walk->analysis->methods[method->id].overrides;

	return above && above->class->access & ACCESS_INTERFACE &&
			       !walk->analysis->classes[above->class->id].library ?
		       above->class :
		       NULL;
}

static void note_called(struct walk *walk, const struct node *node)
{
	const struct value *object = receiver_of(node);

	if (!object || object->kind != VALUE_OBJECT ||
	    !walk->analysis->methods[node->method->id].overrides)
		return;
	count_for(walk, object, node->method, true);
	if (interface_of(walk, node->method))
		count_for(walk, object, interface_of(walk, node->method), true);
}

/* An object whose methods the app is seen to call, such as a navigator, is no listener. */
static bool is_called_instead(struct walk *walk, const struct node *node)
{
	const struct dex_class *interface = interface_of(walk, node->method);

	if (has_callback_name(node->method) &&
	    (!interface || android_host_of(walk->analysis, receiver_of(node))))
		return false;
	return count_for(walk, receiver_of(node), node->method, false) ||
	       (interface && !has_callback_name(node->method) &&
		count_for(walk, receiver_of(node), interface, false));
}

static bool is_first_visit(struct walk *walk, const struct visit *visit)
{
	struct node *node = visit->node;
	u32 key = visit->guards ^ (visit->trigger ? visit->trigger->serial << 24 | BIT(31) : 0);

	if (node->walker != walk->host)
		node->nr_walks = 0;
	node->walker = walk->host;
	for (u32 i = 0; i < node->nr_walks; i++)
		if (node->walks[i] == key)
			return false;
	if (node->nr_walks == MAX_WALKS)
		return false;
	node->walks[node->nr_walks++] = key;
	return true;
}

/* The component that @contexts must be, if that is another than @from. */
static struct host *other_host(const struct walk *walk, const struct value *contexts,
			       const struct host *from)
{
	struct host *host = contexts ? android_host_of(walk->analysis, contexts) : NULL;

	return host && host != from && host->kind != HOST_APPLICATION ? host : NULL;
}

static void follow(struct walk *walk, const struct visit *visit, const struct event *event)
{
	struct visit next = *visit;
	struct host *other = other_host(walk, receiver_of(event->callee), visit->from);

	if (event->kind != EVENT_CALL && !walk->host->name)
		return;
	if (event->kind == EVENT_CALL)
		note_called(walk, event->callee);
	if (!event->callee->fruitful)
		return;
	next.node = event->callee;
	next.guards |= event->guards;
	if (event->kind == EVENT_DELIVERY) {
		next.from = android_host_of(walk->analysis, receiver_of(event->callee));
		next.trigger = event->subject;
		next.guards = 0;
		if (next.from && !visit->trigger)
			*array_push(walk->now, walk->nr_now) = next;
	} else if (event->kind == EVENT_CALLBACK) {
		next.guards = GUARD_IN_LISTENER;
		next.notifications = NULL;
		*array_push(walk->later, walk->nr_later) = next;
	} else {
		next.from = other ?: next.from;
		next.guards = other ? GUARD_IN_LISTENER : next.guards;
		*array_push(walk->now, walk->nr_now) = next;
	}
}

static bool is_own_class(struct walk *walk, const struct host *host, const struct dex_class *class)
{
	const struct value *object = android_host(walk->analysis, host);

	return object->kind == VALUE_OBJECT && dex_is_a(object->class, class);
}

static void note_notification(struct start *start, const struct value *ids)
{
	start->notified = ids;
	start->notification_known = ids && ids->kind == VALUE_NUMBER;
	start->notification = start->notification_known ? ids->number : 0;
}

static void add_pending(struct walk *walk, struct start *like, const struct event *event)
{
	const struct value *code = event->subject->parts[PART_KEY];
	u32 guards = like->guards;

	like->kind = START_PENDING;
	like->via = "pending";
	like->uses = event->subject->uses;
	like->code_known = code->kind == VALUE_NUMBER;
	like->request_code = like->code_known ? code->number : 0;
	value_for_each(flags, event->subject->parts[PART_FLAGS]) {
		like->pending_flags_known = flags->kind == VALUE_NUMBER;
		like->pending_flags = like->pending_flags_known ? flags->number : 0;
		like->guards = guards | (like->pending_flags_known ? flags->guards : 0);
		value_for_each(intent, event->subject->parts[PART_CONTENT])
			gather_intent(walk->analysis, like, event, intent);
	}
}

static void add_start(struct walk *walk, const struct visit *visit, const struct event *event)
{
	const struct dex_method *method = visit->node->method;
	struct host *other = other_host(walk, event->context, visit->from);
	struct start like = { other ?: visit->from,
			      .site = site_at(walk->analysis, method, event->pc),
			      .guards = other ? GUARD_IN_LISTENER : visit->guards | event->guards };

	like.in_library = walk->analysis->classes[method->class->id].library;
	like.stray = !walk->host->name;
	if (like.stray && !like.from->name)
		like.from = NULL;
	if (event->kind == EVENT_PENDING) {
		note_notification(&like, visit->notifications);
		add_pending(walk, &like, event);
		return;
	}
	like.via = like.guards & GUARD_IN_LISTENER			     ? "listener" :
		   like.from && is_own_class(walk, like.from, method->class) ? "direct" :
									       "helper";
	if (event->kind == EVENT_LINK) {
		like.via = event->subject->method ? "listener" : "xml";
		like.guards = GUARD_IN_LISTENER;
	}
	like.no_activity = event->context && like.from && !like.from->info &&
			   (event->context->kind == VALUE_CONTEXT ||
			    android_host_of(walk->analysis, event->context));
	if (visit->trigger) {
		like.uses = visit->trigger->uses;
		like.trigger = site_at(walk->analysis, visit->trigger->method,
				       visit->trigger->number);
	}
	/* A negative request code asks for no result. */
	value_for_each(code, event->number) {
		like.for_result |= code->kind != VALUE_NUMBER || code->number >= 0;
		like.code_known = event->number->kind == VALUE_NUMBER;
		like.request_code = like.code_known ? code->number : 0;
	}
	value_for_each(intent, event->subject)
		gather_intent(walk->analysis, &like, event, intent);
}

static void note_site(struct walk *walk, struct site *site, const struct visit *visit,
		      const struct event *event)
{
	if (!site->class_name)
		*site = site_at(walk->analysis, visit->node->method, event->pc);
}

static void note_key(struct walk *walk, struct host *host, const struct value *key)
{
	struct arena *arena = &walk->analysis->starts->arena;
	const char *text = key && key->kind == VALUE_TEXT ? key->text : NULL;

	host->reads_extras = true;
	if (!analysis_count(walk->analysis, host->node, (uintptr_t)text, true))
		*arena_push(arena, host->keys, host->nr_keys) = arena_strdup(arena, text);
}

static void note_finish(struct walk *walk, const struct visit *visit, const struct event *event)
{
	u32 guards = visit->guards | event->guards;
	struct host *host = visit->from;

	if (other_host(walk, event->context, host))
		return;
	host->finishes_itself = true;
	host->finishes_when_left |= guards & GUARD_IN_STOP;
	if (guards & GUARD_IN_CREATE && guards & (GUARD_NOT_ROOT | GUARD_BROUGHT_TO_FRONT)) {
		host->root_guards = host->root_guard.class_name ? host->root_guards & guards :
								  guards;
		note_site(walk, &host->root_guard, visit, event);
	}
}

static void take_event(struct walk *walk, const struct visit *visit, const struct event *event)
{
	const struct class_facts *facts = &walk->analysis->classes[visit->node->method->class->id];
	struct host *host = visit->from;

	if (event->callee) {
		follow(walk, visit, event);
		return;
	}
	if (event->kind == EVENT_NAME && event->subject && !facts->library &&
	    !walk->analysis->classes[event->subject->class->id].library)
		note_site(walk, &walk->analysis->classes[event->subject->class->id].host->named,
			  visit, event);
	if (!walk->host->name && (event->kind < EVENT_START || event->kind > EVENT_PENDING))
		return;
	host->tests_history |= (visit->guards | event->guards) &
			       (GUARD_HISTORY | GUARD_NOT_HISTORY);
	host->sets_result |= event->kind == EVENT_SET_RESULT;
	host->takes_new_intents |= event->kind == EVENT_LISTEN ||
				   (visit->guards & GUARD_IN_NEW_INTENT &&
				    event->kind >= EVENT_READ_EXTRAS);
	if (event->kind >= EVENT_START && event->kind <= EVENT_PENDING)
		add_start(walk, visit, event);
	else if (event->kind == EVENT_FINISH)
		note_finish(walk, visit, event);
	else if (event->kind == EVENT_READ_EXTRAS)
		note_key(walk, host, event->subject);
	else if (event->kind == EVENT_READ_DATA)
		host->reads_data = true;
	else if (event->kind == EVENT_ALTER)
		host->alters_intent |= !(visit->guards & GUARD_IN_NEW_INTENT);
	else if (event->kind == EVENT_BACK_CALLBACK && !facts->library)
		host->has_back_callback |= is_own_class(walk, host, visit->node->method->class);
}

static void visit_node(struct walk *walk, struct visit visit)
{
	struct node *node = visit.node;

	if (!is_first_visit(walk, &visit))
		return;
	walk->analysis->steps += node->nr_events;
	visit.notifications = node->notifications ?: visit.notifications;
	for (u32 i = 0; i < node->nr_events; i++)
		take_event(walk, &visit, &node->events[i]);
}

static u32 guards_of_callback(const char *name)
{
	if (str_eq(name, "onCreate") || str_eq(name, "onPostCreate"))
		return GUARD_IN_CREATE;
	if (str_eq(name, "onStop") || str_eq(name, "onPause"))
		return GUARD_IN_STOP;
	return str_eq(name, "onNewIntent") ? GUARD_IN_NEW_INTENT : 0;
}

static void walk_host(struct analysis *analysis, struct host *host, const struct entries *entries)
{
	struct walk walk = { analysis, host };

	for (u32 i = 0; i < entries->count; i++) {
		struct node *node = entries->nodes[i];
		u32 guards = host->info ? guards_of_callback(node->method->name) : 0;
		struct visit visit = { node,
				       host->name				  ? host :
				       other_host(&walk, receiver_of(node), host) ?:
										    host,
				       guards };

		host->finishes_at_once |= guards & GUARD_IN_CREATE &&
					  node->finishes & GUARD_FINISHES;
		if (has_callback_name(node->method) || !host->name)
			*array_push(walk.now, walk.nr_now) = visit;
		else
			*array_push(walk.later, walk.nr_later) = visit;
	}
	for (u32 now = 0, later = 0; now < walk.nr_now || later < walk.nr_later;) {
		if (now < walk.nr_now)
			visit_node(&walk, walk.now[now++]);
		else if (!is_called_instead(&walk, walk.later[later++].node))
			visit_node(&walk, walk.later[later - 1]);
	}
	free(walk.now);
	free(walk.later);
}

/*
 * R8 moves the app's listeners into the libraries that call them, where no way from
 * a host may be seen.  Their starts still show whose they are, by their context.
 */
static void walk_strays(struct analysis *analysis)
{
	struct host nobody = { HOST_APPLICATION };

	walk_host(analysis, &nobody, &analysis->strays);
}

/* Nothing outside the app can start such an activity, so the start that names it was missed. */
static void note_unstarted(struct analysis *analysis, const struct host *host)
{
	const struct starts *starts = analysis->starts;

	if (!host->named.class_name || host->info->exported)
		return;
	for (u32 i = 0; i < starts->count; i++)
		if (starts->all[i].to && starts->all[i].to->target == host->info)
			return;
	for (u32 i = 0; i < starts->nr_unresolved; i++)
		if (!starts->unresolved[i].from &&
		    str_eq(starts->unresolved[i].site.class_name, host->named.class_name) &&
		    str_eq(starts->unresolved[i].site.method, host->named.method) &&
		    starts->unresolved[i].site.pc >= host->named.pc)
			return;
	gather_unresolved(analysis, NULL, host->named,
			  "it names an activity of which no start is seen");
}

void gather(struct analysis *analysis)
{
	nodes_mark_fruitful(analysis);
	for (u32 i = 0; i < analysis->starts->nr_hosts; i++)
		walk_host(analysis, &analysis->starts->hosts[i], &analysis->entries[i]);
	walk_strays(analysis);
	for (u32 i = 0; i < analysis->starts->nr_hosts; i++)
		note_unstarted(analysis, &analysis->starts->hosts[i]);
}
