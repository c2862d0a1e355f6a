// SPDX-License-Identifier: MIT
#include "ams/call/navigation.h"

#include "ams/call/call.h"
#include "ams/policy/access.h"
#include "ams/policy/back.h"
#include "ams/policy/background.h"
#include "ams/policy/pinning.h"
#include "ams/policy/veto.h"
#include "ams/record/activity.h"
#include "ams/record/identity.h"
#include "ams/record/log.h"
#include "ams/record/process.h"
#include "ams/record/stack.h"
#include "ams/record/window.h"
#include "ams/step/client.h"
#include "ams/step/control.h"
#include "ams/step/deliver.h"
#include "ams/step/finish.h"
#include "ams/step/pause.h"
#include "ams/step/request.h"
#include "ams/step/sending.h"
#include "ams/step/up.h"

static int answer_start(struct call *call, int ret, const struct ams_start_outcome *outcome)
{
	call->failed = ret;
	/* An app is told neither that it had no right, nor that a controller watches it. */
	call->value = outcome->result == START_ABORTED ? START_SUCCESS : outcome->result;
	return 0;
}

static struct start_request request_of(const struct call *call)
{
	return (struct start_request){ .caller = call->process,
				       .package = call->process->package,
				       .source = call->activity,
				       .request_code = -1 };
}

int call_start_activity(struct ams *ams, struct call *call)
{
	struct start_request request = request_of(call);
	struct ams_start_outcome outcome = { START_CANCELED };

	request.intent = call->start.intent;
	request.request_code = call->start.request_code;
	request.options = call->start.options;
	if (!request.intent)
		return error_set(call->err, -EINVAL, "the start has no intent");
	if (call_check_intent(call, call->start.intent))
		return -EINVAL;
	if (request.options.share_identity &&
	    require_trait(ams, TRAIT_CALLER_IDENTITY, "sharing the caller's identity", call->err))
		return answer_start(call, -EOPNOTSUPP, &outcome);
	return answer_start(call, request_start(ams, &request, &outcome, call->err), &outcome);
}

int call_start_activities(struct ams *ams, struct call *call)
{
	struct start_request request = request_of(call);
	const struct verdict verdict = background_judge(ams, request.package);
	struct ams_start_outcome outcome = { START_CANCELED };
	struct intent_list *intents = &call->starts.intents;
	int ret = call_check_intents(call, intents);

	if (ret)
		return ret;
	request.verdict = &verdict;
	if (call->starts.parent_stack)
		ret = request_add_parents(ams, request.package, intents, call->err);
	ret = ret ?: request_check_grants(ams, request.package, intents, call->err);
	ret = ret ?: request_start_all(ams, &request, intents, &outcome, call->err);
	return answer_start(call, ret, &outcome);
}

/* Gives -EINVAL for a result that is malformed; one that may not be sent sets call->failed. */
static int check_result(struct ams *ams, struct call *call, struct baton_intent *data)
{
	const struct activity *to = ams_find_activity(ams, call->activity->result_to);

	if (call_check_intent(call, data))
		return -EINVAL;
	if (data && to)
		call_answer(call, access_check_grants(ams, call->process->package,
						      to->info->package, data, call->err));
	return 0;
}

static void finish_whole_task(struct ams *ams, struct call *call, bool from_recents)
{
	struct activity *activity = call->activity;
	const struct why why = { .cause = CAUSE_TASK_REMOVED, .decider = activity->info };

	call->value = veto_lets_end_task(ams, activity);
	if (call->value)
		finish_task(ams, activity->task, from_recents, "finish-activity", &why);
}

int call_finish(struct ams *ams, struct call *call)
{
	struct activity *activity = call->activity;
	struct finish_call *finish = &call->finish;
	bool with_root = finish->mode == FINISH_TASK_WITH_ROOT &&
			 activity == task_root(activity->task);
	int ret;

	if (finish->mode > FINISH_TASK_WITH_ACTIVITY)
		return error_set(call->err, -EINVAL, "%u is not a way to finish", finish->mode);
	ret = check_result(ams, call, finish->data);
	if (ret || call->failed)
		return ret;
	if (activity->visible || background_in_visible_task(ams, call->process->package))
		process_begin_grace(ams, call->process);
	if (with_root || finish->mode == FINISH_TASK_WITH_ACTIVITY) {
		finish_whole_task(ams, call, with_root);
		return 0;
	}
	call->value = activity->finishing || veto_lets_finish(ams, activity);
	if (!call->value || activity->finishing)
		return 0;
	deliver_finish_result(ams, activity, finish->result_code, &finish->data,
			      CAUSE_NO_RESULT_SET);
	finish_activity(ams, activity, "app-request");
	return 0;
}

int call_finish_affinity(struct ams *ams, struct call *call)
{
	finish_affinity(ams, call->activity);
	return call_answer(call, call->activity->finishing);
}

int call_finish_sub(struct ams *ams, struct call *call)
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

int call_navigate_up(struct ams *ams, struct call *call)
{
	int ret = call_check_intent(call, call->up.intent) ?:
							     check_result(ams, call, call->up.data);

	if (ret || call->failed)
		return ret;
	return call_answer(call, up_navigate(ams, call->activity, &call->up, call->err));
}

int call_is_task_root(struct ams *ams, struct call *call)
{
	return call_answer(call, identity_is_root(call->activity));
}

int call_move_task_to_back(struct ams *ams, struct call *call)
{
	if (call->with_value.value || identity_is_root(call->activity))
		call->value = control_move_to_back(ams, call->activity->task);
	return 0;
}

int call_back_on_task_root(struct ams *ams, struct call *call)
{
	struct activity *activity = call->activity;
	struct why why;

	if (back_keeps(ams, activity, &why)) {
		if (control_move_to_back(ams, activity->task))
			log_why_of(ams, activity, why);
		return 0;
	}
	if (why.effect == WHY_FINISHED && activity->task != ams->locked_task)
		log_why_of(ams, activity, why);
	client_send_token(ams, activity, CALL_REQUEST_FINISH);
	return 0;
}

int call_set_lock_task(struct ams *ams, struct call *call)
{
	const struct package *package = call->process->package;
	struct task *task = call->activity->task;

	/* A task that was opened under a lock is locked already, and can only leave. */
	if (task->in_lock) {
		if (!call->with_value.value)
			control_leave_lock(ams, task);
		return 0;
	}
	if (task == ams->locked_task && ams->kiosk.package && call->with_value.value)
		return 0;
	if (ams->locked_task && ams->locked_by != package)
		return error_set(call->err, -EPERM, "task %u was locked by somebody else",
				 ams->locked_task->id);
	if (!call->with_value.value) {
		control_unlock(ams);
		return 0;
	}
	if (!lock_lists(ams, package))
		return error_set(call->err, -EPERM, "%s needs the permission %s to lock its task",
				 package->name, LOCK_TASK_PERMISSION);
	if (call->activity != focus_top(ams))
		return error_set(call->err, -EINVAL,
				 "only the activity in front can lock its task");
	control_lock(ams, task, package);
	return 0;
}

static bool lacks_pip(struct call *call)
{
	const struct activity_info *info = call->activity->info;

	if (!info->supports_pip)
		call_answer(call,
			    error_set(call->err, -EINVAL, "%s has no supportsPictureInPicture",
				      info->short_component));
	return call->failed;
}

int call_enter_pip(struct ams *ams, struct call *call)
{
	struct activity *activity = call->activity;
	struct why why = { WHY_NOT_PINNED };

	if (lacks_pip(call))
		return 0;
	if (task_mode(activity->task) == WINDOW_PINNED)
		return call_answer(call, 1);
	if (activity->task->home || !pinning_allowed(ams, activity, &why.cause)) {
		why.cause = why.cause ?: CAUSE_PIP_WRONG_MOMENT;
		log_why_of(ams, activity, why);
		return 0;
	}
	log_why_of(ams, activity, (struct why){ WHY_PINNED, CAUSE_ASKED });
	pause_log_pip(ams, activity, false);
	/* The lock screen has no PIN, so Android's request to dismiss it succeeds. */
	ams->lock_screen_up = false;
	pip_enter(ams, activity);
	return call_answer(call, 1);
}

int call_set_auto_pip(struct ams *ams, struct call *call)
{
	if (!lacks_pip(call))
		call->activity->auto_pip = call->with_value.value && !call->activity->task->home;
	return 0;
}
