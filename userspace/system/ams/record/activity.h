/* SPDX-License-Identifier: MIT */
/* An activity record from its creation to its removal. */
#ifndef AMS_RECORD_ACTIVITY_H
#define AMS_RECORD_ACTIVITY_H

#include "ams/record/model.h"

static inline bool activity_no_history(const struct activity *activity)
{
	return activity->info->no_history || (activity->intent->flags & BATON_FLAG_NO_HISTORY);
}

static inline size_t state_size(const struct baton_bundle *state)
{
	return state ? bundle_parcel_size(state) : 0;
}

const char *activity_state_name(enum activity_state state);
struct activity *ams_find_activity(const struct ams *ams, u64 id);
struct activity *activity_new(struct ams *ams, const struct activity_info *info,
			      struct baton_intent *intent);
void activity_clear_queued(struct activity *activity);
void activity_free(struct activity *activity);
void activity_set_state(struct ams *ams, struct activity *activity, enum activity_state state);
void activity_set_process(struct ams *ams, struct activity *activity, struct process *process);
bool activity_take_states(struct activity *activity, struct stopped_call *call);
void activity_drop_saved_state(struct activity *activity);
void activity_mark_finishing(struct ams *ams, struct activity *activity);
const char *activity_launcher(const struct activity *activity);
const char *activity_known_launcher(const struct activity *activity);

#endif
