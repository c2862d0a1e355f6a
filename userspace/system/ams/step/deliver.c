// SPDX-License-Identifier: MIT
#include "ams/step/deliver.h"

#include "ams/policy/access.h"
#include "ams/policy/front.h"
#include "ams/record/activity.h"
#include "ams/record/budget.h"
#include "ams/record/grant.h"
#include "ams/record/log.h"
#include "ams/record/pending.h"
#include "ams/record/stack.h"
#include "ams/step/client.h"

static bool deliver_has_room(struct activity *to, const struct baton_intent *intent)
{
	size_t size = intent ? intent_size(intent) : 16;

	if (size > AMS_QUEUE_LIMIT - to->queued_bytes || !charge_resize(&to->charge, 0, size))
		return false;
	to->queued_bytes += size;
	return true;
}

/* Takes the result's data if it is queued. */
static void deliver_queue_result(struct ams *ams, struct activity *to, s32 request_code,
				 s32 result_code, struct baton_intent **data)
{
	struct result_info *result;

	if (to->finishing || !deliver_has_room(to, data ? *data : NULL)) {
		log_why(ams,
			&(struct why){ .effect = WHY_RESULT_DROPPED,
				       .cause = to->finishing ? CAUSE_RECEIVER_GONE : CAUSE_LIMIT,
				       .subject = to->info,
				       .request_code = request_code });
		return;
	}
	result = array_push(to->results.items, to->results.count);
	result->request_code = request_code;
	result->result_code = result_code;
	if (data) {
		result->data = *data;
		*data = NULL;
	}
}

static void deliver_result_now(struct ams *ams, struct activity *to, struct result_info result)
{
	struct transaction_item item = { .kind = ITEM_RESULT, .result.results = { &result, 1 } };

	client_transact(ams, to, &item, 1, NULL);
}

/* Tells @to that a start that it has just made will not be answered. */
void deliver_cancellation(struct ams *ams, struct activity *to, s32 request_code)
{
	if (to->state == STATE_RESUMED)
		deliver_result_now(ams, to,
				   (struct result_info){ request_code, BATON_RESULT_CANCELED });
	else
		deliver_queue_result(ams, to, request_code, BATON_RESULT_CANCELED, NULL);
}

/* @to gets what comes with @intent: its pending intents, and the grants that @from was let make. */
void deliver_rights(struct ams *ams, struct activity *to, const struct package *from,
		    const struct baton_intent *intent)
{
	const struct package *app = to->info->package;
	bool granted = false;

	pending_hold_for(ams, to, intent);
	if (!(intent->flags & GRANT_MODES) || to->info->resolver)
		return;
	for (u32 i = 0; i <= intent->nr_clips; i++) {
		if (access_needs_grant(ams, app, intent_uri(intent, i), intent->flags))
			granted |= grant_add(ams, from, app, to, intent_uri(intent, i),
					     intent->flags);
	}
	if (granted)
		log_why_of(ams, to,
			   (struct why){ WHY_GRANTED, CAUSE_UNTIL_FINISH,
					 .flags = intent->flags & GRANT_MODES });
}

/* Settles what @from owes, once.  Takes the data, if that is queued. */
void deliver_finish_result(struct ams *ams, struct activity *from, s32 result_code,
			   struct baton_intent **data, enum why_cause cause)
{
	struct activity *to = ams_find_activity(ams, from->result_to);
	struct why why = { .cause = cause,
			   .decider = from->info,
			   .request_code = from->request_code };

	if (!from->result_to)
		return;
	from->result_to = 0;
	if (!to) {
		why.effect = WHY_RESULT_DROPPED;
		why.cause = CAUSE_RECEIVER_GONE;
		why.subject = from->result_to_info;
		log_why(ams, &why);
		return;
	}
	if (result_code == BATON_RESULT_CANCELED && !to->finishing) {
		why.effect = WHY_RESULT_CANCELED;
		why.subject = to->info;
		log_why(ams, &why);
	}
	if (data && *data && !to->finishing)
		deliver_rights(ams, to, from->info->package, *data);
	if (to->state != STATE_RESUMED || !ams_has(ams, TRAIT_RESULT_AT_ONCE)) {
		deliver_queue_result(ams, to, from->request_code, result_code, data);
		return;
	}
	log_why_of(ams, to,
		   (struct why){ WHY_RESULT_NOW, CAUSE_RECEIVER_RESUMED, .decider = from->info,
				 .request_code = from->request_code,
				 .trait = TRAIT_RESULT_AT_ONCE });
	deliver_result_now(ams, to,
			   (struct result_info){ from->request_code, result_code,
						 data ? *data : NULL });
}

void deliver_new_intent(struct ams *ams, struct activity *to, const struct baton_intent *intent)
{
	struct baton_intent *lent = (struct baton_intent *)intent;
	struct transaction_item item = {
		.kind = ITEM_NEW_INTENT,
		.new_intent = { .intents = { &lent, 1 }, .resume = to->state == STATE_RESUMED },
	};
	bool can_take = to->state == STATE_RESUMED || to->state == STATE_PAUSED ||
			(activity_sleeps(ams, to) && to == display_top(ams, activity_display(to)));

	if (can_take && to->process && !to->finishing)
		client_transact(ams, to, &item, 1, NULL);
	else if (!to->finishing && deliver_has_room(to, intent))
		*array_push(to->new_intents.items,
			    to->new_intents.count) = baton_intent_copy(intent);
	else
		log_why(ams,
			&(struct why){ .effect = WHY_PENDING_INTENT_DROPPED,
				       .cause = to->finishing ? CAUSE_RECEIVER_GONE : CAUSE_LIMIT,
				       .subject = to->info });
}

/* @activity is finishing, and will never get what waits for it. */
void deliver_drop_queued(struct ams *ams, struct activity *activity)
{
	struct why why = {
		.effect = WHY_RESULT_DROPPED,
		.cause = CAUSE_RECEIVER_GONE,
		.subject = activity->info,
	};

	for (u32 i = 0; i < activity->results.count; i++) {
		why.request_code = activity->results.items[i].request_code;
		log_why(ams, &why);
	}
	why.effect = WHY_PENDING_INTENT_DROPPED;
	if (activity->new_intents.count)
		log_why(ams, &why);
	activity_clear_queued(activity);
}
