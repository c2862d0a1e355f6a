// SPDX-License-Identifier: MIT
/*
 * Messages from apps.  The driver says who sent one; nothing else in it is
 * believed.  A token must be the manager's own object, for an activity of the
 * sender's package, and a report must come from the process that was asked.
 */
#include "ams/ams.h"

#include "ams/policy/veto.h"
#include "ams/record/activity.h"
#include "ams/record/identity.h"
#include "ams/record/log.h"
#include "ams/record/process.h"
#include "ams/record/stack.h"
#include "ams/step/attach.h"
#include "ams/step/client.h"
#include "ams/step/control.h"
#include "ams/step/deliver.h"
#include "ams/step/entry.h"
#include "ams/step/finish.h"
#include "ams/step/request.h"
#include "ams/step/stopping.h"
#include "ams/step/top.h"
#include "ams/step/trim.h"

struct call {
	const struct ams_caller *caller;
	struct process *process;
	struct activity *activity;
	struct error *err;
	s32 value; /* for the reply */
	bool failed; /* the call was fine, and @err says why it had no success */
	union {
		struct baton_ref token; /* all but the attach begin with one */
		struct attach_call attach;
		struct value_call with_value;
		struct start_call start;
		struct finish_call finish;
		struct stopped_call stopped;
	};
};

static int out_of_turn(struct call *call, const char *report)
{
	return error_set(call->err, -EPROTO, "%s reported %s, which was not asked for",
			 call->activity->info->short_component, report);
}

static int call_attach(struct ams *ams, struct call *call)
{
	return process_attach(ams, call->caller, &call->attach, call->err);
}

static int call_start_activity(struct ams *ams, struct call *call)
{
	const struct start_request request = {
		.intent = call->start.intent,
		.caller = call->process,
		.package = call->process->package,
		.source = call->activity,
		.request_code = call->start.request_code,
	};
	struct ams_start_outcome outcome;

	if (!request.intent)
		return error_set(call->err, -EINVAL, "the start has no intent");
	call->failed = request_start(ams, &request, &outcome, call->err);
	/* An app is not told that a controller watches it. */
	call->value = outcome.result == START_ABORTED ? START_SUCCESS : outcome.result;
	return 0;
}

static int call_finish(struct ams *ams, struct call *call)
{
	struct activity *activity = call->activity;
	struct finish_call *finish = &call->finish;
	bool with_root = finish->mode == FINISH_TASK_WITH_ROOT &&
			 activity == task_root(activity->task);

	if (finish->mode > FINISH_TASK_WITH_ACTIVITY)
		return error_set(call->err, -EINVAL, "%u is not a way to finish", finish->mode);
	if (with_root || finish->mode == FINISH_TASK_WITH_ACTIVITY) {
		const struct why why = { .cause = CAUSE_TASK_REMOVED, .decider = activity->info };

		call->value = control_may_end_task(ams, activity);
		if (call->value)
			control_remove_task(ams, activity->task, with_root, "finish-activity",
					    &why);
		return 0;
	}
	call->value = activity->finishing || control_may_finish(ams, activity);
	if (!call->value || activity->finishing)
		return 0;
	deliver_finish_result(ams, activity, finish->result_code, &finish->data,
			      CAUSE_NO_RESULT_SET);
	finish_activity(ams, activity, "app-request");
	return 0;
}

/* Unlike a task's, an activity's lack of an affinity is something to share. */
static bool shares_affinity(const struct activity *a, const struct activity *b)
{
	return affinity_equal(a->info, b->info) || (!a->info->affinity && !b->info->affinity);
}

static int call_finish_affinity(struct ams *ams, struct call *call)
{
	struct activity *activity = call->activity, *below;
	const struct why why = { .cause = CAUSE_FINISH_AFFINITY, .decider = activity->info };

	for (; activity && shares_affinity(activity, call->activity); activity = below) {
		below = list_prev(activity, &activity->task->activities, task_node);
		if (!control_lock_lets_finish(ams, activity))
			break;
		if (activity == call->activity)
			finish_activity(ams, activity, "request-affinity");
		else
			finish_because(ams, activity, "request-affinity", why);
	}
	call->value = call->activity->finishing;
	return 0;
}

static int call_finish_sub(struct ams *ams, struct call *call)
{
	const struct why why = { .cause = CAUSE_FINISH_SUB, .decider = call->activity->info };
	const struct task *task = call->activity->task;
	struct activity *activity, *below;

	for (activity = task_top(task); activity; activity = below) {
		below = task_running_below(task, activity);
		if (activity->result_to == call->activity->id &&
		    activity->request_code == call->with_value.value)
			finish_because(ams, activity, "request-sub", why);
	}
	return 0;
}

/* An activity that passed the task's identity on still counts as its root. */
static bool is_task_root(const struct activity *activity)
{
	const struct activity *root = identity_root(activity->task), *other;

	list_for_each(other, &activity->task->activities, task_node) {
		if (other == activity || other == root)
			break;
	}
	return other == activity;
}

static int call_is_task_root(struct ams *ams, struct call *call)
{
	(void)ams;
	call->value = is_task_root(call->activity);
	return 0;
}

static int call_move_task_to_back(struct ams *ams, struct call *call)
{
	if (call->with_value.value || is_task_root(call->activity))
		call->value = control_move_to_back(ams, call->activity->task);
	return 0;
}

/* Since Android 12, Back keeps the activity that an icon stands for. */
static bool back_keeps(const struct ams *ams, const struct activity *activity)
{
	const struct activity_info *info = activity->info;

	if (activity != task_top(activity->task) || info->target != activity->task->info->target)
		return false;
	return info->launcher || (ams->home && activity->launched_from == ams->home->package &&
				  intent_is_main(activity->intent, BATON_CATEGORY_LAUNCHER));
}

static int call_back_on_task_root(struct ams *ams, struct call *call)
{
	struct activity *activity = call->activity;

	if (!back_keeps(ams, activity))
		client_send_token(ams, activity, CALL_REQUEST_FINISH);
	else if (control_move_to_back(ams, activity->task))
		log_why(ams, &(struct why){ .effect = WHY_MOVED_TO_BACK,
					    .cause = CAUSE_LAUNCHER_ROOT,
					    .subject = activity->info,
					    .task_id = activity->task->id });
	return 0;
}

static int call_set_lock_task(struct ams *ams, struct call *call)
{
	const struct package *package = call->process->package;

	if (ams->locked_task && ams->locked_by != package)
		return error_set(call->err, -EPERM, "task %u was locked by somebody else",
				 ams->locked_task->id);
	if (!call->with_value.value) {
		control_unlock(ams);
		return 0;
	}
	if (!registry_holds_permission(ams->registry, package, AMS_LOCK_TASK_PERMISSION))
		return error_set(call->err, -EPERM, "%s needs the permission %s to lock its task",
				 package->name, AMS_LOCK_TASK_PERMISSION);
	if (call->activity != display_top(ams))
		return error_set(call->err, -EINVAL,
				 "only the activity in front can lock its task");
	control_lock(ams, call->activity->task, package);
	return 0;
}

static int call_paused(struct ams *ams, struct call *call)
{
	struct activity *activity = call->activity;
	bool asked = activity->pauses_owed;

	if (asked && !--activity->pauses_owed && activity == ams->pausing) {
		lifecycle_complete_pause(ams);
		return 0;
	}
	log_event(ams, WM_FAILED_TO_PAUSE, LOG_USER, event_number(activity->id),
		  event_text(activity->info->short_component),
		  event_text(ams->pausing ? ams->pausing->info->short_component : "(none)"));
	return asked ? 0 : out_of_turn(call, "a pause");
}

static int call_top_resumed_lost(struct ams *ams, struct call *call)
{
	struct activity *activity = call->activity;

	if (!activity->top_losses_owed)
		return out_of_turn(call, "the loss of the top position");
	if (!--activity->top_losses_owed && activity->id == ams->top_loser)
		lifecycle_top_released(ams);
	return 0;
}

/* From here on the saved state is out of date, and a death loses the activity. */
static int call_resumed(struct ams *ams, struct call *call)
{
	(void)ams;
	/* A relaunch reports one more than was counted. */
	if (call->activity->resumes_owed)
		call->activity->resumes_owed--;
	activity_drop_saved_state(call->activity);
	return 0;
}

/* Before the report of the latest resume, these two speak of an earlier one. */
static int call_drawn(struct ams *ams, struct call *call)
{
	if (!call->activity->resumes_owed)
		stopping_drawn(ams, call->activity);
	return 0;
}

static int call_idle(struct ams *ams, struct call *call)
{
	if (!call->activity->resumes_owed)
		stopping_idle(ams, call->activity);
	return 0;
}

static int call_stopped(struct ams *ams, struct call *call)
{
	struct stopped_call *stopped = &call->stopped;
	size_t size = state_size(stopped->state) + state_size(stopped->persistent_state);
	struct activity *activity = call->activity;
	bool persistent = stopped->persistent_state;

	if (!activity->stop_requested)
		return out_of_turn(call, "a stop");
	if (size > SAVED_STATE_LIMIT)
		return error_set(call->err, -EMSGSIZE, "%s saved %zu bytes; the limit is %u",
				 activity->info->short_component, size, SAVED_STATE_LIMIT);
	/* It came too late, or the activity is on its way back already. */
	if (activity->state != STATE_STOPPING || !timer_running(&activity->timer))
		return 0;
	/* It answers an earlier stop, and the resume in between will void its state. */
	if (activity->resumes_owed)
		return 0;

	if (!activity_take_states(activity, stopped))
		return error_set(
			call->err, -ENOSPC,
			"%s saved %zu bytes, but the app that started it has used up its %u MiB",
			activity->info->short_component, size, AMS_APP_BUDGET >> 20);
	if (persistent)
		log_task_change(ams, activity->task, TASK_CONTENT_CHANGED);
	stopping_complete(ams, activity);
	return 0;
}

static int call_destroyed(struct ams *ams, struct call *call)
{
	if (call->activity->state != STATE_DESTROYING)
		return out_of_turn(call, "its destruction");
	activity_remove(ams, call->activity);
	return 0;
}

static int call_relaunched(struct ams *ams, struct call *call)
{
	process_touch(ams, call->process);
	return 0;
}

enum call_needs {
	NEEDS_NOTHING,
	NEEDS_PROCESS, /* the sender has attached; a token is optional */
	NEEDS_TOKEN, /* of an activity of the sender's package */
	NEEDS_INSTANCE, /* of an activity that runs in the sender */
};

static const struct call_handler {
	int (*handle)(struct ams *ams, struct call *call);
	enum call_needs needs;
} call_handlers[] = {
	[CALL_ATTACH] = { call_attach, NEEDS_NOTHING },
	[CALL_START_ACTIVITY] = { call_start_activity, NEEDS_PROCESS },
	[CALL_FINISH] = { call_finish, NEEDS_TOKEN },
	[CALL_FINISH_AFFINITY] = { call_finish_affinity, NEEDS_TOKEN },
	[CALL_FINISH_SUB] = { call_finish_sub, NEEDS_TOKEN },
	[CALL_MOVE_TASK_TO_BACK] = { call_move_task_to_back, NEEDS_TOKEN },
	[CALL_IS_TASK_ROOT] = { call_is_task_root, NEEDS_TOKEN },
	[CALL_SET_LOCK_TASK] = { call_set_lock_task, NEEDS_INSTANCE },
	[CALL_BACK_ON_TASK_ROOT] = { call_back_on_task_root, NEEDS_INSTANCE },
	[CALL_PAUSED] = { call_paused, NEEDS_INSTANCE },
	[CALL_TOP_RESUMED_LOST] = { call_top_resumed_lost, NEEDS_INSTANCE },
	[CALL_RESUMED] = { call_resumed, NEEDS_INSTANCE },
	[CALL_DRAWN] = { call_drawn, NEEDS_INSTANCE },
	[CALL_IDLE] = { call_idle, NEEDS_INSTANCE },
	[CALL_STOPPED] = { call_stopped, NEEDS_INSTANCE },
	[CALL_DESTROYED] = { call_destroyed, NEEDS_INSTANCE },
	[CALL_RELAUNCHED] = { call_relaunched, NEEDS_INSTANCE },
};

static int call_identify(const struct ams *ams, struct call *call, enum call_needs needs)
{
	struct activity *activity;

	if (needs == NEEDS_NOTHING)
		return 0;
	call->process = ams_find_peer(ams, call->caller->peer);
	if (!call->process)
		return error_set(call->err, -EPERM, "pid %d is not an attached app",
				 call->caller->pid);
	if (needs == NEEDS_PROCESS && call->token.kind == BATON_REF_NONE)
		return 0;
	if (call->token.kind != BATON_REF_OBJECT)
		return error_set(call->err, -EINVAL, "that is not an activity token");

	activity = ams_find_activity(ams, call->token.id);
	if (activity && activity->info->package != call->process->package)
		return error_set(call->err, -EPERM, "the token is another app's");
	if (!activity || (needs == NEEDS_INSTANCE && activity->process != call->process))
		return error_set(call->err, -ESTALE, "the token's activity is gone");
	call->activity = activity;
	return 0;
}

static int call_dispatch(struct ams *ams, struct call *call, u32 code, struct baton_parcel *parcel)
{
	const struct call_handler *handler;
	const struct call_info *info;
	int ret;

	if (code >= ARRAY_SIZE(call_handlers) || !call_handlers[code].handle)
		return error_set(call->err, -ENOTTY, "the manager has no call %u", code);
	handler = &call_handlers[code];
	info = call_lookup(code);
	if (parcel->nr_fds)
		return error_set(call->err, -EINVAL, "%s: file descriptors are not allowed",
				 info->name);
	if (schema_read(parcel, info->schema, &call->token))
		return error_set(call->err, -EBADMSG, "%s: malformed parcel", info->name);

	ret = call_identify(ams, call, handler->needs);
	if (!ret) {
		ams_enter(ams);
		ret = handler->handle(ams, call);
		ams_leave(ams);
	}
	schema_clear(info->schema, &call->token);
	return ret ? error_prefix(call->err, ret, "%s: ", info->name) : 0;
}

int ams_handle_call(struct ams *ams, const struct ams_caller *caller, u32 code,
		    struct baton_parcel *parcel, struct baton_parcel *reply, struct error *err)
{
	struct call call = { .caller = caller, .err = err };
	struct call_reply answer = { .status = call_dispatch(ams, &call, code, parcel) };

	answer.value = call.value;
	if (answer.status || call.failed)
		answer.error = err->text;
	if (reply)
		schema_write(reply, &call_reply_schema, &answer);
	return answer.status;
}
