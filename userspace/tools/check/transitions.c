// SPDX-License-Identifier: MIT
/* An app's real transitions: from its code, or from lines like "List -> Edit -f CLEAR_TOP". */
#include "args/intent.h"
#include "base/text.h"
#include "check/habit.h"
#include "readers/notes.h"
#include "scenario/words.h"
#include "starts/print.h"

#define MAX_FILE_SIZE (1U << 20)
#define MAX_TRANSITIONS 2000
#define ARROW "->"

static struct transition *add(struct app *app, struct screen *from, struct move *move,
			      const char *place)
{
	struct transition **last = from ? &from->transitions : &app->sends;

	while (*last)
		last = &(*last)->next;
	*last = arena_memdup(&app->arena,
			     &(struct transition){ from, move,
						   .place = arena_strdup(&app->arena, place) },
			     sizeof(**last));
	move->transition = *last;
	move->screen->started = true;
	return *last;
}

/* @rest is what follows the component in an "app start". */
static struct transition *add_from_screen(struct app *app, struct screen *from, struct screen *to,
					  const char *rest, bool finishes, const char *place)
{
	struct move *move =
		app_add_move(app, MOVE_START, to,
			     xasprintf("app start -n %s%s", to->info->short_component, rest),
			     "start %s%s", to->info->simple_name, app->from_code ? "" : rest);
	struct transition *transition = add(app, app_screen(app, from->info->target), move, place);

	transition->finishes = finishes;
	if (finishes && from->has_icon && !app->from_code)
		app->splash = from;
	return transition;
}

/* Each pending intent is made just before it is tapped, and is a record of its own. */
static struct transition *add_from_outside(struct app *app, const struct start *start,
					   const char *place)
{
	const char *package = app->package->name, *from = simple_class_name(start->from->name);
	struct screen *to = app_screen(app, start->to);
	struct transition *transition;
	struct strbuf intent = {};
	struct move *move;

	strbuf_printf(&intent, "-n %s", start->to->short_component);
	start_print_intent(&intent, start, COMPUTED_VALUE);
	if (start->kind == START_PENDING) {
		move = app_add_move(app, MOVE_SEND, to, xstrdup("notification tap it"),
				    "tap the %s for %s", start_surface(start),
				    start->to->simple_name);
		move->first = app_add_move(
			app, MOVE_SETUP, NULL,
			xasprintf("app --in %s pending it --flags IMMUTABLE|CANCEL_CURRENT%s %s",
				  package, start->with_parents ? " --parent-stack" : "",
				  intent.data),
			"pending");
	} else {
		move = app_add_move(app, MOVE_SEND, to,
				    xasprintf("app --in %s start %s", package, intent.data),
				    "%s starts %s", from, start->to->simple_name);
	}
	strbuf_release(&intent);
	transition = add(app, NULL, move, place);
	transition->start = start;
	return transition;
}

/* Starts that the tasks cannot tell apart need only one transition. */
static bool same_effect(const struct start *a, const struct start *b)
{
	bool outside = start_is_from_outside(a);

	return a->to == b->to && a->kind == b->kind && (outside || a->from == b->from) &&
	       a->flags == b->flags && a->flags_known == b->flags_known &&
	       a->for_result == b->for_result && a->with_parents == b->with_parents &&
	       start_varies(a) == start_varies(b) && !a->nr_extras == !b->nr_extras &&
	       str_eq(a->action, b->action) && str_eq(a->data, b->data) &&
	       (outside || !((a->guards ^ b->guards) & (GUARD_FINISHES | GUARD_MAY_FINISH)));
}

static bool is_known(const struct app *app, const struct start *start)
{
	const struct transition *transition =
		start_is_from_outside(start) ? app->sends :
					       app_screen(app, start->from->info)->transitions;

	while (transition && !same_effect(transition->start, start))
		transition = transition->next;
	return transition;
}

static void take_start(struct app *app, const struct start *start)
{
	struct screen *from = app_screen(app, start->from->info);
	struct strbuf rest = {}, place = {};
	struct transition *transition;
	bool finishes = start->guards & GUARD_FINISHES;

	site_print(&place, &start->site);
	if (start_is_from_outside(start)) {
		transition = add_from_outside(app, start, place.data);
		transition->unsure = start->kind == START_DIRECT &&
				     start_right(app, start) == RIGHT_NONE;
	} else {
		start_print_options(&rest, start);
		if (from->passes_on && !finishes)
			strbuf_puts(&rest, " then finish");
		transition = add_from_screen(app, from, app_screen(app, start->to),
					     strbuf_str(&rest), finishes || from->passes_on,
					     place.data);
		transition->unsure = !transition->finishes && start->guards & GUARD_MAY_FINISH;
	}
	transition->start = start;
	transition->unsure |= !start->flags_known || start->with_parents;
	strbuf_release(&rest);
	strbuf_release(&place);
}

static bool only_hands_over(const struct screen *screen)
{
	const struct transition *transition = screen->transitions;

	while (transition && transition->finishes)
		transition = transition->next;
	return screen->transitions && !transition;
}

void app_take_starts(struct app *app)
{
	u32 count = 0;

	for (u32 i = 0; i < app->starts.count; i++) {
		const struct start *start = &app->starts.all[i];

		if (!start->to || !start->to->enabled || is_known(app, start))
			continue;
		if (count++ == MAX_TRANSITIONS) {
			notes_add(&app->assumed, "only the first %u different starts are searched",
				  MAX_TRANSITIONS);
			app->starts.incomplete = true;
			return;
		}
		take_start(app, start);
	}
	for (u32 i = 0; i < app->package->nr_activities; i++)
		if (app->screens[i].has_icon && only_hands_over(&app->screens[i]))
			app->splash = &app->screens[i];
}

/* Splits the words that hold the two names, with or without an arrow.  Gives how many those are. */
static u32 take_names(const struct words *words, struct string_list *names)
{
	u32 used = 0;

	while (used < words->argc && names->count < 2) {
		const char *word = words->argv[used++], *arrow = strstr(word, ARROW);

		if (arrow && arrow > word)
			*array_push(names->items, names->count) = xstrndup(word, arrow - word);
		if (arrow)
			word = arrow + strlen(ARROW);
		if (*word)
			string_list_add(names, word);
	}
	return used;
}

static struct screen *find_screen(const struct app *app, const char *name, bool is_source,
				  struct error *err)
{
	const struct activity_info *info;
	struct screen *screen;
	char *relative = xasprintf("%s/%s", app->package->name, name);

	info = registry_lookup_activity(app->registry,
					strchr(name, '.') && !strchr(name, '/') ? relative : name,
					err);
	screen = app_screen(app, info);
	free(relative);
	if (screen && (info->enabled || is_source))
		return screen;
	if (info)
		error_set(err, 0, "%s is not an enabled activity of %s", name, app->package->name);
	return NULL;
}

/* A service, a receiver or the application, by its complete name or the end of that. */
static struct host *find_other_host(const struct app *app, const char *name)
{
	for (u32 i = 0; i < app->starts.nr_hosts; i++) {
		struct host *host = &app->starts.hosts[i];

		if (!host->info &&
		    (str_eq(host->name, name) || str_eq(simple_class_name(host->name), name) ||
		     (*name == '.' && str_has_suffix(host->name, name))))
			return host;
	}
	return NULL;
}

static int read_screen_line(struct app *app, struct cursor *words, struct screen *from,
			    struct screen *to, const char *place)
{
	const struct move *move;
	struct strbuf rest = {};
	struct request request;
	bool finishes = false;
	int ret;

	for (char **word = words->next; word < words->end; word++) {
		add_word(&rest, *word);
		finishes |= str_eq(word[-1], "then") && str_has_prefix(*word, "finish");
	}
	move = add_from_screen(app, from, to, strbuf_str(&rest), finishes, place)->move;
	strbuf_release(&rest);
	ret = shell_request_make(&request, (int)move->request.argc, move->request.argv,
				 &(struct install_context){}, NULL, words->err);
	if (!ret)
		shell_request_release(&request);
	return ret;
}

/* Gives 1 if it took one of a pending intent's options. */
static int take_pending_option(struct cursor *words, struct start *start)
{
	const char *flags;
	s64 code = 0;

	if (cursor_accept(words, "--pending")) {
		start->kind = START_PENDING;
	} else if (cursor_accept(words, "--parent-stack")) {
		start->with_parents = true;
	} else if (start->kind == START_PENDING && cursor_accept(words, "--request-code")) {
		if (cursor_number(words, "N", INT32_MIN, INT32_MAX, &code))
			return -EINVAL;
		start->request_code = code;
		start->code_known = true;
	} else if (start->kind == START_PENDING && cursor_accept(words, "--flags")) {
		if (cursor_word(words, "F", &flags) ||
		    start_parse_pending_flags(start, flags, words->err))
			return -EINVAL;
	} else {
		return 0;
	}
	return 1;
}

static void copy_intent(struct arena *arena, struct start *start, const struct baton_intent *intent)
{
	start->action = arena_strdup(arena, intent->action);
	start->category = arena_strdup(arena, intent->nr_categories ? intent->categories[0] : NULL);
	start->computed = str_eq(intent->data, COMPUTED_VALUE);
	start->data = start->computed ? NULL : arena_strdup(arena, intent->data);
	start->type = arena_strdup(arena, intent->type);
	start->has_data = intent->data;
	start->flags = intent->flags;
	start->flags_known = true;
	for (const char *key = NULL;
	     intent->extras && (key = baton_bundle_next_key(intent->extras, key));) {
		const char *value = baton_bundle_get_string(intent->extras, key, COMPUTED_VALUE);

		*arena_push(arena, start->extras, start->nr_extras) = (struct extra){
			arena_strdup(arena, key),
			str_eq(value, COMPUTED_VALUE) ? NULL : arena_strdup(arena, value)
		};
	}
	/* A service that opens a screen again is taken to have something new for it. */
	if (!start->nr_extras && start->kind == START_DIRECT)
		*arena_push(arena, start->extras, start->nr_extras) = (struct extra){ "request" };
}

static int read_outside_line(struct app *app, struct cursor *words, struct start start,
			     const char *place)
{
	struct intent_parser parser = { baton_intent_new() };
	int ret = 0;

	while (ret >= 0 && cursor_peek(words)) {
		ret = take_pending_option(words, &start);
		if (!ret)
			ret = intent_parser_take(&parser, words);
	}
	if (ret >= 0 && parser.target)
		ret = error_set(words->err, -EINVAL,
				"\"%s\" is no option of an intent; only an activity can finish",
				parser.target);
	copy_intent(&app->arena, &start, parser.intent);
	baton_intent_free(parser.intent);
	if (ret < 0)
		return ret;
	add_from_outside(app, arena_memdup(&app->arena, &start, sizeof(start)), place);
	return 0;
}

static bool has_word(struct cursor words, const char *word)
{
	while (cursor_peek(&words) && !str_eq(cursor_peek(&words), word))
		words.next++;
	return cursor_peek(&words);
}

static int read_line(struct app *app, const struct words *words, const char *path,
		     struct error *err)
{
	struct string_list names = {};
	struct cursor rest = { words->argv + take_names(words, &names), words->argv + words->argc,
			       err };
	struct host *host = names.count == 2 ? find_other_host(app, names.items[0]) : NULL;
	char *place = xasprintf("%s:%u", path, words->line);
	struct screen *from = NULL, *to = NULL;
	int ret = -EINVAL;

	if (names.count != 2)
		error_set(
			err, 0,
			"a transition is written FROM -> TO, and then any options of \"app start\"");
	else if (!host)
		from = find_screen(app, names.items[0], true, err);
	if (from || host)
		to = find_screen(app, names.items[1], false, err);
	if (to && (host || has_word(rest, "--pending")))
		ret = read_outside_line(app, &rest,
					(struct start){ host ?: (struct host *)from->host,
							to->info },
					place);
	else if (to)
		ret = read_screen_line(app, &rest, from, to, place);
	string_list_release(&names);
	free(place);
	return ret;
}

int app_read_transitions(struct app *app, const char *path, struct error *err)
{
	struct words_reader reader = { .line = 1 };
	struct strbuf text = {};
	struct words words = {};
	int ret = text_read(path, MAX_FILE_SIZE, &text, err);

	if (ret)
		return ret;
	reader.at = strbuf_str(&text);
	for (u32 count = 0; !ret && (ret = words_read(&reader, &words, err)) > 0; count++) {
		if (count == MAX_TRANSITIONS)
			ret = error_set(err, -EFBIG, "over the limit of %u transitions",
					MAX_TRANSITIONS);
		else
			ret = read_line(app, &words, path, err);
	}
	if (ret)
		error_prefix(err, ret, "%s:%u: ", path, words.line);
	words_release(&words);
	strbuf_release(&text);
	return ret;
}
