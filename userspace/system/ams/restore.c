// SPDX-License-Identifier: MIT
/* Tasks that were stored by an earlier manager. */
#include "ams/ams.h"

#include "ams/record/activity.h"
#include "ams/record/display.h"
#include "ams/record/identity.h"
#include "ams/record/stack.h"
#include "ams/record/task.h"
#include "ams/step/entry.h"

/* The activity of @root's package that can have given a task @affinity. */
static const struct activity_info *affinity_owner(const struct activity_info *root,
						  const char *affinity)
{
	const struct package *package = root->package;

	for (u32 i = 0; i < package->nr_activities && !str_eq(root->affinity, affinity); i++) {
		if (str_eq(package->activities[i].affinity, affinity))
			return &package->activities[i];
	}
	return root;
}

struct task *ams_restore_task(struct ams *ams, u32 id, const struct activity_info *root,
			      const struct baton_intent *intent, const char *affinity)
{
	struct task *task;

	if (!id || ams_find_task(ams, id))
		return NULL;
	ams_enter(ams);
	task = task_new(ams, id);
	identity_offer(ams, task, affinity_owner(root, affinity), intent);
	task->info = root;
	task->has_been_visible = true;
	list_add_tail(&task->recents_node, &ams->recents);
	ams->nr_recents++;
	return task;
}

void ams_restore_activity(struct ams *ams, struct task *task, const struct activity_info *info,
			  const struct baton_intent *intent,
			  const struct baton_bundle *persistent_state)
{
	struct activity *activity = activity_new(ams, info, baton_intent_copy(intent));

	activity->state = STATE_DESTROYED;
	activity->launched_before = true;
	activity->persistent_state = baton_bundle_copy(persistent_state);
	if (!task->root)
		display_append(ams, task, &ams->main_display);
	task_add(ams, task, activity, NULL);
}
