// SPDX-License-Identifier: MIT
#include "ams/step/finish.h"

#include "ams/policy/front.h"
#include "ams/policy/veto.h"
#include "ams/policy/visibility.h"
#include "ams/record/activity.h"
#include "ams/record/budget.h"
#include "ams/record/display.h"
#include "ams/record/grant.h"
#include "ams/record/log.h"
#include "ams/record/pending.h"
#include "ams/record/recent.h"
#include "ams/record/stack.h"
#include "ams/record/task.h"
#include "ams/record/transition.h"
#include "ams/record/window.h"
#include "ams/step/client.h"
#include "ams/step/deliver.h"
#include "ams/step/lifecycle.h"
#include "ams/step/show.h"

void activity_remove(struct ams *ams, struct activity *activity)
{
	activity_mark_finishing(ams, activity);
	deliver_finish_result(ams, activity, BATON_RESULT_CANCELED, NULL, CAUSE_CALLEE_REMOVED);
	deliver_drop_queued(ams, activity);
	visibility_hide(ams, activity);
	activity_forget_instance(ams, activity);
	if (!list_empty(&activity->grants))
		log_why_of(ams, activity, (struct why){ WHY_GRANT_ENDED, CAUSE_OWNER_GONE });
	grants_end_with(ams, activity);
	pending_put_for(ams, activity);
	if (activity->task->nr_activities == 1)
		pip_close_with_origin(ams, activity->task);
	task_take(ams, activity);
	charge_close(ams, &activity->charge);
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
		activity_set_state(ams, activity, STATE_DESTROYING);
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

/* What it uncovers is started before it goes; while its task is being cleared, even the top. */
static void finish_uncover(struct ams *ams, const struct activity *activity)
{
	struct front front = {};

	if (!activity->task->reusing)
		front_find(ams, &front);
	visibility_mark(ams);
	show_visible(ams, &front);
}

/* Goes on with a finishing activity that is neither resumed nor pausing. */
static void finish_complete(struct ams *ams, struct activity *activity, bool uncover,
			    const char *reason)
{
	const struct activity *top = display_top(ams, activity_display(activity));
	const struct activity *next = top && !lock_screen_hides(ams, top) ? top : NULL;
	bool seen = activity->state == STATE_PAUSED || activity->state == STATE_STARTED;
	bool next_shows = next && next->drawn;
	struct front front;

	if (activity->task->reusing && ams_has(ams, TRAIT_CLEARING_UNCOVERS_NOTHING))
		uncover = false;
	if (seen && uncover && !activity->info->translucent)
		finish_uncover(ams, activity);
	/* Asleep, what comes to the top is resumed once, even if it was the last to be paused. */
	if (next && !next_shows && next->task->last_paused == next->id &&
	    activity_sleeps(ams, next))
		next->task->last_paused = 0;
	front_find(ams, &front);
	if (seen && !next_shows && next == top) {
		transition_queue_stop(ams, activity, "completeFinishing");
		activity_set_state(ams, activity, STATE_STOPPING);
	} else if (seen && !front_is_resumed(ams, &front)) {
		activity_set_state(ams, activity, STATE_FINISHING);
		list_move_tail(&activity->queue_node, &ams->finishing);
	} else {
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
	struct display *display = activity_display(activity);
	bool was_top = activity == display_top(ams, display);
	const struct activity *next;

	if (activity->finishing)
		return;
	activity_mark_finishing(ams, activity);
	log_activity(ams, WM_FINISH_ACTIVITY, activity, reason);
	finish_pass_on_reset_mark(activity);

	next = display_top(ams, display);
	if (was_top && next && next->task != activity->task && !activity->task->reusing &&
	    !ams->locked_task)
		display_raise(ams, next->task, display, task_mode(next->task),
			      "finish-top adjustFocusToNextFocusableTask");

	deliver_finish_result(ams, activity, BATON_RESULT_CANCELED, NULL, CAUSE_CALLEE_REMOVED);
	deliver_drop_queued(ams, activity);
	activity_drop_saved_state(activity);
	visibility_hide(ams, activity);
	if (activity->state == STATE_RESUMED)
		lifecycle_send_pause(ams, activity, (struct pause_item){}, "finish");
	else if (activity->state != STATE_PAUSING)
		finish_complete(ams, activity, true, "finishIfPossible");
}

void finish_explain(struct ams *ams, const struct activity *activity, struct why why)
{
	why.effect = WHY_FINISHED;
	log_why_of(ams, activity, why);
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

	pip_close_with_origin(ams, task);
	for (activity = task_top(task); activity; activity = below, first = false) {
		below = task_running_below(task, activity);
		finish_explain(ams, activity, *why);
		if (activity->state == STATE_RESUMED || (first && activity->visible))
			finish_activity(ams, activity, reason);
		else
			finish_destroy(ams, activity, "finish-imm:", reason);
	}
}

void finish_task(struct ams *ams, struct task *task, bool from_recents, const char *reason,
		 const struct why *why)
{
	if (from_recents)
		recents_remove(ams, task);
	finish_all(ams, task, reason, why);
}

/* finishAffinity(): it, and those right below it that have its affinity or, like it, none. */
void finish_affinity(struct ams *ams, struct activity *caller)
{
	const struct why why = { .cause = CAUSE_FINISH_AFFINITY, .decider = caller->info };
	struct activity *activity, *below;

	for (activity = caller; activity; activity = below) {
		below = list_prev(activity, &activity->task->activities, task_node);
		if ((activity->info->affinity || caller->info->affinity) &&
		    !affinity_equal(ams, activity->info, caller->info))
			break;
		if (!lock_lets_finish(ams, activity))
			break;
		if (activity == caller)
			finish_activity(ams, activity, "request-affinity");
		else
			finish_because(ams, activity, "request-affinity", why);
	}
}

/* The app has reported the pause, or is taken to have. */
void finish_pause(struct ams *ams, struct activity *activity)
{
	activity_set_state(ams, activity, STATE_PAUSED);
	activity->left_for_task &= !ams_has(ams, TRAIT_PIP_ENDS_WITH_PAUSE);
	if (activity->finishing)
		finish_complete(ams, activity, false, "completePausedLocked");
	else if (!activity->visible || activity_sleeps(ams, activity))
		transition_queue_stop(ams, activity, "completePauseLocked");
}
