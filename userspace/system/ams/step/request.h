/* SPDX-License-Identifier: MIT */
/* A request to start: whom it means, whether it is allowed, and who gets the result. */
#ifndef AMS_STEP_REQUEST_H
#define AMS_STEP_REQUEST_H

#include "ams/record/model.h"

struct start_request {
	const struct baton_intent *intent;
	const struct process *caller; /* NULL for the shell and the system */
	const struct package *package; /* the caller's */
	struct activity *source;
	s32 request_code;
	bool system; /* needs no permission */
};

int request_start(struct ams *ams, const struct start_request *request,
		  struct ams_start_outcome *outcome, struct error *err);
void request_start_home(struct ams *ams);

#endif
