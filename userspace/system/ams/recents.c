// SPDX-License-Identifier: MIT
/*
 * The recents list.  It is more than a view: a task that drops out of it can
 * no longer be reached, so its activities are finished.
 */
#include "ams/internal.h"

#define MIN_SHOWN_TASKS 5
#define SESSION_LENGTH (NSEC_PER_SEC * 6 * 3600)
#define DEFAULT_MAX_DOCUMENTS 8U
#define MAX_DOCUMENTS 24U

bool recents_shows(const struct ams *ams, const struct task *task)
{
	if (!list_linked(&task->recents_node) || task->home || task == ams->locked_task)
		return false;
	return !(task->intent->flags & BATON_FLAG_EXCLUDE_FROM_RECENTS) ||
	       ams->recents.next == &task->recents_node;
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

/* Back can still lead to a task that lies in front of home. */
static bool task_is_reachable(const struct ams *ams, const struct task *task)
{
	const struct task *other;

	if (!list_linked(&task->display_node))
		return false;
	list_for_each(other, &ams->tasks, display_node) {
		if (other == task || other->home)
			break;
	}
	return other == task;
}

static void recents_trim_task(struct ams *ams, struct task *task, u32 flags)
{
	const struct why why = { .cause = CAUSE_RECENTS_TRIMMED, .flags = flags };

	control_remove_task(ams, task, true, "recent-task-trimmed", &why);
}

static void recents_trim(struct ams *ams)
{
	struct task *task, *next;
	u32 shown = 0;

	task = list_last(&ams->recents, struct task, recents_node);
	for (; task && ams->nr_recents > ams->limits.max_recent_tasks; task = next) {
		next = list_prev(task, &ams->recents, recents_node);
		if (!task->home && task != ams->locked_task)
			recents_trim_task(ams, task, 0);
	}
	list_for_each_safe(task, next, &ams->recents, recents_node) {
		bool keep;

		if (task->home || task == ams->locked_task)
			continue;
		keep = ++shown <= MIN_SHOWN_TASKS ||
		       ams->now - task->last_active_time <= SESSION_LENGTH;
		if (!(keep && recents_shows(ams, task)) && !task_is_reachable(ams, task))
			recents_trim_task(ams, task,
					  task->intent->flags & BATON_FLAG_EXCLUDE_FROM_RECENTS);
	}
}

/* Once the person is back at home, a task that was pushed out of the list is lost. */
static void recents_remove_hidden(struct ams *ams)
{
	const struct why why = { .cause = CAUSE_RECENTS_REPLACED };
	const struct activity *top;
	struct task *task, *next;

	list_for_each_safe(task, next, &ams->hidden_tasks, hidden_node) {
		top = task_top(task);
		if (top && top->visible)
			continue;
		list_del(&task->hidden_node);
		control_remove_task(ams, task, false, "remove-hidden-task", &why);
	}
}

void recents_on_idle(struct ams *ams, const struct activity *idle)
{
	if (idle->task->home)
		recents_remove_hidden(ams);
	if (ams->trim_recents) {
		ams->trim_recents = false;
		recents_trim(ams);
	}
}
