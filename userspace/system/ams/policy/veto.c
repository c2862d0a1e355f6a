// SPDX-License-Identifier: MIT
#include "ams/policy/veto.h"

#include "ams/record/log.h"
#include "ams/record/stack.h"

/* Gives false, having said why @activity stays. */
bool veto_keep(struct ams *ams, const struct activity *activity, enum why_cause cause)
{
	log_why_of(ams, activity, (struct why){ WHY_KEPT, cause });
	return false;
}

/* Asks the activity controller whether @next may be resumed in place of @activity. */
bool veto_lets_resume(struct ams *ams, const struct activity *activity, const struct activity *next)
{
	if (!next || !ams->host->allow_resume || ams->host->allow_resume(ams->ctx, next->info))
		return true;
	return veto_keep(ams, activity, CAUSE_CONTROLLER);
}

/* The permission stands for the list of a device's owner.  A kiosk's app is on it anyway. */
bool lock_lists(const struct ams *ams, const struct package *app)
{
	return str_eq(ams->kiosk.package, app->name) ||
	       registry_holds_permission(ams->registry, app, LOCK_TASK_PERMISSION);
}

bool lock_covers(const struct ams *ams, const struct task *task)
{
	return task == ams->locked_task || task->in_lock;
}

static bool lock_holds_package(const struct ams *ams, const struct package *app)
{
	const struct task *task;

	for_each_task(task, ams) {
		if (lock_covers(ams, task) && task_holds_package(task, app))
			break;
	}
	return task;
}

/*
 * Whether @caller may bring forward, or @clear, @task or a new task of @app.  An
 * app that is outside the lock can neither let itself in nor disturb what is in it.
 */
bool lock_lets_open(const struct ams *ams, const struct package *caller, const struct task *task,
		    const struct package *app, bool clear)
{
	if (!ams->locked_task)
		return true;
	if (kiosk_is_vacant(ams) || (caller && caller != ams->locked_task->info->package &&
				     !lock_holds_package(ams, caller)))
		return false;
	return (task && lock_covers(ams, task) && !clear) ||
	       lock_lists(ams, task ? task->info->package : app);
}

/* If the last activity is another app's it may go, and the task begins again. */
bool lock_lets_finish(struct ams *ams, const struct activity *activity)
{
	const struct task *task = activity->task;

	if (task == ams->locked_task && activity == task_root(task) && activity == task_top(task) &&
	    activity->info->package == task->info->package)
		return veto_keep(ams, activity, CAUSE_LOCK_TASK);
	return true;
}

bool veto_lets_finish(struct ams *ams, const struct activity *activity)
{
	const struct activity *next = task_top(activity->task);

	if (next == activity)
		next = task_running_below(activity->task, activity);
	return lock_lets_finish(ams, activity) && veto_lets_resume(ams, activity, next);
}

bool veto_lets_end_task(struct ams *ams, const struct activity *activity)
{
	if (activity->task == ams->locked_task)
		return veto_keep(ams, activity, CAUSE_LOCK_TASK);
	return veto_lets_finish(ams, activity);
}
