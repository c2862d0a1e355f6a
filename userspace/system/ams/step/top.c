// SPDX-License-Identifier: MIT
#include "ams/step/top.h"

#include "ams/record/activity.h"
#include "ams/step/client.h"

static int send_top_resumed(struct ams *ams, const struct activity *activity, bool on_top)
{
	struct transaction_item item = { .kind = ITEM_TOP_RESUMED, .top_resumed.on_top = on_top };

	return client_transact(ams, activity, &item, 1, NULL);
}

/*
 * The top position follows the resumed activity, but two never hold it at
 * once: the new one is told only when the old one has given it up.
 */
void lifecycle_update_top(struct ams *ams)
{
	struct activity *old = ams->top_resumed;

	if (old == ams->resumed)
		return;
	ams->top_resumed = ams->resumed;
	if (ams->top_loser)
		return;
	if (old && old->process && !send_top_resumed(ams, old, false)) {
		old->top_losses_owed++;
		ams->top_loser = old->id;
		timer_start(ams, &ams->top_resumed_timer, TIMER_TOP_RESUMED);
	} else if (ams->top_resumed) {
		send_top_resumed(ams, ams->top_resumed, true);
	}
}

void lifecycle_top_released(struct ams *ams)
{
	ams->top_loser = 0;
	timer_cancel(&ams->top_resumed_timer);
	if (ams->top_resumed)
		send_top_resumed(ams, ams->top_resumed, true);
}

void lifecycle_set_state(struct ams *ams, struct activity *activity, enum activity_state state)
{
	activity_set_state(ams, activity, state);
	lifecycle_update_top(ams);
}
