// SPDX-License-Identifier: MIT
#include "ams/record/transition.h"

#include "ams/record/log.h"

static void stopping_arm(struct ams *ams)
{
	if (!timer_running(&ams->idle_timer))
		timer_start(ams, &ams->idle_timer, TIMER_IDLE);
}

void stopping_add(struct ams *ams, struct activity *activity, const char *reason)
{
	if (list_linked(&activity->queue_node))
		return;
	log_event(ams, WM_ADD_TO_STOPPING, LOG_USER, event_number(activity->id),
		  event_text(activity->info->short_component), event_text(reason));
	list_add(&activity->queue_node, &ams->stopping);
	ams->dirty = true;
}

void stopping_begin_transition(struct ams *ams)
{
	ams->transition_end = NULL;
	timer_cancel(&ams->transition_timer);
	/* Starts in quick succession must not put off the stops for ever. */
	if (list_empty(&ams->stopping))
		timer_cancel(&ams->idle_timer);
	stopping_arm(ams);
}

void stopping_end_transition(struct ams *ams, const char *reason)
{
	timer_cancel(&ams->transition_timer);
	ams->transition_end = reason;
	ams->dirty = true;
}
