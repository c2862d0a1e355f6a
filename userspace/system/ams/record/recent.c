// SPDX-License-Identifier: MIT
#include "ams/record/recent.h"

#include "ams/record/log.h"
#include "ams/record/stack.h"

#define DEFAULT_MAX_DOCUMENTS 8U
#define MAX_DOCUMENTS 24U

void task_drop_if_unused(struct ams *ams, struct task *task)
{
	if (list_linked(&task->display_node) || list_linked(&task->recents_node))
		return;
	list_move(&task->hidden_node, &ams->dead_tasks);
	log_task_change(ams, task, TASK_REMOVED);
}

void recents_remove(struct ams *ams, struct task *task)
{
	if (!list_linked(&task->recents_node))
		return;
	list_del(&task->recents_node);
	ams->nr_recents--;
	if (list_linked(&task->display_node))
		log_task_change(ams, task, TASK_CONTENT_CHANGED);
	task_drop_if_unused(ams, task);
}

/* The entry whose place @task takes: the same app again, or one document too many. */
static struct task *recents_find_replaced(const struct ams *ams, const struct task *task)
{
	const struct baton_intent *intent = task->intent;
	u32 room = min(task->max_recents ?: DEFAULT_MAX_DOCUMENTS, MAX_DOCUMENTS) - 1;
	bool multiple = (intent->flags & BATON_FLAG_MULTIPLE_TASK) &&
			(intent->flags & (BATON_FLAG_NEW_TASK | BATON_FLAG_NEW_DOCUMENT));
	bool document = intent_is_document(intent);
	struct task *other;

	if (multiple && !document)
		return NULL;
	list_for_each(other, &ams->recents, recents_node) {
		if (other->home != task->home || intent_is_document(other->intent) != document)
			continue;
		if (!document) {
			if (affinity_equal(task->affinity_owner, other->affinity_owner) ||
			    (task->info == other->info &&
			     intent_filter_equals(intent, other->intent)))
				return other;
		} else if (task->info->target == other->info->target) {
			if (!room-- || (!multiple && intent_filter_equals(intent, other->intent)))
				return other;
		}
	}
	return NULL;
}

void recents_add(struct ams *ams, struct task *task)
{
	struct task *replaced;

	task->last_active_time = ams->now;
	if (ams->recents.next == &task->recents_node)
		return;
	if (!list_linked(&task->recents_node)) {
		list_del(&task->hidden_node);
		replaced = recents_find_replaced(ams, task);
		if (replaced && replaced->nr_activities)
			list_add(&replaced->hidden_node, &ams->hidden_tasks);
		if (replaced)
			recents_remove(ams, replaced);
		ams->nr_recents++;
		ams->trim_recents = true;
	}
	list_move(&task->recents_node, &ams->recents);
	log_task_change(ams, task, TASK_CONTENT_CHANGED);
}

/* Under its new identity @task may take another's place. */
void recents_identity_changed(struct ams *ams, struct task *task)
{
	if (!list_linked(&task->recents_node))
		return;
	list_del(&task->recents_node);
	ams->nr_recents--;
	recents_add(ams, task);
}
