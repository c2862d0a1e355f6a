// SPDX-License-Identifier: MIT
/* The commands that change what has been chosen for an installed package. */
#include "package/links.h"
#include "shell/table.h"

#define DONT_KILL BIT(0)

static struct settings *shell_settings(const struct shell_call *call)
{
	return registry_settings(call->command->system->registry);
}

static int take_options(struct shell_call *call, struct cursor *words)
{
	int ret;

	do {
		if (cursor_accept(words, "--dont-kill"))
			call->options |= DONT_KILL;
		ret = cursor_user(words);
	} while (ret > 0);
	return ret;
}

static int parse_component(struct shell_call *call, struct cursor *words)
{
	if (take_options(call, words) || cursor_name(words, "PKG or COMPONENT", &call->name))
		return -EINVAL;
	return take_options(call, words);
}

/* Gives the package, or NULL on failure; and in @info the activity, if one is named. */
static const struct package *named_component(struct shell_call *call,
					     const struct activity_info **info)
{
	const struct registry *registry = call->command->system->registry;
	struct error err;

	*info = NULL;
	if (strchr(call->name, '.') && !strchr(call->name, '/'))
		return named_package(call);
	*info = registry_lookup_activity(registry, call->name, &err);
	shell_check(call, !*info, &err);
	return *info ? (*info)->package : NULL;
}

static int run_enable(struct shell_call *call)
{
	const char *verb = call->entry->name[1];
	const struct activity_info *info;
	const struct package *package = named_component(call, &info);

	if (!package)
		return 1;
	if (package == call->command->system->launcher->package)
		return shell_fail(call, "Error: %s is built in", package->name);
	ams_set_enabled(shell_ams(call), package, info, str_eq(verb, "enable"),
			!(call->options & DONT_KILL));
	if (info)
		strbuf_printf(&call->command->out, "Component {%s/%s}", package->name, info->name);
	else
		strbuf_printf(&call->command->out, "Package %s", package->name);
	strbuf_printf(&call->command->out, " new state: %s\n",
		      str_eq(verb, "enable")  ? "enabled" :
		      str_eq(verb, "disable") ? "disabled" :
						"disabled-user");
	return 0;
}

static int run_clear(struct shell_call *call)
{
	struct system *system = call->command->system;
	struct error err;
	struct package *package = registry_lookup(system->registry, call->name, &err);

	if (!package || system_clear(system, package, &err))
		return shell_fail(call, "Failed\n%s", err.text);
	strbuf_puts(&call->command->out, "Success\n");
	return 0;
}

static int parse_permission(struct shell_call *call, struct cursor *words)
{
	return parse_package(call, words) ?: cursor_name(words, "PERMISSION", &call->detail);
}

static int run_permission(struct shell_call *call)
{
	const struct package *package = named_package(call);

	if (!package)
		return 1;
	if (!string_list_has(&package->uses_permissions, call->detail))
		return shell_fail(
			call,
			"Error: SecurityException: Package %s has not requested permission %s",
			package->name, call->detail);
	ams_set_permission(shell_ams(call), package, call->detail,
			   str_eq(call->entry->name[1], "grant"));
	return 0;
}

static bool is_home(const struct activity_info *info)
{
	for (u32 i = 0; i < info->nr_filters; i++) {
		if (string_list_has(&info->filters[i].actions, BATON_ACTION_MAIN) &&
		    string_list_has(&info->filters[i].categories, BATON_CATEGORY_HOME))
			return true;
	}
	return false;
}

static int run_set_home(struct shell_call *call)
{
	struct system *system = call->command->system;
	const struct activity_info *info;
	const struct package *package = named_component(call, &info);

	if (!package)
		return 1;
	for (u32 i = 0; !info && i < package->nr_activities; i++) {
		if (is_home(&package->activities[i]) &&
		    registry_is_enabled(system->registry, &package->activities[i]))
			info = &package->activities[i];
	}
	if (!info || !is_home(info) || !registry_is_enabled(system->registry, info))
		return shell_fail(
			call,
			"Error: Failed to set default home: %s has no enabled filter for MAIN and HOME",
			call->name);
	settings_forget(shell_settings(call), NULL, SETTING_HOME);
	if (info != system->launcher)
		settings_set(shell_settings(call), package->name, SETTING_HOME, info->name, true);
	ams_update_home(system->ams);
	strbuf_puts(&call->command->out, "Success\n");
	return 0;
}

static int parse_links(struct shell_call *call, struct cursor *words)
{
	static const char *const options[] = { "--package", NULL };
	const char *domain;

	if (!cursor_accept(words, "--package"))
		return cursor_peek(words) && *cursor_peek(words) == '-' ?
			       cursor_refuse_option(words, options) :
			       error_set(words->err, -EINVAL, "--package PKG must come first");
	if (cursor_name(words, "PKG", &call->name) ||
	    cursor_number(words, "the state", 0, 3, &call->number))
		return -EINVAL;
	call->rest = (struct cursor){ words->next, words->end };
	if (cursor_name(words, "DOMAIN", &domain))
		return -EINVAL;
	words->next = words->end;
	return 0;
}

static int set_links(struct shell_call *call, const struct string_list *domains)
{
	/* Android's states are: no response, verified, approved and denied. */
	bool approved = call->number == 1 || call->number == 2;
	bool all = str_eq(cursor_peek(&call->rest), "all");
	char **first = all ? domains->items : call->rest.next;
	size_t count = all ? domains->count : (size_t)(call->rest.end - first);

	for (size_t i = 0; i < count; i++) {
		if (!string_list_has(domains, first[i]))
			return shell_fail(call, "Error: no web filter of %s names the domain %s",
					  call->name, first[i]);
	}
	for (size_t i = 0; i < count; i++)
		settings_set(shell_settings(call), call->name, SETTING_APP_LINK, first[i],
			     approved);
	return 0;
}

static int get_links(struct shell_call *call, const struct string_list *domains)
{
	const struct registry *registry = call->command->system->registry;
	const struct package *package = registry_find(registry, call->name);
	struct strbuf *out = &call->command->out;

	strbuf_printf(out, "  %s:\n    Domain verification state:\n", package->name);
	for (u32 i = 0; i < domains->count; i++) {
		size_t start = out->len;

		strbuf_printf(out, "      %s: %s", domains->items[i],
			      link_is_approved(registry, package, domains->items[i]) ? "verified" :
										       "none");
		end_line(out, start);
	}
	return 0;
}

static int run_links(struct shell_call *call)
{
	const struct package *package = named_package(call);
	struct string_list domains = {};
	int status;

	if (!package)
		return 1;
	package_link_domains(package, &domains);
	status = call->number < 0 ? get_links(call, &domains) : set_links(call, &domains);
	string_list_release(&domains);
	return status;
}

enum op_mode {
	OP_DEFAULT,
	OP_ALLOW,
};

static int parse_op(struct shell_call *call, struct cursor *words)
{
	static const char *const modes[] = { "default", "allow", "ignore", "deny", NULL };
	static const char *const ops[] = { APP_OP_OVERLAY, APP_OP_PIP, NULL };
	int op = parse_package(call, words) ?: cursor_choice(words, "operation", ops);

	if (op < 0)
		return op;
	call->detail = ops[op];
	call->number = cursor_choice(words, "mode", modes);
	return call->number < 0 ? -EINVAL : 0;
}

static int run_op(struct shell_call *call)
{
	struct settings *settings = shell_settings(call);

	if (!named_package(call))
		return 1;
	if (call->number == OP_DEFAULT)
		settings_remove(settings,
				settings_find(settings, call->name, SETTING_APP_OP, call->detail));
	else
		settings_set(settings, call->name, SETTING_APP_OP, call->detail,
			     call->number == OP_ALLOW);
	return 0;
}

#define COMPONENT_USAGE "PKG|COMPONENT [--dont-kill]"

const struct shell_command pm_state_commands[] = {
	{ { "pm", "enable" },
	  COMPONENT_USAGE,
	  "Enable an app or one activity. A change kills its processes, unless --dont-kill.",
	  parse_component,
	  run_enable },
	{ { "pm", "disable" },
	  COMPONENT_USAGE,
	  "Disable it, and finish its activities.",
	  parse_component,
	  run_enable },
	{ { "pm", "disable-user" }, COMPONENT_USAGE, NULL, parse_component, run_enable },
	{ { "pm", "clear" },
	  "PKG",
	  "Stop an app, and remove its tasks, its data and its grants.",
	  parse_package,
	  run_clear },
	{ { "pm", "grant" },
	  "PKG PERMISSION",
	  "Give an app a permission that its manifest asks for.",
	  parse_permission,
	  run_permission },
	{ { "pm", "revoke" },
	  "PKG PERMISSION",
	  "Take it away. If \"pm grant\" gave it, that kills the app's processes.",
	  parse_permission,
	  run_permission },
	{ { "pm", "set-home-activity" },
	  "PKG|COMPONENT",
	  "From the next Home on, this is home.",
	  parse_package,
	  run_set_home },
	{ { "pm", "set-app-links" },
	  "--package PKG 0|1 DOMAIN...|all",
	  "With 1, approve the app for web links to these domains.",
	  parse_links,
	  run_links },
	{ { "pm", "get-app-links" },
	  "PKG",
	  "Show for which it is approved.",
	  parse_package,
	  run_links },
	{ { "appops", "set" },
	  "PKG SYSTEM_ALERT_WINDOW|PICTURE_IN_PICTURE allow|ignore|default",
	  "Whether the app may draw over others, or enter picture-in-picture.",
	  parse_op,
	  run_op },
	{},
};
