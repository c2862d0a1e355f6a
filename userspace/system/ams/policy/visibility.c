// SPDX-License-Identifier: MIT
#include "ams/policy/visibility.h"

#include "ams/record/stack.h"
#include "ams/record/transition.h"

void visibility_hide(struct ams *ams, struct activity *activity)
{
	if (!activity->visible)
		return;
	activity->visible = false;
	activity->drawn = false;
	list_del(&activity->visible_node);
	ams->adj_stale = true;
}

static void visibility_show(struct ams *ams, struct activity *activity)
{
	activity->visible_pass = ams->visible_pass;
	list_move_tail(&activity->visible_node, &ams->visible);
	if (activity->visible)
		return;
	activity->visible = true;
	activity->task->has_been_visible = true;
	list_del(&activity->queue_node);
	ams->adj_stale = true;
}

/* Gives whether anything behind @task can be seen through it. */
static bool visibility_show_task(struct ams *ams, const struct task *task)
{
	struct activity *activity;

	for (activity = task_top(task); activity; activity = task_running_below(task, activity)) {
		visibility_show(ams, activity);
		if (!activity->info->translucent)
			return false;
	}
	return task != ams->locked_task && !(task->home && task_top(task));
}

/* Updates the records, and queues a stop for those that are covered now. */
void visibility_mark(struct ams *ams)
{
	struct activity *activity, *next;
	const struct task *task;

	ams->visible_pass++;
	list_for_each(task, &ams->tasks, display_node) {
		if (ams->sleeping || !visibility_show_task(ams, task))
			break;
	}
	list_for_each_safe(activity, next, &ams->visible, visible_node) {
		if (activity->visible_pass == ams->visible_pass)
			break;
		visibility_hide(ams, activity);
		if (activity->state <= STATE_PAUSED)
			stopping_add(ams, activity, "makeInvisible");
	}
}
