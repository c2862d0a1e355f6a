// SPDX-License-Identifier: MIT
#include "ams/policy/recents.h"

bool recents_shows(const struct ams *ams, const struct task *task)
{
	if (!list_linked(&task->recents_node) || task->home || task == ams->locked_task)
		return false;
	return !(task->intent->flags & BATON_FLAG_EXCLUDE_FROM_RECENTS) ||
	       ams->recents.next == &task->recents_node;
}

/* Back can still lead to a task that lies in front of home. */
bool task_is_reachable(const struct ams *ams, const struct task *task)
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
