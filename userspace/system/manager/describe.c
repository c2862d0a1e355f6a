// SPDX-License-Identifier: MIT
/* How things stand at the end of a step. */
#include "ams/record/budget.h"
#include "manager/core.h"

/* Each step tells of all pending intents, so a larger one goes without its extras. */
#define MAX_FULL_INTENT 4096

static const char *orientation_name(const struct configuration *config)
{
	if (!config->width_dp)
		return NULL;
	return config->width_dp > config->height_dp ? "landscape" : "portrait";
}

static void describe_task(const struct task *task, struct step_task *to, struct arena *arena)
{
	const struct activity *activity;

	*to = (struct step_task){
		.id = task->id,
		.home = task->home,
		.affinity = arena_strdup(arena, task->affinity),
		.activities = arena_alloc(arena, task->nr_activities * sizeof(*to->activities)),
		.display = task->root->display->id,
		.mode = window_mode_name(task_mode(task)),
	};
	list_for_each(activity, &task->activities, task_node) {
		to->activities[to->nr_activities++] = (struct step_activity){
			.activity = arena_strdup(arena, activity->info->short_component),
			.instance = activity->id,
			.state = activity_state_name(activity->state),
			.pid = activity->process ? activity->process->pid : 0,
			.finishing = activity->finishing,
			.orientation = orientation_name(&activity->config),
			.caller = arena_strdup(arena, activity_known_launcher(activity)),
		};
	}
}

void system_describe_tasks(const struct system *system, struct step *step)
{
	const struct activity *resumed = system->ams->resumed;
	struct arena *arena = &step->arena;
	const struct task *task;

	for_each_task(task, system->ams)
		describe_task(task, arena_push(arena, step->tasks, step->nr_tasks), arena);
	if (resumed) {
		step->resumed = arena_strdup(arena, resumed->info->short_component);
		step->resumed_instance = resumed->id;
	}
}

static void describe_name(const struct ams *ams, const struct pending_name *name, struct step *step)
{
	const struct pending *pending = ams_find_pending(ams, name->pending);
	struct arena *arena = &step->arena;
	struct step_pending *to = arena_push(arena, step->pending, step->nr_pending);
	const struct baton_intent *last;
	struct strbuf text = {};

	*to = (struct step_pending){ .name = arena_strdup(arena, name->name) };
	if (name->pending)
		to->id = name->pending - FIRST_PENDING_ID;
	if (!pending)
		return;
	last = intents_last(&pending->intents);
	if (intent_size(last) <= MAX_FULL_INTENT)
		intent_print_full(&text, last);
	else
		intent_print_safe(&text, last);
	to->creator = arena_strdup(arena, pending->creator);
	to->intent = arena_strdup(arena, strbuf_str(&text));
	strbuf_release(&text);
}

static void add_grant(struct step *step, const char *package, const char *uri, u32 modes)
{
	struct arena *arena = &step->arena;

	*arena_push(arena, step->grants, step->nr_grants) = (struct step_access){
		arena_strdup(arena, package), arena_strdup(arena, uri), grant_modes_name(modes)
	};
}

static void describe_grants(const struct system *system, struct step *step)
{
	const struct setting *taken;
	const struct grant *grant;

	list_for_each(grant, &system->ams->grants, node)
		add_grant(step, grant->holder->name, grant->uri, grant->flags);
	list_for_each(taken, &registry_settings(system->registry)->all, node) {
		if (taken->kind == SETTING_TAKEN_URI)
			add_grant(step, taken->package, taken->key,
				  taken->value | taken->value >> TAKEN_PREFIX_SHIFT);
	}
}

void describe_held(const struct system *system, struct step *step)
{
	const struct notification *notification;
	struct arena *arena = &step->arena;
	const struct ams *ams = system->ams;
	const struct task *task;

	list_for_each(task, &ams->recents, recents_node) {
		if (!task->home && recents_shows(ams, task))
			*arena_push(arena, step->recents, step->nr_recents) =
				arena_strdup(arena, task->info->short_component);
	}
	for (u32 i = 0; i < system->director.nr_names; i++)
		describe_name(ams, &system->director.names[i], step);
	list_for_each(notification, &ams->notifications, node) {
		*arena_push(arena, step->notifications, step->nr_notifications) =
			(struct step_notification){ arena_strdup(arena,
								 notification->package->name),
						    arena_strdup(arena, notification->name),
						    arena_strdup(arena, notification->title) };
	}
	describe_grants(system, step);
}

void describe_probe(const struct system *system, const struct step_access *probe, struct step *step)
{
	const struct package *package = registry_find(system->registry, probe->package);
	struct arena *arena = &step->arena;

	*arena_push(arena, step->probes, step->nr_probes) = (struct step_access){
		arena_strdup(arena, probe->package), arena_strdup(arena, probe->uri),
		package ? grant_modes_name(access_modes(system->ams, package, probe->uri, 0)) : NULL
	};
}
