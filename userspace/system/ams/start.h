/* SPDX-License-Identifier: MIT */
/* A start that was admitted (request.c), on its way to being carried out (start.c). */
#ifndef AMS_START_H
#define AMS_START_H

#include "ams/ams.h"
#include "ams/plan.h"

struct start {
	struct start_plan plan;
	const struct package *package; /* who asked; NULL for the shell or the system */
	u32 uid;
	bool component_specified;
	struct activity *receiver; /* of the result; NULL once that is settled */
	s32 request_code;
	struct ams_start_outcome *outcome;
};

void start_run(struct ams *ams, struct start *start, const struct baton_intent *intent);
void start_cancel_result(struct ams *ams, struct start *start, enum why_cause cause, u32 flags);

#endif
