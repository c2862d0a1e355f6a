/* SPDX-License-Identifier: MIT */
/*
 * The model's time-outs.  All timers of one kind have the same delay, so a
 * plain queue for each kind is always in order, and every operation takes
 * constant time.  timeouts.c says what each expiry does.
 */
#ifndef AMS_RECORD_TIMER_H
#define AMS_RECORD_TIMER_H

#include "base/list.h"

enum timer_kind {
	/* in struct ams */
	TIMER_TOP_RESUMED,
	TIMER_TRANSITION,
	TIMER_IDLE,
	TIMER_RESTART,
	TIMER_SWITCHES,
	TIMER_PREVIOUS,
	/* in struct activity */
	TIMER_PAUSE,
	TIMER_STOP,
	TIMER_DESTROY,
	/* in struct process */
	TIMER_ATTACH,
	NR_TIMER_KINDS
};

struct ams;

struct timer {
	struct list node;
	u64 deadline;
};

static inline void timer_init(struct timer *timer)
{
	list_init(&timer->node);
}

static inline void timer_cancel(struct timer *timer)
{
	list_del(&timer->node);
}

static inline bool timer_running(const struct timer *timer)
{
	return list_linked(&timer->node);
}

void timer_start(struct ams *ams, struct timer *timer, enum timer_kind kind);
struct timer *timer_earliest(const struct ams *ams, enum timer_kind *its_kind);

#endif
