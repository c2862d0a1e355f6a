/* SPDX-License-Identifier: MIT */
/* A request to start: whom it means, whether it is allowed, and who gets the result. */
#ifndef AMS_STEP_REQUEST_H
#define AMS_STEP_REQUEST_H

#include "ams/policy/background.h"

#define ACTION_CHOOSER "android.intent.action.CHOOSER"

struct start_request {
	const struct baton_intent *intent;
	const struct process *caller; /* NULL unless an app asks for itself */
	const struct package *package; /* in whose name; NULL for the shell and the system */
	struct activity *source;
	s32 request_code;
	struct start_options options;
	const struct verdict *verdict; /* NULL: that of @package, now */
	bool system; /* needs no permission */
	bool going_up; /* the source gets no answer, though Android acts as if it had asked */
};

int request_start(struct ams *ams, const struct start_request *request,
		  struct ams_start_outcome *outcome, struct error *err);
int request_start_all(struct ams *ams, const struct start_request *first,
		      const struct intent_list *intents, struct ams_start_outcome *outcome,
		      struct error *err);
int request_check_grants(struct ams *ams, const struct package *caller,
			 const struct intent_list *intents, struct error *err);
int request_add_parents(struct ams *ams, const struct package *caller, struct intent_list *intents,
			struct error *err);
void request_start_home(struct ams *ams);

#endif
