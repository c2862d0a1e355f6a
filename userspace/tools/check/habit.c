// SPDX-License-Identifier: MIT
#include "check/habit.h"

#include "readers/notes.h"

/* Any further test is taken to be a good one. */
static bool guard_is_blind(const struct host *host)
{
	return host->root_guard.class_name && host->root_guards & GUARD_NOT_ROOT &&
	       !(host->root_guards & (GUARD_MAIN | GUARDS_ON_INTENT | GUARDS_OTHER));
}

bool habit_swallows(const struct app *app, const struct screen *screen)
{
	const struct starts *starts = &app->starts;

	if (!app->from_code || !guard_is_blind(screen->host))
		return false;
	for (u32 i = 0; i < starts->count; i++) {
		const struct start *start = &starts->all[i];

		if (start->from == screen->host && start->guards & GUARD_IN_CREATE &&
		    !(start->guards & GUARD_ROOT))
			return false;
	}
	return true;
}

bool start_is_from_outside(const struct start *start)
{
	return start->kind == START_PENDING || !start->from->info;
}

bool app_may_draw_overlays(const struct app *app)
{
	return string_list_has(&app->package->uses_permissions,
			       "android.permission.SYSTEM_ALERT_WINDOW");
}

static bool is_exported(const struct host *host)
{
	const char *exported = xml_value(host->node, NS_ANDROID, "exported");

	return exported ? str_eq(exported, "true") : host_has_action(host, "");
}

/* Of all the ways in which the code comes to this start. */
static u32 uses_at(const struct starts *starts, const struct start *start)
{
	u32 uses = 0;

	for (u32 i = 0; i < starts->count; i++) {
		const struct start *other = &starts->all[i];

		if (other->from == start->from && site_equal(&other->site, &start->site))
			uses |= other->uses;
	}
	return uses;
}

enum right start_right(const struct app *app, const struct start *start)
{
	const struct host *host = start->from;
	const char *permission = xml_value(host->node, NS_ANDROID, "permission") ?: "";
	bool is_job = str_has_suffix(permission, ".BIND_JOB_SERVICE");
	u32 uses = uses_at(&app->starts, start);

	/* The system binds keyboards, tiles and the like, and a widget is tapped in the launcher. */
	if (app_may_draw_overlays(app) || (strstr(permission, ".BIND_") && !is_job) ||
	    uses & USE_WIDGET || host_has_action(host, ".APPWIDGET_"))
		return RIGHT_LIKELY;
	for (u32 i = 0; i < app->package->nr_activities; i++)
		if (app->screens[i].is_home)
			return RIGHT_LIKELY;
	if (uses & (USE_NOTIFICATION | USE_BUTTON) || !start->no_activity ||
	    host->kind == HOST_APPLICATION)
		return RIGHT_UNKNOWN;
	if (uses & USE_ALARM || is_job || host_has_action(host, "MESSAGING_EVENT"))
		return RIGHT_NONE;
	/* What a service does at once, it may do for a screen that has just started it. */
	if (host->kind == HOST_SERVICE)
		return start->guards & GUARD_IN_LISTENER ? RIGHT_NONE : RIGHT_UNKNOWN;
	/* Another app's broadcast comes at any time, and so does the system's. */
	return host_has_action(host, "android.") || is_exported(host) ? RIGHT_NONE : RIGHT_UNKNOWN;
}

/* An activity with no window has to finish before it is resumed, so it can only pass on. */
static void add_trampoline(struct app *app, const struct screen *screen,
			   const struct screen *plainest)
{
	const struct transition *next = app_screen(app, screen->info->target)->transitions;
	struct strbuf rule = {};

	strbuf_printf(&rule, "app on %s onCreate", screen->info->short_component);
	if (next) {
		strbuf_printf(&rule, "%s%s", next->move->text + strlen("app"),
			      next->finishes ? "" : " then finish");
	} else if (screen->has_icon && plainest && !app->from_code) {
		strbuf_printf(&rule, " start -n %s then finish", plainest->info->short_component);
		notes_add(
			&app->assumed,
			"%s has no window, and is assumed to start %s and finish (--transitions FILE)",
			screen->info->target->simple_name, plainest->info->simple_name);
	} else {
		strbuf_puts(&rule, " finish");
	}
	app_add_rule(app, strbuf_detach(&rule));
}

static void add_screen_habits(struct app *app, const struct screen *screen,
			      const struct screen *plainest)
{
	const char *component = screen->info->short_component;
	const struct host *host = screen->host;

	if (screen->info->no_display ||
	    (screen->passes_on && !app_screen(app, screen->info->target)->transitions))
		add_trampoline(app, screen, plainest);
	if (!app->from_code)
		return;
	if (host->root_guard.class_name)
		app_add_rule(app,
			     xasprintf("app on %s onCreate if not task-root%s finish", component,
				       habit_swallows(app, screen) ?
					       "" :
					       " if action " BATON_ACTION_MAIN));
	if (host->finishes_when_left)
		app_add_rule(app, xasprintf("app on %s onStop finish", component));
}

void habits_add(struct app *app, const struct screen *plainest)
{
	const struct transition *send = app->sends;

	for (u32 i = 0; i < app->package->nr_activities; i++)
		if (app->screens[i].info->enabled)
			add_screen_habits(app, &app->screens[i], plainest);
	/* Whether a service has a right to start is a rule of its own.  The search gives it one. */
	while (send && send->move->first)
		send = send->next;
	if (send)
		app_add_rule(app, xasprintf("appops set %s SYSTEM_ALERT_WINDOW allow",
					    app->package->name));
}
