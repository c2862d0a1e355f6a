// SPDX-License-Identifier: MIT
#include "ams/call/reports.h"

#include "ams/call/call.h"
#include "ams/policy/recents.h"
#include "ams/record/activity.h"
#include "ams/record/log.h"
#include "ams/record/process.h"
#include "ams/step/attach.h"
#include "ams/step/finish.h"
#include "ams/step/stopping.h"
#include "ams/step/top.h"

static int out_of_turn(struct call *call, const char *report)
{
	return error_set(call->err, -EPROTO, "%s reported %s, which was not asked for",
			 call->activity->info->short_component, report);
}

int call_attach(struct ams *ams, struct call *call)
{
	return process_attach(ams, call->caller, &call->attach, call->err);
}

int call_paused(struct ams *ams, struct call *call)
{
	const struct activity *pausing = list_first(&ams->pausing, struct activity, state_node);
	struct activity *activity = call->activity;
	bool asked = activity->pauses_owed;

	if (asked && !--activity->pauses_owed && activity->state == STATE_PAUSING) {
		finish_pause(ams, activity);
		return 0;
	}
	log_event(ams, WM_FAILED_TO_PAUSE, LOG_USER, event_number(activity->id),
		  event_text(activity->info->short_component),
		  event_text(pausing ? pausing->info->short_component : "(none)"));
	return asked ? 0 : out_of_turn(call, "a pause");
}

int call_top_resumed_lost(struct ams *ams, struct call *call)
{
	struct activity *activity = call->activity;

	if (!activity->top_losses_owed)
		return out_of_turn(call, "the loss of the top position");
	if (!--activity->top_losses_owed && activity->id == ams->top_loser)
		top_released(ams);
	return 0;
}

/* From here on the saved state is out of date, and a death loses the activity. */
int call_resumed(struct ams *ams, struct call *call)
{
	/* A relaunch reports one more than was counted. */
	if (call->activity->resumes_owed)
		call->activity->resumes_owed--;
	activity_drop_saved_state(call->activity);
	return 0;
}

/* Before the report of the latest resume, these two speak of an earlier one.  Both wait for a frame. */
int call_drawn(struct ams *ams, struct call *call)
{
	if (call->activity->resumes_owed)
		return 0;
	call->activity->said_drawn = call->activity->frame_due;
	if (!call->activity->frame_due)
		stopping_drawn(ams, call->activity);
	return 0;
}

int call_idle(struct ams *ams, struct call *call)
{
	if (call->activity->resumes_owed)
		return 0;
	call->activity->said_idle = call->activity->frame_due;
	if (!call->activity->frame_due)
		stopping_idle(ams, call->activity);
	return 0;
}

int call_window(struct ams *ams, struct call *call)
{
	struct activity *activity = call->activity;

	call->process->wants_screen = true;
	if (!ams->has_screen)
		return 0;
	activity->window = activity->window % UINT8_MAX + 1;
	call->value = activity->window;
	activity->frame_due = true;
	activity->program = call->with_value.value;
	return 0;
}

static int check_state_size(struct call *call, size_t size)
{
	if (size <= SAVED_STATE_LIMIT)
		return 0;
	return error_set(call->err, -EMSGSIZE, "%s saved %zu bytes; the limit is %u",
			 call->activity->info->short_component, size, SAVED_STATE_LIMIT);
}

static int take_states(struct ams *ams, struct call *call, size_t size)
{
	struct activity *activity = call->activity;
	bool persistent = call->stopped.persistent_state;

	if (!activity_take_states(activity, &call->stopped))
		return error_set(
			call->err, -ENOSPC,
			"%s saved %zu bytes, but the app that started it has used up its %u MiB",
			activity->info->short_component, size, AMS_APP_BUDGET >> 20);
	if (persistent)
		log_task_change(ams, activity->task, TASK_CONTENT_CHANGED);
	return 0;
}

int call_store_state(struct ams *ams, struct call *call)
{
	const struct activity *activity = call->activity;
	size_t size = state_size(call->stopped.persistent_state);

	if (call->stopped.state || !call->stopped.persistent_state)
		return error_set(call->err, -EINVAL, "it takes a persistent state, and no other");
	if (!memento_would_hold(activity) || !recents_stores(ams, activity->task))
		return error_set(
			call->err, -EINVAL,
			"%s would not be restored: it and all below it need persistableMode=\"persistAcrossReboots\", in a task that is locked or in recents",
			activity->info->short_component);
	return check_state_size(call, size + state_size(activity->saved_state)) ?:
		       take_states(ams, call, size);
}

int call_get_task(struct ams *ams, struct call *call)
{
	call->value = (s32)call->activity->task->id;
	return 0;
}

int call_stopped(struct ams *ams, struct call *call)
{
	struct stopped_call *stopped = &call->stopped;
	size_t size = state_size(stopped->state) + state_size(stopped->persistent_state);
	struct activity *activity = call->activity;

	if (!activity->stop_requested)
		return out_of_turn(call, "a stop");
	if (check_state_size(call, size))
		return -EMSGSIZE;
	/* It came too late, or the activity is on its way back already. */
	if (activity->state != STATE_STOPPING || !timer_running(&activity->timer))
		return 0;
	/* It answers an earlier stop, and the resume in between will void its state. */
	if (activity->resumes_owed)
		return 0;

	if (take_states(ams, call, size))
		return -ENOSPC;
	stopping_complete(ams, activity);
	return 0;
}

int call_destroyed(struct ams *ams, struct call *call)
{
	if (call->activity->state != STATE_DESTROYING)
		return out_of_turn(call, "its destruction");
	activity_remove(ams, call->activity);
	return 0;
}

int call_relaunched(struct ams *ams, struct call *call)
{
	process_touch(ams, call->process);
	return 0;
}
