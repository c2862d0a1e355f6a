// SPDX-License-Identifier: MIT
#include "check/stage.h"

/* Of an intent's flags, those that are looked at again after its start. */
#define LASTING_FLAGS                                                                 \
	(BATON_FLAG_NEW_DOCUMENT | BATON_FLAG_MULTIPLE_TASK | BATON_FLAG_NO_HISTORY | \
	 BATON_FLAG_EXCLUDE_FROM_RECENTS | BATON_FLAG_TASK_ON_HOME | BATON_FLAG_RETAIN_IN_RECENTS)

static bool run(struct stage *stage, struct request request)
{
	request.flags = STEP_SETTLE | STEP_WHY_DATA | stage->flags;
	sim_play(stage->sim, &request, &stage->step);
	stage->work++;
	return !stage->step.status;
}

static int play_from(struct stage *stage, struct error *err)
{
	const struct scenario *from = stage->app->from;

	for (u32 i = 0; from && i < from->nr_commands; i++) {
		const struct scenario_command *command = &from->commands[i];

		if (app_skips_command(stage->app, command) || command->names_releases ||
		    run(stage, command->request) != command_may_fail(command))
			continue;
		return error_set(err, -EINVAL, "%s:%u: %s: %.*s", from->name, command->line,
				 command->text,
				 stage->step.status ? (int)strcspn(stage->step.errors, "\n") : -1,
				 stage->step.status ? stage->step.errors : "an error was expected");
	}
	if (from && registry_find(sim_system(stage->sim)->registry, stage->app->package->name) !=
			    stage->app->package)
		return error_set(err, -EINVAL, "%s: it uninstalls the app", from->name);
	return 0;
}

int stage_reset(struct stage *stage, struct error *err)
{
	const struct app *app = stage->app;
	struct system *system;
	int ret;

	sim_free(stage->sim);
	stage->sim = sim_new();
	stage->work++;
	system = sim_system(stage->sim);
	stage->ams = system->ams;
	run(stage, release_request(stage->release));
	ret = system_install(system, app->package, err);
	if (!ret)
		ret = system_install(system, app->caller, err);
	for (u32 i = 0; !ret && i < app->nr_rules; i++)
		run(stage, app->rules[i]->request);
	return ret ? ret : play_from(stage, err);
}

void stage_release(struct stage *stage)
{
	sim_free(stage->sim);
	step_release(&stage->step);
}

static const struct activity_info *resumed_info(const struct stage *stage)
{
	return stage->ams->resumed ? stage->ams->resumed->info : NULL;
}

struct screen *stage_resumed(const struct stage *stage)
{
	return app_screen(stage->app, resumed_info(stage));
}

static bool play(struct stage *stage, const struct move *move)
{
	const struct activity *top = stage->ams->resumed;
	const struct activity *root = top ? task_root(top->task) : NULL;
	bool ok;

	stage->before = (struct front){};
	if (root)
		stage->before = (struct front){ top->info, root->info, root->launched_from,
						top->task->id };
	ok = run(stage, move->request);
	if (stage->played)
		stage->played(stage, move);
	return ok;
}

static bool go_home(struct stage *stage)
{
	return resumed_info(stage) == stage->ams->home || play(stage, stage->app->home);
}

/* That fails if one of the app's activities covers it in its own task. */
static bool go_to_caller(struct stage *stage)
{
	const struct activity_info *caller = stage->app->caller->activities;

	return resumed_info(stage) == caller ||
	       (go_home(stage) && play(stage, stage->app->tap_caller) &&
		resumed_info(stage) == caller);
}

bool stage_play(struct stage *stage, const struct move *move)
{
	switch (move->kind) {
	case MOVE_TAP:
	case MOVE_RECENT:
	case MOVE_KILL:
		return go_home(stage) && play(stage, move);
	case MOVE_RESTORE:
		return go_home(stage) && play(stage, stage->app->kill) && play(stage, move);
	case MOVE_OPEN:
		return go_to_caller(stage) && play(stage, move);
	default:
		return (!move->first || play(stage, move->first)) && play(stage, move);
	}
}

void stage_replay(struct stage *stage, const struct path *path)
{
	struct error err;

	/* All of this has worked before, and the simulator repeats itself. */
	stage_reset(stage, &err);
	for (u32 i = 0; i < path->count; i++)
		stage_play(stage, path->moves[i]);
}

static u64 mix(u64 hash, u64 value)
{
	return hash_bytes(hash, &value, sizeof(value));
}

static u64 mix_info(u64 hash, const struct activity_info *info)
{
	return mix(hash, info ? info->by_name.hash + info->package->uid : 0);
}

static u64 mix_intent(u64 hash, const struct baton_intent *intent)
{
	hash = hash_string(hash_string(hash_string(hash, intent->action), intent->data),
			   intent->type);
	return mix(mix(hash, intent->nr_categories), intent->flags & LASTING_FLAGS);
}

static u64 mix_activity(u64 hash, const struct activity *activity)
{
	hash = mix_intent(mix_info(hash, activity->info), activity->intent);
	hash = mix_info(hash, activity->result_to ? activity->result_to_info : NULL);
	hash = mix(hash, activity->launched_from ? activity->launched_from->uid : 0);
	return mix(hash,
		   activity->results.count << 2 | activity->finishing << 1 | !activity->process);
}

static u64 mix_task(u64 hash, const struct task *task)
{
	const struct activity *activity;

	hash = mix_intent(mix_info(hash, task->info), task->intent);
	hash = mix(hash_string(hash, task->affinity), task->root_was_reset);
	list_for_each(activity, &task->activities, task_node)
		hash = mix_activity(hash, activity);
	return hash;
}

u64 stage_hash(const struct stage *stage)
{
	const struct ams *ams = stage->ams;
	u64 hash = mix(HASH_SEED, ams->user_rotation);
	const struct task *task;

	for_each_task(task, ams)
		hash = mix(mix_task(hash, task), list_linked(&task->recents_node));
	list_for_each(task, &ams->recents, recents_node)
		if (!task->root)
			hash = mix_task(~hash, task);
	return hash;
}
