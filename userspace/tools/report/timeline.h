/* SPDX-License-Identifier: MIT */
/* Walks the messages and the callbacks of a step together, in the order of time. */
#ifndef REPORT_TIMELINE_H
#define REPORT_TIMELINE_H

#include "client/step.h"

struct timeline {
	const struct step *step; /* set by the caller, with the rest zeroed */
	const struct step_message *message; /* the present entry is this, ... */
	const struct step_call *call; /* ... or this */
	u64 time;
	u32 nr_messages; /* passed */
	u32 nr_calls;
};

/* Gives false at the end. */
static inline bool timeline_next(struct timeline *at)
{
	const struct step *step = at->step;

	at->message = at->nr_messages < step->nr_messages ? &step->messages[at->nr_messages] : NULL;
	at->call = at->nr_calls < step->nr_calls ? &step->calls[at->nr_calls] : NULL;
	if (at->message && (!at->call || at->message->time <= at->call->time)) {
		at->call = NULL;
		at->time = at->message->time;
		at->nr_messages++;
	} else if (at->call) {
		at->message = NULL;
		at->time = at->call->time;
		at->nr_calls++;
	}
	return at->message || at->call;
}

#endif
