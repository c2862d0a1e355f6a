// SPDX-License-Identifier: MIT
#include "ams/record/recent.h"

#include "ams/record/log.h"
#include "ams/record/process.h"
#include "ams/record/stack.h"

#define DEFAULT_MAX_DOCUMENTS 8U
#define MAX_DOCUMENTS 24U

/* A process whose task can still be picked is worth more than an empty one. */
void recents_set_root_process(struct ams *ams, struct task *task, struct process *process)
{
	struct process *old = ams_find_process(ams, task->root_process);

	if (old == process)
		return;
	if (old)
		old->nr_recent_tasks--;
	if (process)
		process->nr_recent_tasks++;
	task->root_process = process ? process->id : 0;
	ams->adj_stale = true;
	ams->dirty = true;
}

void task_drop_if_unused(struct ams *ams, struct task *task)
{
	if (task->root || list_linked(&task->recents_node))
		return;
	recents_set_root_process(ams, task, NULL);
	list_move(&task->hidden_node, &ams->dead_tasks);
	log_task_change(ams, task, TASK_REMOVED);
}

void recents_remove(struct ams *ams, struct task *task)
{
	if (!list_linked(&task->recents_node))
		return;
	list_del(&task->recents_node);
	ams->nr_recents--;
	recents_set_root_process(ams, task, NULL);
	if (task->root)
		log_task_change(ams, task, TASK_CONTENT_CHANGED);
	task_drop_if_unused(ams, task);
}

/* To Android the two halves are one mode, and a task that is not on a display has none. */
static bool modes_are_alike(const struct task *a, const struct task *b)
{
	return !b->root || task_mode(a) == task_mode(b) ||
	       (window_is_half(task_mode(a)) && window_is_half(task_mode(b)));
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
		if (other->home != task->home || intent_is_document(other->intent) != document ||
		    !modes_are_alike(task, other))
			continue;
		if (!document) {
			if (affinity_equal(ams, task->affinity_owner, other->affinity_owner) ||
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

static bool is_single(const struct task *task)
{
	return task->affinity_owner->launch_mode == LAUNCH_SINGLE_INSTANCE;
}

static void explain_replaced(struct ams *ams, const struct task *task, const struct task *replaced)
{
	struct why why = { WHY_LEFT_RECENTS, CAUSE_RECENTS_TAKEN, replaced->info, task->info,
			   .task_id = replaced->id };

	if ((is_single(task) || is_single(replaced)) &&
	    ams_has(ams, TRAIT_SINGLE_INSTANCE_PLAIN_AFFINITY))
		why.trait = TRAIT_SINGLE_INSTANCE_PLAIN_AFFINITY;
	log_why(ams, &why);
}

/* On any release but one, @task would have taken the place of such a task. */
static void explain_spared(struct ams *ams, const struct task *task)
{
	const struct task *other;

	list_for_each(other, &ams->recents, recents_node) {
		if (is_single(other) && other->info->package == task->info->package &&
		    task->affinity && str_eq(other->affinity, task->affinity))
			break;
	}
	if (other)
		log_why(ams, &(struct why){ WHY_KEPT, CAUSE_OWN_ENTRY, other->info, task->info,
					    .trait = TRAIT_SINGLE_INSTANCE_OWN_AFFINITY });
}

void recents_add(struct ams *ams, struct task *task)
{
	struct task *replaced;

	task->last_active_time = ams->now;
	if (ams->recents.next == &task->recents_node)
		return;
	if (!list_linked(&task->recents_node)) {
		list_del(&task->hidden_node);
		task->spared = false;
		replaced = recents_find_replaced(ams, task);
		if (replaced && task_top(replaced) && !task->home)
			explain_replaced(ams, task, replaced);
		if (!replaced && is_single(task) &&
		    ams_has(ams, TRAIT_SINGLE_INSTANCE_OWN_AFFINITY) &&
		    !ams_has(ams, TRAIT_SINGLE_INSTANCE_PLAIN_AFFINITY))
			explain_spared(ams, task);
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
