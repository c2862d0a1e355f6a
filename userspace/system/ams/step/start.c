// SPDX-License-Identifier: MIT
#include "ams/step/start.h"

#include "ams/policy/access.h"
#include "ams/policy/background.h"
#include "ams/policy/front.h"
#include "ams/policy/geometry.h"
#include "ams/policy/plan.h"
#include "ams/record/activity.h"
#include "ams/record/budget.h"
#include "ams/record/display.h"
#include "ams/record/grant.h"
#include "ams/record/identity.h"
#include "ams/record/log.h"
#include "ams/record/pending.h"
#include "ams/record/process.h"
#include "ams/record/recent.h"
#include "ams/record/stack.h"
#include "ams/record/task.h"
#include "ams/record/window.h"
#include "ams/step/deliver.h"
#include "ams/step/finish.h"
#include "ams/step/pause.h"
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
		.app = plan->caller,
		.trait = reason.trait,
	};
}

static void start_explain(struct ams *ams, const struct start *start, enum why_effect effect)
{
	struct why why = start_why(start, effect, start->plan.action_reason);

	if (start->result_is_unasked && why.cause == CAUSE_CALLER_TASK)
		why.cause = CAUSE_UP_STARTS;
	log_why(ams, &why);
}

static void start_explain_result(struct ams *ams, struct start *start, enum why_effect effect,
				 struct plan_reason reason)
{
	struct why why = start_why(start, effect, reason);

	why.subject = start->receiver->info;
	why.request_code = start->request_code;
	if (start->result_is_unasked)
		why.trait = TRAIT_UP_IS_A_START;
	if (!start->result_is_unasked || effect == WHY_RESULT_CANCELED)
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
static struct baton_intent *start_make_intent(const struct start *start,
					      const struct baton_intent *asked)
{
	const struct activity_info *info = start->plan.info;
	const struct package *caller = start->plan.caller;
	struct baton_intent *intent = baton_intent_copy(asked);

	if (!intent->component.class_name)
		baton_intent_set_component(intent, info->package->name, info->name);
	if (info->exclude_from_recents)
		intent->flags |= BATON_FLAG_EXCLUDE_FROM_RECENTS;
	str_set(&intent->referrer, caller ? caller->name : start->uid ? AMS_SHELL_PACKAGE : NULL);
	return intent;
}

static bool start_is_by_home(const struct ams *ams, const struct start_plan *plan)
{
	return ams->home && plan->caller_process && plan->caller == ams->home->package;
}

static void start_explain_place(struct ams *ams, const struct start_plan *plan)
{
	const struct root_task *old = plan->task ? plan->task->root : NULL;
	struct why why = { WHY_ON_DISPLAY, CAUSE_DISPLAY_OF_APP, plan->info,
			   .flags = plan->display->id };

	if (plan->asked_display) {
		why.cause = CAUSE_DISPLAY_NAMED;
	} else if (plan->source) {
		why.cause = CAUSE_DISPLAY_OF_CALLER;
		why.decider = plan->source->info;
	}
	if (plan->display != (old ? old->display : &ams->main_display))
		log_why(ams, &why);
	if (!window_is_half(plan->mode) || (old && old->mode == plan->mode))
		return;
	log_why(ams, &(struct why){ WHY_PLACED,
				    plan->flags & BATON_FLAG_LAUNCH_ADJACENT ? CAUSE_ADJACENT :
									       CAUSE_CALLER_IN_HALF,
				    plan->info, plan->source->info, plan->mode });
}

static void start_place_task(struct ams *ams, const struct start_plan *plan, const char *reason)
{
	display_focus_task(ams, plan->task, plan->display, plan->mode, reason);
	plan->task->in_lock = ams->locked_task && plan->task != ams->locked_task;
}

static void start_raise_task(struct ams *ams, const struct start_plan *plan,
			     struct baton_intent *intent)
{
	const char *reason = plan->moves_task ? "bringingFoundTaskToFront" : "reuseOrNewTask";
	struct task *task = plan->task;

	if (plan->found) {
		task->intent->flags &= ~BATON_FLAG_TASK_ON_HOME;
		task->intent->flags |= intent->flags & BATON_FLAG_TASK_ON_HOME;
	}
	if (plan->stays_behind)
		return;
	if (plan->moves_task)
		intent->flags |= BATON_FLAG_BROUGHT_TO_FRONT;
	task->last_paused = 0;
	start_place_task(ams, plan, reason);
	if (plan->moves_task && plan->old_top && plan->mode != WINDOW_PINNED)
		log_event(ams, WM_SET_RESUMED_ACTIVITY, LOG_USER,
			  event_text(plan->old_top->info->short_component), event_text(reason));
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

/* There is one home task, so an earlier one goes when a new one has its activity. */
static void start_replace_home_task(struct ams *ams, struct task *task)
{
	struct task *old = ams->home_task;

	ams->home_task = task;
	if (!old || old == ams->locked_task)
		return;
	if (old->nr_activities)
		finish_all(ams, old, "home-replaced",
			   &(struct why){ .cause = CAUSE_HOME_REPLACED });
	else
		task_emptied(ams, old);
}

/* What the activity that gets the intent has of this start, whether or not it is new. */
static void start_hand_over(struct ams *ams, const struct start *start, struct activity *activity)
{
	struct choice_offer *offer = activity->offer;

	deliver_rights(ams, activity, start->plan.caller, start->plan.intent);
	if (!start->offer.intent ||
	    !charge_resize(&activity->charge, offer ? intent_size(offer->intent) : 0,
			   intent_size(start->offer.intent)))
		return;
	if (!offer)
		offer = xzalloc(sizeof(*offer));
	baton_intent_free(offer->intent);
	*offer = (struct choice_offer){ baton_intent_copy(start->offer.intent),
					start->offer.chooser };
	if (!offer->chooser)
		offer->intent->flags |= start->plan.flags & BATON_FLAG_NEW_TASK;
	activity->offer = offer;
	activity->launched_from = start->plan.caller;
	activity->launched_from_uid = start->uid;
	pending_hold_for(ams, activity, offer->intent);
}

/* Takes @intent. */
static void start_add(struct ams *ams, struct start *start, struct baton_intent *intent)
{
	struct start_plan *plan = &start->plan;
	struct activity *activity = activity_new(ams, plan->info, intent);
	bool new_task = !plan->task;

	activity->launched_from = plan->caller;
	activity->launched_by_home = start_is_by_home(ams, plan);
	activity->knows_launcher = ams_has(ams, TRAIT_CALLER_IDENTITY) &&
				   (start->shares_identity || plan->caller == plan->info->package);
	activity->launched_from_uid = start->uid;
	activity->component_specified = start->component_specified;
	if (start->receiver && !start->result_is_unasked) {
		activity->result_to = start->receiver->id;
		activity->result_to_info = start->receiver->info;
	}
	activity->request_code = start->request_code;
	charge_open(ams, &activity->charge, plan->caller, ACTIVITY_COST + intent_size(intent));

	if (new_task)
		plan->task = start_new_task(ams, plan);
	if (!task_top(plan->task) && plan->task->info == plan->info)
		plan->task->caller_uid = start->uid;
	if (plan->task == ams->locked_task && !task_top(plan->task))
		memento_hand_on(&ams->lock_memento, activity);
	task_add(ams, plan->task, activity, NULL);
	if (new_task) {
		start_place_task(ams, plan, "reuseOrNewTask");
		log_task(ams, WM_CREATE_TASK, plan->task, NULL, 0);
	}
	log_intent(ams, WM_CREATE_ACTIVITY, activity);
	start_explain(ams, start, new_task ? WHY_NEW_TASK : WHY_ADDED);
	start_hand_over(ams, start, activity);
	if (new_task && plan->home)
		start_replace_home_task(ams, plan->task);
	if (new_task && (plan->flags & BATON_FLAG_RESET_TASK_IF_NEEDED))
		reset_task(ams, plan->task, plan->info);
	recents_add(ams, plan->task);
	start->outcome->result = START_SUCCESS;
}

static void start_deliver(struct ams *ams, struct start *start)
{
	struct start_plan *plan = &start->plan;
	struct activity *existing = plan->existing;
	struct front front;

	plan->task = existing->task;
	plan->task->last_paused = 0;
	if (plan->action == PLAN_REORDER) {
		task_move_activity(ams, existing, plan->task, NULL);
	} else if (plan->action == PLAN_DELIVER_TO_FRONT) {
		/* Only here does Android begin the resume before it delivers. */
		pause_covered(ams, &front);
		start_cancel_result(ams, start, plan->action_reason.cause,
				    plan->action_reason.flags);
	} else if (existing == identity_root(plan->task)) {
		identity_offer(ams, plan->task, plan->info, plan->intent);
	}

	/* Only a new instance can answer, and this time Android does not say so. */
	if (start->receiver)
		start_explain_result(ams, start, WHY_RESULT_DROPPED, plan->action_reason);
	start_explain(ams, start, plan->action == PLAN_REORDER ? WHY_REORDERED : WHY_NEW_INTENT);
	log_intent(ams, WM_NEW_INTENT, existing);
	start_hand_over(ams, start, existing);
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
	struct configuration config;

	if (!process || !process->peer)
		return LAUNCH_STATE_COLD;
	if (!activity->process)
		return LAUNCH_STATE_WARM;
	geometry_configure(ams, activity, &config);
	return geometry_unhandled(ams, activity, &config) ? LAUNCH_STATE_RELAUNCH :
							    LAUNCH_STATE_HOT;
}

/* Begins to time the start, if there is anything left to wait for. */
static void start_time(struct ams *ams, const struct activity *top,
		       struct ams_start_outcome *outcome)
{
	outcome->activity = top->id;
	if (outcome->result == START_DELIVERED_TO_TOP || top != focus_top(ams) ||
	    (top->state == STATE_RESUMED && top->drawn))
		return;
	outcome->launch_state = launch_state_of(ams, top);
	outcome->pending = true;
	if (!ams->launching)
		ams->launch_time = ams->now;
	ams->launching = top->id;
	ams->launch_state = outcome->launch_state;
}

static void start_explain_right(struct ams *ams, const struct start *start, enum why_effect effect)
{
	const struct verdict *verdict = &start->plan.verdict;
	struct plan_reason reason = { verdict->cause, .trait = verdict->trait };
	struct why why;

	if (verdict->allowed)
		reason = (struct plan_reason){ CAUSE_CREATOR_ALONE,
					       .trait = TRAIT_CREATOR_CANNOT_RAISE };
	why = start_why(start, effect, reason);
	log_why(ams, &why);
}

static enum start_result start_refuse(struct ams *ams, struct start *start)
{
	struct start_plan *plan = &start->plan;
	struct activity *receiver = start->receiver;
	struct why why;

	if (plan->refusal == PLAN_NO_RIGHT) {
		start_explain_right(ams, start, WHY_REFUSED);
		start_cancel_result(ams, start, CAUSE_START_FAILED, 0);
		/* Two places in Android each send it. */
		if (receiver)
			deliver_cancellation(ams, receiver, start->request_code);
		return START_ABORTED;
	}
	if (plan->refusal == PLAN_LOCKED_OUT) {
		plan->action_reason.cause = CAUSE_LOCK_TASK;
		start_explain(ams, start, WHY_REFUSED);
		start_cancel_result(ams, start, CAUSE_START_FAILED, 0);
		return START_RETURN_LOCK_TASK_MODE_VIOLATION;
	}
	plan->action_reason = (struct plan_reason){ CAUSE_BULKY_TASK, .trait = TRAIT_BULKY_TASK };
	start_explain(ams, start, WHY_REFUSED);
	why = (struct why){ .cause = CAUSE_TASK_REMOVED };
	finish_task(ams, plan->task, false, "bulky-task", &why);
	return START_ABORTED;
}

/* What is left to do once the task has what it is to get. */
static void start_conclude(struct ams *ams, struct start *start, bool from_outside)
{
	struct start_plan *plan = &start->plan;
	bool added = start->outcome->result == START_SUCCESS;
	struct activity *top = task_top(plan->task);

	if (!top)
		return;
	if (plan->stays_behind && !top->visible && top != focus_top(ams)) {
		start_explain_right(ams, start, WHY_STAYS_BEHIND);
	} else if (!added && from_outside && task_mode(plan->task) == WINDOW_PINNED) {
		log_why_of(ams, top, (struct why){ WHY_EXPANDED, CAUSE_REUSED_FROM_OUTSIDE });
		pip_expand(ams, plan->task);
	} else if (plan->verdict.allowed && plan->verdict.trait) {
		log_why(ams, &(struct why){ WHY_CHOSEN, CAUSE_SENDER_LENDS, plan->info,
					    .trait = plan->verdict.trait });
	}
	/* With no right it is not resumed, not even once while the device sleeps. */
	if (plan->verdict.allowed)
		top->may_wake = true;
	else
		top->task->last_paused = top->id;
	if (!added && ams_has(ams, TRAIT_BACK_ASKS_LATEST_START))
		top->launched_by_home = start_is_by_home(ams, plan);
	if (lock_screen_hides(ams, top) && !plan->stays_behind)
		log_why_of(ams, top, (struct why){ WHY_UNSEEN, CAUSE_LOCK_SCREEN });
	start_time(ams, top, start->outcome);
}

void start_run(struct ams *ams, struct start *start, const struct baton_intent *asked)
{
	struct start_plan *plan = &start->plan;
	struct baton_intent *intent = start_make_intent(start, asked);
	bool from_outside;

	plan->intent = intent;
	plan->wants_result = start->receiver;
	plan_choose_task(ams, plan);
	intent->flags = plan->flags;
	if (plan->cancel_result && (asked->flags & BATON_FLAG_NEW_TASK))
		start_cancel_result(ams, start, CAUSE_FLAG, BATON_FLAG_NEW_TASK);
	else if (plan->cancel_result)
		start_cancel_result(ams, start, CAUSE_LAUNCH_MODE, 0);
	if (plan->refusal) {
		start->outcome->result = start_refuse(ams, start);
		baton_intent_free(intent);
		return;
	}

	from_outside = !plan->source || plan->source->task != plan->task;
	ams->user_leaving = !(plan->flags & BATON_FLAG_NO_USER_ACTION);
	ams->switching = plan->task || !(plan->flags & BATON_FLAG_NO_ANIMATION) ||
			 ams_has(ams, TRAIT_PIP_WITHOUT_ANIMATION);
	ams->dirty = true;
	if (plan->twin)
		finish_because(ams, plan->twin, "redundant-single-instance",
			       (struct why){ .cause = CAUSE_OTHER_INSTANCE,
					     .trait = TRAIT_ONE_SINGLE_INSTANCE });
	if (!plan->stays_behind)
		start_explain_place(ams, plan);
	if (plan->task)
		start_raise_task(ams, plan, intent);
	if (plan->reset)
		reset_task(ams, plan->task, plan->info);
	plan_choose_action(ams, plan);
	if (plan->raises_late)
		start_place_task(ams, plan, "intentActivityFound");
	start_apply(ams, start, intent);
	start_conclude(ams, start, from_outside);
}

/*
 * Fills a task that has only its identity left: one in recents, or the locked
 * one.  The start is home's, in the name of whoever began the task.
 */
void start_task_again(struct ams *ams, struct task *task)
{
	const struct package *caller = registry_find_uid(ams->registry, task->caller_uid);
	struct baton_intent *intent = baton_intent_copy(task->intent);
	struct ams_start_outcome outcome;
	struct start start = {
		.plan = { .info = task->info,
			  .intent = intent,
			  .caller = caller,
			  .task = task,
			  .action_reason.cause = CAUSE_EMPTY_TASK },
		.uid = task->caller_uid,
		.request_code = -1,
		.outcome = &outcome,
	};
	struct error err;

	/* Nobody stands behind a grant that its giver could not make now. */
	if (!caller || access_check_grants(ams, caller, task->info->package, intent, &err))
		intent->flags &= ~GRANT_MODES;
	intent->flags |= BATON_FLAG_LAUNCHED_FROM_HISTORY;
	task->last_paused = 0;
	task_move_to_front(ams, task, "startActivityFromRecents");
	start_add(ams, &start, intent);
	intent->flags |= task->intent->flags & GRANT_MODES;
	task_top(task)->launched_by_home = true;
	task_top(task)->may_wake = true;
}
