/* SPDX-License-Identifier: MIT */
/* One message of an app's, while it is handled. */
#ifndef AMS_CALL_CALL_H
#define AMS_CALL_CALL_H

#include "ams/record/model.h"

struct call {
	const struct ams_caller *caller;
	struct process *process;
	struct activity *activity;
	struct error *err;
	s32 value; /* these two for the reply */
	struct baton_ref object;
	bool failed; /* the call was fine, and @err says why it had no success */
	union {
		struct baton_ref token; /* all but the attach begin with one */
		struct attach_call attach;
		struct value_call with_value;
		struct start_call start;
		struct starts_call starts;
		struct finish_call finish;
		struct up_call up;
		struct stopped_call stopped;
		struct pending_call pending;
		struct send_call send;
		struct notify_call notify;
		struct uri_call uri;
	};
};

int call_answer(struct call *call, int value);
int call_check_pending(struct call *call, struct baton_ref ref);
int call_check_intent(struct call *call, struct baton_intent *intent);
int call_check_intents(struct call *call, const struct intent_list *intents);

#endif
