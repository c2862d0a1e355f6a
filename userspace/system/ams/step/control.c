// SPDX-License-Identifier: MIT
#include "ams/step/control.h"

#include "ams/policy/veto.h"
#include "ams/record/display.h"
#include "ams/record/log.h"
#include "ams/record/recent.h"
#include "ams/record/stack.h"
#include "ams/record/task.h"
#include "ams/record/window.h"
#include "ams/step/finish.h"
#include "ams/step/start.h"

bool control_move_to_back(struct ams *ams, struct task *task)
{
	const struct activity *top = task_top(task);
	const struct task *behind = display_next(task->root->display, task);

	if (task == ams->locked_task)
		return top && veto_keep(ams, top, CAUSE_LOCK_TASK);
	if (top && top == focus_top(ams) && behind && !veto_lets_resume(ams, top, task_top(behind)))
		return false;
	if (task_mode(task) == WINDOW_PINNED)
		pip_close(ams, task);
	else
		task_move_to_back(ams, task);
	return true;
}

/* As when the person picks it. */
void control_bring_back(struct ams *ams, struct task *task)
{
	if (task->info == &ams->kiosk.vacancy)
		return;
	ams->user_leaving = true;
	ams->switching = true;
	ams->switches = SWITCHES_ALLOWED;
	if (!task_top(task))
		start_task_again(ams, task);
	else if (task_mode(task) == WINDOW_PINNED)
		pip_expand(ams, task);
	else
		task_move_to_front(ams, task, "moveTaskToFront");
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

/* For a task that was opened under the lock. */
void control_leave_lock(struct ams *ams, struct task *task)
{
	task->in_lock = false;
	finish_all(ams, task, "clear-task-all", &(struct why){ .cause = CAUSE_LOCK_ENDED });
}

/* Ends all the tasks that were opened under the lock. */
void control_close_guests(struct ams *ams)
{
	struct task *task;

	do {
		for_each_task(task, ams) {
			if (task->in_lock)
				break;
		}
		if (task)
			control_leave_lock(ams, task);
	} while (task);
}

void control_unlock(struct ams *ams)
{
	struct task *locked = ams->locked_task;

	if (!locked)
		return;
	control_close_guests(ams);
	if (kiosk_is_vacant(ams))
		recents_remove(ams, locked);
	ams->locked_task = NULL;
	ams->locked_by = NULL;
	schema_clear(&task_memento_schema, &ams->lock_memento);
	str_set(&ams->kiosk.package, NULL);
	ams->kiosk.configured = false;
	ams->dirty = true;
	log_task_change(ams, locked, TASK_CONTENT_CHANGED);
	if (!locked->nr_activities)
		task_emptied(ams, locked);
}

/* @by is the app that asked, or NULL for the shell. */
void control_lock(struct ams *ams, struct task *task, const struct package *by)
{
	task->in_lock = false;
	if (task != ams->locked_task)
		control_unlock(ams);
	control_bring_back(ams, task);
	window_lock(ams, task_top(task) ? task : display_focus(ams, ams->focused_display), by);
}
