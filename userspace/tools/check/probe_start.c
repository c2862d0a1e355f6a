// SPDX-License-Identifier: MIT
/* Starts that fail, are blocked or are made twice; and Back that passes its handler by. */
#include "check/habit.h"
#include "check/probe.h"
#include "starts/print.h"

#define FIRST_INTENT " --es request first"

static void start_in_background(struct prober *prober, const struct start *start)
{
	char *step = xasprintf("%s starts %s", simple_class_name(start->from->name),
			       start->to->simple_name);

	probe_line(prober, step, "app --in %s start", prober->package);
	probe_intent(prober, start, COMPUTED_VALUE);
	free(step);
}

static bool probe_unexported(struct prober *prober, const struct start *start)
{
	struct start copy = *start;

	if (!start->implicit || start->to->exported || start->computed)
		return false;
	if (start->from->info && start->from->info->enabled && !start->from->info->no_display) {
		probe_open(prober, start->from->info, "");
		probe_line(prober, "send the implicit intent", "app start");
		probe_intent(prober, start, COMPUTED_VALUE);
	} else {
		copy.flags |= BATON_FLAG_NEW_TASK;
		start_in_background(prober, &copy);
	}
	probe_line(prober, NULL, "expect error ActivityNotFoundException");
	return probe_finish_start(prober, RULE_IMPLICIT_UNEXPORTED, true, start);
}

/* Whether its component also offers the activity in a notification. */
static bool has_fallback(const struct starts *starts, const struct start *start)
{
	for (u32 i = 0; i < starts->count; i++)
		if (starts->all[i].kind == START_PENDING && starts->all[i].from == start->from &&
		    starts->all[i].to == start->to)
			return true;
	return false;
}

static void probe_background(struct prober *prober, const struct start *start)
{
	struct start copy = *start;
	enum right right;

	copy.by_filter = false;
	if (start->no_activity && start->flags_known && !(start->flags & BATON_FLAG_NEW_TASK)) {
		start_in_background(prober, &copy);
		probe_line(prober, NULL, "expect error AndroidRuntimeException");
		if (probe_finish_start(prober, RULE_NO_NEW_TASK, true, start))
			return;
	}
	copy.flags |= BATON_FLAG_NEW_TASK;
	if (start->uses & (USE_NOTIFICATION | USE_BUTTON)) {
		probe_line(prober, "post the notification",
			   "app --in %s pending it --flags IMMUTABLE --trampoline",
			   prober->package);
		probe_intent(prober, &copy, COMPUTED_VALUE);
		probe_line(prober, "tap it", "notification tap it");
		probe_line(prober, NULL, "expect resumed Launcher");
		probe_finish_start(prober, RULE_TRAMPOLINE, !app_may_draw_overlays(prober->app),
				   start);
		return;
	}
	right = start_right(prober->app, start);
	if (right == RIGHT_LIKELY || start->from->kind == HOST_APPLICATION)
		return;
	start_in_background(prober, &copy);
	probe_line(prober, NULL, "expect resumed Launcher");
	probe_finish_start(prober, RULE_BLOCKED,
			   right == RIGHT_NONE && !has_fallback(&prober->app->starts, start),
			   start);
}

/* Whether @host is ever given an intent with something in it; with @as_root, to begin a task. */
static bool gets_news(const struct app *app, const struct host *host, bool as_root)
{
	const struct starts *starts = &app->starts;

	for (u32 i = 0; i < app->package->nr_activities; i++)
		if (app->screens[i].host == host && app->screens[i].filter &&
		    app->screens[i].door >= DOOR_SHARE)
			return true;
	for (u32 i = 0; i < starts->count; i++) {
		const struct start *start = &starts->all[i];

		if (start->to && start->to->target == host->info &&
		    (start->nr_extras || start->has_data) &&
		    (!as_root || start_is_from_outside(start)))
			return true;
	}
	return false;
}

/* Up to the point where the user has seen what the intent asked for, and has gone back. */
static void handle_once(struct prober *prober, const struct start *start)
{
	const struct activity_info *from = start->from->info;

	probe_line(prober, NULL, "app on %s onCreate%s if extra request start -n %s",
		   from->short_component, start->guards & GUARD_FRESH ? " if not restored" : "",
		   start->to->short_component);
	probe_open(prober, from, FIRST_INTENT);
	probe_line(prober, NULL, "expect resumed %s", start->to->short_component);
	probe_line(prober, "Back", "input keyevent BACK");
	probe_line(prober, NULL, "expect resumed %s", from->short_component);
}

static bool is_handled_again(struct prober *prober, const struct start *start, enum rule_id rule)
{
	struct culprit culprit = { app_screen(prober->app, start->from->info), start->site,
				   start->from };

	probe_line(prober, NULL, "expect resumed %s", start->to->short_component);
	/* Another test may be the app's own record of what it has handled. */
	return probe_finish(prober, rule, !(start->guards & GUARDS_OTHER), culprit, start->guards);
}

static void probe_repeat(struct prober *prober, const struct start *start)
{
	const struct host *host = start->from;
	const char *from = host->info->short_component;

	if (!(start->guards & GUARD_IN_CREATE) ||
	    !(start->guards & GUARDS_ON_INTENT || start->passes_on) ||
	    start->guards & (GUARD_FINISHES | GUARD_MAY_FINISH | GUARD_RESTORED | GUARD_MAIN) ||
	    start->to->target == host->info ||
	    !(host->info->exported || gets_news(prober->app, host, false)))
		return;
	/* A change to the intent lasts as long as the process. */
	if (!(start->guards & GUARD_FRESH) && !host->alters_intent) {
		handle_once(prober, start);
		probe_line(prober, "rotate", "wm user-rotation lock 1");
		if (is_handled_again(prober, start, RULE_HANDLED_AGAIN))
			return;
		handle_once(prober, start);
		probe_line(prober, "Home", "input keyevent HOME");
		probe_line(prober, "the process dies", "am kill %s", prober->package);
		probe_line(prober, "pick it in recents", "launcher recent %s", from);
		if (is_handled_again(prober, start, RULE_HANDLED_AGAIN))
			return;
	}
	if (start->guards & GUARD_NOT_HISTORY || !gets_news(prober->app, host, true))
		return;
	handle_once(prober, start);
	probe_line(prober, "Back", "input keyevent BACK");
	probe_line(prober, "pick it in recents", "launcher recent %s", from);
	is_handled_again(prober, start, RULE_HANDLED_FROM_RECENTS);
}

void probe_start(struct prober *prober, const struct start *start)
{
	if (probe_unexported(prober, start))
		return;
	if (start->from->info)
		probe_repeat(prober, start);
	else
		probe_background(prober, start);
}

void probe_back(struct prober *prober, const struct screen *screen)
{
	const struct activity_info *info = screen->info;
	const struct host *host = screen->host;

	if (info != info->target || !info->enabled || !host->back_handler.class_name ||
	    screen->passes_on)
		return;
	probe_line(prober, NULL, "app on %s onBackPressed save handled yes", info->short_component);
	probe_open(prober, info, "");
	probe_line(prober, NULL, "expect resumed %s", info->short_component);
	probe_line(prober, "Back", "input keyevent BACK");
	probe_line(prober, NULL, "expect resumed Launcher");
	probe_finish(prober, RULE_BACK_NOT_CALLED,
		     !host->has_back_callback &&
			     (screen->started || screen->has_icon || info->exported),
		     (struct culprit){ screen, host->back_handler }, 0);
}
