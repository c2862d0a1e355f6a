// SPDX-License-Identifier: MIT
#include "ams/record/budget.h"

struct budget {
	struct hash_node uid_node;
	size_t used;
};

static size_t text_size(const char *text)
{
	return text ? strlen(text) + 1 : 0;
}

size_t intent_size(const struct baton_intent *intent)
{
	size_t size = 64 + text_size(intent->action) + text_size(intent->data) +
		      text_size(intent->type) + text_size(intent->identifier) +
		      text_size(intent->package) + text_size(intent->component.package) +
		      text_size(intent->component.class_name);

	for (u32 i = 0; i < intent->nr_categories; i++)
		size += text_size(intent->categories[i]) + 8;
	for (u32 i = 0; i < intent->nr_clips; i++)
		size += text_size(intent->clips[i]) + 8;
	for (u32 i = 0; i < intent->nr_pending; i++)
		size += text_size(intent->pending[i].key) + 32;
	return size + (intent->extras ? bundle_parcel_size(intent->extras) : 0);
}

static struct budget *budget_find(const struct ams *ams, u32 uid)
{
	return hash_find(&ams->budgets, uid, struct budget, uid_node);
}

static bool budget_has_room(const struct budget *budget, size_t size)
{
	return (budget ? budget->used : 0) + size <= AMS_APP_BUDGET;
}

/* Fails with -ENOSPC unless @app, which is NULL for the shell, can pay for @size more. */
int budget_check(const struct ams *ams, const struct package *app, size_t size, struct error *err)
{
	if (!app || budget_has_room(budget_find(ams, app->uid), size))
		return 0;
	return error_set(err, -ENOSPC, "what the manager keeps for %s is at the limit of %u MiB",
			 app->name, AMS_APP_BUDGET >> 20);
}

/* What a person does, at the shell or in the built-in launcher, is on no budget. */
void charge_open(struct ams *ams, struct charge *charge, const struct package *app, size_t bytes)
{
	struct budget *budget;

	if (!app || (ams->launcher && app == ams->launcher->package))
		return;
	budget = budget_find(ams, app->uid);
	if (!budget) {
		budget = xzalloc(sizeof(*budget));
		hash_add(&ams->budgets, &budget->uid_node, app->uid);
	}
	*charge = (struct charge){ budget, bytes };
	budget->used += bytes;
}

/* For a part of the record that goes from @from bytes to @to.  Shrinking never fails. */
bool charge_resize(struct charge *charge, size_t from, size_t to)
{
	if (!charge->budget)
		return true;
	if (to > from && !budget_has_room(charge->budget, to - from))
		return false;
	charge->bytes += to - from;
	charge->budget->used += to - from;
	return true;
}

void charge_close(struct ams *ams, struct charge *charge)
{
	struct budget *budget = charge->budget;

	if (!budget)
		return;
	charge->budget = NULL;
	budget->used -= charge->bytes;
	if (budget->used)
		return;
	hash_del(&ams->budgets, &budget->uid_node);
	free(budget);
}
