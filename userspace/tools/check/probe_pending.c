// SPDX-License-Identifier: MIT
/* Pending intents that cannot be made, that are one record, or whose start is dropped. */
#include "check/habit.h"
#include "check/probe.h"
#include "starts/print.h"

#define MUTABILITY (PENDING_IMMUTABLE | PENDING_MUTABLE)
#define REPLACING (PENDING_UPDATE_CURRENT | PENDING_CANCEL_CURRENT)

static void make_pending(struct prober *prober, const char *step, const char *name,
			 const struct start *start)
{
	probe_line(prober, step, "app --in %s pending %s", prober->package, name);
	start_print_pending(&prober->script.text, start);
	probe_intent(prober, start, name);
}

void probe_pending(struct prober *prober, const struct start *start)
{
	bool bare = !(start->pending_flags & MUTABILITY);
	struct culprit culprit = { NULL, start->site, start->from };
	struct start copy = *start;

	if (start->pending_flags_known &&
	    (bare || (start->pending_flags & PENDING_MUTABLE && start->implicit))) {
		/* The flags are checked alike for an activity, a service and a broadcast. */
		copy.action = copy.action ?: "example.action";
		make_pending(prober, "make the pending intent", "it", &copy);
		probe_line(prober, NULL, "expect error IllegalArgumentException");
		if (probe_finish(prober, bare ? RULE_NO_MUTABILITY : RULE_MUTABLE_IMPLICIT,
				 !start->in_library, culprit, start->guards))
			return;
	}
	if (start->to && start->implicit && !start->to->exported) {
		copy.pending_flags = PENDING_IMMUTABLE;
		make_pending(prober, NULL, "it", &copy);
		probe_line(prober, "tap the notification", "notification tap it");
		probe_line(prober, NULL, "expect resumed Launcher");
		probe_finish_start(prober, RULE_IMPLICIT_UNEXPORTED, true, start);
	}
}

/* As an intent filter sees them. */
static bool look_alike(const struct start *a, const struct start *b)
{
	return a->to == b->to && !a->computed && !b->computed && str_eq(a->action, b->action) &&
	       str_eq(a->category, b->category) && str_eq(a->data, b->data) &&
	       str_eq(a->type, b->type) && str_eq(a->identifier, b->identifier);
}

static const struct extra *find_extra(const struct start *start, const char *key)
{
	for (u32 i = 0; i < start->nr_extras; i++)
		if (str_eq(start->extras[i].key, key))
			return &start->extras[i];
	return NULL;
}

/* An extra that @a has, and that @b lacks or may have otherwise; NULL if there is none. */
static const struct extra *telling_extra(const struct start *a, const struct start *b)
{
	for (u32 i = 0; i < a->nr_extras; i++) {
		const struct extra *extra = &a->extras[i];

		const struct extra *other = find_extra(b, extra->key);

		if (!other || !extra->value || !str_eq(extra->value, other->value))
			return extra;
	}
	return NULL;
}

static void expect_extra(struct prober *prober, const char *verb, const struct start *start,
			 const struct extra *extra, const char *computed)
{
	char *text = xasprintf("%s=%s", start_word(extra->key, COMPUTED_VALUE),
			       start_word(extra->value, computed));

	probe_line(prober, NULL, "expect %s %s", verb, start->to->short_component);
	add_word(&prober->script.text, text);
	free(text);
}

/* A notification that is posted under one id takes the place of the one before. */
static bool replace_each_other(const struct start *a, const struct start *b)
{
	if (site_equal(&a->site, &b->site) && !a->notified)
		return !(a->uses & USE_WIDGET) || !start_varies(a);
	return a->notification_known && b->notification_known &&
	       a->notification == b->notification &&
	       (site_equal(&a->site, &b->site) || !((a->uses | b->uses) & USE_BUTTON));
}

static bool reads_extras(const struct prober *prober, const struct start *start)
{
	return !prober->app->from_code ||
	       host_reads(app_screen(prober->app, start->to)->host, start);
}

/* With the mutability that it will need, so that one trouble does not hide another. */
static struct start playable(const struct start *start)
{
	struct start copy = *start;

	if (!(copy.pending_flags & MUTABILITY))
		copy.pending_flags |= PENDING_IMMUTABLE;
	copy.by_filter = false;
	return copy;
}

static bool probe_collision(struct prober *prober, const struct start *a, const struct start *b)
{
	bool replaces = b->pending_flags & REPLACING;
	const struct extra *lost = replaces ? telling_extra(a, b) : telling_extra(b, a);
	struct start first = playable(a), second = playable(b);

	if (a->kind != START_PENDING || b->kind != START_PENDING || !a->code_known ||
	    !b->code_known || a->request_code != b->request_code || !lost ||
	    (prober->app->from_code && !(a->pending_flags_known && b->pending_flags_known)) ||
	    (replaces && replace_each_other(a, b)))
		return false;
	make_pending(prober, "make one", "first", &first);
	make_pending(prober, "make another, with other extras", "second", &second);
	probe_line(prober, replaces ? "tap the first" : "tap the second", "notification tap %s",
		   replaces ? "first" : "second");
	if (b->pending_flags & PENDING_CANCEL_CURRENT)
		probe_line(prober, NULL, "expect error CanceledException");
	else
		expect_extra(prober, "no-intent", b, lost, replaces ? "first" : "second");
	return probe_finish_start(prober, RULE_PENDING_COLLIDE, reads_extras(prober, b), b);
}

/* Each gets a record of its own here, as a collision is another rule's. */
static void send(struct prober *prober, const struct start *start, const char *name, s32 code)
{
	struct start copy = playable(start);
	bool pending = start->kind == START_PENDING;
	char *step = pending ?
			     xasprintf("tap the %s %s", name, start_surface(start)) :
			     xasprintf("%s's %s start", simple_class_name(start->from->name), name);

	copy.request_code = code;
	copy.pending_flags = PENDING_IMMUTABLE;
	if (pending) {
		make_pending(prober, NULL, name, &copy);
		probe_line(prober, step, "notification tap %s", name);
	} else {
		probe_line(prober, NULL, "appops set %s SYSTEM_ALERT_WINDOW allow",
			   prober->package);
		probe_line(prober, step, "app --in %s start", prober->package);
		probe_intent(prober, &copy, name);
	}
	free(step);
}

/* A NULL @a stands for the icon. */
static bool probe_drop(struct prober *prober, const struct start *a, const struct start *b)
{
	const struct screen *screen = app_screen(prober->app, b->to);
	const struct extra *lost = telling_extra(b, a ?: &(struct start){});

	if (!lost || !b->flags_known || screen->passes_on || screen->host->finishes_when_left)
		return false;
	if (a)
		send(prober, a, "first", 1);
	else
		probe_line(prober, "tap the icon", "%s", screen->tap->text);
	probe_line(prober, "Home", "input keyevent HOME");
	send(prober, b, "second", 2);
	probe_line(prober, NULL, "expect resumed %s", b->to->short_component);
	expect_extra(prober, "no-intent", b, lost, "second");
	return probe_finish_start(prober, RULE_SECOND_START_DROPPED,
				  reads_extras(prober, b) &&
					  (b->kind == START_PENDING || !prober->app->from_code ||
					   start_right(prober->app, b) != RIGHT_NONE),
				  b);
}

void probe_pairs(struct prober *prober, const struct start *const *starts, u32 count)
{
	for (u32 i = 0; i < count; i++) {
		const struct start *b = starts[i];
		bool collides = false, dropped = false;

		if (app_screen(prober->app, b->to)->tap && str_eq(b->action, BATON_ACTION_MAIN) &&
		    !b->computed)
			dropped = probe_drop(prober, NULL, b);
		for (u32 j = 0; j < count; j++) {
			if (!look_alike(starts[j], b))
				continue;
			collides = collides || probe_collision(prober, starts[j], b);
			dropped = dropped || probe_drop(prober, starts[j], b);
		}
	}
}
