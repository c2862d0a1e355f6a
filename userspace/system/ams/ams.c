// SPDX-License-Identifier: MIT
/* The model's own life. */
#include "ams/ams.h"

#include "ams/policy/rotation.h"
#include "ams/record/budget.h"
#include "ams/record/crash.h"
#include "ams/record/process.h"
#include "ams/step/entry.h"

struct ams *ams_new(const struct registry *registry, const struct ams_host *host, void *ctx)
{
	struct ams *ams = xzalloc(sizeof(*ams));
	struct list *const lists[] = {
		&ams->tasks,	      &ams->recents,	     &ams->processes,
		&ams->visible,	      &ams->stopping,	     &ams->finishing,
		&ams->no_history,     &ams->hidden_tasks,    &ams->doomed_processes,
		&ams->crashes,	      &ams->dead_activities, &ams->dead_tasks,
		&ams->dead_processes,
	};

	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		list_init(lists[i]);
	for (int kind = 0; kind < NR_TIMER_KINDS; kind++)
		list_init(&ams->timers[kind]);
	timer_init(&ams->top_resumed_timer);
	timer_init(&ams->pause_timer);
	timer_init(&ams->transition_timer);
	timer_init(&ams->idle_timer);
	timer_init(&ams->restart_timer);

	ams->registry = registry;
	ams->release = FIRST_RELEASE;
	ams->host = host;
	ams->ctx = ctx;
	ams->limits.max_cached_processes = 32;
	ams->limits.max_recent_tasks = 48;
	config_update(ams);
	return ams;
}

static void ams_condemn_task(struct ams *ams, struct task *task)
{
	struct activity *activity;

	list_for_each(activity, &task->activities, task_node) {
		budget_close(ams, activity);
		list_move(&activity->queue_node, &ams->dead_activities);
	}
	list_move(&task->hidden_node, &ams->dead_tasks);
}

void ams_free(struct ams *ams)
{
	struct process *process;
	struct task *task;

	if (!ams)
		return;
	while ((process = list_first(&ams->processes, struct process, lru_node)))
		process_unlink(ams, process);
	list_for_each(task, &ams->tasks, display_node)
		ams_condemn_task(ams, task);
	list_for_each(task, &ams->recents, recents_node)
		ams_condemn_task(ams, task);
	ams_bury(ams);
	crash_forget(ams, NULL);
	hash_release(&ams->activities_by_id);
	hash_release(&ams->activities_by_class);
	hash_release(&ams->processes_by_id);
	hash_release(&ams->processes_by_name);
	hash_release(&ams->processes_by_peer);
	hash_release(&ams->budgets);
	parcel_release(&ams->outgoing);
	free(ams);
}
