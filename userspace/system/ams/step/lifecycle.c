// SPDX-License-Identifier: MIT
#include "ams/step/lifecycle.h"

#include "ams/policy/back.h"
#include "ams/policy/geometry.h"
#include "ams/policy/veto.h"
#include "ams/record/activity.h"
#include "ams/record/log.h"
#include "ams/record/process.h"
#include "ams/record/recent.h"
#include "ams/record/stack.h"
#include "ams/record/transition.h"
#include "ams/record/window.h"
#include "ams/step/client.h"
#include "ams/step/config.h"
#include "ams/step/top.h"

/* Unless @item says not to report, the pause ends in the app's report or at the time-out. */
void lifecycle_send_pause(struct ams *ams, struct activity *activity, struct pause_item item,
			  const char *reason)
{
	item.finished = activity->finishing;
	activity->task->last_paused = activity->id;
	activity->task->last_active_time = ams->now;
	if (activity_no_history(activity) && !activity->finishing)
		list_move(&activity->no_history_node, &ams->no_history);
	transition_begin(ams);
	activity_set_state(ams, activity, STATE_PAUSING);
	top_update(ams);

	log_pause(ams, activity, item.user_leaving, reason);
	client_transact(ams, activity, NULL, 0,
			&(struct transaction_item){ ITEM_PAUSE, .pause = item });
	if (item.dont_report)
		return;
	activity->pauses_owed++;
	timer_start(ams, &activity->timer, TIMER_PAUSE);
}

#define RESUME_REASON(ams, text) \
	(ams_has(ams, TRAIT_LONGER_EVENTS) ? text " - onActivityStateChanged" : text)

static const char *launch_reason(const struct ams *ams)
{
	if (ams_has(ams, TRAIT_LAUNCH_EVENT_RENAMED))
		return RESUME_REASON(ams, "realStartActivityLocked");
	return RESUME_REASON(ams, "minimalResumeActivityLocked");
}

static void lifecycle_set_resumed(struct ams *ams, struct activity *activity, const char *reason)
{
	list_del(&activity->queue_node);
	list_del(&activity->no_history_node);
	timer_cancel(&activity->timer);
	activity->idle = false;
	activity->said_drawn = false;
	activity->said_idle = false;
	activity->stopped = false;
	activity->left_for_task = false;
	activity->may_wake = false;
	activity->resumes_owed++;
	transition_begin(ams);
	activity_set_state(ams, activity, STATE_RESUMED);
	top_update(ams);
	if (activity == ams->resumed)
		log_event(ams, WM_SET_RESUMED_ACTIVITY, LOG_USER,
			  event_text(activity->info->short_component), event_text(reason));
	recents_add(ams, activity->task);
	process_touch(ams, activity->process);
}

static int send_launch(struct ams *ams, const struct activity *activity, bool resume)
{
	const struct activity_info *info = activity->info;
	enum trait trait;
	struct transaction_item final = { .kind = ITEM_PAUSE, .pause.dont_report = true };
	struct transaction_item item = {
		.kind = ITEM_LAUNCH,
		.launch = {
			.instance = activity->id,
			.intent = activity->intent,
			.class_name = info->target->name,
			.config = activity->config,
			.handled_changes = info->config_changes,
			.no_display = info->no_display,
			.persistable = info->target->persistable_mode == PERSIST_ACROSS_REBOOTS,
			.state = activity->saved_state,
			.persistent_state = activity->persistent_state,
			.back_callback = back_uses_callback(ams, info, &trait),
			.calling_package = activity->result_to ? activity->result_to_info->package->name : NULL,
			.launched_from = (char *)activity_known_launcher(activity),
			.window_style = info->floating ? STYLE_DIALOG : info->translucent,
		},
	};

	if (resume) {
		item.launch.results = activity->results;
		item.launch.new_intents = activity->new_intents;
		final = (struct transaction_item){ .kind = ITEM_RESUME };
	}
	return client_transact(ams, activity, &item, 1, &final);
}

/* Creates the instance, resumed or paused; or starts the process, whose attach leads back here. */
void lifecycle_send_launch(struct ams *ams, struct activity *activity, bool resume)
{
	struct process *process = process_ensure(ams, activity->info,
						 resume ? "top-activity" : "activity");

	if (!process->peer || list_linked(&process->doomed_node))
		return;
	config_sync_process(ams, process);
	activity_set_process(ams, activity, process);
	geometry_configure(ams, activity, &activity->config);
	log_activity(ams, WM_RESTART_ACTIVITY, activity, NULL);
	if (send_launch(ams, activity, resume)) {
		activity_set_process(ams, activity, NULL);
		process->failed_launch = activity->id;
		return;
	}
	if (activity->launched_before)
		log_why(ams, &(struct why){ .effect = WHY_RESTORED,
					    .cause = CAUSE_INSTANCE_GONE,
					    .subject = activity->info,
					    .task_id = activity->task->id });
	activity->launched_before = true;
	activity->launch_failed = false;
	activity->launch_count++;
	activity->last_launch_time = ams->now;
	activity->died_in_view = false;
	config_explain_orientation(ams, activity);
	process_begin_grace(ams, process);
	if (activity == task_root(activity->task) &&
	    !(activity->task->intent->flags & BATON_FLAG_EXCLUDE_FROM_RECENTS))
		recents_set_root_process(ams, activity->task, process);
	if (resume) {
		activity_clear_queued(activity);
		lifecycle_set_resumed(ams, activity, launch_reason(ams));
	} else {
		activity_set_state(ams, activity, STATE_PAUSED);
		activity->drawn = true;
		activity->task->has_been_visible |= !activity->info->no_display;
	}
	if (activity->info->lock_task_mode == LOCK_TASK_IF_ALLOWED && !ams->locked_task &&
	    activity == task_root(activity->task) && activity == focus_top(ams) &&
	    lock_lists(ams, activity->info->package))
		window_lock(ams, activity->task, activity->info->package);
}

void lifecycle_send_resume(struct ams *ams, struct activity *activity)
{
	const struct transaction_item resume = { .kind = ITEM_RESUME };
	struct transaction_item items[2];
	u32 count = 0;

	if (!activity->process) {
		lifecycle_send_launch(ams, activity, true);
		return;
	}
	lifecycle_set_resumed(ams, activity, RESUME_REASON(ams, "resumeTopActivity"));
	if (config_sync_activity(ams, activity))
		return;

	if (activity->results.count)
		items[count++] = (struct transaction_item){
			.kind = ITEM_RESULT,
			.result.results = activity->results,
		};
	if (activity->new_intents.count)
		items[count++] = (struct transaction_item){
			.kind = ITEM_NEW_INTENT,
			.new_intent = { .intents = activity->new_intents, .resume = true },
		};
	log_activity(ams, WM_RESUME_ACTIVITY, activity, NULL);
	/* If this fails, the instance in the next process gets them. */
	if (!client_transact(ams, activity, items, count, &resume))
		activity_clear_queued(activity);
}

/* The instance is gone, and so is all that was asked of it. */
void activity_forget_instance(struct ams *ams, struct activity *activity)
{
	activity_set_process(ams, activity, NULL);
	activity_set_state(ams, activity, STATE_DESTROYED);
	if (activity == ams->resumed)
		top_update(ams);
	list_del(&activity->queue_node);
	timer_cancel(&activity->timer);
	activity->died_in_view = activity->visible;
	activity->drawn = false;
	activity->window = 0;
	activity->frame_due = false;
	activity->program = 0;
	activity->idle = false;
	activity->pauses_owed = 0;
	activity->resumes_owed = 0;
	activity->top_losses_owed = 0;
	if (ams->top_loser == activity->id)
		top_released(ams);
}
