// SPDX-License-Identifier: MIT
/* What each time-out does. */
#include "ams/ams.h"

#include "ams/record/transition.h"
#include "ams/step/death.h"
#include "ams/step/entry.h"
#include "ams/step/finish.h"
#include "ams/step/stopping.h"
#include "ams/step/top.h"

static void top_resumed_expired(struct ams *ams, struct timer *timer)
{
	top_released(ams);
}

static void pause_expired(struct ams *ams, struct timer *timer)
{
	finish_pause(ams, container_of(timer, struct activity, timer));
}

static void transition_expired(struct ams *ams, struct timer *timer)
{
	transition_end(ams, "transit");
}

static void idle_expired(struct ams *ams, struct timer *timer)
{
	stopping_idle_timeout(ams);
}

static void restart_expired(struct ams *ams, struct timer *timer)
{
	ams->failed_restarts = 0;
}

static void switches_expired(struct ams *ams, struct timer *timer)
{
	ams_end_switch_delay(ams);
}

static void previous_expired(struct ams *ams, struct timer *timer)
{
	ams->previous_process = NULL;
	ams->adj_stale = true;
}

static void stop_expired(struct ams *ams, struct timer *timer)
{
	stopping_complete(ams, container_of(timer, struct activity, timer));
}

static void destroy_expired(struct ams *ams, struct timer *timer)
{
	activity_remove(ams, container_of(timer, struct activity, timer));
}

static void attach_expired(struct ams *ams, struct timer *timer)
{
	death_start_timeout(ams, container_of(timer, struct process, timer));
}

static void (*const expired[NR_TIMER_KINDS])(struct ams *ams, struct timer *timer) = {
	[TIMER_TOP_RESUMED] = top_resumed_expired, [TIMER_PAUSE] = pause_expired,
	[TIMER_TRANSITION] = transition_expired,   [TIMER_IDLE] = idle_expired,
	[TIMER_RESTART] = restart_expired,	   [TIMER_STOP] = stop_expired,
	[TIMER_DESTROY] = destroy_expired,	   [TIMER_ATTACH] = attach_expired,
	[TIMER_SWITCHES] = switches_expired,	   [TIMER_PREVIOUS] = previous_expired,
};

u64 ams_next_deadline(const struct ams *ams)
{
	enum timer_kind kind;
	const struct timer *timer = timer_earliest(ams, &kind);

	return timer ? timer->deadline : AMS_NEVER;
}

void ams_run_timers(struct ams *ams)
{
	enum timer_kind kind = 0;
	struct timer *timer;

	ams_enter(ams);
	while ((timer = timer_earliest(ams, &kind)) && timer->deadline <= ams->now) {
		timer_cancel(timer);
		expired[kind](ams, timer);
		ams->dirty = true;
		ams_leave(ams);
	}
}
