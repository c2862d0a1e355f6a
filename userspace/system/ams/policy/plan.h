/* SPDX-License-Identifier: MIT */
/*
 * What a start will do, and why, worked out without changing anything.
 *
 * It takes two questions.  plan_choose_task() settles the flags and the task.
 * plan_choose_action() settles what happens inside that task; it is separate
 * because a task reset, if the plan has one, comes between the two.
 */
#ifndef AMS_POLICY_PLAN_H
#define AMS_POLICY_PLAN_H

#include "ams/record/model.h"

enum plan_action {
	PLAN_ADD, /* a new instance goes on top */
	PLAN_CLEAR_TASK, /* a new instance replaces the whole task */
	PLAN_REPLACE, /* a new instance replaces .existing and all above it */
	PLAN_CLEAR_TOP, /* all above .existing goes, and it gets the intent */
	PLAN_REORDER, /* .existing moves to the top and gets the intent */
	PLAN_DELIVER, /* .existing, on top of the task that was found, gets the intent */
	PLAN_DELIVER_TO_FRONT, /* .existing, in front of all, gets the intent */
	PLAN_NOTHING, /* the task is shown as it is */
};

/* The flag or attribute that decided something. */
struct plan_reason {
	enum why_cause cause;
	u32 flags;
};

struct start_plan {
	/* The question. */
	const struct activity_info *info;
	const struct baton_intent *intent; /* with its component */
	struct activity *source; /* NULL if there is none */
	bool wants_result;
	bool home;

	/* From plan_choose_task(). */
	u32 flags; /* the intent's, with what the manifest and the source imply */
	struct task *task; /* NULL for a new one */
	struct activity *old_top; /* of that task, before any reset */
	struct plan_reason task_reason;
	bool found; /* the task was searched for, and is not just the caller's */
	bool moves_task; /* the task is not in front yet */
	bool reset;
	bool cancel_result; /* at once, because the answer would cross tasks */

	/* From plan_choose_action(). */
	enum plan_action action;
	struct activity *existing;
	struct plan_reason action_reason;
};

void plan_choose_task(const struct ams *ams, struct start_plan *plan);
void plan_choose_action(const struct ams *ams, struct start_plan *plan);

#endif
