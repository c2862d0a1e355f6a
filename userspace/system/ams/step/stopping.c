// SPDX-License-Identifier: MIT
#include "ams/step/stopping.h"

#include "ams/policy/front.h"
#include "ams/record/activity.h"
#include "ams/record/log.h"
#include "ams/record/stack.h"
#include "ams/record/transition.h"
#include "ams/step/client.h"
#include "ams/step/config.h"
#include "ams/step/finish.h"
#include "ams/step/trim.h"

static void stopping_stop(struct ams *ams, struct activity *activity)
{
	const struct transaction_item stop = { .kind = ITEM_STOP };

	if (activity_no_history(activity) && !activity_sleeps(ams, activity)) {
		finish_no_history_activity(ams, activity, "stop-no-history");
		return;
	}
	if (!activity->process)
		return;
	activity->stopped = false;
	activity->stop_requested = true;
	activity_set_state(ams, activity, STATE_STOPPING);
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

static void explain_order(struct ams *ams)
{
	if (ams->stopping.next != ams->stopping.prev && ams_has(ams, TRAIT_STOPS_OLDEST_FIRST))
		log_why_of(ams, list_first(&ams->stopping, struct activity, queue_node),
			   (struct why){ WHY_STOPPED_FIRST, CAUSE_COVERED_FIRST,
					 .trait = TRAIT_STOPS_OLDEST_FIRST });
}

void stopping_run(struct ams *ams, const char *reason)
{
	struct activity *activity;
	struct list batch;

	explain_order(ams);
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
	const struct activity *top = focus_top(ams);
	struct process *process = activity->process;

	timer_cancel(&activity->timer);
	activity->stopped = true;
	activity->left_for_task = false;
	activity_set_state(ams, activity, STATE_STOPPED);
	if (top && top->process && top->process != process && !activity->task->home &&
	    activity->visible_pass > ams->previous_pass) {
		ams->previous_process = process;
		ams->previous_pass = activity->visible_pass;
		if (ams_has(ams, TRAIT_PREVIOUS_APP_EXPIRES))
			timer_start(ams, &ams->previous_timer, TIMER_PREVIOUS);
	}
	/* One whose small window was closed hears of that now, and not when it is next shown. */
	if (activity->config.mode == WINDOW_PINNED && task_mode(activity->task) != WINDOW_PINNED &&
	    !activity->finishing && config_sync_activity(ams, activity))
		transition_queue_stop(ams, activity, "makeInvisible");
	if (activity->info->resolver && (activity->intent->flags & BATON_FLAG_NEW_TASK))
		finish_because(ams, activity, "app-request",
			       (struct why){ .cause = CAUSE_RESOLVER_STOPPED });
	if (ams->sweep_stopped)
		stopping_discard_all(ams);
	else if (ams->always_finish)
		stopping_discard(ams, activity);
}

static void log_displayed(struct ams *ams, const struct activity *activity)
{
	struct event_value name = event_text(activity->info->short_component);
	struct event_value ms = event_number((ams->now - ams->launch_time) / NSEC_PER_MSEC);

	log_event(ams, WM_ACTIVITY_LAUNCH_TIME, LOG_USER, event_number(activity->id), name, ms);
	log_event(ams, BATON_DISPLAYED, name,
		  event_text(ams_has(ams, TRAIT_LONGER_EVENTS) ? "0" : NULL), ms);
}

static void stopping_end_launch(struct ams *ams, const struct activity *activity, bool drawn)
{
	if (!ams->launching)
		return;
	ams->launching = 0;
	if (drawn && ams->launch_state <= LAUNCH_STATE_WARM)
		log_displayed(ams, activity);
	if (ams->host->launch_done)
		ams->host->launch_done(ams->ctx, activity, drawn);
}

void stopping_drawn(struct ams *ams, struct activity *activity)
{
	activity->drawn = activity->visible;
	activity->task->has_been_visible |= activity->visible;
	if (activity == focus_top(ams))
		stopping_end_launch(ams, activity, true);
	if (activity->state != STATE_RESUMED)
		return;
	if (!ams->transition_end && !timer_running(&ams->transition_timer))
		timer_start(ams, &ams->transition_timer, TIMER_TRANSITION);
	if (ams->back_pending && activity == ams->resumed) {
		ams->back_pending = false;
		client_send_back(ams, activity);
	}
}

void stopping_idle(struct ams *ams, struct activity *activity)
{
	activity->idle = true;
	activity->resized = false;
	if (activity->state != STATE_RESUMED)
		return;
	activity->drawn = true;
	ams->failed_restarts = 0;
	ams->dirty = true;
	recents_on_idle(ams, activity);
}

void stopping_idle_timeout(struct ams *ams)
{
	const struct activity *top = focus_top(ams);
	struct activity *activity;

	ams->back_pending = false;
	if (top)
		stopping_end_launch(ams, top, false);
	list_for_each(activity, &ams->all_resumed, state_node)
		activity->idle = true;
	if (ams->resumed)
		stopping_idle(ams, ams->resumed);
	else
		stopping_run(ams, "idle");
}
