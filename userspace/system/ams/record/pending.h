/* SPDX-License-Identifier: MIT */
/*
 * Pending intents.  One lives until it is cancelled, or until no app has its
 * driver object and nothing in the manager holds it.  Holders keep its id, so
 * one that has gone is simply not found.
 */
#ifndef AMS_RECORD_PENDING_H
#define AMS_RECORD_PENDING_H

#include "ams/record/model.h"

/* Their ids, which are their objects' cookies, lie above those of all activities. */
#define FIRST_PENDING_ID (1ULL << 62)

struct pending {
	u64 id;
	struct list node;
	char *creator; /* by name, as it outlives an update */
	s32 request_code;
	u32 flags; /* those of BATON_PENDING_* that last */
	enum baton_lending lending;
	struct intent_list intents;

	/* The rest is the model's own bookkeeping. */
	struct hash_node id_node;
	struct hash_node key_node;
	struct charge charge;
	u32 holds;
	bool lent; /* some app has the object */
};

/* Only the last one tells pending intents apart, and takes a fill-in. */
static inline struct baton_intent *intents_last(const struct intent_list *intents)
{
	return intents->items[intents->count - 1];
}

size_t intents_size(const struct intent_list *intents);
struct pending *ams_find_pending(const struct ams *ams, u64 id);
struct pending *pending_find_equal(const struct ams *ams, const struct package *creator,
				   s32 request_code, u32 flags, const struct intent_list *intents);
struct pending *pending_new(struct ams *ams, const struct package *creator, s32 request_code,
			    u32 flags, struct intent_list *intents);
void pending_update(struct ams *ams, struct pending *pending, const struct package *creator,
		    struct intent_list *intents);
void pending_cancel(struct ams *ams, struct pending *pending);
bool pending_cancel_all(struct ams *ams, const struct package *creator);
void ams_hold_pending(struct ams *ams, u64 id);
void ams_put_pending(struct ams *ams, u64 id);
void ams_set_pending_lent(struct ams *ams, u64 id, bool lent);
void pending_hold_for(struct ams *ams, struct activity *activity,
		      const struct baton_intent *intent);
void pending_put_for(struct ams *ams, struct activity *activity);

#endif
