// SPDX-License-Identifier: MIT
#include "ams/record/task.h"

#include "ams/record/display.h"
#include "ams/record/identity.h"
#include "ams/record/log.h"
#include "ams/record/recent.h"
#include "ams/record/stack.h"

/* For an activity that is finishing, or about to leave its place. */
void task_pass_top_down(const struct activity *activity)
{
	struct task *task = activity->task;

	if (task->top == activity)
		task->top = task_running_below(task, activity);
}

static void task_link(struct task *task, struct activity *activity, struct list *after)
{
	list_add(&activity->task_node, after ?: task->activities.prev);
	activity->task = task;
	if (!activity->finishing)
		task->top = task_running_below(task, NULL);
}

static void task_unlink(struct activity *activity)
{
	task_pass_top_down(activity);
	list_del(&activity->task_node);
}

static u64 class_key(const struct task *task, const struct activity_info *info)
{
	return (u64)task->id << 44 ^ (uintptr_t)info->target;
}

/* The highest instance of a class; an alias is the class that it stands for. */
struct activity *task_find(const struct ams *ams, const struct task *task,
			   const struct activity_info *info)
{
	struct activity *activity;

	/* Do not walk a deep task for a class that it does not hold. */
	if (!hash_find(&ams->activities_by_class, class_key(task, info), struct activity,
		       class_node))
		return NULL;
	list_for_each_reverse(activity, &task->activities, task_node) {
		if (!activity->finishing && activity->info->target == info->target)
			break;
	}
	return activity;
}

/* With @id 0, the task gets the next free one. */
struct task *task_new(struct ams *ams, u32 id)
{
	struct task *task = xzalloc(sizeof(*task));

	task->id = id ?: ams->last_task_id + 1;
	ams->last_task_id = max(ams->last_task_id, task->id);
	task->last_active_time = ams->now;
	list_init(&task->activities);
	list_init(&task->root_node);
	list_init(&task->recents_node);
	list_init(&task->hidden_node);
	log_values(ams, WM_TASK_CREATED,
		   (struct event_value[]){ event_number(task->id), event_number(-1) },
		   ams_has(ams, TRAIT_LONGER_EVENTS) ? 1 : 2);
	return task;
}

void task_free(struct task *task)
{
	baton_intent_free(task->intent);
	free(task);
}

/* Recents is trimmed on idle, which an app can put off; empty tasks must not pile up. */
static bool task_outlives_activities(const struct ams *ams, const struct task *task)
{
	return !task->auto_remove && !task->home && task->has_been_visible &&
	       ams->nr_recents / 2 <= ams->limits.max_recent_tasks;
}

void task_emptied(struct ams *ams, struct task *task)
{
	if (task->reusing || task_is_anchor(ams, task))
		return;
	log_task(ams, WM_TASK_REMOVED, task, &(struct event_value){ "removeChild" }, 1);
	display_take(ams, task);
	list_del(&task->hidden_node);
	task->in_lock = false;
	if (list_linked(&task->recents_node) && !task_outlives_activities(ams, task))
		recents_remove(ams, task);
	else
		task_drop_if_unused(ams, task);
}

/* Lets a task reset pass over the tasks where it would do nothing, however deep. */
void task_note_reset_candidate(struct activity *activity)
{
	const struct activity_info *info = activity->info;

	if (activity->reset_candidate)
		return;
	activity->reset_candidate = info->finish_on_task_launch || info->allow_task_reparenting ||
				    (activity->intent->flags & BATON_FLAG_CLEAR_WHEN_TASK_RESET);
	activity->task->nr_reset_candidates += activity->reset_candidate;
}

/* @after is a node of the task's list: its head for the bottom, NULL for the top. */
void task_add(struct ams *ams, struct task *task, struct activity *activity, struct list *after)
{
	if (!task->nr_activities++)
		task->max_recents = activity->info->max_recents;
	task_link(task, activity, after);
	if (!activity->finishing)
		hash_add(&ams->activities_by_class, &activity->class_node,
			 class_key(task, activity->info));
	task_note_reset_candidate(activity);
	identity_update(ams, task);
	ams->dirty = true;
	log_task_change(ams, task, TASK_CONTENT_CHANGED);
}

/* Leaves activity->task as it was, for whoever still has to log about it. */
void task_take(struct ams *ams, struct activity *activity)
{
	struct task *task = activity->task;

	task_unlink(activity);
	hash_del(&ams->activities_by_class, &activity->class_node);
	task->nr_reset_candidates -= activity->reset_candidate;
	activity->reset_candidate = false;
	task->nr_activities--;
	identity_update(ams, task);
	ams->dirty = true;
	log_task_change(ams, task, TASK_CONTENT_CHANGED);
	if (!task->nr_activities)
		task_emptied(ams, task);
}

void task_move_activity(struct ams *ams, struct activity *activity, struct task *to,
			struct list *after)
{
	if (activity->task != to) {
		task_take(ams, activity);
		task_add(ams, to, activity, after);
		return;
	}
	task_unlink(activity);
	task_link(to, activity, after);
	identity_update(ams, to);
	ams->dirty = true;
	log_task_change(ams, to, TASK_CONTENT_CHANGED);
}
