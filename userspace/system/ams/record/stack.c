// SPDX-License-Identifier: MIT
#include "ams/record/stack.h"

struct task *ams_find_task(const struct ams *ams, u32 id)
{
	struct task *task;

	list_for_each(task, &ams->tasks, display_node) {
		if (task->id == id)
			return task;
	}
	list_for_each(task, &ams->recents, recents_node) {
		if (task->id == id)
			return task;
	}
	return NULL;
}

struct task *task_home(const struct ams *ams)
{
	struct task *task;

	list_for_each(task, &ams->tasks, display_node) {
		if (task->home)
			break;
	}
	return task;
}

struct activity *task_root(const struct task *task)
{
	struct activity *activity;

	list_for_each(activity, &task->activities, task_node) {
		if (!activity->finishing)
			break;
	}
	return activity;
}

/* The first activity under @above that is not finishing; the top one if @above is NULL. */
struct activity *task_running_below(const struct task *task, const struct activity *above)
{
	struct activity *activity;

	if (above)
		activity = list_prev((struct activity *)above, &task->activities, task_node);
	else
		activity = list_last(&task->activities, struct activity, task_node);
	while (activity && activity->finishing)
		activity = list_prev(activity, &task->activities, task_node);
	return activity;
}

struct activity *task_top(const struct task *task)
{
	return task->top;
}

struct activity *display_top(const struct ams *ams)
{
	struct activity *top = NULL;
	const struct task *task;

	list_for_each(task, &ams->tasks, display_node) {
		top = task_top(task);
		if (top || task == ams->locked_task)
			break;
	}
	return top;
}

/*
 * Android 13 keeps an affinity within one uid, so that no app can capture
 * another's task, and keeps singleInstance affinities apart from the rest.
 */
bool affinity_equal(const struct activity_info *a, const struct activity_info *b)
{
	return a->affinity && a->package == b->package && str_eq(a->affinity, b->affinity) &&
	       (a->launch_mode == LAUNCH_SINGLE_INSTANCE) ==
		       (b->launch_mode == LAUNCH_SINGLE_INSTANCE);
}
