// SPDX-License-Identifier: MIT
#include "ams/policy/veto.h"

#include "ams/record/log.h"
#include "ams/record/stack.h"

bool control_refuse(struct ams *ams, const struct activity *activity, enum why_cause cause)
{
	log_why(ams, &(struct why){ .effect = WHY_KEPT,
				    .cause = cause,
				    .subject = activity->info,
				    .task_id = activity->task->id });
	return false;
}

/* Asks the activity controller whether @next may be resumed in place of @activity. */
bool control_lets_resume(struct ams *ams, const struct activity *activity,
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
