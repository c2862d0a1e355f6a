// SPDX-License-Identifier: MIT
/* "resolver": the dialog that asks which app to use. */
#include "shell/table.h"

static int run_on(struct shell_call *call)
{
	shell_ams(call)->asks_which = true;
	return 0;
}

static int run_off(struct shell_call *call)
{
	shell_ams(call)->asks_which = false;
	return 0;
}

static int run_list(struct shell_call *call)
{
	const struct activity *resolver = ams_find_resolver(shell_ams(call));
	struct resolve_info *offers;
	u32 count;

	if (!resolver)
		return shell_fail(call, "Error: no resolver is open");
	count = ams_list_offers(shell_ams(call), resolver, &offers);
	for (u32 i = 0; i < count; i++)
		strbuf_printf(&call->command->out, "%s\n", offers[i].info->short_component);
	free(offers);
	return 0;
}

static int parse_pick(struct shell_call *call, struct cursor *words)
{
	call->options = cursor_accept(words, "--always");
	if (cursor_name(words, "ACTIVITY", &call->name))
		return -EINVAL;
	call->options |= cursor_accept(words, "--always");
	return 0;
}

static int run_pick(struct shell_call *call)
{
	struct system *system = call->command->system;
	const struct activity_info *info;
	struct error err;

	info = registry_lookup_activity(system->registry, call->name, &err);
	return shell_check(call, !info || ams_pick(system->ams, info, call->options, &err), &err);
}

const struct shell_command resolver_commands[] = {
	{ { "resolver", "on" },
	  NULL,
	  "From now on, an intent with several matches starts the activity Resolver.",
	  NULL,
	  run_on },
	{ { "resolver", "off" }, NULL, "It is an error again, as at first.", NULL, run_off },
	{ { "resolver", "list" },
	  NULL,
	  "List what the frontmost resolver or chooser offers.",
	  NULL,
	  run_list },
	{ { "resolver", "pick" },
	  "ACTIVITY [--always]",
	  "Pick one of those.",
	  parse_pick,
	  run_pick },
	{},
};
