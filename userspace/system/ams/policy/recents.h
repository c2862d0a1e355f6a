/* SPDX-License-Identifier: MIT */
/*
 * What the recents screen shows.  That is more than a view: a task that drops
 * out of it can no longer be reached, so its activities are finished.
 */
#ifndef AMS_POLICY_RECENTS_H
#define AMS_POLICY_RECENTS_H

#include "ams/record/model.h"

bool recents_shows(const struct ams *ams, const struct task *task);
bool task_is_reachable(const struct ams *ams, const struct task *task);
bool recents_stores(const struct ams *ams, const struct task *task);

#endif
