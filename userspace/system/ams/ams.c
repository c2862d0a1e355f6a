// SPDX-License-Identifier: MIT
/* The model's own life. */
#include "ams/ams.h"

#include "ams/policy/geometry.h"
#include "ams/record/budget.h"
#include "ams/record/display.h"
#include "ams/record/grant.h"
#include "ams/record/notification.h"
#include "ams/record/pending.h"
#include "ams/record/process.h"
#include "ams/record/stack.h"
#include "ams/step/entry.h"
#include "ams/step/kiosk.h"

struct ams *ams_new(struct registry *registry, const struct ams_host *host, void *ctx)
{
	struct ams *ams = xzalloc(sizeof(*ams));
	struct list *const lists[] = {
		&ams->displays,	     &ams->recents,	     &ams->processes,
		&ams->all_resumed,   &ams->pausing,	     &ams->visible,
		&ams->stopping,	     &ams->finishing,	     &ams->no_history,
		&ams->hidden_tasks,  &ams->doomed_processes, &ams->pending_intents,
		&ams->notifications, &ams->grants,	     &ams->dead_activities,
		&ams->dead_tasks,    &ams->dead_processes,
	};

	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		list_init(lists[i]);
	for (int kind = 0; kind < NR_TIMER_KINDS; kind++)
		list_init(&ams->timers[kind]);
	timer_init(&ams->top_resumed_timer);
	timer_init(&ams->switches_timer);
	timer_init(&ams->previous_timer);
	timer_init(&ams->transition_timer);
	timer_init(&ams->idle_timer);
	timer_init(&ams->restart_timer);

	kiosk_init(&ams->kiosk);
	ams->registry = registry;
	ams->release = FIRST_RELEASE;
	ams->host = host;
	ams->ctx = ctx;
	ams->limits.max_cached_processes = DEFAULT_MAX_CACHED;
	ams->limits.max_recent_tasks = 48;
	ams->last_display_id = 1;
	ams->focused_display = &ams->main_display;
	ams->main_display.width = PHYSICAL_WIDTH;
	ams->main_display.height = PHYSICAL_HEIGHT;
	ams->main_display.config = (struct configuration){ .density = PHYSICAL_DENSITY,
							   .font_scale = 1000 };
	display_init(ams, &ams->main_display, 0);
	geometry_measure(&ams->main_display);
	return ams;
}

static void ams_condemn_task(struct ams *ams, struct task *task)
{
	struct activity *activity;

	list_for_each(activity, &task->activities, task_node) {
		charge_close(ams, &activity->charge);
		list_move(&activity->queue_node, &ams->dead_activities);
	}
	list_move(&task->hidden_node, &ams->dead_tasks);
}

void ams_free(struct ams *ams)
{
	struct display *display, *next;
	struct process *process;
	struct task *task;

	if (!ams)
		return;
	while ((process = list_first(&ams->processes, struct process, lru_node)))
		process_unlink(ams, process);
	notifications_remove_all(ams, NULL);
	pending_cancel_all(ams, NULL);
	grants_end_for(ams, NULL);
	for_each_task(task, ams)
		ams_condemn_task(ams, task);
	list_for_each(task, &ams->recents, recents_node)
		ams_condemn_task(ams, task);
	ams_bury(ams);
	list_for_each_safe(display, next, &ams->displays, node) {
		if (display->id)
			free(display);
	}
	hash_release(&ams->pending_by_id);
	hash_release(&ams->pending_by_key);
	hash_release(&ams->grants_by_uri);
	hash_release(&ams->activities_by_id);
	hash_release(&ams->activities_by_class);
	hash_release(&ams->processes_by_id);
	hash_release(&ams->processes_by_name);
	hash_release(&ams->processes_by_peer);
	hash_release(&ams->budgets);
	schema_clear(&task_memento_schema, &ams->lock_memento);
	free(ams->kiosk.package);
	free(ams->kiosk.class_name);
	parcel_release(&ams->outgoing);
	free(ams);
}
