// SPDX-License-Identifier: MIT
#include "ams/step/config.h"

#include "ams/record/activity.h"
#include "ams/record/log.h"
#include "ams/step/client.h"
#include "ams/step/top.h"

static bool config_is_current(const struct ams *ams, const struct configuration *config)
{
	return config->rotation == ams->config.rotation && config->night == ams->config.night;
}

void config_sync_process(struct ams *ams, struct process *process)
{
	const struct configuration_item message = { ams->config };

	if (config_is_current(ams, &process->config))
		return;
	process->config = ams->config;
	client_send(ams, process, CALL_CONFIGURATION, &message);
}

static void config_relaunch(struct ams *ams, struct activity *activity, u32 changes)
{
	struct transaction_item relaunch = {
		.kind = ITEM_RELAUNCH,
		.relaunch = { .config = ams->config, .changes = changes },
	};
	struct transaction_item final = { .kind = ITEM_PAUSE, .pause.dont_report = true };
	u32 unhandled = changes & ~activity->info->config_changes;
	bool resume = activity == ams->resumed;

	log_activity(ams, resume ? WM_RELAUNCH_RESUME_ACTIVITY : WM_RELAUNCH_ACTIVITY, activity,
		     NULL);
	log_why(ams, &(struct why){ .effect = WHY_RELAUNCHED,
				    .cause = CAUSE_CONFIG_CHANGES,
				    .subject = activity->info,
				    .decider = activity->info,
				    .flags = unhandled,
				    .task_id = activity->task->id });
	activity->resized = unhandled & (CONFIG_ORIENTATION | CONFIG_SCREEN_SIZE);
	if (resume) {
		relaunch.relaunch.results = activity->results;
		relaunch.relaunch.new_intents = activity->new_intents;
		final = (struct transaction_item){ .kind = ITEM_RESUME };
	}
	client_transact(ams, activity, &relaunch, 1, &final);
	if (resume) {
		deliver_clear_queued(activity);
		return;
	}
	timer_cancel(&activity->timer);
	lifecycle_set_state(ams, activity, STATE_PAUSED);
	activity->drawn = true;
}

/* Gives true if that took a relaunch, which ends resumed for the resumed activity. */
bool config_sync_activity(struct ams *ams, struct activity *activity)
{
	struct transaction_item item = { .kind = ITEM_CONFIGURATION,
					 .configuration = { ams->config } };
	u32 changes;

	if (config_is_current(ams, &activity->config))
		return false;
	changes = configuration_diff(&activity->config, &ams->config);
	activity->config = ams->config;
	config_sync_process(ams, activity->process);
	if (changes & ~activity->info->config_changes) {
		config_relaunch(ams, activity, changes);
		return true;
	}
	client_transact(ams, activity, &item, 1, NULL);
	return false;
}
