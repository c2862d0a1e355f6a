// SPDX-License-Identifier: MIT
/*
 * An intent by which another app can open an activity.  To tasks, all of an
 * activity's filters are the same, so the most telling one is enough.
 */
#include "check/app.h"
#include "package/resolve.h"

#define CATEGORY_BROWSABLE "android.intent.category.BROWSABLE"
#define EXAMPLE_HOST "example.com"
#define MAX_FILTERS_TRIED 8

/* The ends of the names of actions. */
static const char *const picker_actions[] = {
	".PICK",	 ".GET_CONTENT", "_DOCUMENT", ".CREATE_SHORTCUT", ".APPWIDGET_CONFIGURE",
	".PROCESS_TEXT", "_CAPTURE",	 "_PICKER",   "_PREFERENCES",	  ".MANAGE_NETWORK_USAGE",
};

static bool is_local(const char *scheme)
{
	return !*scheme || str_eq(scheme, "content") || str_eq(scheme, "file");
}

static const char *pick_scheme(const struct intent_filter *filter)
{
	const char *best = NULL;

	for (u32 i = 0; i < filter->schemes.count; i++) {
		const char *scheme = filter->schemes.items[i];

		if (*scheme && (!best || is_local(best) || str_eq(scheme, "https")))
			best = scheme;
	}
	return best;
}

static const char *pick_action(const struct intent_filter *filter)
{
	if (string_list_has(&filter->actions, BATON_ACTION_VIEW))
		return BATON_ACTION_VIEW;
	for (u32 i = 0; i < filter->actions.count; i++)
		if (!str_eq(filter->actions.items[i], BATON_ACTION_MAIN))
			return filter->actions.items[i];
	return NULL;
}

static enum door door_of(const struct intent_filter *filter)
{
	const char *action = pick_action(filter), *scheme = pick_scheme(filter);

	if (!action)
		return DOOR_NONE;
	if (str_eq(action, BATON_ACTION_VIEW) && scheme && !is_local(scheme))
		return DOOR_LINK;
	if (str_has_prefix(action, "android.intent.action.SEND"))
		return DOOR_SHARE;
	for (u32 i = 0; i < ARRAY_SIZE(picker_actions); i++)
		if (str_has_suffix(action, picker_actions[i]))
			return DOOR_PICKER;
	return DOOR_INTENT;
}

static void add_example(struct strbuf *uri, const struct pattern *pattern, bool is_path)
{
	struct strbuf text = {};
	const char *c;

	pattern_example(&text, pattern);
	c = strbuf_str(&text);
	if (is_path && *c && *c != '/')
		strbuf_putc(uri, '/');
	for (; *c; c++) {
		if ((u8)*c <= ' ' || strchr(is_path ? "%#?" : "%#", *c))
			strbuf_printf(uri, "%%%02X", (u8)*c);
		else
			strbuf_putc(uri, *c);
	}
	strbuf_release(&text);
}

static char *example_uri(const struct intent_filter *filter)
{
	const struct authority *authority = filter->authorities;
	const char *scheme = pick_scheme(filter);
	const char *host = authority ? authority->host : "*";
	struct strbuf uri = {};

	if (!scheme)
		return NULL;
	strbuf_printf(&uri, "%s:", scheme);
	if (filter->ssps.count) {
		add_example(&uri, filter->ssps.items, false);
		return strbuf_detach(&uri);
	}
	if (host[0] == '*')
		strbuf_printf(&uri, "//%s%s", host[1] ? "www" : EXAMPLE_HOST, host + 1);
	else
		strbuf_printf(&uri, "//%s", host);
	if (authority && authority->port >= 0)
		strbuf_printf(&uri, ":%d", authority->port);
	if (authority && filter->paths.count)
		add_example(&uri, filter->paths.items, true);
	return strbuf_detach(&uri);
}

static struct baton_intent *example_intent(const struct intent_filter *filter)
{
	struct baton_intent *intent = baton_intent_new();

	if (!filter)
		return intent;
	intent->action = xstrdup(pick_action(filter));
	intent->data = example_uri(filter);
	if (filter->types.count)
		intent->type = xstrdup(filter->types.items[0]);
	if (string_list_has(&filter->categories, CATEGORY_BROWSABLE))
		baton_intent_add_category(intent, CATEGORY_BROWSABLE);
	return intent;
}

static bool reaches(const struct app *app, const struct baton_intent *intent,
		    const struct activity_info *info)
{
	struct resolution resolution = { intent, app->caller };
	struct error err;

	return !registry_resolve(app->registry, &resolution, &err) && resolution.info == info;
}

/* NULL if it would not fit on a line. */
static char *start_command(const struct baton_intent *intent, const struct activity_info *info)
{
	const char *const options[][2] = {
		{ "-a", intent->action },
		{ "-c", intent->nr_categories ? intent->categories[0] : NULL },
		{ "-d", intent->data },
		{ "-t", intent->type },
		{ "-n", intent->component.package ? info->short_component : NULL },
	};
	struct strbuf command = {};

	strbuf_puts(&command, "app start");
	for (u32 i = 0; i < ARRAY_SIZE(options); i++) {
		if (!options[i][1])
			continue;
		add_word(&command, options[i][0]);
		add_word(&command, options[i][1]);
	}
	if (strpbrk(command.data, "\r\n"))
		strbuf_release(&command);
	return command.data;
}

static bool try_door(struct app *app, struct screen *screen, enum door door,
		     const struct intent_filter *filter)
{
	const struct activity_info *info = screen->info;
	struct baton_intent *intent = example_intent(filter);
	const char *what = door == DOOR_LINK  ? "link" :
			   door == DOOR_SHARE ? "share" :
						"outside intent";
	char *command = NULL;

	/* Where the user would have to choose, the choice is made. */
	if (!filter || !reaches(app, intent, info))
		component_parse(&intent->component, info->short_component);
	if (reaches(app, intent, info))
		command = start_command(intent, info);
	baton_intent_free(intent);
	if (!command)
		return false;

	screen->door = door;
	screen->filter = filter;
	screen->open_new_task = app_add_move(app, MOVE_OPEN, screen,
					     xasprintf("%s -f NEW_TASK", command),
					     "%s to %s (NEW_TASK)", what, info->simple_name);
	screen->open = app_add_move(app, MOVE_OPEN, screen, command, "%s to %s", what,
				    info->simple_name);
	return true;
}

void app_find_door(struct app *app, struct screen *screen)
{
	const struct activity_info *info = screen->info;
	u32 tried = 0;

	if (!info->exported ||
	    (info->permission &&
	     !registry_holds_permission(app->registry, app->caller, info->permission)))
		return;
	for (enum door door = DOOR_LINK; door > DOOR_MAIN; door--)
		for (u32 i = 0; i < info->nr_filters; i++)
			if (door_of(&info->filters[i]) == door && tried++ < MAX_FILTERS_TRIED &&
			    try_door(app, screen, door, &info->filters[i]))
				return;
	try_door(app, screen, info->nr_filters ? DOOR_MAIN : DOOR_INTENT, NULL);
}
