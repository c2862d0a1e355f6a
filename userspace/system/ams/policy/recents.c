// SPDX-License-Identifier: MIT
#include "ams/policy/recents.h"

#include "ams/record/stack.h"

/* Whether the screen would show @task; the list also holds some that it hides. */
bool recents_shows(const struct ams *ams, const struct task *task)
{
	if (!list_linked(&task->recents_node) || task->home || task == ams->locked_task ||
	    task_mode(task) == WINDOW_PINNED)
		return false;
	if (!(task->intent->flags & BATON_FLAG_EXCLUDE_FROM_RECENTS))
		return true;
	if (task->root && task->root->display->id)
		return false;
	if (ams_has(ams, TRAIT_EXCLUDED_WHILE_VISIBLE))
		return task_top(task) && task_top(task)->visible;
	return ams->recents.next == &task->recents_node;
}

/* Back can still lead to a task that lies in front of home, or on another display. */
bool task_is_reachable(const struct ams *ams, const struct task *task)
{
	const struct task *other;

	if (!task->root || task->root->display->id)
		return task->root;
	for_each_task(other, ams) {
		if (other == task || other->home)
			break;
	}
	return other == task;
}

/* Whether @task is to outlive the manager. */
bool recents_stores(const struct ams *ams, const struct task *task)
{
	if (task == ams->locked_task)
		return task->info != ams->launcher;
	return !task->home && list_linked(&task->recents_node) &&
	       task->info->persistable_mode != PERSIST_NEVER &&
	       !(task->intent->flags & BATON_FLAG_EXCLUDE_FROM_RECENTS);
}
