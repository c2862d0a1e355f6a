// SPDX-License-Identifier: MIT
#include "ams/record/budget.h"

/* For the record itself, and perhaps a task. */
#define RECORD_COST 1024

struct budget {
	struct hash_node uid_node;
	size_t used;
};

size_t intent_size(const struct baton_intent *intent)
{
	const char *const strings[] = {
		intent->action,
		intent->data,
		intent->type,
		intent->identifier,
		intent->package,
		intent->component.package,
		intent->component.class_name,
	};
	size_t size = 64;

	for (size_t i = 0; i < ARRAY_SIZE(strings); i++)
		size += strings[i] ? strlen(strings[i]) + 1 : 0;
	for (u32 i = 0; i < intent->nr_categories; i++)
		size += strlen(intent->categories[i]) + 8;
	return size + (intent->extras ? bundle_parcel_size(intent->extras) : 0);
}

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
