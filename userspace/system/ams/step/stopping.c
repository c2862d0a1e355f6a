// SPDX-License-Identifier: MIT
#include "ams/step/stopping.h"

#include "ams/record/activity.h"
#include "ams/record/log.h"
#include "ams/record/stack.h"
#include "ams/record/transition.h"
#include "ams/step/client.h"
#include "ams/step/finish.h"
#include "ams/step/top.h"
#include "ams/step/trim.h"

static void stopping_stop(struct ams *ams, struct activity *activity)
{
	const struct transaction_item stop = { .kind = ITEM_STOP };

	if (activity_no_history(activity) && !ams->sleeping) {
		finish_no_history_activity(ams, activity, "stop-no-history");
		return;
	}
	if (!activity->process)
		return;
	activity->stopped = false;
	activity->stop_requested = true;
	lifecycle_set_state(ams, activity, STATE_STOPPING);
	log_event(ams, WM_STOP_ACTIVITY, LOG_USER, event_number(activity->id),
		  event_text(activity->info->short_component));
	client_transact(ams, activity, NULL, 0, &stop);
	timer_start(ams, &activity->timer, TIMER_STOP);
}

/* "Don't keep activities" */
static void stopping_discard(struct ams *ams, struct activity *activity)
{
	if (activity->state == STATE_STOPPED && activity->have_state && !activity->visible &&
	    !activity->finishing)
		finish_destroy_now(ams, activity, "always-finish");
}

static void stopping_discard_all(struct ams *ams)
{
	struct activity *activity, *next;
	struct process *process;

	ams->sweep_stopped = false;
	list_for_each(process, &ams->processes, lru_node) {
		list_for_each_safe(activity, next, &process->activities, process_node)
			stopping_discard(ams, activity);
	}
}

void stopping_run(struct ams *ams, const char *reason)
{
	struct activity *activity;
	struct list batch;

	/* What is queued while the batch runs waits for the next pass. */
	list_init(&batch);
	list_add(&batch, &ams->stopping);
	list_del(&ams->stopping);
	while ((activity = list_first(&batch, struct activity, queue_node))) {
		list_del(&activity->queue_node);
		if (activity->finishing)
			finish_destroy(ams, activity, "finish-imm:", reason);
		else
			stopping_stop(ams, activity);
	}
	while ((activity = list_first(&ams->finishing, struct activity, queue_node)))
		finish_destroy(ams, activity, "finish-", reason);
}

/* The app has reported the stop, or is taken to have. */
void stopping_complete(struct ams *ams, struct activity *activity)
{
	const struct activity *top = display_top(ams);
	struct process *process = activity->process;

	timer_cancel(&activity->timer);
	activity->stopped = true;
	lifecycle_set_state(ams, activity, STATE_STOPPED);
	if (top && top->process && top->process != process && !activity->task->home &&
	    activity->visible_pass > ams->previous_pass) {
		ams->previous_process = process;
		ams->previous_pass = activity->visible_pass;
	}
	if (ams->sweep_stopped)
		stopping_discard_all(ams);
	else if (ams->always_finish)
		stopping_discard(ams, activity);
}

static void stopping_end_launch(struct ams *ams, const struct activity *activity, bool drawn)
{
	if (!ams->launching)
		return;
	ams->launching = 0;
	if (drawn)
		log_event(ams, WM_ACTIVITY_LAUNCH_TIME, LOG_USER, event_number(activity->id),
			  event_text(activity->info->short_component),
			  event_number((ams->now - ams->launch_time) / NSEC_PER_MSEC));
	if (ams->host->launch_done)
		ams->host->launch_done(ams->ctx, activity, drawn);
}

void stopping_drawn(struct ams *ams, struct activity *activity)
{
	activity->drawn = activity->visible;
	if (activity != display_top(ams))
		return;
	stopping_end_launch(ams, activity, true);
	if (activity != ams->resumed)
		return;
	if (!ams->transition_end && !timer_running(&ams->transition_timer))
		timer_start(ams, &ams->transition_timer, TIMER_TRANSITION);
	if (ams->back_pending) {
		ams->back_pending = false;
		client_send_token(ams, activity, CALL_BACK_PRESSED);
	}
}

void stopping_idle(struct ams *ams, struct activity *activity)
{
	activity->idle = true;
	activity->resized = false;
	if (activity != ams->resumed)
		return;
	activity->drawn = true;
	ams->failed_restarts = 0;
	timer_cancel(&ams->idle_timer);
	stopping_end_transition(ams, "idle");
	recents_on_idle(ams, activity);
}

void stopping_idle_timeout(struct ams *ams)
{
	const struct activity *top = display_top(ams);

	ams->back_pending = false;
	if (top)
		stopping_end_launch(ams, top, false);
	if (ams->resumed)
		stopping_idle(ams, ams->resumed);
	else
		stopping_run(ams, "idle");
}
