// SPDX-License-Identifier: MIT
#include "ams/record/activity.h"

#include "ams/record/budget.h"
#include "ams/record/log.h"
#include "ams/record/task.h"

const char *activity_state_name(enum activity_state state)
{
	static const char *const names[] = {
		[STATE_INITIALIZING] = "INITIALIZING",
		[STATE_STARTED] = "STARTED",
		[STATE_RESUMED] = "RESUMED",
		[STATE_PAUSING] = "PAUSING",
		[STATE_PAUSED] = "PAUSED",
		[STATE_STOPPING] = "STOPPING",
		[STATE_STOPPED] = "STOPPED",
		[STATE_FINISHING] = "FINISHING",
		[STATE_DESTROYING] = "DESTROYING",
		[STATE_DESTROYED] = "DESTROYED",
	};

	return state < ARRAY_SIZE(names) ? names[state] : "UNKNOWN";
}

struct activity *ams_find_activity(const struct ams *ams, u64 id)
{
	return hash_find(&ams->activities_by_id, id, struct activity, id_node);
}

/* Takes @intent.  The caller puts the record in a task. */
struct activity *activity_new(struct ams *ams, const struct activity_info *info,
			      struct baton_intent *intent)
{
	struct activity *activity = xzalloc(sizeof(*activity));

	activity->id = ++ams->last_activity_id;
	activity->info = info;
	activity->intent = intent;
	activity->request_code = -1;
	activity->have_state = true; /* there is nothing to lose yet */
	list_init(&activity->task_node);
	list_init(&activity->process_node);
	list_init(&activity->state_node);
	list_init(&activity->grants);
	list_init(&activity->visible_node);
	list_init(&activity->queue_node);
	list_init(&activity->no_history_node);
	timer_init(&activity->timer);
	ams->nr_system_dialogs += info->finish_on_close_system_dialogs;
	hash_add(&ams->activities_by_id, &activity->id_node, activity->id);
	return activity;
}

void activity_clear_queued(struct activity *activity)
{
	for (u32 i = 0; i < activity->results.count; i++)
		baton_intent_free(activity->results.items[i].data);
	for (u32 i = 0; i < activity->new_intents.count; i++)
		baton_intent_free(activity->new_intents.items[i]);
	free(activity->results.items);
	free(activity->new_intents.items);
	activity->results = (struct result_list){};
	activity->new_intents = (struct intent_list){};
	charge_resize(&activity->charge, activity->queued_bytes, 0);
	activity->queued_bytes = 0;
}

void activity_free(struct activity *activity)
{
	activity_clear_queued(activity);
	baton_bundle_free(activity->saved_state);
	baton_bundle_free(activity->persistent_state);
	baton_intent_free(activity->intent);
	if (activity->offer)
		baton_intent_free(activity->offer->intent);
	free(activity->offer);
	free(activity->held_pending);
	free(activity);
}

static bool state_is_leaving(enum activity_state state)
{
	return state == STATE_PAUSING || state == STATE_PAUSED || state == STATE_STOPPING;
}

void activity_set_state(struct ams *ams, struct activity *activity, enum activity_state state)
{
	if (activity->state == STATE_PAUSING)
		timer_cancel(&activity->timer);
	if (activity->process)
		activity->process->nr_leaving += state_is_leaving(state) -
						 state_is_leaving(activity->state);
	activity->state = state;
	ams->dirty = true;
	ams->adj_stale = true;

	list_del(&activity->state_node);
	if (state == STATE_RESUMED)
		list_add(&activity->state_node, &ams->all_resumed);
	else if (state == STATE_PAUSING)
		list_add_tail(&activity->state_node, &ams->pausing);
}

void activity_set_process(struct ams *ams, struct activity *activity, struct process *process)
{
	bool leaving = state_is_leaving(activity->state);

	if (activity->process)
		activity->process->nr_leaving -= leaving;
	list_del(&activity->process_node);
	activity->process = process;
	ams->adj_stale = true;
	if (!process)
		return;
	process->nr_leaving += leaving;
	process->kill_when_empty = false;
	list_add_tail(&activity->process_node, &process->activities);
}

static void state_take(struct baton_bundle **kept, struct baton_bundle **newer)
{
	if (!*newer)
		return;
	baton_bundle_free(*kept);
	*kept = *newer;
	*newer = NULL;
}

/* Takes the states that @call has, unless they are over the budget. */
bool activity_take_states(struct activity *activity, struct stopped_call *call)
{
	size_t from = state_size(activity->saved_state) + state_size(activity->persistent_state);
	size_t to = state_size(call->state ?: activity->saved_state) +
		    state_size(call->persistent_state ?: activity->persistent_state);

	if (!charge_resize(&activity->charge, from, to))
		return false;
	if (call->state) {
		activity->have_state = true;
		activity->launch_count = 0;
	}
	state_take(&activity->saved_state, &call->state);
	state_take(&activity->persistent_state, &call->persistent_state);
	return true;
}

void activity_drop_saved_state(struct activity *activity)
{
	charge_resize(&activity->charge, state_size(activity->saved_state), 0);
	baton_bundle_free(activity->saved_state);
	activity->saved_state = NULL;
	activity->have_state = false;
}

/* From here on no start finds @activity, and nothing waits for it to be seen. */
void activity_mark_finishing(struct ams *ams, struct activity *activity)
{
	if (activity->finishing)
		return;
	activity->finishing = true;
	task_pass_top_down(activity);
	hash_del(&ams->activities_by_class, &activity->class_node);
	list_del(&activity->no_history_node);
	ams->nr_system_dialogs -= activity->info->finish_on_close_system_dialogs;
	ams->dirty = true;
	log_task_change(ams, activity->task, TASK_CONTENT_CHANGED);
}

/* The package that started it, as the referrer names it; NULL for the system. */
const char *activity_launcher(const struct activity *activity)
{
	if (activity->launched_from)
		return activity->launched_from->name;
	return activity->launched_from_uid == AMS_SHELL_UID ? AMS_SHELL_PACKAGE : NULL;
}

/* What getLaunchedFromPackage() gives. */
const char *activity_known_launcher(const struct activity *activity)
{
	return activity->knows_launcher ? activity_launcher(activity) : NULL;
}
