// SPDX-License-Identifier: MIT
/* "app": what the stand-in app is to do, now or inside a callback. */
#include "shell/table.h"
#include "standin/parse.h"

/* Takes @option if it is next, and refuses any other.  Gives whether it was. */
static int only_option(struct cursor *words, const char *option)
{
	const char *const options[] = { option, NULL };

	if (cursor_accept(words, option))
		return 1;
	if (cursor_peek(words) && cursor_peek(words)[0] == '-')
		return cursor_refuse_option(words, options);
	return 0;
}

static int parse_now(struct shell_call *call, struct cursor *words)
{
	int from = only_option(words, "--from");

	if (from < 0 || (from && cursor_name(words, "ACTIVITY", &call->name)))
		return -EINVAL;
	return actions_parse(&call->rule.actions, words);
}

static int parse_rule(struct shell_call *call, struct cursor *words)
{
	int callback, once;

	if (cursor_name(words, "ACTIVITY", &call->name))
		return -EINVAL;
	callback = callback_parse(words);
	if (callback < 0)
		return callback;
	once = only_option(words, "--once");
	if (once < 0)
		return once;
	call->rule.callback = callback;
	call->rule.once = once;
	return actions_parse(&call->rule.actions, words);
}

static struct activity *find_actor(const struct shell_call *call, struct error *err)
{
	const struct system *system = call->command->system;
	const struct activity_info *info;
	struct activity *activity;

	if (!call->name) {
		if (!system->ams->resumed)
			error_set(err, 0, "no activity is resumed; name one with --from");
		return system->ams->resumed;
	}
	info = registry_lookup_activity(system->registry, call->name, err);
	if (!info)
		return NULL;
	activity = frontmost_instance(system->ams, info);
	if (!activity)
		error_set(err, 0, "no task holds %s", info->short_component);
	return activity;
}

static int check_is_standin(const struct system *system, const struct package *package,
			    struct error *err)
{
	if (package->exec && !system->simulated)
		return error_set(err, -EOPNOTSUPP,
				 "%s runs its own program, and only the stand-in app obeys \"app\"",
				 package->name);
	return 0;
}

static int run_now(struct shell_call *call)
{
	struct system *system = call->command->system;
	struct error err;
	struct activity *activity = find_actor(call, &err);

	if (!activity || check_is_standin(system, activity->info->package, &err) ||
	    director_send_actions(&system->director, activity, &call->rule.actions, &err))
		return shell_fail(call, "Error: %s", err.text);
	return 0;
}

static int run_rule(struct shell_call *call)
{
	struct system *system = call->command->system;
	const struct activity_info *info;
	struct error err;

	info = registry_lookup_activity(system->registry, call->name, &err);
	if (!info || check_is_standin(system, info->package, &err) ||
	    director_add_rule(&system->director, info, &call->rule, &err))
		return shell_fail(call, "Error: %s", err.text);
	return 0;
}

const struct shell_command app_commands[] = {
	{ { "app", "on" },
	  "ACTIVITY CALLBACK [--once] ACTION",
	  "From now on, instances of ACTIVITY do ACTION inside CALLBACK.",
	  parse_rule,
	  run_rule },
	{ { "app" },
	  "[--from ACTIVITY] ACTION",
	  "The resumed activity, or ACTIVITY, does ACTION on its main thread.",
	  parse_now,
	  run_now },
	{},
};
