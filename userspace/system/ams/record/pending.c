// SPDX-License-Identifier: MIT
#include "ams/record/pending.h"

#include "ams/record/budget.h"

/* The most that an activity keeps alive.  An app holds those that it cares for itself. */
#define MAX_HELD 64

static u64 pending_key(const char *creator, s32 request_code, const struct baton_intent *intent)
{
	const char *const parts[] = { creator,	    intent->action,
				      intent->data, intent->identifier,
				      intent->type, intent->component.class_name };
	u64 hash = HASH_SEED + (u32)request_code;

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
		hash = hash_string(hash, parts[i]);
	for (u32 i = 0; i < intent->nr_categories; i++)
		hash += hash_string(HASH_SEED, intent->categories[i]);
	return hash;
}

size_t intents_size(const struct intent_list *intents)
{
	size_t size = 0;

	for (u32 i = 0; i < intents->count; i++)
		size += intent_size(intents->items[i]);
	return size;
}

struct pending *ams_find_pending(const struct ams *ams, u64 id)
{
	return hash_find(&ams->pending_by_id, id, struct pending, id_node);
}

/* Neither extras nor an intent's flags tell two apart, and only the last intent counts. */
struct pending *pending_find_equal(const struct ams *ams, const struct package *creator,
				   s32 request_code, u32 flags, const struct intent_list *intents)
{
	const struct baton_intent *last = intents_last(intents);
	struct pending *pending;

	hash_for_each_match(pending, &ams->pending_by_key,
			    pending_key(creator->name, request_code, last), key_node) {
		if (pending->request_code == request_code && pending->flags == flags &&
		    str_eq(pending->creator, creator->name) &&
		    intent_filter_equals(intents_last(&pending->intents), last))
			break;
	}
	return pending;
}

/* Takes what @intents holds. */
struct pending *pending_new(struct ams *ams, const struct package *creator, s32 request_code,
			    u32 flags, struct intent_list *intents)
{
	struct pending *pending = xzalloc(sizeof(*pending));

	pending->id = FIRST_PENDING_ID + ++ams->last_pending_id;
	pending->creator = xstrdup(creator->name);
	pending->request_code = request_code;
	pending->flags = flags;
	pending->intents = *intents;
	*intents = (struct intent_list){};
	charge_open(ams, &pending->charge, creator, RECORD_COST + intents_size(&pending->intents));
	list_add_tail(&pending->node, &ams->pending_intents);
	hash_add(&ams->pending_by_id, &pending->id_node, pending->id);
	hash_add(&ams->pending_by_key, &pending->key_node,
		 pending_key(creator->name, request_code, intents_last(&pending->intents)));
	return pending;
}

/* UPDATE_CURRENT: the last intent gets new extras and nothing else; those before it are replaced. */
void pending_update(struct ams *ams, struct pending *pending, const struct package *creator,
		    struct intent_list *intents)
{
	struct intent_list old = pending->intents;
	struct baton_intent *kept = intents_last(&old), *given = intents_last(intents);
	struct baton_bundle *old_extras = kept->extras;

	kept->extras = given->extras;
	given->extras = old_extras;
	old.items[old.count - 1] = given;
	intents->items[intents->count - 1] = kept;
	pending->intents = *intents;
	*intents = old;
	charge_close(ams, &pending->charge);
	charge_open(ams, &pending->charge, creator, RECORD_COST + intents_size(&pending->intents));
}

void pending_cancel(struct ams *ams, struct pending *pending)
{
	list_del(&pending->node);
	hash_del(&ams->pending_by_id, &pending->id_node);
	hash_del(&ams->pending_by_key, &pending->key_node);
	charge_close(ams, &pending->charge);
	schema_clear(&intent_list_schema, &pending->intents);
	free(pending->creator);
	free(pending);
}

/* Those of @creator, or with NULL all.  Gives whether there were any. */
bool pending_cancel_all(struct ams *ams, const struct package *creator)
{
	struct pending *pending, *next;
	size_t before = ams->pending_by_id.count;

	list_for_each_safe(pending, next, &ams->pending_intents, node) {
		if (!creator || str_eq(pending->creator, creator->name))
			pending_cancel(ams, pending);
	}
	return ams->pending_by_id.count < before;
}

/* These three ignore an id that has gone. */
void ams_hold_pending(struct ams *ams, u64 id)
{
	struct pending *pending = ams_find_pending(ams, id);

	if (pending)
		pending->holds++;
}

void ams_put_pending(struct ams *ams, u64 id)
{
	struct pending *pending = ams_find_pending(ams, id);

	if (pending && !--pending->holds && !pending->lent)
		pending_cancel(ams, pending);
}

/* The object has gone out to an app; or, as the driver says, no app has it any more. */
void ams_set_pending_lent(struct ams *ams, u64 id, bool lent)
{
	struct pending *pending = ams_find_pending(ams, id);

	if (!pending)
		return;
	pending->lent = lent;
	if (!lent && !pending->holds)
		pending_cancel(ams, pending);
}

/* What @intent carries must live until the app has it, and again after the app has died. */
void pending_hold_for(struct ams *ams, struct activity *activity, const struct baton_intent *intent)
{
	for (u32 i = 0; i < intent->nr_pending; i++) {
		u64 *held = activity->held_pending;

		ams_hold_pending(ams, intent->pending[i].ref.id);
		if (activity->nr_held_pending == MAX_HELD) {
			ams_put_pending(ams, held[0]);
			memmove(held, held + 1, --activity->nr_held_pending * sizeof(*held));
		}
		*array_push(activity->held_pending,
			    activity->nr_held_pending) = intent->pending[i].ref.id;
	}
}

void pending_put_for(struct ams *ams, struct activity *activity)
{
	while (activity->nr_held_pending)
		ams_put_pending(ams, activity->held_pending[--activity->nr_held_pending]);
}
