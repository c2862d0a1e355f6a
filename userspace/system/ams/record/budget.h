/* SPDX-License-Identifier: MIT */
/*
 * What each app makes the manager keep.  All that an activity holds counts
 * against the app that started it, so no app can spend another's budget by
 * starting that one's activities.
 */
#ifndef AMS_RECORD_BUDGET_H
#define AMS_RECORD_BUDGET_H

#include "ams/record/model.h"

size_t intent_size(const struct baton_intent *intent);
bool budget_allows_start(const struct ams *ams, const struct package *starter, size_t intent_bytes);
void budget_open(struct ams *ams, struct activity *activity);
bool budget_resize(struct activity *activity, size_t from, size_t to);
void budget_close(struct ams *ams, struct activity *activity);

#endif
