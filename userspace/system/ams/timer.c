// SPDX-License-Identifier: MIT
#include "ams/internal.h"

static void top_resumed_expired(struct ams *ams, struct timer *timer)
{
	(void)timer;
	lifecycle_top_released(ams);
}

static void pause_expired(struct ams *ams, struct timer *timer)
{
	(void)timer;
	lifecycle_complete_pause(ams);
}

static void transition_expired(struct ams *ams, struct timer *timer)
{
	(void)timer;
	stopping_end_transition(ams, "transit");
}

static void idle_expired(struct ams *ams, struct timer *timer)
{
	(void)timer;
	stopping_idle_timeout(ams);
}

static void restart_expired(struct ams *ams, struct timer *timer)
{
	(void)timer;
	ams->failed_restarts = 0;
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

static const struct {
	u32 delay_ms;
	void (*expired)(struct ams *ams, struct timer *timer);
} timer_kinds[NR_TIMER_KINDS] = {
	[TIMER_TOP_RESUMED] = { 500, top_resumed_expired },
	[TIMER_PAUSE] = { 500, pause_expired },
	[TIMER_TRANSITION] = { 500, transition_expired },
	[TIMER_IDLE] = { 10000, idle_expired },
	[TIMER_RESTART] = { 5000, restart_expired },
	[TIMER_STOP] = { 11000, stop_expired },
	[TIMER_DESTROY] = { 10000, destroy_expired },
	[TIMER_ATTACH] = { 10000, attach_expired },
};

void timer_start(struct ams *ams, struct timer *timer, enum timer_kind kind)
{
	timer->deadline = ams->now + timer_kinds[kind].delay_ms * NSEC_PER_MSEC;
	list_move_tail(&timer->node, &ams->timers[kind]);
}

static struct timer *timer_earliest(const struct ams *ams, enum timer_kind *its_kind)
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
		timer_kinds[kind].expired(ams, timer);
		ams->dirty = true;
		ams_leave(ams);
	}
}
