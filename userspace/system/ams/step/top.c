// SPDX-License-Identifier: MIT
#include "ams/step/top.h"

#include "ams/record/recent.h"
#include "ams/record/stack.h"
#include "ams/step/client.h"

static int top_send(struct ams *ams, const struct activity *activity, bool on_top)
{
	struct transaction_item item = { .kind = ITEM_TOP_RESUMED, .top_resumed.on_top = on_top };

	return client_transact(ams, activity, &item, 1, NULL);
}

void top_update(struct ams *ams)
{
	struct activity *old = ams->resumed, *top = focus_top(ams);

	ams->resumed = top && top->state == STATE_RESUMED ? top : NULL;
	if (old == ams->resumed)
		return;
	ams->adj_stale = true;
	if (ams->resumed && ams->resumed->idle)
		recents_add(ams, top->task);
	if (ams->top_loser)
		return;
	if (old && old->process && !top_send(ams, old, false)) {
		old->top_losses_owed++;
		ams->top_loser = old->id;
		timer_start(ams, &ams->top_resumed_timer, TIMER_TOP_RESUMED);
	} else if (ams->resumed) {
		top_send(ams, ams->resumed, true);
	}
}

void top_released(struct ams *ams)
{
	ams->top_loser = 0;
	timer_cancel(&ams->top_resumed_timer);
	if (ams->resumed)
		top_send(ams, ams->resumed, true);
}
