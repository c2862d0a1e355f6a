// SPDX-License-Identifier: MIT
/* What the names in a command stand for. */
#include "shell/table.h"

int parse_package(struct shell_call *call, struct cursor *words)
{
	if (cursor_user(words) < 0)
		return -EINVAL;
	return cursor_name(words, "PKG", &call->name);
}

struct package *named_package(struct shell_call *call)
{
	struct error err;
	struct package *package = registry_lookup(call->command->system->registry, call->name,
						  &err);

	shell_check(call, !package, &err);
	return package;
}

struct activity *frontmost_instance(const struct ams *ams, const struct activity_info *info)
{
	struct activity *activity;
	struct task *task;

	for_each_task(task, ams) {
		list_for_each_reverse(activity, &task->activities, task_node) {
			if (activity->info == info && !activity->finishing)
				return activity;
		}
	}
	return NULL;
}

struct activity *named_instance(const struct system *system, const char *name, struct error *err)
{
	const struct activity_info *info = registry_lookup_activity(system->registry, name, err);
	struct activity *activity = info ? frontmost_instance(system->ams, info) : NULL;

	if (info && !activity)
		error_set(err, 0, "no task holds %s", info->short_component);
	return activity;
}

int parse_task(struct shell_call *call, struct cursor *words)
{
	if (cursor_name(words, "TASK", &call->name))
		return -EINVAL;
	if (!parse_integer(call->name, 0, UINT32_MAX, &call->number))
		call->number = -1;
	return 0;
}

s64 named_task(const struct shell_call *call, struct error *err)
{
	const struct activity *activity;

	if (call->number >= 0)
		return call->number;
	activity = named_instance(call->command->system, call->name, err);
	return activity ? (s64)activity->task->id : -ENOENT;
}
