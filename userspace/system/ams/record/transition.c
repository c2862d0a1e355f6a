// SPDX-License-Identifier: MIT
#include "ams/record/transition.h"

#include "ams/record/log.h"

void transition_queue_stop(struct ams *ams, struct activity *activity, const char *reason)
{
	if (list_linked(&activity->queue_node))
		return;
	log_event(ams, WM_ADD_TO_STOPPING, LOG_USER, event_number(activity->id),
		  event_text(activity->info->short_component), event_text(reason));
	if (ams_has(ams, TRAIT_STOPS_OLDEST_FIRST))
		list_add_tail(&activity->queue_node, &ams->stopping);
	else
		list_add(&activity->queue_node, &ams->stopping);
	ams->dirty = true;
}

void transition_begin(struct ams *ams)
{
	ams->transition_end = NULL;
	timer_cancel(&ams->transition_timer);
	/* Starts in quick succession must not put off the stops for ever. */
	if (list_empty(&ams->stopping) || !timer_running(&ams->idle_timer))
		timer_start(ams, &ams->idle_timer, TIMER_IDLE);
}

void transition_end(struct ams *ams, const char *reason)
{
	timer_cancel(&ams->transition_timer);
	ams->transition_end = reason;
}
