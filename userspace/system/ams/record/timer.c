// SPDX-License-Identifier: MIT
#include "ams/record/timer.h"

#include "ams/record/model.h"

static const u32 delays_ms[NR_TIMER_KINDS] = {
	[TIMER_TOP_RESUMED] = 500, [TIMER_PAUSE] = 500,	     [TIMER_SWITCHES] = 500,
	[TIMER_PREVIOUS] = 60000,  [TIMER_TRANSITION] = 500, [TIMER_IDLE] = 10000,
	[TIMER_RESTART] = 5000,	   [TIMER_STOP] = 11000,     [TIMER_DESTROY] = 10000,
	[TIMER_ATTACH] = 10000,
};

/* Starts @timer afresh, whether or not it was running. */
void timer_start(struct ams *ams, struct timer *timer, enum timer_kind kind)
{
	u32 least = kind == TIMER_ATTACH ? ams->limits.attach_ms : 0;

	timer->deadline = ams->now + max(delays_ms[kind], least) * NSEC_PER_MSEC;
	list_move_tail(&timer->node, &ams->timers[kind]);
}

struct timer *timer_earliest(const struct ams *ams, enum timer_kind *its_kind)
{
	struct timer *earliest = NULL, *timer;

	for (int kind = 0; kind < NR_TIMER_KINDS; kind++) {
		timer = list_first(&ams->timers[kind], struct timer, node);
		if (timer && (!earliest || timer->deadline < earliest->deadline)) {
			earliest = timer;
			*its_kind = kind;
		}
	}
	return earliest;
}
