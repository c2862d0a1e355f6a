// SPDX-License-Identifier: MIT
/* "pm": the installed packages, and which activities an intent could mean. */
#include "args/intent.h"
#include "shell/table.h"

#define LIST_UIDS BIT(0)
#define LIST_ONLY_BUILT_IN BIT(1)
#define LIST_ONLY_INSTALLED BIT(2)

#define INSTALL_ANY_TARGET BIT(0)

#define QUERY_BRIEF BIT(0)
#define QUERY_COMPONENTS BIT(1)

/* Android's options for what always happens here: replacing, granting, test builds. */
static bool accept_idle_option(struct cursor *words)
{
	return cursor_accept(words, "-r") || cursor_accept(words, "-g") ||
	       cursor_accept(words, "-t") || cursor_accept(words, "-d");
}

static int parse_install(struct shell_call *call, struct cursor *words)
{
	char **rest;

	do {
		if (cursor_accept(words, "--bypass-low-target-sdk-block"))
			call->options |= INSTALL_ANY_TARGET;
	} while (accept_idle_option(words));
	rest = words->next;
	words->next = words->end;
	return install_options_parse(&call->install, (int)(words->end - rest), rest, words->err);
}

static void print_notes(struct strbuf *out, const char *notes)
{
	while (notes && *notes) {
		size_t len = strcspn(notes, "\n");

		strbuf_printf(out, "note: %.*s\n", (int)len, notes);
		notes += len + (notes[len] == '\n');
	}
}

static int refuse_old_target(struct shell_call *call, const struct package *package)
{
	static const struct {
		enum trait trait;
		u32 target_sdk;
	} limits[] = { { TRAIT_LOWEST_TARGET_24, 24 }, { TRAIT_LOWEST_TARGET_23, 23 } };
	struct strbuf reason = {};

	for (size_t i = 0; i < ARRAY_SIZE(limits) && !(call->options & INSTALL_ANY_TARGET); i++) {
		if (package->target_sdk >= limits[i].target_sdk ||
		    !ams_has(shell_ams(call), limits[i].trait))
			continue;
		trait_print(&reason, limits[i].trait);
		shell_fail(
			call,
			"Failure [INSTALL_FAILED_DEPRECATED_SDK_VERSION: App package must target at least SDK version %u, but found %u]\n%s",
			limits[i].target_sdk, package->target_sdk, reason.data);
		strbuf_release(&reason);
		return 1;
	}
	return 0;
}

static int run_install(struct shell_call *call)
{
	struct command *command = call->command;
	struct baton_parcel payload = parcel_view(command->request->payload,
						  command->request->payload_size);
	const char *notes = baton_parcel_read_string(&payload);
	struct package *package;
	struct error err;
	int ret;

	if (package_read(&payload, &package, &err))
		return shell_fail(call, "Failure [INSTALL_FAILED_INVALID_APK: %s]", err.text);
	if (refuse_old_target(call, package)) {
		package_put(package);
		return 1;
	}
	ret = system_install(command->system, package, &err);
	if (!ret && package->exec && command->system->simulated)
		strbuf_puts(
			&command->out,
			"note: the simulator runs the stand-in app in place of the --exec program\n");
	package_put(package);
	if (ret)
		return shell_fail(call, "Failure [INSTALL_FAILED_INTERNAL_ERROR: %s]", err.text);
	print_notes(&command->out, notes);
	strbuf_puts(&command->out, "Success\n");
	return 0;
}

bool is_pm_install(const struct shell_call *call)
{
	return call->entry->run == run_install;
}

static int run_uninstall(struct shell_call *call)
{
	struct system *system = call->command->system;
	struct package *package;
	struct error err;

	package = registry_lookup(system->registry, call->name, &err);
	if (!package || system_uninstall(system, package, &err))
		return shell_fail(call, "Failure [DELETE_FAILED_INTERNAL_ERROR]\n%s", err.text);
	strbuf_puts(&call->command->out, "Success\n");
	return 0;
}

static int parse_list(struct shell_call *call, struct cursor *words)
{
	static const char *const options[] = { "-U", "-s", "-3", "--user", NULL };
	int ret = 0;

	while (ret >= 0 && cursor_peek(words) && !call->name) {
		if (cursor_accept(words, "-U"))
			call->options |= LIST_UIDS;
		else if (cursor_accept(words, "-s"))
			call->options |= LIST_ONLY_BUILT_IN;
		else if (cursor_accept(words, "-3"))
			call->options |= LIST_ONLY_INSTALLED;
		else if (str_eq(cursor_peek(words), "--user"))
			ret = cursor_user(words);
		else if (cursor_peek(words)[0] == '-')
			ret = cursor_refuse_option(words, options);
		else
			ret = cursor_word(words, "TEXT", &call->name);
	}
	return min(ret, 0);
}

static int run_list(struct shell_call *call)
{
	const struct system *system = call->command->system;
	struct strbuf *out = &call->command->out;
	const struct package *package;

	for (u32 i = 0; (package = registry_at(system->registry, i)); i++) {
		bool built_in = package == system->launcher->package;

		if (call->options & (built_in ? LIST_ONLY_INSTALLED : LIST_ONLY_BUILT_IN))
			continue;
		if (call->name && !strstr(package->name, call->name))
			continue;
		strbuf_printf(out, "package:%s", package->name);
		if (call->options & LIST_UIDS)
			strbuf_printf(out, " uid:%u", package->uid);
		strbuf_putc(out, '\n');
	}
	return 0;
}

static int parse_query(struct shell_call *call, struct cursor *words)
{
	static const char *const options[] = { "--brief", "--components", "--user", NULL };
	struct intent_parser parser = { .own_options = options };
	int ret = 0;

	call->intent = baton_intent_new();
	parser.intent = call->intent;
	while (ret >= 0 && cursor_peek(words)) {
		if (cursor_accept(words, "--brief"))
			call->options |= QUERY_BRIEF;
		else if (cursor_accept(words, "--components"))
			call->options |= QUERY_COMPONENTS;
		else if (str_eq(cursor_peek(words), "--user"))
			ret = cursor_user(words);
		else
			ret = intent_parser_take(&parser, words);
	}
	return ret < 0 ? ret : intent_parser_finish(&parser, words);
}

static void print_activity_info(struct strbuf *out, const char *indent,
				const struct activity_info *info)
{
	strbuf_printf(out, "%sActivityInfo:\n", indent);
	strbuf_printf(out, "%s  name=%s\n", indent, info->name);
	strbuf_printf(out, "%s  packageName=%s\n", indent, info->package->name);
	strbuf_printf(out, "%s  processName=%s\n", indent, info->process);
	strbuf_printf(out, "%s  enabled=%s exported=%s\n", indent, bool_name(info->enabled),
		      bool_name(info->exported));
	if (info->permission)
		strbuf_printf(out, "%s  permission=%s\n", indent, info->permission);
	strbuf_printf(out, "%s  taskAffinity=%s targetActivity=%s\n", indent,
		      info->affinity ? info->affinity : "null",
		      info->target != info ? info->target->name : "null");
	strbuf_printf(out, "%s  launchMode=%s\n", indent, launch_mode_constant(info->launch_mode));
}

static void print_match(const struct shell_call *call, const char *indent,
			const struct resolve_info *match)
{
	struct strbuf *out = &call->command->out;

	if (!(call->options & QUERY_COMPONENTS))
		strbuf_printf(
			out,
			"%spriority=%d preferredOrder=0 match=0x%x specificIndex=-1 isDefault=%s\n",
			indent, match->priority, match->match, bool_name(match->is_default));
	if (call->options)
		strbuf_printf(out, "%s%s\n", indent, match->info->short_component);
	else
		print_activity_info(out, indent, match->info);
}

/* Unlike a start, a query does not ask for the category DEFAULT. */
static u32 query(const struct shell_call *call, struct resolve_info **matches)
{
	const struct registry *registry = call->command->system->registry;
	const struct component *component = &call->intent->component;
	const struct activity_info *info;

	if (!component->package)
		return registry_query(registry, call->intent, false, matches);
	info = registry_find_activity(registry, component->package, component->class_name);
	*matches = xzalloc(sizeof(**matches));
	(*matches)->info = info;
	return info && registry_is_enabled(registry, info);
}

static bool equally_good(const struct resolve_info *a, const struct resolve_info *b)
{
	return a->priority == b->priority && a->is_default == b->is_default;
}

static int run_resolve(struct shell_call *call)
{
	struct resolve_info *matches;
	u32 count = query(call, &matches);
	int status = 0;

	if (!count) {
		strbuf_puts(&call->command->out, "No activity found\n");
	} else if (count == 1 || !equally_good(&matches[0], &matches[1])) {
		print_match(call, "", matches);
	} else {
		status = shell_fail(call, "Error: several activities match equally:");
		for (u32 i = 0; i < count && equally_good(matches, &matches[i]); i++)
			shell_fail(call, "  %s", matches[i].info->short_component);
	}
	free(matches);
	return status;
}

static int run_query(struct shell_call *call)
{
	bool bare = call->options & QUERY_COMPONENTS;
	struct strbuf *out = &call->command->out;
	struct resolve_info *matches;
	u32 count = query(call, &matches);

	if (!count)
		strbuf_puts(out, "No activities found\n");
	else if (!bare)
		strbuf_printf(out, "%u activities found:\n", count);
	for (u32 i = 0; i < count; i++) {
		if (!bare)
			strbuf_printf(out, "  Activity #%u:\n", i);
		print_match(call, bare ? "" : "    ", &matches[i]);
	}
	free(matches);
	return 0;
}

const struct shell_command pm_commands[] = {
	{ { "pm", "install" },
	  "[OPTION]... PATH|-",
	  "Install or replace a manifest, an app module's folder or an APK.",
	  parse_install,
	  run_install },
	{ { "pm", "uninstall" },
	  "PKG",
	  "Remove an app, with its tasks.",
	  parse_package,
	  run_uninstall },
	{ { "pm", "list", "packages" },
	  "[-U] [-s] [-3] [TEXT]",
	  "List the packages: with uids; built in; not built in; with TEXT in the name.",
	  parse_list,
	  run_list },
	{ { "pm", "resolve-activity" },
	  "[--brief] [--components] INTENT",
	  "Show the activity that matches best.",
	  parse_query,
	  run_resolve },
	{ { "pm", "query-activities" },
	  "[--brief] [--components] INTENT",
	  "Show all that match.",
	  parse_query,
	  run_query },
	{},
};
