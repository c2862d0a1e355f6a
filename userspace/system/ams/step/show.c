// SPDX-License-Identifier: MIT
#include "ams/step/show.h"

#include "ams/record/stack.h"
#include "ams/step/client.h"
#include "ams/step/config.h"
#include "ams/step/lifecycle.h"
#include "ams/step/top.h"

/* Brings an activity that shows behind the top one far enough up to be seen. */
static void visibility_activate_one(struct ams *ams, struct activity *activity)
{
	const struct transaction_item start = { .kind = ITEM_START };

	if (!activity->process) {
		lifecycle_send_launch(ams, activity, false);
		return;
	}
	config_sync_activity(ams, activity);
	if (activity->state != STATE_STOPPING && activity->state != STATE_STOPPED)
		return;
	timer_cancel(&activity->timer);
	lifecycle_set_state(ams, activity, STATE_STARTED);
	client_transact(ams, activity, NULL, 0, &start);
	activity->drawn = true;
}

void visibility_activate(struct ams *ams)
{
	const struct activity *top = display_top(ams);
	struct activity *activity, *next;

	list_for_each_safe(activity, next, &ams->visible, visible_node) {
		if (activity == ams->resumed)
			config_sync_activity(ams, activity);
		else if (activity != top)
			visibility_activate_one(ams, activity);
		/* A launch that failed for good has changed the list. */
		if (activity->finishing)
			break;
	}
}
