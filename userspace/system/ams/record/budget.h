/* SPDX-License-Identifier: MIT */
/*
 * What each app makes the manager keep.  All that an activity holds counts
 * against the app that started it, so no app can spend another's budget by
 * starting that one's activities.  Pending intents, notifications and grants
 * count against the app that made them.
 */
#ifndef AMS_RECORD_BUDGET_H
#define AMS_RECORD_BUDGET_H

#include "ams/record/model.h"

/* For a record itself; for an activity, perhaps with a task. */
#define ACTIVITY_COST 1024
#define RECORD_COST 256

size_t intent_size(const struct baton_intent *intent);
int budget_check(const struct ams *ams, const struct package *app, size_t size, struct error *err);
void charge_open(struct ams *ams, struct charge *charge, const struct package *app, size_t bytes);
bool charge_resize(struct charge *charge, size_t from, size_t to);
void charge_close(struct ams *ams, struct charge *charge);

#endif
