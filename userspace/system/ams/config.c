// SPDX-License-Identifier: MIT
/*
 * The display's configuration, and how activities come to know of a change.
 * Only those that are seen are told; the rest find out when they are next shown.
 */
#include "ams/internal.h"

#define DISPLAY_WIDTH_DP 411
#define DISPLAY_HEIGHT_DP 891

/* A translucent activity that asks for nothing leaves the choice to the one behind. */
static enum screen_orientation requested_orientation(const struct ams *ams)
{
	const struct activity *activity;

	list_for_each(activity, &ams->visible, visible_node) {
		const struct activity *asker = activity;

		while (asker && asker->info->orientation == ORIENTATION_BEHIND)
			asker = task_running_below(asker->task, asker);
		if (asker && asker->info->orientation != ORIENTATION_UNSPECIFIED)
			return asker->info->orientation;
	}
	return ORIENTATION_UNSPECIFIED;
}

/* The device stands upright, so that is what a sensor would say. */
static u32 choose_rotation(enum screen_orientation orientation, u32 user, u32 last)
{
	switch (orientation) {
	case ORIENTATION_PORTRAIT:
	case ORIENTATION_NOSENSOR:
	case ORIENTATION_SENSOR:
	case ORIENTATION_FULL_SENSOR:
	case ORIENTATION_SENSOR_PORTRAIT:
		return 0;
	case ORIENTATION_LANDSCAPE:
		return 1;
	case ORIENTATION_REVERSE_PORTRAIT:
		return 2;
	case ORIENTATION_REVERSE_LANDSCAPE:
		return 3;
	case ORIENTATION_SENSOR_LANDSCAPE:
		return last % 2 ? last : 1;
	case ORIENTATION_USER_LANDSCAPE:
		if (user % 2)
			return user;
		return last % 2 ? last : 1;
	case ORIENTATION_USER_PORTRAIT:
		if (!(user % 2))
			return user;
		return last % 2 ? 0 : last;
	case ORIENTATION_LOCKED:
		return last;
	default:
		return user;
	}
}

void config_update(struct ams *ams)
{
	struct configuration *config = &ams->config;

	if (!ams->sleeping)
		config->rotation = choose_rotation(requested_orientation(ams), ams->user_rotation,
						   config->rotation);
	config->width_dp = config->rotation % 2 ? DISPLAY_HEIGHT_DP : DISPLAY_WIDTH_DP;
	config->height_dp = config->rotation % 2 ? DISPLAY_WIDTH_DP : DISPLAY_HEIGHT_DP;
}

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
	activity_set_state(ams, activity, STATE_PAUSED);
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
