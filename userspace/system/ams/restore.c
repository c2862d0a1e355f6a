// SPDX-License-Identifier: MIT
/* Tasks that were stored by an earlier manager. */
#include "ams/ams.h"

#include "ams/record/identity.h"
#include "ams/record/stack.h"
#include "ams/record/task.h"
#include "ams/step/entry.h"

int ams_restore_task(struct ams *ams, u32 id, const struct task_memento *memento)
{
	const struct activity_info *root = memento_find(ams, &memento->identity);
	struct task *task;

	if (!root || !id || ams_find_task(ams, id))
		return -ENOENT;
	ams_enter(ams);
	task = task_new(ams, id);
	identity_offer(ams, task, identity_affinity_owner(root, memento->affinity),
		       memento->identity.intent);
	task->info = root;
	task->has_been_visible = true;
	list_add_tail(&task->recents_node, &ams->recents);
	ams->nr_recents++;
	memento_fill(ams, task, memento);
	return 0;
}
