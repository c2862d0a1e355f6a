/* SPDX-License-Identifier: MIT */
/*
 * What a start will do, and why, worked out without changing anything.
 *
 * It takes two questions.  plan_choose_task() settles the flags and the task,
 * the place of that, and whether the start is refused after all.
 * plan_choose_action() settles what happens inside that task; it is separate
 * because a task reset, if the plan has one, comes between the two.
 */
#ifndef AMS_POLICY_PLAN_H
#define AMS_POLICY_PLAN_H

#include "ams/policy/background.h"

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

enum plan_refusal {
	PLAN_GO_AHEAD,
	PLAN_NO_RIGHT, /* to start from the background */
	PLAN_LOCKED_OUT,
	PLAN_TASK_TOO_BULKY, /* and it is removed */
};

/* The flag or attribute that decided something. */
struct plan_reason {
	enum why_cause cause;
	u32 flags;
	enum trait trait;
};

struct start_plan {
	/* The question. */
	const struct activity_info *info;
	const struct baton_intent *intent; /* with its component */
	struct activity *source; /* NULL if there is none */
	const struct package *caller; /* in whose name; NULL for the shell or the system */
	const struct process *caller_process; /* may be NULL */
	struct display *asked_display; /* likewise */
	struct verdict verdict;
	bool wants_result;
	bool home;

	/* From plan_choose_task(). */
	u32 flags; /* the intent's, with what the manifest and the source imply */
	struct task *task; /* NULL for a new one */
	struct activity *old_top; /* of that task, before any reset */
	struct plan_reason task_reason;
	struct display *display; /* where the task is to be, and how */
	enum window_mode mode;
	enum plan_refusal refusal;
	struct activity *twin; /* a singleInstance activity's other instance, which ends */
	bool raises_late; /* it was to stay behind, but gets no new activity */
	bool stays_behind; /* the task does not come forward */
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
