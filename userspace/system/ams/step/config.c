// SPDX-License-Identifier: MIT
#include "ams/step/config.h"

#include <stdio.h>

#include "ams/policy/geometry.h"
#include "ams/record/activity.h"
#include "ams/record/log.h"
#include "ams/record/stack.h"
#include "ams/step/client.h"

static bool config_equal(const struct configuration *a, const struct configuration *b)
{
	return a->width_dp == b->width_dp && a->height_dp == b->height_dp &&
	       a->rotation == b->rotation && a->night == b->night && a->density == b->density &&
	       a->font_scale == b->font_scale && a->mode == b->mode && a->display == b->display &&
	       a->serial == b->serial;
}

void config_sync_process(struct ams *ams, struct process *process)
{
	struct configuration_item message = { ams->main_display.config };

	if (config_equal(&process->config, &message.config))
		return;
	message.other_changes = geometry_other_changes(ams, &process->config);
	process->config = message.config;
	client_send(ams, process, CALL_CONFIGURATION, &message);
}

/* For an activity that is about to be told a configuration. */
void config_explain_orientation(struct ams *ams, const struct activity *activity)
{
	const struct display *display = activity_display(activity);
	struct why why = { WHY_NOT_TURNED, CAUSE_LARGE_SCREEN,
			   .trait = TRAIT_LARGE_SCREEN_DOES_NOT_TURN };

	if (!ams_has(ams, why.trait) || !orientation_conflicts(activity->info, &display->config) ||
	    !display_is_large(display))
		return;
	if (limits_are_ignored(ams, display, activity->info))
		why.trait = TRAIT_LARGE_SCREEN_IGNORES_LIMITS;
	log_why_of(ams, activity, why);
}

static void log_relaunch(struct ams *ams, const struct activity *activity, u32 changes,
			 u32 unhandled)
{
	u32 tag = activity->state == STATE_RESUMED ? WM_RELAUNCH_RESUME_ACTIVITY :
						     WM_RELAUNCH_ACTIVITY;
	char mask[9];

	snprintf(mask, sizeof(mask), "%x", changes);
	log_activity(ams, tag, activity, ams_has(ams, TRAIT_LONGER_EVENTS) ? mask : NULL);
	log_why_of(ams, activity,
		   (struct why){ WHY_RELAUNCHED, CAUSE_CONFIG_CHANGES, .decider = activity->info,
				 .flags = unhandled });
}

static void config_relaunch(struct ams *ams, struct activity *activity, u32 changes, u32 unhandled)
{
	struct transaction_item relaunch = {
		.kind = ITEM_RELAUNCH,
		.relaunch = { .config = activity->config, .changes = changes },
	};
	struct transaction_item final = { .kind = ITEM_PAUSE, .pause.dont_report = true };
	bool resume = activity->state == STATE_RESUMED;

	log_relaunch(ams, activity, changes, unhandled);
	activity->resized = unhandled & (CONFIG_ORIENTATION | CONFIG_SCREEN_SIZE |
					 CONFIG_SMALLEST_SCREEN_SIZE | CONFIG_SCREEN_LAYOUT);
	if (resume) {
		relaunch.relaunch.results = activity->results;
		relaunch.relaunch.new_intents = activity->new_intents;
		final = (struct transaction_item){ .kind = ITEM_RESUME };
	}
	client_transact(ams, activity, &relaunch, 1, &final);
	if (resume) {
		activity_clear_queued(activity);
		return;
	}
	timer_cancel(&activity->timer);
	activity_set_state(ams, activity, STATE_PAUSED);
	activity->drawn = activity->visible;
}

/* Gives true if that took a relaunch, which ends resumed for a resumed activity, and else paused. */
bool config_sync_activity(struct ams *ams, struct activity *activity)
{
	struct configuration_item message;
	u32 changes, unhandled;

	geometry_configure(ams, activity, &message.config);
	if (config_equal(&activity->config, &message.config))
		return false;
	message.other_changes = geometry_other_changes(ams, &activity->config);
	changes = configuration_diff(&activity->config, &message.config) | message.other_changes;
	unhandled = changes & ~activity->info->config_changes;
	activity->config = message.config;
	config_sync_process(ams, activity->process);
	config_explain_orientation(ams, activity);
	if (unhandled)
		config_relaunch(ams, activity, changes, unhandled);
	else
		client_transact(ams, activity,
				&(struct transaction_item){ ITEM_CONFIGURATION,
							    .configuration = message },
				1, NULL);
	return unhandled;
}
