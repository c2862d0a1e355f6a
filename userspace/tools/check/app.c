// SPDX-License-Identifier: MIT
#include "check/app.h"

#include "check/accept.h"
#include "check/habit.h"
#include "readers/notes.h"
#include "scenario/words.h"

void add_word(struct strbuf *command, const char *word)
{
	strbuf_putc(command, ' ');
	words_quote(command, word);
}

struct move *app_add_move(struct app *app, enum move_kind kind, struct screen *screen,
			  char *command, const char *label, ...)
{
	struct move move = { kind, screen, .text = arena_strdup(&app->arena, command) };
	struct words_reader reader = { command, 1 };
	struct strbuf text = {};
	struct words words = {};
	struct error err;
	va_list args;

	va_start(args, label);
	strbuf_vprintf(&text, label, args);
	va_end(args);
	move.label = arena_strdup(&app->arena, strbuf_str(&text));
	words_read(&reader, &words, &err);
	for (u32 i = 0; i < words.argc; i++)
		*arena_push(&app->arena, move.request.argv,
			    move.request.argc) = arena_strdup(&app->arena, words.argv[i]);
	words_release(&words);
	strbuf_release(&text);
	free(command);
	return arena_memdup(&app->arena, &move, sizeof(move));
}

struct screen *app_screen(const struct app *app, const struct activity_info *info)
{
	return info && info->package == app->package ?
		       &app->screens[info - app->package->activities] :
		       NULL;
}

const char *app_name_of(const struct app *app, const struct activity_info *info)
{
	struct error err;

	/* "none" is a word of "expect resumed". */
	if (str_eq(info->simple_name, "none") ||
	    !registry_lookup_activity(app->registry, info->simple_name, &err))
		return info->short_component;
	return info->simple_name;
}

/* Names are made of characters that need no quotes, here and below. */
static void add_supposed_starts(struct app *app, struct screen *screen)
{
	const char *name = screen->info->simple_name, *component = screen->info->short_component;

	if (screen->info->target != screen->info || screen->info->no_display)
		return;
	screen->start = app_add_move(app, MOVE_START, screen,
				     xasprintf("app start -n %s", component), "start %s", name);
	screen->start_for_result =
		app_add_move(app, MOVE_START, screen,
			     xasprintf("app start -n %s --request-code 1", component),
			     "start %s for a result", name);
}

static void add_screen_moves(struct app *app, struct screen *screen)
{
	const struct activity_info *info = screen->info;
	const char *name = info->simple_name, *component = info->short_component;

	if (info->launcher && info->exported)
		screen->tap = app_add_move(app, MOVE_TAP, screen,
					   xasprintf("launcher tap %s",
						     info == package_launcher(app->package) ?
							     app->package->name :
							     component),
					   info == package_launcher(app->package) ?
						   "tap the icon" :
						   "tap the icon of %s",
					   name);
	screen->recent = app_add_move(app, MOVE_RECENT, screen,
				      xasprintf("launcher recent %s", component),
				      "pick %s in recents", name);
	screen->restore = app_add_move(app, MOVE_RESTORE, screen, xstrdup(screen->recent->text),
				       "%s", screen->recent->label);
	app_find_door(app, screen);
	if (!app->knows_starts)
		add_supposed_starts(app, screen);
}

static void add_general_moves(struct app *app)
{
	app->back = app_add_move(app, MOVE_BACK, NULL, xstrdup("input keyevent BACK"), "Back");
	app->home = app_add_move(app, MOVE_HOME, NULL, xstrdup("input keyevent HOME"), "Home");
	for (u32 i = 0; i < ARRAY_SIZE(app->rotate); i++)
		app->rotate[i] = app_add_move(app, MOVE_ROTATE, NULL,
					      xasprintf("wm user-rotation lock %u", i), "rotate");
	app->kill = app_add_move(app, MOVE_KILL, NULL, xasprintf("am kill %s", app->package->name),
				 "the process dies");
	app->tap_caller = app_add_move(app, MOVE_SETUP, NULL,
				       xasprintf("launcher tap %s", app->caller->name),
				       "go to another app");
}

static bool can_be_home(const struct activity_info *info)
{
	for (u32 i = 0; i < info->nr_filters; i++)
		if (string_list_has(&info->filters[i].categories, "android.intent.category.HOME"))
			return true;
	return false;
}

static void note_disabled(struct app *app)
{
	struct strbuf names = {};

	for (u32 i = 0; i < app->package->nr_activities; i++)
		if (!app->screens[i].info->enabled && !app->screens[i].has_alias)
			strbuf_printf(&names, "%s%s", names.len ? ", " : "",
				      app->screens[i].info->simple_name);
	if (names.len)
		notes_add(&app->assumed, "disabled in the manifest, and so not explored: %.1000s",
			  names.data);
	strbuf_release(&names);
}

static void add_hosts(struct app *app)
{
	const struct starts *starts = &app->starts;

	for (u32 n = 0; n < starts->nr_hosts; n++) {
		const struct host *host = &starts->hosts[n];

		if (host->info)
			app_screen(app, host->info)->host = host;
	}
	for (u32 i = 0; i < app->package->nr_activities; i++) {
		struct screen *screen = &app->screens[i];

		screen->host = app_screen(app, screen->info->target)->host;
		screen->is_home |= app_screen(app, screen->info->target)->is_home;
		screen->passes_on = app->from_code && screen->host->finishes_at_once;
	}
}

/* "com.example.a.B" and "com.example.c" are of one vendor. */
static bool same_vendor(const char *a, const char *b)
{
	size_t len = strcspn(a, ".");

	len += a[len] ? 1 + strcspn(a + len + 1, ".") : 0;
	return !strncmp(a, b, len) && (b[len] == '.' || !b[len]);
}

/* What a payment SDK does with its own screens, the app's developer cannot mend. */
static bool is_foreign(const struct app *app, const struct screen *screen)
{
	const struct activity_info *launcher = package_launcher(app->package);
	const char *name = screen->info->target->name;
	bool started = false;

	if (same_vendor(name, app->package->name) ||
	    (launcher && same_vendor(name, launcher->target->name)))
		return false;
	for (u32 i = 0; i < app->starts.count; i++) {
		const struct start *start = &app->starts.all[i];

		if (start->to != screen->info)
			continue;
		if (same_vendor(start->site.class_name, start->from->name) &&
		    !same_vendor(name, start->from->name))
			return false;
		started = true;
	}
	return started;
}

/* Where a start was not resolved, it may lead to any screen that no other start does. */
static void add_cautious_starts(struct app *app)
{
	const struct starts *starts = &app->starts;
	bool anywhere = starts->incomplete;

	for (u32 i = 0; i < starts->nr_unresolved; i++) {
		const struct host *from = starts->unresolved[i].from;

		if (from && from->info)
			app_screen(app, from->info)->open_ended = true;
		else
			anywhere = true;
	}
	for (u32 i = 0; i < app->package->nr_activities; i++) {
		struct screen *screen = &app->screens[i];

		screen->foreign = is_foreign(app, screen);
		screen->open_ended |= anywhere;
		if (screen->info->enabled && screen->host->has_code && !screen->started &&
		    !screen->has_icon)
			add_supposed_starts(app, screen);
	}
}

static void add_screens(struct app *app)
{
	const struct package *package = app->package;

	app->screens = xzalloc(package->nr_activities * sizeof(*app->screens));
	for (u32 i = 0; i < package->nr_activities; i++) {
		const struct activity_info *info = &package->activities[i];
		struct screen *screen = &app->screens[i], *target = app_screen(app, info->target);

		screen->info = info;
		if (!info->enabled)
			continue;
		app->nr_screens++;
		add_screen_moves(app, screen);
		screen->has_icon |= screen->tap != NULL;
		target->has_icon |= screen->tap != NULL;
		target->is_home |= can_be_home(info);
		target->has_alias |= target != screen;
		if (screen->tap && (info->no_display || info->no_history ||
				    strstr(info->target->simple_name, "Splash")))
			app->splash = screen;
	}
}

/* Each attribute that bears on tasks, results or restoring; 0 for a plain activity. */
static u32 behaviour(const struct activity_info *info)
{
	const bool switches[] = {
		info->allow_task_reparenting,
		info->auto_remove_from_recents,
		info->clear_task_on_launch,
		info->exclude_from_recents,
		info->finish_on_task_launch,
		info->no_history,
		info->relinquish_task_identity,
		info->translucent,
		info->no_display,
		!str_eq(info->process, info->package->name),
	};
	u32 bits = info->launch_mode << 2 | info->document_mode;

	for (u32 i = 0; i < ARRAY_SIZE(switches); i++)
		bits = bits << 1 | switches[i];
	return bits;
}

static bool same_kind(const struct app *app, const struct screen *a, const struct screen *b)
{
	const struct activity_info *x = a->info, *y = b->info;

	/* An alias and its target are one class to Android, and so unlike any other pair. */
	if (a->has_alias || b->has_alias ||
	    ((x->target != x || y->target != y) && x->target != y->target))
		return false;
	if (accept_has_any(app, a) || accept_has_any(app, b))
		return false;
	return a->is_home == b->is_home && a->door == b->door && a->has_icon == b->has_icon &&
	       !a->tap == !b->tap && behaviour(x) == behaviour(y) &&
	       str_eq(x->affinity, y->affinity);
}

static void sort_into_kinds(struct app *app)
{
	for (u32 i = 0; i < app->package->nr_activities; i++) {
		struct screen *screen = &app->screens[i], *last;
		u32 kind = app->knows_starts ? app->nr_kinds : 0;

		if (!screen->info->enabled)
			continue;
		while (kind < app->nr_kinds && !same_kind(app, app->kinds[kind], screen))
			kind++;
		if (kind == app->nr_kinds) {
			*arena_push(&app->arena, app->kinds, app->nr_kinds) = screen;
		} else {
			for (last = app->kinds[kind]; last->next_of_kind;)
				last = last->next_of_kind;
			last->next_of_kind = screen;
		}
		screen->first_of_kind = app->kinds[kind];
	}
}

static u32 oddness(const struct screen *screen)
{
	const struct activity_info *info = screen->info;

	return behaviour(info) * 4 + !str_eq(info->affinity, info->package->name) * 2 +
	       (screen->door != DOOR_NONE);
}

/* Gives the plainest activity, which stands for "some screen"; NULL if there is none. */
static const struct screen *mark_ordinary(struct app *app)
{
	const struct screen *plainest = NULL;

	for (u32 i = 0; i < app->nr_kinds; i++) {
		const struct screen *kind = app->kinds[i];

		if (kind->start && !kind->has_icon &&
		    (!plainest || oddness(kind) < oddness(plainest)))
			plainest = kind;
	}
	for (u32 i = 0; i < app->nr_kinds; i++)
		for (struct screen *screen = app->kinds[i]; screen; screen = screen->next_of_kind)
			screen->ordinary = screen->has_icon || screen->first_of_kind == plainest;
	return plainest;
}

void app_add_rule(struct app *app, char *command)
{
	*arena_push(&app->arena, app->rules, app->nr_rules) = app_add_move(app, MOVE_SETUP, NULL,
									   command, "rule");
}

bool app_is_partly_read(const struct app *app)
{
	return app->source.module.project.incomplete || app->starts.incomplete;
}

int app_open(struct app *app, const struct app_options *options, struct error *err)
{
	int ret = app_load(app, options, err);

	if (!ret)
		ret = accept_read(app, options->baseline, err);
	if (ret)
		return ret;
	app->from_code = app->starts.has_code && !options->transitions;
	app->knows_starts = app->from_code || options->transitions;
	add_general_moves(app);
	add_screens(app);
	add_hosts(app);
	note_disabled(app);
	ret = options->transitions ? app_read_transitions(app, options->transitions, err) : 0;
	if (ret)
		return ret;
	if (app->from_code) {
		app_take_starts(app);
		add_cautious_starts(app);
	}
	sort_into_kinds(app);
	habits_add(app, mark_ordinary(app));
	if (!package_launcher(app->package))
		notes_add(
			&app->assumed,
			"there is no launcher activity; if this is a library, check an app with --merge");
	return 0;
}

void app_release(struct app *app)
{
	starts_release(&app->starts);
	package_source_release(&app->source);
	string_list_release(&app->accepted);
	scenario_free(app->from);
	registry_free(app->registry);
	package_put(app->package);
	package_put(app->caller);
	strbuf_release(&app->install_text);
	strbuf_release(&app->caller_text);
	strbuf_release(&app->from_text);
	strbuf_release(&app->assumed);
	arena_release(&app->arena);
	free(app->screens);
}
