// SPDX-License-Identifier: MIT
#include "ams/step/finish.h"

#include "ams/policy/visibility.h"
#include "ams/record/activity.h"
#include "ams/record/budget.h"
#include "ams/record/log.h"
#include "ams/record/stack.h"
#include "ams/record/task.h"
#include "ams/record/transition.h"
#include "ams/step/client.h"
#include "ams/step/deliver.h"
#include "ams/step/lifecycle.h"
#include "ams/step/show.h"
#include "ams/step/top.h"

void activity_remove(struct ams *ams, struct activity *activity)
{
	activity_mark_finishing(ams, activity);
	deliver_finish_result(ams, activity, BATON_RESULT_CANCELED, NULL, CAUSE_CALLEE_REMOVED);
	deliver_drop_queued(ams, activity);
	visibility_hide(ams, activity);
	activity_forget_instance(ams, activity);
	task_take(ams, activity);
	budget_close(ams, activity);
	hash_del(&ams->activities_by_id, &activity->id_node);
	list_add(&activity->queue_node, &ams->dead_activities);
}

void finish_destroy_now(struct ams *ams, struct activity *activity, const char *reason)
{
	const struct transaction_item destroy = {
		.kind = ITEM_DESTROY,
		.destroy.finished = activity->finishing,
	};

	if (activity->state == STATE_DESTROYING)
		return;
	log_activity(ams, WM_DESTROY_ACTIVITY, activity, reason);
	list_del(&activity->queue_node);
	if (activity->process)
		client_transact(ams, activity, NULL, 0, &destroy);

	if (!activity->finishing) {
		activity_forget_instance(ams, activity);
	} else if (!activity->process) {
		activity_remove(ams, activity);
	} else {
		lifecycle_set_state(ams, activity, STATE_DESTROYING);
		timer_start(ams, &activity->timer, TIMER_DESTROY);
	}
}

/* Android logs how a finishing activity came to be destroyed as @prefix and @reason. */
void finish_destroy(struct ams *ams, struct activity *activity, const char *prefix,
		    const char *reason)
{
	char text[64];

	stpcpy(stpcpy(text, prefix), reason);
	activity_mark_finishing(ams, activity);
	visibility_hide(ams, activity);
	finish_destroy_now(ams, activity, text);
}

/* For a finishing activity whose successor is showing already, and only has to resume. */
static void stopping_add_finishing(struct ams *ams, struct activity *activity)
{
	lifecycle_set_state(ams, activity, STATE_FINISHING);
	list_move_tail(&activity->queue_node, &ams->finishing);
}

/* Goes on with a finishing activity that is neither resumed nor pausing. */
void finish_complete(struct ams *ams, struct activity *activity, const char *reason)
{
	const struct activity *next = display_top(ams);
	bool seen = activity->state == STATE_PAUSED || activity->state == STATE_STARTED;

	if (seen && !(next && next->drawn)) {
		stopping_add(ams, activity, "completeFinishing");
		lifecycle_set_state(ams, activity, STATE_STOPPING);
	} else if (seen && next != ams->resumed) {
		stopping_add_finishing(ams, activity);
	} else {
		/* What it uncovers is started before it goes. */
		if (seen && !activity->info->translucent) {
			visibility_mark(ams);
			visibility_activate(ams);
		}
		finish_destroy(ams, activity, "finish-imm:", reason);
	}
}

/* The mark is for the activity and all above it, so it must not go with the activity. */
static void finish_pass_on_reset_mark(struct activity *activity)
{
	struct activity *above = list_next(activity, &activity->task->activities, task_node);

	if (!above || !(activity->intent->flags & BATON_FLAG_CLEAR_WHEN_TASK_RESET))
		return;
	above->intent->flags |= BATON_FLAG_CLEAR_WHEN_TASK_RESET;
	task_note_reset_candidate(above);
}

void finish_activity(struct ams *ams, struct activity *activity, const char *reason)
{
	const struct activity *next = display_top(ams);
	bool was_top = activity == next;

	if (activity->finishing)
		return;
	activity_mark_finishing(ams, activity);
	log_activity(ams, WM_FINISH_ACTIVITY, activity, reason);
	finish_pass_on_reset_mark(activity);

	next = display_top(ams);
	if (was_top && next && next->task != activity->task && !activity->task->reusing &&
	    !ams->locked_task)
		task_move_to_front(ams, next->task, "finish-top adjustFocusToNextFocusableTask");

	deliver_finish_result(ams, activity, BATON_RESULT_CANCELED, NULL, CAUSE_CALLEE_REMOVED);
	deliver_drop_queued(ams, activity);
	activity_drop_saved_state(activity);
	visibility_hide(ams, activity);
	if (activity->state == STATE_RESUMED)
		lifecycle_send_pause(ams, NULL, "finish");
	else if (activity->state != STATE_PAUSING)
		finish_complete(ams, activity, "finishIfPossible");
}

void finish_explain(struct ams *ams, const struct activity *activity, struct why why)
{
	why.effect = WHY_FINISHED;
	why.subject = activity->info;
	why.task_id = activity->task->id;
	log_why(ams, &why);
}

/* Finishes an activity that did not ask for it.  @why needs only its cause and decider. */
void finish_because(struct ams *ams, struct activity *activity, const char *reason, struct why why)
{
	if (activity->finishing)
		return;
	finish_explain(ams, activity, why);
	finish_activity(ams, activity, reason);
}

void finish_no_history_activity(struct ams *ams, struct activity *activity, const char *reason)
{
	const struct why why = {
		.cause = activity->info->no_history ? CAUSE_NO_HISTORY : CAUSE_NO_HISTORY_FLAG,
		.decider = activity->info,
	};

	finish_because(ams, activity, reason, why);
}

/* Only the one in front leaves gracefully. */
void finish_all(struct ams *ams, struct task *task, const char *reason, const struct why *why)
{
	struct activity *activity, *below;
	bool first = true;

	for (activity = task_top(task); activity; activity = below, first = false) {
		below = task_running_below(task, activity);
		finish_explain(ams, activity, *why);
		if (activity->state == STATE_RESUMED || (first && activity->visible))
			finish_activity(ams, activity, reason);
		else
			finish_destroy(ams, activity, "finish-imm:", reason);
	}
}

void lifecycle_complete_pause(struct ams *ams)
{
	struct activity *activity = ams->pausing;

	lifecycle_set_state(ams, activity, STATE_PAUSED);
	if (activity->finishing)
		finish_complete(ams, activity, "completePausedLocked");
	else if (!activity->visible || ams->sleeping)
		stopping_add(ams, activity, "completePauseLocked");
}
