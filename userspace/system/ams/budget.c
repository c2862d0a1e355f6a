// SPDX-License-Identifier: MIT
/*
 * What each app makes the manager keep.  All that an activity holds counts
 * against the app that started it, so no app can spend another's budget by
 * starting that one's activities.
 */
#include "ams/internal.h"

/* For the record itself, and perhaps a task. */
#define RECORD_COST 1024

struct budget {
	struct hash_node uid_node;
	size_t used;
};

static struct budget *budget_find(const struct ams *ams, u32 uid)
{
	return hash_find(&ams->budgets, uid, struct budget, uid_node);
}

static bool budget_has_room(const struct budget *budget, size_t size)
{
	return !budget || budget->used + size <= AMS_APP_BUDGET;
}

bool budget_allows_start(const struct ams *ams, const struct package *starter, size_t intent_bytes)
{
	return budget_has_room(budget_find(ams, starter->uid), RECORD_COST + intent_bytes);
}

/* What a person starts, from the shell or from home, is on no budget. */
void budget_open(struct ams *ams, struct activity *activity)
{
	const struct package *starter = activity->launched_from;
	struct budget *budget;

	if (!starter || (ams->home && starter == ams->home->package))
		return;
	budget = budget_find(ams, starter->uid);
	if (!budget) {
		budget = xzalloc(sizeof(*budget));
		hash_add(&ams->budgets, &budget->uid_node, starter->uid);
	}
	activity->budget = budget;
	activity->charged = RECORD_COST + intent_size(activity->intent);
	budget->used += activity->charged;
}

/* For something of @activity's that goes from @from bytes to @to.  Shrinking never fails. */
bool budget_resize(struct activity *activity, size_t from, size_t to)
{
	if (!activity->budget)
		return true;
	if (to > from && !budget_has_room(activity->budget, to - from))
		return false;
	activity->charged += to - from;
	activity->budget->used += to - from;
	return true;
}

void budget_close(struct ams *ams, struct activity *activity)
{
	struct budget *budget = activity->budget;

	if (!budget)
		return;
	activity->budget = NULL;
	budget->used -= activity->charged;
	if (budget->used)
		return;
	hash_del(&ams->budgets, &budget->uid_node);
	free(budget);
}
