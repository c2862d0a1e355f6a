// SPDX-License-Identifier: MIT
#include "ams/step/control.h"

#include "ams/policy/veto.h"
#include "ams/record/log.h"
#include "ams/record/stack.h"
#include "ams/record/task.h"
#include "ams/step/start.h"

bool control_move_to_back(struct ams *ams, struct task *task)
{
	const struct activity *top = task_top(task);

	if (top && task == ams->locked_task)
		return control_refuse(ams, top, CAUSE_LOCK_TASK);
	if (top && top == display_top(ams)) {
		const struct task *behind = list_next(task, &ams->tasks, display_node);

		if (behind && !control_lets_resume(ams, top, task_top(behind)))
			return false;
	}
	task_move_to_back(ams, task);
	return true;
}

void control_bring_back(struct ams *ams, struct task *task)
{
	ams->user_leaving = true;
	if (task_top(task))
		task_move_to_front(ams, task, "moveTaskToFront");
	else
		start_task_again(ams, task);
}

static bool process_is_needed(const struct process *process)
{
	const struct activity *activity;

	list_for_each(activity, &process->activities, process_node) {
		if (!activity->finishing)
			break;
	}
	return activity;
}

/* Swiping an app's last task away ends its processes, once they have had onDestroy(). */
void control_end_processes(struct ams *ams, const struct package *package)
{
	struct process *process;

	list_for_each(process, &ams->processes, lru_node) {
		if (process->package == package && process_is_needed(process))
			return;
	}
	list_for_each(process, &ams->processes, lru_node) {
		if (process->package == package)
			process->kill_when_empty = true;
	}
	ams->adj_stale = true;
	ams->dirty = true;
}

/* @by is the app that asked, or NULL for the shell. */
void control_lock(struct ams *ams, struct task *task, const struct package *by)
{
	if (task != ams->locked_task)
		control_unlock(ams);
	ams->locked_task = task;
	ams->locked_by = by;
	ams->dirty = true;
	log_task_change(ams, task, TASK_CONTENT_CHANGED);
}

void control_unlock(struct ams *ams)
{
	struct task *task = ams->locked_task;

	if (!task)
		return;
	ams->locked_task = NULL;
	ams->locked_by = NULL;
	ams->dirty = true;
	log_task_change(ams, task, TASK_CONTENT_CHANGED);
	if (!task->nr_activities)
		task_emptied(ams, task);
}
