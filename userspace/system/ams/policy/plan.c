// SPDX-License-Identifier: MIT
#include "ams/policy/plan.h"

#include "ams/policy/geometry.h"
#include "ams/policy/veto.h"
#include "ams/record/identity.h"
#include "ams/record/process.h"
#include "ams/record/stack.h"
#include "ams/record/task.h"

#define MAX_TASK_WEIGHT 300
#define CLEAR_TASK_FLAGS (BATON_FLAG_NEW_TASK | BATON_FLAG_CLEAR_TASK)
#define DOCUMENT_FLAGS (BATON_FLAG_NEW_DOCUMENT | BATON_FLAG_MULTIPLE_TASK)

static struct plan_reason because(enum why_cause cause)
{
	return (struct plan_reason){ .cause = cause };
}

static struct plan_reason because_flag(u32 flags)
{
	return (struct plan_reason){ .cause = CAUSE_FLAG, .flags = flags };
}

/* NEW_DOCUMENT is either the caller's doing or the manifest's. */
static struct plan_reason because_document(const struct start_plan *plan)
{
	if (plan->info->document_mode != DOCUMENT_NONE)
		return because(CAUSE_DOCUMENT_MODE);
	return because_flag(plan->flags & DOCUMENT_FLAGS);
}

static bool mode_is_unique(enum launch_mode mode)
{
	return mode == LAUNCH_SINGLE_TASK || mode == LAUNCH_SINGLE_INSTANCE;
}

static u32 apply_document_mode(const struct activity_info *info, u32 flags)
{
	bool asked = flags & BATON_FLAG_NEW_DOCUMENT;

	if (asked && mode_is_unique(info->launch_mode))
		return flags & ~DOCUMENT_FLAGS;
	if (info->document_mode == DOCUMENT_NONE)
		return flags;
	if (info->document_mode != DOCUMENT_NEVER)
		return flags | BATON_FLAG_NEW_DOCUMENT;
	/* singleInstancePerTask keeps a MULTIPLE_TASK that is not about documents. */
	if (info->launch_mode == LAUNCH_SINGLE_INSTANCE_PER_TASK && !asked)
		return flags;
	return flags & ~DOCUMENT_FLAGS;
}

/* The first reason for NEW_TASK is the one that is reported. */
static void imply_new_task(struct start_plan *plan, struct plan_reason reason)
{
	if (plan->flags & BATON_FLAG_NEW_TASK)
		return;
	plan->flags |= BATON_FLAG_NEW_TASK;
	plan->task_reason = reason;
}

static void plan_flags(const struct ams *ams, struct start_plan *plan)
{
	const struct activity_info *info = plan->info;
	const struct activity *source = plan->source;

	plan->flags = apply_document_mode(info, plan->intent->flags);
	plan->task_reason = because_flag(BATON_FLAG_NEW_TASK);
	if (info->launch_mode == LAUNCH_SINGLE_INSTANCE_PER_TASK)
		imply_new_task(plan, because(CAUSE_LAUNCH_MODE));

	/*
	 * Only a NEW_TASK that is known by now cancels a result.  Those that are
	 * implied below lose to it instead: the activity joins the caller's task.
	 */
	if (plan->wants_result && (plan->flags & BATON_FLAG_NEW_TASK)) {
		plan->cancel_result = true;
		plan->wants_result = false;
	}
	if ((plan->flags & BATON_FLAG_NEW_DOCUMENT) && !plan->wants_result)
		imply_new_task(plan, because_document(plan));
	if ((plan->flags & BATON_FLAG_NEW_TASK) && info->document_mode == DOCUMENT_ALWAYS)
		plan->flags |= BATON_FLAG_MULTIPLE_TASK;

	if (!source)
		imply_new_task(plan, because(CAUSE_NO_CALLER));
	else if (source->info->launch_mode == LAUNCH_SINGLE_INSTANCE)
		imply_new_task(plan, because(CAUSE_CALLER_SINGLE_INSTANCE));
	else if (mode_is_unique(info->launch_mode))
		imply_new_task(plan, because(CAUSE_LAUNCH_MODE));
	else if (source->finishing && !ams_has(ams, TRAIT_FINISHING_CALLER_KEEPS_TASK))
		imply_new_task(plan, because(CAUSE_CALLER_FINISHING));

	if ((plan->flags & BATON_FLAG_LAUNCH_ADJACENT) &&
	    ams_has(ams, TRAIT_ADJACENT_NEEDS_CALLER) &&
	    !(source && (plan->flags & BATON_FLAG_NEW_TASK))) {
		plan->flags &= ~BATON_FLAG_LAUNCH_ADJACENT;
		plan->task_reason.trait = TRAIT_ADJACENT_NEEDS_CALLER;
	}
}

static const char *document_of(const struct baton_intent *intent, u32 flags)
{
	return flags & BATON_FLAG_NEW_DOCUMENT ? intent->data : NULL;
}

/*
 * The frontmost task that this class began, first on the display that the start
 * prefers; failing that, one with its affinity, on that display alone.
 */
static struct task *find_task(const struct ams *ams, const struct start_plan *plan)
{
	const char *document = document_of(plan->intent, plan->flags);
	struct task *task, *elsewhere = NULL, *by_affinity = NULL;

	for_each_task(task, ams) {
		const struct activity *top = task_top(task);
		bool here = task->root->display == plan->display;

		if (!top || top->info->launch_mode == LAUNCH_SINGLE_INSTANCE ||
		    (plan->home && !task->home))
			continue;
		if (task->info->target == plan->info->target &&
		    str_eq(document, document_of(task->intent, task->intent->flags))) {
			if (here)
				return task;
			elsewhere = elsewhere ?: task;
		} else if (here && !by_affinity && (!plan->home || task->info == ams->home) &&
			   !((plan->flags | task->intent->flags) & BATON_FLAG_NEW_DOCUMENT) &&
			   affinity_equal(ams, task->root_affinity_owner, plan->info)) {
			by_affinity = task;
		}
	}
	return elsewhere ?: by_affinity;
}

static struct task *find_instance(const struct ams *ams, const struct start_plan *plan)
{
	struct task *task;

	for_each_task(task, ams) {
		if (task_find(ams, task, plan->info) && (task->home || !plan->home))
			break;
	}
	return task;
}

/* The task of the frontmost instance that an equal intent started. */
static struct task *find_intent(const struct ams *ams, const struct start_plan *plan)
{
	const struct activity *activity;
	struct task *task;

	for_each_task(task, ams) {
		activity = task_find(ams, task, plan->info);
		for (; activity; activity = task_running_below(task, activity)) {
			if (intent_filter_equals(activity->intent, plan->intent))
				return task;
		}
	}
	return NULL;
}

static struct task *find_reusable_task(const struct ams *ams, const struct start_plan *plan)
{
	enum launch_mode mode = plan->info->launch_mode;
	struct task *task;

	if (plan->wants_result)
		return NULL;
	if (mode == LAUNCH_SINGLE_INSTANCE)
		return find_instance(ams, plan);
	if (mode != LAUNCH_SINGLE_TASK &&
	    (!(plan->flags & BATON_FLAG_NEW_TASK) || (plan->flags & BATON_FLAG_MULTIPLE_TASK)))
		return NULL;
	/* The flag changes the search even where there is nothing to be adjacent to. */
	if (!(plan->flags & BATON_FLAG_LAUNCH_ADJACENT))
		task = find_task(ams, plan);
	else if (mode == LAUNCH_SINGLE_TASK)
		task = find_instance(ams, plan);
	else
		task = find_intent(ams, plan);
	if (task && mode == LAUNCH_SINGLE_INSTANCE_PER_TASK &&
	    task_root(task)->info->target != plan->info->target)
		return NULL;
	return task;
}

/* The top of @task, where PREVIOUS_IS_TOP makes the caller not count. */
static struct activity *effective_top(const struct start_plan *plan, const struct task *task)
{
	struct activity *top = task_top(task);

	if (top && top == plan->source && (plan->flags & BATON_FLAG_PREVIOUS_IS_TOP))
		return task_running_below(task, top);
	return top;
}

/* Where the start made a new task, the most particular reason that it did. */
static void explain_new_task(struct start_plan *plan)
{
	enum launch_mode mode = plan->info->launch_mode;
	u32 flags = mode_is_unique(mode) ? 0 : plan->flags;

	if (flags & BATON_FLAG_NEW_DOCUMENT)
		plan->task_reason = because_document(plan);
	else if (flags & BATON_FLAG_MULTIPLE_TASK)
		plan->task_reason = because_flag(BATON_FLAG_MULTIPLE_TASK);
	else if (mode >= LAUNCH_SINGLE_TASK)
		plan->task_reason = because(CAUSE_LAUNCH_MODE);
}

static void plan_join_caller(const struct ams *ams, struct start_plan *plan)
{
	bool asked_to_leave = plan->flags & (BATON_FLAG_NEW_TASK | BATON_FLAG_NEW_DOCUMENT);
	struct task *other;

	plan->task = plan->source->task;
	plan->task_reason = because(asked_to_leave ? CAUSE_RESULT_WANTED : CAUSE_CALLER_TASK);
	if (plan->source->finishing)
		plan->task_reason.trait = TRAIT_FINISHING_CALLER_KEEPS_TASK;
	if (plan->info->launch_mode != LAUNCH_SINGLE_INSTANCE ||
	    !ams_has(ams, TRAIT_ONE_SINGLE_INSTANCE))
		return;
	other = find_instance(ams, plan);
	if (other && other != plan->task)
		plan->twin = task_find(ams, other, plan->info);
}

/* Android weighs a task by all that is in it: itself, its activities and their windows. */
static bool task_is_bulky(const struct task *task)
{
	const struct activity *activity;
	u32 weight = 1 + task->nr_activities;

	if (weight > MAX_TASK_WEIGHT || weight + task->nr_activities <= MAX_TASK_WEIGHT)
		return weight > MAX_TASK_WEIGHT;
	list_for_each(activity, &task->activities, task_node)
		weight += activity->process && !activity->info->no_display;
	return weight > MAX_TASK_WEIGHT;
}

/* An app with no right may still add to a task that it is in, which then stays where it is. */
static enum plan_refusal plan_refusal(const struct ams *ams, const struct start_plan *plan)
{
	const struct task *task = plan->task;

	if (!plan->verdict.allowed && (!task || !task_holds_package(task, plan->caller) ||
				       (task_mode(task) == WINDOW_PINNED &&
					plan->info->launch_mode == LAUNCH_SINGLE_INSTANCE)))
		return PLAN_NO_RIGHT;
	if (ams->locked_task && task != ams->locked_task && (plan->home || (task && task->home)))
		return PLAN_LOCKED_OUT;
	if (!lock_lets_open(ams, plan->caller, task, plan->info->package,
			    (plan->flags & CLEAR_TASK_FLAGS) == CLEAR_TASK_FLAGS))
		return PLAN_LOCKED_OUT;
	if (task && !task_is_anchor(ams, task) && ams_has(ams, TRAIT_BULKY_TASK) &&
	    task_is_bulky(task))
		return PLAN_TASK_TOO_BULKY;
	return PLAN_GO_AHEAD;
}

static struct display *process_display(const struct process *process)
{
	const struct activity *latest =
		process ? list_last(&process->activities, struct activity, process_node) : NULL;

	return latest ? activity_display(latest) : NULL;
}

/* Which display has the focus plays no part. */
static struct display *choose_display(const struct ams *ams, const struct start_plan *plan)
{
	struct display *main = (struct display *)&ams->main_display;

	if (ams->displays.next == ams->displays.prev || plan->home ||
	    (plan->task && plan->task->home))
		return main;
	if (plan->task && task_mode(plan->task) == WINDOW_PINNED)
		return plan->task->root->display;
	if (plan->asked_display)
		return plan->asked_display;
	if (plan->source)
		return activity_display(plan->source);
	if (plan->task)
		return plan->task->root->display;
	return process_display(plan->caller_process)		      ?:
		       process_display(process_find(ams, plan->info)) ?:
									main;
}

/* From a half, a task goes to that half, unless it is in one already or is to be adjacent. */
static enum window_mode choose_mode(const struct start_plan *plan)
{
	const struct root_task *from = plan->source ? plan->source->task->root : NULL;
	const struct task *task = plan->task;
	enum window_mode mode = task && task->root->display == plan->display ? task_mode(task) :
									       WINDOW_FULLSCREEN;

	if (!from || !window_is_half(from->mode) || from->display != plan->display ||
	    mode == WINDOW_PINNED || task == plan->source->task ||
	    !may_be_in_half(plan->display, task ? task->info : plan->info,
			    task ? task->home : plan->home))
		return mode;
	if (plan->flags & BATON_FLAG_LAUNCH_ADJACENT)
		return other_half(from)->mode;
	return window_is_half(mode) ? mode : from->mode;
}

static bool task_is_in_front(const struct ams *ams, const struct start_plan *plan)
{
	const struct activity *top = effective_top(plan, plan->task);

	if (!top || plan->task->root->display != plan->display ||
	    task_mode(plan->task) != plan->mode)
		return false;
	if (window_is_half(plan->mode))
		return top->visible && plan->task == root_top(plan->task->root)->task;
	return plan->task == display_focus(ams, plan->display);
}

void plan_choose_task(const struct ams *ams, struct start_plan *plan)
{
	bool source_counts = plan->source && (!plan->source->finishing ||
					      ams_has(ams, TRAIT_FINISHING_CALLER_KEEPS_TASK));

	plan_flags(ams, plan);
	plan->display = choose_display(ams, plan);
	plan->task = find_reusable_task(ams, plan);
	plan->found = plan->task;
	if (!plan->found && source_counts &&
	    (!(plan->flags & BATON_FLAG_NEW_TASK) || plan->wants_result))
		plan_join_caller(ams, plan);
	plan->display = choose_display(ams, plan);
	plan->mode = choose_mode(plan);
	plan->refusal = plan_refusal(ams, plan);
	if (!plan->task) {
		explain_new_task(plan);
		return;
	}
	plan->old_top = task_top(plan->task);
	plan->stays_behind = !plan->verdict.allowed || plan->verdict.by_creator_alone;
	plan->moves_task = !plan->stays_behind && !task_is_in_front(ams, plan);
	plan->reset = plan->found && (plan->flags & BATON_FLAG_RESET_TASK_IF_NEEDED);
}

static void plan_set(struct start_plan *plan, enum plan_action action, struct activity *existing,
		     struct plan_reason reason)
{
	plan->action = action;
	plan->existing = existing;
	plan->action_reason = reason;
}

static bool wants_clear_top(const struct start_plan *plan, struct plan_reason *reason)
{
	if (plan->info->launch_mode >= LAUNCH_SINGLE_TASK)
		*reason = because(CAUSE_LAUNCH_MODE);
	else if (plan->flags & BATON_FLAG_CLEAR_TOP)
		*reason = because_flag(BATON_FLAG_CLEAR_TOP);
	else if ((plan->flags & DOCUMENT_FLAGS) == BATON_FLAG_NEW_DOCUMENT)
		*reason = because_document(plan);
	else
		return false;
	return true;
}

static bool wants_single_top(const struct start_plan *plan, const struct activity *top,
			     struct plan_reason *reason)
{
	if (!top || top->info->target != plan->info->target)
		return false;
	if (plan->info->launch_mode == LAUNCH_SINGLE_TOP)
		*reason = because(CAUSE_LAUNCH_MODE);
	else if (plan->flags & BATON_FLAG_SINGLE_TOP)
		*reason = because_flag(BATON_FLAG_SINGLE_TOP);
	else
		return false;
	return true;
}

static void plan_clear_top(const struct ams *ams, struct start_plan *plan,
			   struct plan_reason reason)
{
	struct activity *existing = task_find(ams, plan->task, plan->info);
	bool keep;

	if (!existing)
		return;
	keep = existing->info->launch_mode != LAUNCH_STANDARD ||
	       (plan->flags & BATON_FLAG_SINGLE_TOP) ||
	       (plan->flags & DOCUMENT_FLAGS) == BATON_FLAG_NEW_DOCUMENT;
	plan_set(plan, keep ? PLAN_CLEAR_TOP : PLAN_REPLACE, existing, reason);
}

/* The class that began the task is started again. */
static void plan_own_task(struct start_plan *plan)
{
	struct plan_reason reason;

	if (!plan->wants_result && wants_single_top(plan, plan->old_top, &reason))
		plan_set(plan, PLAN_DELIVER, plan->old_top, reason);
	else if (plan->found && identity_same_intent(plan->task, plan->info, plan->intent))
		plan_set(plan, PLAN_NOTHING, NULL, because(CAUSE_SAME_INTENT));
	else if (plan->found)
		plan_set(plan, PLAN_ADD, NULL, because(CAUSE_OTHER_INTENT));
}

/* The first rule that applies is the only one, even if it then finds nothing to do. */
static void plan_in_task(const struct ams *ams, struct start_plan *plan)
{
	struct plan_reason reason;
	struct activity *existing;

	if ((plan->flags & CLEAR_TASK_FLAGS) == CLEAR_TASK_FLAGS) {
		plan_set(plan, PLAN_CLEAR_TASK, NULL, because_flag(BATON_FLAG_CLEAR_TASK));
	} else if (wants_clear_top(plan, &reason)) {
		plan_clear_top(ams, plan, reason);
	} else if (plan->flags & BATON_FLAG_REORDER_TO_FRONT) {
		existing = task_find(ams, plan->task, plan->info);
		if (existing)
			plan_set(plan, PLAN_REORDER, existing,
				 because_flag(BATON_FLAG_REORDER_TO_FRONT));
	} else if (plan->task->info->target == plan->info->target) {
		plan_own_task(plan);
	} else if (plan->reset) {
		plan_set(plan, PLAN_NOTHING, NULL, because(CAUSE_TASK_RESET));
	}
}

/* The plan's task has come forward by now, if it is to. */
void plan_choose_action(const struct ams *ams, struct start_plan *plan)
{
	const struct task *front = display_focus(ams, plan->display);
	struct plan_reason reason;
	struct activity *top;

	plan_set(plan, PLAN_ADD, NULL, plan->task_reason);
	if (plan->old_top)
		plan_in_task(ams, plan);
	plan->raises_late = plan->stays_behind && plan->verdict.allowed &&
			    plan->action != PLAN_ADD && plan->action != PLAN_REPLACE &&
			    plan->action != PLAN_CLEAR_TASK;
	plan->stays_behind &= !plan->raises_late;
	if (plan->action != PLAN_ADD || !front)
		return;

	/* singleTop has the last word, even over a plan for a new task. */
	top = effective_top(plan, front);
	if (wants_single_top(plan, top, &reason) && top->process)
		plan_set(plan, PLAN_DELIVER_TO_FRONT, top, reason);
}
