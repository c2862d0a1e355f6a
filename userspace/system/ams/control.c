// SPDX-License-Identifier: MIT
/* Whole tasks: to the back, back from recents, removed, locked; and who may prevent that. */
#include "ams/internal.h"

static bool control_refuse(struct ams *ams, const struct activity *activity, enum why_cause cause)
{
	log_why(ams, &(struct why){ .effect = WHY_KEPT,
				    .cause = cause,
				    .subject = activity->info,
				    .task_id = activity->task->id });
	return false;
}

/* Asks the activity controller whether @next may be resumed in place of @activity. */
static bool control_lets_resume(struct ams *ams, const struct activity *activity,
				const struct activity *next)
{
	if (!next || !ams->host->allow_resume || ams->host->allow_resume(ams->ctx, next->info))
		return true;
	return control_refuse(ams, activity, CAUSE_CONTROLLER);
}

bool control_lock_lets_finish(struct ams *ams, const struct activity *activity)
{
	const struct task *task = activity->task;

	if (task == ams->locked_task && activity == task_root(task) && activity == task_top(task))
		return control_refuse(ams, activity, CAUSE_LOCK_TASK);
	return true;
}

bool control_may_finish(struct ams *ams, const struct activity *activity)
{
	const struct activity *next = task_top(activity->task);

	if (next == activity)
		next = task_running_below(activity->task, activity);
	return control_lock_lets_finish(ams, activity) && control_lets_resume(ams, activity, next);
}

bool control_may_end_task(struct ams *ams, const struct activity *activity)
{
	if (activity->task == ams->locked_task)
		return control_refuse(ams, activity, CAUSE_LOCK_TASK);
	return control_may_finish(ams, activity);
}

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

void control_remove_task(struct ams *ams, struct task *task, bool from_recents, const char *reason,
			 const struct why *why)
{
	if (from_recents)
		recents_remove(ams, task);
	finish_all(ams, task, reason, why);
}

static struct task *control_find_task(const struct ams *ams, u32 id, struct error *err)
{
	struct task *task = ams_find_task(ams, id);

	if (!task)
		error_set(err, 0, "there is no task %u", id);
	return task;
}

static void control_bring_back(struct ams *ams, struct task *task)
{
	ams->user_leaving = true;
	if (task_top(task))
		task_move_to_front(ams, task, "moveTaskToFront");
	else
		start_task_again(ams, task);
}

int ams_resume_task(struct ams *ams, u32 task_id, struct error *err)
{
	struct task *task = control_find_task(ams, task_id, err), *home = task_home(ams);

	if (!task)
		return -ENOENT;
	if (ams->locked_task && ams->locked_task != task)
		return error_set(err, -EPERM, "task %u is locked", ams->locked_task->id);
	ams_enter(ams);
	if (home && !ams->locked_task)
		task_move_to_front(ams, home, "startActivityFromRecents");
	control_bring_back(ams, task);
	ams_leave(ams);
	return 0;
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
static void control_end_processes(struct ams *ams, const struct package *package)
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

int ams_remove_task(struct ams *ams, u32 task_id, struct error *err)
{
	struct task *task = control_find_task(ams, task_id, err);

	if (!task)
		return -ENOENT;
	if (task == ams->locked_task)
		return error_set(err, -EPERM, "task %u is locked", task_id);
	ams_enter(ams);
	control_remove_task(ams, task, true, "remove-task",
			    &(struct why){ .cause = CAUSE_TASK_REMOVED });
	control_end_processes(ams, task->info->package);
	ams_leave(ams);
	return 0;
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

void ams_restore_lock(struct ams *ams, struct task *task, const struct package *by)
{
	ams_enter(ams);
	control_lock(ams, task, by);
	control_bring_back(ams, task);
	ams_leave(ams);
}

int ams_lock_task(struct ams *ams, u32 task_id, struct error *err)
{
	struct task *task = control_find_task(ams, task_id, err);

	if (!task)
		return -ENOENT;
	ams_restore_lock(ams, task, NULL);
	return 0;
}

void ams_unlock_task(struct ams *ams)
{
	ams_enter(ams);
	control_unlock(ams);
	ams_leave(ams);
}
