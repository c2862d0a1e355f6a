// SPDX-License-Identifier: MIT
/*
 * Messages from apps.  The driver says who sent one; nothing else in it is
 * believed.  A token must be the manager's own object, for an activity of the
 * sender's package, and a report must come from the process that was asked.
 */
#include "ams/ams.h"

#include "ams/call/call.h"
#include "ams/call/navigation.h"
#include "ams/call/reports.h"
#include "ams/call/rights.h"
#include "ams/record/activity.h"
#include "ams/record/process.h"
#include "ams/step/entry.h"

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
	[CALL_START_ACTIVITIES] = { call_start_activities, NEEDS_PROCESS },
	[CALL_NAVIGATE_UP] = { call_navigate_up, NEEDS_INSTANCE },
	[CALL_GET_PENDING] = { call_get_pending, NEEDS_PROCESS },
	[CALL_SEND_PENDING] = { call_send_pending, NEEDS_PROCESS },
	[CALL_CANCEL_PENDING] = { call_cancel_pending, NEEDS_PROCESS },
	[CALL_NOTIFY] = { call_notify, NEEDS_PROCESS },
	[CALL_URI] = { call_uri, NEEDS_PROCESS },
	[CALL_ENTER_PIP] = { call_enter_pip, NEEDS_INSTANCE },
	[CALL_SET_AUTO_PIP] = { call_set_auto_pip, NEEDS_INSTANCE },
	[CALL_STORE_STATE] = { call_store_state, NEEDS_INSTANCE },
	[CALL_WINDOW] = { call_window, NEEDS_INSTANCE },
	[CALL_GET_TASK] = { call_get_task, NEEDS_INSTANCE },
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

static int call_dispatch(struct ams *ams, struct call *call, u32 code, struct baton_parcel *parcel,
			 bool answered)
{
	const struct call_handler *handler;
	const struct call_info *info;
	int ret;

	if (code >= ARRAY_SIZE(call_handlers) || !call_handlers[code].handle)
		return error_set(call->err, -ENOTTY, "the manager has no call %u", code);
	handler = &call_handlers[code];
	info = call_lookup(code);
	/* Its object would go to nobody, and so would never be let go. */
	if (code == CALL_GET_PENDING && !answered)
		return error_set(call->err, -EINVAL, "%s: it must be a call", info->name);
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
	struct call_reply answer = { .status = call_dispatch(ams, &call, code, parcel, reply) };

	answer.value = call.value;
	answer.object = call.object;
	if (answer.status || call.failed)
		answer.error = err->text;
	if (reply)
		schema_write(reply, &call_reply_schema, &answer);
	return answer.status;
}
