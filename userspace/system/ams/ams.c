// SPDX-License-Identifier: MIT
/* The model's own life, and the bracket around every way into it. */
#include "ams/internal.h"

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

static void ams_bury(struct ams *ams)
{
	struct activity *activity, *next_activity;
	struct process *process, *next_process;
	struct task *task, *next_task;

	list_for_each_safe(activity, next_activity, &ams->dead_activities, queue_node)
		activity_free(activity);
	list_for_each_safe(task, next_task, &ams->dead_tasks, hidden_node)
		task_free(task);
	list_for_each_safe(process, next_process, &ams->dead_processes, doomed_node)
		free(process);
	list_init(&ams->dead_activities);
	list_init(&ams->dead_tasks);
	list_init(&ams->dead_processes);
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
	death_forget_crashes(ams, NULL);
	hash_release(&ams->activities_by_id);
	hash_release(&ams->activities_by_class);
	hash_release(&ams->processes_by_id);
	hash_release(&ams->processes_by_name);
	hash_release(&ams->processes_by_peer);
	hash_release(&ams->budgets);
	parcel_release(&ams->outgoing);
	free(ams);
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
	ams_bury(ams);
}
