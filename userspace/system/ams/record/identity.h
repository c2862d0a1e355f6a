/* SPDX-License-Identifier: MIT */
/*
 * A task's identity: the intent, class and affinity by which a start finds it.
 * The first one sticks, even when its activity finishes or the task is cleared,
 * unless that activity has relinquishTaskIdentity.
 */
#ifndef AMS_RECORD_IDENTITY_H
#define AMS_RECORD_IDENTITY_H

#include "ams/record/model.h"

void identity_offer(struct ams *ams, struct task *task, const struct activity_info *info,
		    const struct baton_intent *intent);
struct activity *identity_root(const struct task *task);
void identity_update(struct ams *ams, struct task *task);
void identity_replace(struct ams *ams, struct task *task, const struct activity_info *info,
		      const struct baton_intent *intent);
const struct activity_info *identity_affinity_owner(const struct activity_info *root,
						    const char *affinity);
bool identity_is_of(const struct task *task, const struct package *package);
bool identity_same_intent(const struct task *task, const struct activity_info *info,
			  const struct baton_intent *intent);
bool intent_is_main(const struct baton_intent *intent, const char *category);
bool identity_is_root(const struct activity *activity);

#endif
