/* SPDX-License-Identifier: MIT */
/* Carries out the plan for a start that was admitted.  Nothing is decided here. */
#ifndef AMS_STEP_START_H
#define AMS_STEP_START_H

#include "ams/policy/plan.h"

struct start {
	struct start_plan plan;
	u32 uid; /* of the plan's caller, the shell or the system */
	bool component_specified;
	bool shares_identity;
	bool result_is_unasked; /* so its loss is no news */
	struct choice_offer offer; /* for the resolver; it borrows the intent */
	struct activity *receiver; /* of the result; NULL once that is settled */
	s32 request_code;
	struct ams_start_outcome *outcome;
};

void start_cancel_result(struct ams *ams, struct start *start, enum why_cause cause, u32 flags);
void start_run(struct ams *ams, struct start *start, const struct baton_intent *asked);
void start_task_again(struct ams *ams, struct task *task);

#endif
