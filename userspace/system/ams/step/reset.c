// SPDX-License-Identifier: MIT
#include "ams/step/reset.h"

#include "ams/record/display.h"
#include "ams/record/identity.h"
#include "ams/record/log.h"
#include "ams/record/recent.h"
#include "ams/record/stack.h"
#include "ams/record/task.h"
#include "ams/step/finish.h"

struct reset {
	struct ams *ams;
	struct task *task;
	const struct activity_info *started;
	struct list *join_after; /* what was the task's top before anything joined it */
	struct activity **leaving; /* moved last, so that none is taken back */
	u32 nr_leaving;
};

static struct activity *below(const struct activity *activity)
{
	return list_prev((struct activity *)activity, &activity->task->activities, task_node);
}

static struct why reset_why(const struct reset *reset, const struct activity *activity)
{
	struct why why = { .cause = CAUSE_FINISH_ON_TASK_LAUNCH, .decider = activity->info };

	if (!activity->info->finish_on_task_launch) {
		why.cause = CAUSE_CLEAR_TASK_ON_LAUNCH;
		why.decider = reset->started;
	}
	return why;
}

static void reset_finish(struct ams *ams, struct activity *from, const struct activity *to,
			 const char *reason, struct why why)
{
	const struct activity *end = below(to);
	struct activity *next;

	for (; from != end; from = next) {
		next = below(from);
		finish_because(ams, from, reason, why);
	}
}

static void reset_move(struct ams *ams, struct activity *activity, struct task *to,
		       struct list *after, const struct activity_info *decider)
{
	task_move_activity(ams, activity, to, after);
	if (!activity->finishing)
		log_why(ams, &(struct why){ .effect = WHY_REPARENTED,
					    .cause = CAUSE_ALLOW_TASK_REPARENTING,
					    .subject = activity->info,
					    .decider = decider,
					    .task_id = to->id });
}

/* An activity that leaves goes to the very back, under those that left before it. */
static void reset_expel(struct ams *ams, struct activity *activity)
{
	struct display *display = activity_display(activity);
	const struct root_task *last = list_last(&display->roots, struct root_task, display_node);
	struct task *task = list_last(&last->tasks, struct task, root_node);

	if (!task || !affinity_equal(ams, activity->info, task->affinity_owner)) {
		task = task_new(ams, 0);
		display_append(ams, task, display);
	}
	reset_move(ams, activity, task, &task->activities, activity->info);
	recents_add(ams, task);
}

enum fate {
	FATE_STAY,
	FATE_CHAIN, /* whatever becomes of the one below */
	FATE_FINISH,
	FATE_FINISH_WITH_ALL_ABOVE,
	FATE_LEAVE,
};

static enum fate reset_fate(const struct reset *reset, const struct activity *activity)
{
	const struct activity_info *info = activity->info;

	if (activity->intent->flags & BATON_FLAG_CLEAR_WHEN_TASK_RESET)
		return FATE_FINISH_WITH_ALL_ABOVE;
	if (info->finish_on_task_launch)
		return FATE_FINISH;
	if (activity->result_to)
		return FATE_CHAIN;
	if (info->allow_task_reparenting && info->affinity &&
	    !affinity_equal(reset->ams, info, reset->task->affinity_owner))
		return FATE_LEAVE;
	return reset->started->clear_task_on_launch ? FATE_FINISH : FATE_STAY;
}

static struct activity *highest(const struct task *task)
{
	return list_last(&task->activities, struct activity, task_node);
}

/* One that is leaving does not break a chain, but is no part of it. */
static void reset_finish_chain(const struct reset *reset, struct activity *chain,
			       struct activity *last)
{
	const struct activity *end = below(last);
	struct activity *next;

	for (; chain != end; chain = next) {
		next = below(chain);
		if (reset_fate(reset, chain) != FATE_LEAVE)
			finish_because(reset->ams, chain, "reset-task", reset_why(reset, last));
	}
}

static void reset_own_task(struct reset *reset)
{
	const struct activity *root = identity_root(reset->task);
	struct why marked = { .cause = CAUSE_CLEAR_WHEN_TASK_RESET };
	struct activity *activity, *next, *chain = NULL;

	for (activity = highest(reset->task); activity != root; activity = next) {
		next = below(activity);
		chain = chain ?: activity;
		switch (reset_fate(reset, activity)) {
		case FATE_CHAIN:
			continue;
		case FATE_FINISH:
			reset_finish_chain(reset, chain, activity);
			break;
		case FATE_FINISH_WITH_ALL_ABOVE:
			marked.decider = activity->info;
			reset_finish(reset->ams, highest(reset->task), activity,
				     "clearWhenTaskReset", marked);
			break;
		case FATE_LEAVE:
			*array_push(reset->leaving, reset->nr_leaving) = activity;
			continue;
		case FATE_STAY:
			break;
		}
		chain = NULL;
	}
}

static void reset_adopt(struct reset *reset, struct activity *chain, struct activity *activity)
{
	const struct activity *end = below(activity);
	struct activity *next, *twin;

	if (!reset->join_after)
		reset->join_after = reset->task->activities.prev;
	for (; chain != end; chain = next) {
		next = below(chain);
		reset_move(reset->ams, chain, reset->task, reset->join_after, activity->info);
	}

	/* singleTop must not end up on top of itself. */
	twin = below(activity);
	if (activity->info->launch_mode != LAUNCH_SINGLE_TOP || activity->finishing || !twin ||
	    twin->info != activity->info)
		return;
	reset->join_after = twin->task_node.prev;
	finish_because(reset->ams, twin, "replace",
		       (struct why){ .cause = CAUSE_ALLOW_TASK_REPARENTING,
				     .decider = activity->info });
}

static void reset_other_task(struct reset *reset, struct task *task)
{
	const struct activity *root = identity_root(task);
	struct activity *activity, *next, *chain = NULL;

	for (activity = highest(task); activity != root; activity = next) {
		next = below(activity);
		chain = chain ?: activity;
		if (activity->result_to)
			continue;
		if (activity->info->allow_task_reparenting &&
		    affinity_equal(reset->ams, activity->info, reset->task->affinity_owner)) {
			if (activity->info->finish_on_task_launch ||
			    reset->started->clear_task_on_launch)
				reset_finish(reset->ams, chain, activity, "move-affinity",
					     reset_why(reset, activity));
			else
				reset_adopt(reset, chain, activity);
		}
		chain = NULL;
	}
}

void reset_task(struct ams *ams, struct task *task, const struct activity_info *started)
{
	struct reset reset = { .ams = ams, .task = task, .started = started };
	struct task *other, *next;

	if (task->nr_reset_candidates || started->clear_task_on_launch)
		reset_own_task(&reset);
	for_each_task_safe(other, next, ams) {
		if (other != task && other->nr_reset_candidates)
			reset_other_task(&reset, other);
	}
	for (u32 i = 0; i < reset.nr_leaving; i++) {
		if (!reset.leaving[i]->finishing)
			reset_expel(ams, reset.leaving[i]);
	}
	free(reset.leaving);
}
