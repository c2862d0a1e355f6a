// SPDX-License-Identifier: MIT
#include "ams/record/identity.h"

#include "ams/record/log.h"
#include "ams/record/recent.h"
#include "ams/record/stack.h"

static bool removed_from_recents_when_empty(const struct activity_info *info, u32 flags)
{
	if (info->auto_remove_from_recents)
		return true;
	return (flags & BATON_FLAG_NEW_DOCUMENT) && !(flags & BATON_FLAG_RETAIN_IN_RECENTS) &&
	       info->document_mode == DOCUMENT_NONE;
}

/* @intent may be for another class than @info: see start_inherits_identity(). */
void identity_offer(struct ams *ams, struct task *task, const struct activity_info *info,
		    const struct baton_intent *intent)
{
	struct baton_intent *old = task->intent;

	if (old && (!task->relinquish_identity || info->package != task->affinity_owner->package))
		return;
	task->intent = baton_intent_copy(intent);
	intent_drop_pending(task->intent);
	task->info = info;
	task->affinity_owner = info;
	task->affinity = info->affinity;
	task->relinquish_identity = info->relinquish_task_identity;
	task->auto_remove = removed_from_recents_when_empty(info, intent->flags);
	if (intent->flags & BATON_FLAG_RESET_TASK_IF_NEEDED)
		task->root_was_reset = true;
	if (old) {
		baton_intent_free(old);
		recents_identity_changed(ams, task);
		log_task_change(ams, task, TASK_CONTENT_CHANGED);
		return;
	}
	task->root_affinity_owner = info;
	task->root_affinity = info->affinity;
	log_task_change(ams, task, TASK_CREATED);
}

/* The root, or the first activity above it that does not pass the identity on. */
struct activity *identity_root(const struct task *task)
{
	struct activity *root = task_root(task), *above;

	if (!root)
		return list_first(&task->activities, struct activity, task_node);
	for (above = root; root->info->relinquish_task_identity; root = above) {
		do
			above = list_next(above, &task->activities, task_node);
		while (above && above->finishing);
		if (!above || above->info->package != root->info->package)
			break;
	}
	return root;
}

void identity_update(struct ams *ams, struct task *task)
{
	const struct activity *root;

	if (task->intent && !task->relinquish_identity)
		return;
	root = identity_root(task);
	if (root && (root->info != task->info || !intent_filter_equals(root->intent, task->intent)))
		identity_offer(ams, task, root->info, root->intent);
}

/* For a task whose identity is about to point at nothing. */
void identity_replace(struct ams *ams, struct task *task, const struct activity_info *info,
		      const struct baton_intent *intent)
{
	task->affinity_owner = info;
	task->root_affinity_owner = info;
	task->root_affinity = info->affinity;
	task->relinquish_identity = true;
	identity_offer(ams, task, info, intent);
}

/* The activity of @root's package that can have given a task @affinity. */
const struct activity_info *identity_affinity_owner(const struct activity_info *root,
						    const char *affinity)
{
	const struct package *package = root->package;

	for (u32 i = 0; i < package->nr_activities && !str_eq(root->affinity, affinity); i++) {
		if (str_eq(package->activities[i].affinity, affinity))
			return &package->activities[i];
	}
	return root;
}

bool identity_is_of(const struct task *task, const struct package *package)
{
	return task->info->package == package || task->affinity_owner->package == package ||
	       task->root_affinity_owner->package == package;
}

/* Whether @intent, for the task's own class under any of its names, is what began it. */
bool identity_same_intent(const struct task *task, const struct activity_info *info,
			  const struct baton_intent *intent)
{
	struct baton_intent renamed = *intent;

	renamed.component = task->intent->component;
	return task->info->target == info->target && intent_filter_equals(&renamed, task->intent);
}

bool intent_is_main(const struct baton_intent *intent, const char *category)
{
	return intent->nr_categories == 1 && !intent->data && !intent->type &&
	       str_eq(intent->action, BATON_ACTION_MAIN) && str_eq(intent->categories[0], category);
}

/* An activity that passed the task's identity on still counts as its root. */
bool identity_is_root(const struct activity *activity)
{
	const struct activity *root = identity_root(activity->task), *other;

	list_for_each(other, &activity->task->activities, task_node) {
		if (other == activity || other == root)
			break;
	}
	return other == activity;
}
