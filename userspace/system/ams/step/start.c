// SPDX-License-Identifier: MIT
#include "ams/step/start.h"

#include "ams/policy/plan.h"
#include "ams/record/activity.h"
#include "ams/record/budget.h"
#include "ams/record/identity.h"
#include "ams/record/log.h"
#include "ams/record/process.h"
#include "ams/record/recent.h"
#include "ams/record/stack.h"
#include "ams/record/task.h"
#include "ams/step/deliver.h"
#include "ams/step/finish.h"
#include "ams/step/reset.h"

static struct why start_why(const struct start *start, enum why_effect effect,
			    struct plan_reason reason)
{
	const struct start_plan *plan = &start->plan;
	bool by_caller = reason.cause == CAUSE_CALLER_TASK || reason.cause == CAUSE_RESULT_WANTED ||
			 reason.cause == CAUSE_CALLER_FINISHING ||
			 reason.cause == CAUSE_CALLER_SINGLE_INSTANCE;

	return (struct why){
		.effect = effect,
		.cause = reason.cause,
		.flags = reason.flags,
		.subject = plan->info,
		.decider = by_caller ? plan->source->info : plan->info,
		.task_id = plan->task ? plan->task->id : 0,
	};
}

static void start_explain(struct ams *ams, const struct start *start, enum why_effect effect)
{
	struct why why = start_why(start, effect, start->plan.action_reason);

	log_why(ams, &why);
}

static void start_explain_result(struct ams *ams, struct start *start, enum why_effect effect,
				 struct plan_reason reason)
{
	struct why why = start_why(start, effect, reason);

	why.subject = start->receiver->info;
	why.request_code = start->request_code;
	log_why(ams, &why);
	start->receiver = NULL;
}

void start_cancel_result(struct ams *ams, struct start *start, enum why_cause cause, u32 flags)
{
	struct activity *receiver = start->receiver;

	if (!receiver)
		return;
	start_explain_result(ams, start, WHY_RESULT_CANCELED, (struct plan_reason){ cause, flags });
	deliver_cancellation(ams, receiver, start->request_code);
}

/* The intent as the activity will see it. */
static struct baton_intent *start_make_intent(const struct activity_info *info,
					      const struct baton_intent *asked)
{
	struct baton_intent *intent = baton_intent_copy(asked);

	if (!intent->component.class_name) {
		intent->component.package = xstrdup(info->package->name);
		intent->component.class_name = xstrdup(info->name);
	}
	if (info->exclude_from_recents)
		intent->flags |= BATON_FLAG_EXCLUDE_FROM_RECENTS;
	return intent;
}

static bool start_leaves_locked_task(const struct ams *ams, const struct start_plan *plan)
{
	const u32 clear_task = BATON_FLAG_NEW_TASK | BATON_FLAG_CLEAR_TASK;

	return ams->locked_task &&
	       (plan->task != ams->locked_task || (plan->flags & clear_task) == clear_task);
}

static void start_raise_task(struct ams *ams, const struct start_plan *plan,
			     struct baton_intent *intent)
{
	struct task *task = plan->task;

	if (plan->found) {
		task->intent->flags &= ~BATON_FLAG_TASK_ON_HOME;
		task->intent->flags |= intent->flags & BATON_FLAG_TASK_ON_HOME;
	}
	if (plan->moves_task)
		intent->flags |= BATON_FLAG_BROUGHT_TO_FRONT;
	task->last_paused = 0;
	task_move_to_front(ams, task,
			   plan->moves_task ? "bringingFoundTaskToFront" : "reuseOrNewTask");
}

/* Finishes what the plan clears.  The task may be left empty for a moment. */
static void start_clear(struct ams *ams, const struct start *start)
{
	const struct start_plan *plan = &start->plan;
	struct why why = start_why(start, WHY_FINISHED, plan->action_reason);
	struct task *task = plan->task;
	struct activity *top, *below;

	task->reusing = true;
	if (plan->action == PLAN_CLEAR_TASK) {
		finish_all(ams, task, "clear-task-all", &why);
	} else {
		for (top = task_top(task); top != plan->existing; top = below) {
			below = task_running_below(task, top);
			finish_because(ams, top, "clear-task-stack", why);
		}
		if (plan->action == PLAN_REPLACE)
			finish_because(ams, top, "clear-task-top", why);
	}
	task->reusing = false;
}

/*
 * An activity that finishes as the last of its task and then starts another is
 * a trampoline.  The new task takes over the old one's identity, so that the
 * icon that started the trampoline finds it again.
 */
static bool start_inherits_identity(const struct start_plan *plan)
{
	return plan->task_reason.cause == CAUSE_CALLER_FINISHING && !task_top(plan->source->task);
}

static struct task *start_new_task(struct ams *ams, const struct start_plan *plan)
{
	struct task *task = task_new(ams, 0);

	task->home = plan->home;
	if (start_inherits_identity(plan)) {
		identity_offer(ams, task, plan->source->info, plan->source->task->intent);
		task->info = plan->source->task->info;
	} else {
		identity_offer(ams, task, plan->info, plan->intent);
	}
	return task;
}

/* Takes @intent. */
static void start_add(struct ams *ams, struct start *start, struct baton_intent *intent)
{
	struct start_plan *plan = &start->plan;
	struct activity *activity = activity_new(ams, plan->info, intent);
	bool new_task = !plan->task;

	activity->launched_from = start->package;
	activity->launched_from_uid = start->uid;
	activity->component_specified = start->component_specified;
	if (start->receiver) {
		activity->result_to = start->receiver->id;
		activity->result_to_info = start->receiver->info;
	}
	activity->request_code = start->request_code;
	budget_open(ams, activity);

	if (new_task)
		plan->task = start_new_task(ams, plan);
	task_add(ams, plan->task, activity, NULL);
	if (new_task) {
		task_move_to_front(ams, plan->task, "reuseOrNewTask");
		log_event(ams, WM_CREATE_TASK, LOG_USER, event_number(plan->task->id));
	}
	log_intent(ams, WM_CREATE_ACTIVITY, activity);
	start_explain(ams, start, new_task ? WHY_NEW_TASK : WHY_ADDED);
	if (new_task && (plan->flags & BATON_FLAG_RESET_TASK_IF_NEEDED))
		reset_task(ams, plan->task, plan->info);
	recents_add(ams, plan->task);
	start->outcome->result = START_SUCCESS;
}

static void start_deliver(struct ams *ams, struct start *start)
{
	struct start_plan *plan = &start->plan;
	struct activity *existing = plan->existing;

	plan->task = existing->task;
	plan->task->last_paused = 0;
	if (plan->action == PLAN_REORDER)
		task_move_activity(ams, existing, plan->task, NULL);
	else if (plan->action == PLAN_DELIVER_TO_FRONT)
		start_cancel_result(ams, start, plan->action_reason.cause,
				    plan->action_reason.flags);
	else if (existing == identity_root(plan->task))
		identity_offer(ams, plan->task, plan->info, plan->intent);

	/* Only a new instance can answer, and this time Android does not say so. */
	if (start->receiver)
		start_explain_result(ams, start, WHY_RESULT_DROPPED, plan->action_reason);
	start_explain(ams, start, plan->action == PLAN_REORDER ? WHY_REORDERED : WHY_NEW_INTENT);
	log_intent(ams, WM_NEW_INTENT, existing);
	deliver_new_intent(ams, existing, plan->intent);
}

/* Takes @intent. */
static void start_apply(struct ams *ams, struct start *start, struct baton_intent *intent)
{
	struct start_plan *plan = &start->plan;
	bool moved = plan->moves_task && plan->action != PLAN_DELIVER_TO_FRONT;

	switch (plan->action) {
	case PLAN_CLEAR_TASK:
		start_clear(ams, start);
		identity_offer(ams, plan->task, plan->info, intent);
		start_add(ams, start, intent);
		return;
	case PLAN_REPLACE:
		start_clear(ams, start);
		fallthrough;
	case PLAN_ADD:
		start_add(ams, start, intent);
		return;
	case PLAN_CLEAR_TOP:
		start_clear(ams, start);
		fallthrough;
	case PLAN_REORDER:
	case PLAN_DELIVER:
	case PLAN_DELIVER_TO_FRONT:
		start_deliver(ams, start);
		break;
	case PLAN_NOTHING:
		if (plan->action_reason.cause == CAUSE_TASK_RESET && !plan->task->root_was_reset)
			identity_offer(ams, plan->task, plan->info, intent);
		start_explain(ams, start, WHY_INTENT_DROPPED);
		break;
	}
	start->outcome->result = moved ? START_TASK_TO_FRONT : START_DELIVERED_TO_TOP;
	baton_intent_free(intent);
}

static enum launch_state launch_state_of(const struct ams *ams, const struct activity *activity)
{
	const struct process *process = process_find(ams, activity->info);

	if (!process || !process->peer)
		return LAUNCH_STATE_COLD;
	if (!activity->process)
		return LAUNCH_STATE_WARM;
	if (configuration_diff(&activity->config, &ams->config) & ~activity->info->config_changes)
		return LAUNCH_STATE_RELAUNCH;
	return LAUNCH_STATE_HOT;
}

/* Begins to time the start, if there is anything left to wait for. */
static void start_time(struct ams *ams, struct ams_start_outcome *outcome)
{
	const struct activity *top = display_top(ams);

	if (!top)
		return;
	outcome->activity = top->id;
	if (outcome->result == START_DELIVERED_TO_TOP || (top == ams->resumed && top->drawn))
		return;
	outcome->launch_state = launch_state_of(ams, top);
	outcome->pending = true;
	if (!ams->launching)
		ams->launch_time = ams->now;
	ams->launching = top->id;
}

void start_run(struct ams *ams, struct start *start, const struct baton_intent *asked)
{
	struct start_plan *plan = &start->plan;
	struct baton_intent *intent = start_make_intent(plan->info, asked);

	plan->intent = intent;
	plan->wants_result = start->receiver;
	plan_choose_task(ams, plan);
	intent->flags = plan->flags;

	if (start_leaves_locked_task(ams, plan)) {
		plan->action_reason.cause = CAUSE_LOCK_TASK;
		start_explain(ams, start, WHY_REFUSED);
		start_cancel_result(ams, start, CAUSE_START_FAILED, 0);
		start->outcome->result = START_RETURN_LOCK_TASK_MODE_VIOLATION;
		baton_intent_free(intent);
		return;
	}
	if (plan->cancel_result && (asked->flags & BATON_FLAG_NEW_TASK))
		start_cancel_result(ams, start, CAUSE_FLAG, BATON_FLAG_NEW_TASK);
	else if (plan->cancel_result)
		start_cancel_result(ams, start, CAUSE_LAUNCH_MODE, 0);

	ams->user_leaving = !(plan->flags & BATON_FLAG_NO_USER_ACTION);
	ams->dirty = true;
	if (plan->task)
		start_raise_task(ams, plan, intent);
	if (plan->reset)
		reset_task(ams, plan->task, plan->info);
	plan_choose_action(ams, plan);
	start_apply(ams, start, intent);
	start_time(ams, start->outcome);
}

/* Fills a task that has only its identity left: one in recents, or the locked one. */
void start_task_again(struct ams *ams, struct task *task)
{
	struct baton_intent *intent = baton_intent_copy(task->intent);
	struct ams_start_outcome outcome;
	struct start start = {
		.plan = { .info = task->info,
			  .task = task,
			  .action_reason.cause = CAUSE_EMPTY_TASK },
		.request_code = -1,
		.outcome = &outcome,
	};

	intent->flags |= BATON_FLAG_LAUNCHED_FROM_HISTORY;
	task->last_paused = 0;
	task_move_to_front(ams, task, "startActivityFromRecents");
	start_add(ams, &start, intent);
}
