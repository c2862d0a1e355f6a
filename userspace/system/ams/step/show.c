// SPDX-License-Identifier: MIT
#include "ams/step/show.h"

#include "ams/policy/front.h"
#include "ams/record/activity.h"
#include "ams/record/log.h"
#include "ams/record/process.h"
#include "ams/record/stack.h"
#include "ams/step/client.h"
#include "ams/step/config.h"
#include "ams/step/lifecycle.h"

static void show_started(struct ams *ams, struct activity *activity)
{
	const struct transaction_item start = { ITEM_START };
	const struct transaction_item pause = { ITEM_PAUSE, .pause.dont_report = true };
	bool stopped = activity->state == STATE_STOPPING || activity->state == STATE_STOPPED;
	/* The top of the small window goes as far as it can, unless that would pass a result by. */
	bool to_pause = task_mode(activity->task) == WINDOW_PINNED &&
			activity == task_top(activity->task) && !activity->results.count;

	if (!stopped && !(to_pause && activity->state == STATE_STARTED))
		return;
	timer_cancel(&activity->timer);
	activity_set_state(ams, activity, to_pause ? STATE_PAUSED : STATE_STARTED);
	if (to_pause && ams_has(ams, TRAIT_LONGER_EVENTS))
		log_pause(ams, activity, false, "make-active");
	client_transact(ams, activity, NULL, 0, to_pause ? &pause : &start);
	activity->drawn = true;
}

/* On 13, one that died behind another gets no new process for that alone. */
static bool show_waits(const struct ams *ams, const struct activity *activity)
{
	return !list_empty(&ams->pausing) ||
	       (activity->died_in_view && !ams_has(ams, TRAIT_DEAD_IN_VIEW_RESTARTS) &&
		activity != task_top(activity->task) && !process_find(ams, activity->info));
}

/* Leaves alone those in @front, unless they are resumed already. */
void show_visible(struct ams *ams, const struct front *front)
{
	struct activity *activity;

	list_for_each(activity, &ams->visible, visible_node) {
		if (activity->state == STATE_PAUSING ||
		    (activity->state != STATE_RESUMED && front_has(front, activity)))
			continue;
		if (activity->process) {
			config_sync_activity(ams, activity);
			show_started(ams, activity);
		} else if (!show_waits(ams, activity)) {
			lifecycle_send_launch(ams, activity, false);
		}
	}
}
