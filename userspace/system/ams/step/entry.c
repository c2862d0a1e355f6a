// SPDX-License-Identifier: MIT
#include "ams/step/entry.h"

#include "ams/record/activity.h"
#include "ams/record/process.h"
#include "ams/record/task.h"
#include "ams/step/death.h"
#include "ams/step/oom.h"
#include "ams/step/update.h"

void ams_bury(struct ams *ams)
{
	struct activity *activity, *next_activity;
	struct process *process, *next_process;
	struct task *task, *next_task;

	list_for_each_safe(activity, next_activity, &ams->dead_activities, queue_node)
		activity_free(activity);
	list_for_each_safe(task, next_task, &ams->dead_tasks, hidden_node)
		task_free(task);
	list_for_each_safe(process, next_process, &ams->dead_processes, doomed_node)
		process_free(process);
	list_init(&ams->dead_activities);
	list_init(&ams->dead_tasks);
	list_init(&ams->dead_processes);
}

void ams_enter(struct ams *ams)
{
	ams->now = ams->host->now(ams->ctx);
}

void ams_leave(struct ams *ams)
{
	while (ams->dirty) {
		ams->dirty = false;
		death_reap_doomed(ams);
		display_update(ams);
		if (!ams->dirty && ams->adj_stale)
			adj_update(ams);
	}
	ams->user_leaving = false;
	ams->switching = false;
	ams_bury(ams);
}
