// SPDX-License-Identifier: MIT
/* "app": what the stand-in app is to do, now or inside a callback. */
#include "shell/table.h"
#include "standin/parse.h"

#define IN_PROCESS BIT(0)

static int parse_in_process(struct shell_call *call, struct cursor *words)
{
	const struct action_list *actions = &call->rule.actions;

	call->options = IN_PROCESS;
	if (cursor_name(words, "PKG", &call->name) || actions_parse(&call->rule.actions, words))
		return -EINVAL;
	for (u32 i = 0; i < actions->count; i++) {
		const struct action *action = &actions->items[i];

		if (action_needs_activity(action))
			return error_set(words->err, -EINVAL,
					 "with --in there is no activity, which '%s%s' needs",
					 action_name(action->kind),
					 action->kind == ACTION_START ? " --request-code" : "");
	}
	return 0;
}

static int parse_now(struct shell_call *call, struct cursor *words)
{
	static const char *const options[] = { "--from", "--in", NULL };

	if (cursor_accept(words, "--in"))
		return parse_in_process(call, words);
	if (cursor_accept(words, "--from")) {
		if (cursor_name(words, "ACTIVITY", &call->name))
			return -EINVAL;
	} else if (cursor_peek(words) && cursor_peek(words)[0] == '-') {
		return cursor_refuse_option(words, options);
	}
	return actions_parse(&call->rule.actions, words);
}

static int parse_rule(struct shell_call *call, struct cursor *words)
{
	static const char *const options[] = { "--once", NULL };
	struct rule *rule = &call->rule;
	const char *name, *plus;
	int callback;

	if (cursor_name(words, "ACTIVITY", &name))
		return -EINVAL;
	plus = strchrnul(name, '+');
	rule->class_name = xstrndup(name, plus - name);
	rule->fragment = *plus ? xstrdup(plus + 1) : NULL;
	callback = callback_parse(words);
	if (callback < 0)
		return callback;
	if (!callback_exists(callback, rule->fragment))
		return error_set(words->err, -EINVAL, "%s has no %s",
				 rule->fragment ? "a fragment" : "an activity",
				 callback_name(callback));
	rule->callback = callback;
	rule->once = cursor_accept(words, "--once");
	if (cursor_peek(words) && cursor_peek(words)[0] == '-')
		return cursor_refuse_option(words, options);
	return actions_parse(&rule->actions, words);
}

static struct activity *find_actor(const struct shell_call *call, struct error *err)
{
	struct activity *resumed = shell_ams(call)->resumed;

	if (call->name)
		return named_instance(call->command->system, call->name, err);
	if (!resumed)
		error_set(err, 0, "no activity is resumed; name one with --from");
	return resumed;
}

static int check_is_standin(const struct system *system, const struct package *package,
			    struct error *err)
{
	if (!system_runs_standin(system, package))
		return error_set(err, -EOPNOTSUPP,
				 "%s runs its own program, and only the stand-in app obeys \"app\"",
				 package->name);
	return 0;
}

static int act_in_process(struct shell_call *call)
{
	struct process *process = ams_find_process(shell_ams(call), call->number);
	struct error err;

	if (!process || !process->peer)
		return shell_fail(call, "Error: the process of %s did not start", call->name);
	return shell_check(call,
			   director_send_process_actions(&call->command->system->director, process,
							 &call->rule.actions, &err),
			   &err);
}

static int run_in_process(struct shell_call *call)
{
	const struct package *package = named_package(call);
	struct system *system = call->command->system;
	struct error err;

	if (!package || shell_check(call, check_is_standin(system, package, &err), &err))
		return 1;
	call->number = (s64)ams_start_process(system->ams, package);
	return shell_after_settling(call, act_in_process);
}

static int run_now(struct shell_call *call)
{
	struct system *system = call->command->system;
	struct activity *activity;
	struct error err;

	if (call->options & IN_PROCESS)
		return run_in_process(call);
	activity = find_actor(call, &err);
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

	info = registry_lookup_activity(system->registry, call->rule.class_name, &err);
	if (!info || check_is_standin(system, info->package, &err) ||
	    director_add_rule(&system->director, info, &call->rule, &err))
		return shell_fail(call, "Error: %s", err.text);
	return 0;
}

const struct shell_command app_commands[] = {
	{ { "app", "on" },
	  "ACTIVITY[+FRAGMENT] CALLBACK [--once] ACTION",
	  "From now on, instances of ACTIVITY do ACTION inside CALLBACK.",
	  parse_rule,
	  run_rule },
	{ { "app" },
	  "[--from ACTIVITY | --in PKG] ACTION",
	  "The resumed activity, ACTIVITY, or the process of PKG does ACTION on its main thread.",
	  parse_now,
	  run_now },
	{},
};
