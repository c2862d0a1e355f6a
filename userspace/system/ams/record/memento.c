// SPDX-License-Identifier: MIT
#include "ams/record/memento.h"

#include "ams/record/activity.h"
#include "ams/record/display.h"
#include "ams/record/stack.h"
#include "ams/record/task.h"

static DEFINE_SCHEMA(activity_schema, struct activity_memento,
		     FIELD(struct activity_memento, package),
		     FIELD(struct activity_memento, class_name),
		     FIELD(struct activity_memento, intent),
		     FIELD(struct activity_memento, persistent_state));

DEFINE_SCHEMA(task_memento_schema, struct task_memento,
	      FIELD_AS(struct task_memento, identity, activity_schema),
	      FIELD(struct task_memento, affinity),
	      FIELD_ARRAY(struct task_memento, activities, nr_activities, activity_schema));

static bool persists(const struct activity *activity, bool is_root)
{
	u32 flags = activity->intent->flags;

	if (activity->info->target->persistable_mode != PERSIST_ACROSS_REBOOTS)
		return false;
	return is_root || !(flags & BATON_FLAG_CLEAR_WHEN_TASK_RESET) ||
	       (flags & BATON_FLAG_RETAIN_IN_RECENTS);
}

/* The activity of @task that a memento has after @below, or with NULL its first. */
static const struct activity *next_held(const struct task *task, const struct activity *below)
{
	const struct activity *activity = below ? list_next(below, &task->activities, task_node) :
						  task_root(task);

	while (activity && activity->finishing)
		activity = list_next(activity, &task->activities, task_node);
	if (activity && below && (activity->intent->flags & BATON_FLAG_EXCLUDE_FROM_RECENTS))
		return NULL;
	return activity && persists(activity, !below) ? activity : NULL;
}

/* A pending intent is a driver object, and ends with the manager. */
static struct activity_memento memento_of(const struct activity_info *info,
					  const struct baton_intent *intent,
					  const struct baton_bundle *state)
{
	struct baton_intent *copy = baton_intent_copy(intent);

	intent_drop_pending(copy);
	return (struct activity_memento){ xstrdup(info->package->name), xstrdup(info->name), copy,
					  baton_bundle_copy(state) };
}

void memento_take(struct task_memento *memento, const struct task *task)
{
	const struct activity *activity = NULL;

	schema_clear(&task_memento_schema, memento);
	memento->identity = memento_of(task->info, task->intent, NULL);
	memento->affinity = xstrdup(task->affinity);
	while ((activity = next_held(task, activity)) && memento->nr_activities < SCHEMA_MAX_ITEMS)
		*array_push(memento->activities, memento->nr_activities) =
			memento_of(activity->info, activity->intent, activity->persistent_state);
}

void memento_shorten(struct task_memento *memento, u32 count)
{
	while (memento->nr_activities > count)
		schema_clear(&activity_schema, &memento->activities[--memento->nr_activities]);
}

void memento_drop_package(struct task_memento *memento, const char *package)
{
	for (u32 i = 0; i < memento->nr_activities; i++) {
		if (str_eq(memento->activities[i].package, package))
			memento_shorten(memento, i);
	}
}

bool memento_would_hold(const struct activity *activity)
{
	const struct activity *held = NULL;

	do
		held = next_held(activity->task, held);
	while (held && held != activity);
	return held;
}

const struct activity_info *memento_find(const struct ams *ams,
					 const struct activity_memento *memento)
{
	const struct activity_info *info;

	if (!memento->package || !memento->class_name || !memento->intent ||
	    !memento->intent->component.package)
		return NULL;
	info = registry_find_activity(ams->registry, memento->package, memento->class_name);
	return info && registry_is_enabled(ams->registry, info) ? info : NULL;
}

void memento_fill(struct ams *ams, struct task *task, const struct task_memento *memento)
{
	for (u32 i = 0; i < memento->nr_activities; i++) {
		const struct activity_memento *kept = &memento->activities[i];
		const struct activity_info *info = memento_find(ams, kept);
		struct activity *activity;

		if (!info)
			return;
		activity = activity_new(ams, info, baton_intent_copy(kept->intent));
		activity->state = STATE_DESTROYED;
		activity->launched_before = true;
		activity->persistent_state = baton_bundle_copy(kept->persistent_state);
		if (!task->root)
			display_append(ams, task, &ams->main_display);
		task_add(ams, task, activity, NULL);
	}
}

void memento_hand_on(struct task_memento *memento, struct activity *root)
{
	const struct activity_memento *old = memento->nr_activities ? memento->activities : NULL;

	if (old && str_eq(old->package, root->info->package->name) &&
	    str_eq(old->class_name, root->info->name))
		root->persistent_state = baton_bundle_copy(old->persistent_state);
	schema_clear(&task_memento_schema, memento);
}
