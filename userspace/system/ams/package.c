// SPDX-License-Identifier: MIT
/* What can be done to a whole package, and what happens to its processes. */
#include "ams/ams.h"

#include "ams/policy/adj.h"
#include "ams/record/identity.h"
#include "ams/record/process.h"
#include "ams/record/recent.h"
#include "ams/step/client.h"
#include "ams/step/control.h"
#include "ams/step/death.h"
#include "ams/step/entry.h"
#include "ams/step/trim.h"

static bool task_belongs_to(const struct task *task, const struct package *package)
{
	return task->info->package == package || task->affinity_owner->package == package ||
	       task->root_affinity_owner->package == package;
}

static void package_stop(struct ams *ams, const struct package *package)
{
	if (ams->locked_task &&
	    (task_belongs_to(ams->locked_task, package) || ams->locked_by == package))
		control_unlock(ams);
	death_stop_package(ams, package);
}

void ams_force_stop(struct ams *ams, const struct package *package)
{
	ams_enter(ams);
	package_stop(ams, package);
	ams_leave(ams);
}

void ams_kill_background(struct ams *ams, const struct package *package)
{
	struct process *process, *next;

	ams_enter(ams);
	list_for_each_safe(process, next, &ams->processes, lru_node) {
		if (process->package == package && process->adj >= ADJ_KILLABLE)
			death_kill(ams, process, "kill background");
	}
	ams_leave(ams);
}

int ams_crash(struct ams *ams, const struct package *package)
{
	struct process *process;

	list_for_each(process, &ams->processes, lru_node) {
		if (process->package == package && process->peer)
			break;
	}
	if (!process)
		return -ESRCH;
	ams_enter(ams);
	client_send(ams, process, CALL_CRASH, NULL);
	ams_leave(ams);
	return 0;
}

void ams_remove_package_tasks(struct ams *ams, const struct package *package)
{
	const struct why why = { .cause = CAUSE_TASK_REMOVED };
	struct task *task, *next;

	ams_enter(ams);
	package_stop(ams, package);
	list_for_each_safe(task, next, &ams->recents, recents_node) {
		if (task->info->package == package)
			control_remove_task(ams, task, true, "remove-package-task", &why);
	}
	ams_leave(ams);
}

/* Other apps' activities may be left in a task that the package began. */
static void package_disown_task(struct ams *ams, struct task *task, const struct package *package)
{
	const struct activity *root = identity_root(task);
	struct activity *activity;

	list_for_each(activity, &task->activities, task_node) {
		if (activity->launched_from == package)
			activity->launched_from = NULL;
		if (activity->result_to_info && activity->result_to_info->package == package) {
			activity->result_to = 0;
			activity->result_to_info = NULL;
		}
	}
	if (task_belongs_to(task, package))
		identity_replace(ams, task, root);
}

void ams_forget_package(struct ams *ams, const struct package *package)
{
	struct task *task, *next;

	ams_enter(ams);
	if (ams->home && ams->home->package == package)
		ams->home = NULL;
	package_stop(ams, package);
	list_for_each(task, &ams->tasks, display_node)
		package_disown_task(ams, task, package);
	list_for_each_safe(task, next, &ams->recents, recents_node) {
		if (task_belongs_to(task, package))
			recents_remove(ams, task);
	}
	ams_leave(ams);
}

void ams_process_spawned(struct ams *ams, u64 process_id, s32 pid)
{
	struct process *process = ams_find_process(ams, process_id);

	if (process)
		process_set_pid(ams, process, pid);
}

void ams_process_died(struct ams *ams, u64 process_id, bool crashed)
{
	struct process *process = ams_find_process(ams, process_id);

	if (!process)
		return;
	ams_enter(ams);
	death_handle(ams, process, crashed);
	ams_leave(ams);
}
