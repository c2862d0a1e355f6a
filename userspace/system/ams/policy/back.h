/* SPDX-License-Identifier: MIT */
/* What Back and Up lead to. */
#ifndef AMS_POLICY_BACK_H
#define AMS_POLICY_BACK_H

#include "ams/record/model.h"

bool back_uses_callback(const struct ams *ams, const struct activity_info *info, enum trait *trait);
bool back_keeps(const struct ams *ams, const struct activity *activity, struct why *why);
bool up_rebuilds_task(const struct ams *ams, const struct activity *activity,
		      const struct activity_info *parent);
struct baton_intent *up_parent_intent(const struct activity_info *parent);
int up_missing_parent(const struct activity_info *info, struct error *err);
int up_add_parents(const struct activity_info *info, struct intent_list *intents,
		   struct error *err);

#endif
