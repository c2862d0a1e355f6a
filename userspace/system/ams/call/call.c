// SPDX-License-Identifier: MIT
#include "ams/call/call.h"

#include "ams/record/pending.h"

/* For a call whose value is @value, or the errno of a failure that is no fault in the message. */
int call_answer(struct call *call, int value)
{
	call->value = value;
	call->failed = value < 0;
	return 0;
}

/* An object that is none of the manager's pending intents was made up, or is something else. */
int call_check_pending(struct call *call, struct baton_ref ref)
{
	if (ref.kind == BATON_REF_OBJECT && ref.id > FIRST_PENDING_ID)
		return 0;
	return error_set(call->err, -EINVAL, "that is not a pending intent");
}

/* Takes NULL.  It loses the referrer, which is for the manager to say. */
int call_check_intent(struct call *call, struct baton_intent *intent)
{
	if (!intent)
		return 0;
	str_set(&intent->referrer, NULL);
	for (u32 i = 0; i < intent->nr_pending; i++) {
		if (call_check_pending(call, intent->pending[i].ref))
			return -EINVAL;
	}
	return 0;
}

int call_check_intents(struct call *call, const struct intent_list *intents)
{
	if (!intents->count || intents->count > START_MAX_INTENTS)
		return error_set(call->err, -EINVAL, "it has %u intents, and takes from 1 to %u",
				 intents->count, START_MAX_INTENTS);
	for (u32 i = 0; i < intents->count; i++) {
		if (!intents->items[i])
			return error_set(call->err, -EINVAL, "intent %u is missing", i + 1);
		if (call_check_intent(call, intents->items[i]))
			return -EINVAL;
	}
	return 0;
}
