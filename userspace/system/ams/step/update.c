// SPDX-License-Identifier: MIT
#include "ams/step/update.h"

#include "ams/policy/front.h"
#include "ams/policy/geometry.h"
#include "ams/policy/visibility.h"
#include "ams/record/log.h"
#include "ams/record/process.h"
#include "ams/record/stack.h"
#include "ams/record/transition.h"
#include "ams/record/window.h"
#include "ams/step/finish.h"
#include "ams/step/kiosk.h"
#include "ams/step/lifecycle.h"
#include "ams/step/pause.h"
#include "ams/step/request.h"
#include "ams/step/show.h"
#include "ams/step/stopping.h"
#include "ams/step/top.h"

/* Restarts that never reach idle, before the next must wait for TIMER_RESTART. */
#define MAX_FAILED_RESTARTS 5

static bool needs_restart(const struct ams *ams)
{
	const struct task *locked = ams->locked_task;

	if (ams->shutting_down)
		return false;
	if (locked)
		return !task_top(locked) && !kiosk_is_vacant(ams) &&
		       display_focus(ams, locked->root->display) == locked;
	return ams->home && !display_top(ams, &ams->main_display);
}

/* The display is never left empty: home comes back, or the locked task's activity. */
static void update_restart(struct ams *ams)
{
	if (!needs_restart(ams) || timer_running(&ams->restart_timer))
		return;
	if (++ams->failed_restarts > MAX_FAILED_RESTARTS)
		timer_start(ams, &ams->restart_timer, TIMER_RESTART);
	else if (ams->locked_task)
		kiosk_refill(ams);
	else
		request_start_home(ams);
}

static void update_places(struct ams *ams)
{
	struct activity *top;
	struct display *display;

	list_for_each(display, &ams->displays, node)
		split_end_if_half_empty(ams, display);
	update_restart(ams);
	if (ams->focused_display->id && !display_focus(ams, ams->focused_display))
		ams->focused_display = &ams->main_display;
	top = ams->sleeping && !ams->shutting_down ? focus_top(ams) : NULL;
	if (top && top->info->turn_screen_on && (top->may_wake || front_needs_resume(ams, top)) &&
	    !lock_screen_hides(ams, top)) {
		log_why_of(ams, top, (struct why){ WHY_WOKE, CAUSE_TURN_SCREEN_ON });
		top->may_wake = false;
		ams->sleeping = false;
	}
}

/* The one thing that need not wait for a pause. */
static void update_spawn(struct ams *ams, const struct front *front, bool early)
{
	static const char *const types[2][2] = { { "top-activity", "activity" },
						 { "next-top-activity", "next-activity" } };

	for (u32 i = 0; i < front->count; i++) {
		const struct activity *activity = front->items[i];

		if (!activity->process && front_needs_resume(ams, activity))
			process_ensure(ams, activity->info, types[early][i > 0]);
	}
}

/* Asleep, nothing is finished for being stopped; it goes when another covers it. */
static void finish_no_history(struct ams *ams, const struct activity *next)
{
	struct activity *activity, *following;

	list_for_each_safe(activity, following, &ams->no_history, no_history_node) {
		if (activity != next)
			finish_no_history_activity(ams, activity, "resume-no-history");
	}
}

/* The one with the focus goes last, and so ends up first in recents. */
static void update_resume(struct ams *ams, const struct front *front)
{
	for (u32 i = front->count; i--;) {
		struct activity *activity = front->items[i];

		if (activity->finishing || !front_needs_resume(ams, activity))
			continue;
		if (activity_sleeps(ams, activity) && !activity->info->translucent)
			finish_no_history(ams, activity);
		lifecycle_send_resume(ams, activity);
	}
}

static bool all_idle(const struct ams *ams)
{
	const struct activity *activity;

	list_for_each(activity, &ams->all_resumed, state_node) {
		if (!activity->idle)
			break;
	}
	return !activity;
}

void display_update(struct ams *ams)
{
	struct front front;

	update_places(ams);
	pause_covered(ams, &front);
	top_update(ams);
	update_spawn(ams, &front, !list_empty(&ams->pausing));
	if (!list_empty(&ams->pausing))
		return;

	/* With nothing to show there is no transition, so the stops need not wait for one. */
	if (list_empty(&ams->all_resumed) && front_is_resumed(ams, &front))
		stopping_run(ams, "idle");
	visibility_mark(ams);
	geometry_turn(ams);
	show_visible(ams, &front);
	update_resume(ams, &front);

	if (list_empty(&ams->all_resumed) || !front_is_resumed(ams, &front))
		return;
	if (all_idle(ams)) {
		timer_cancel(&ams->idle_timer);
		transition_end(ams, "idle");
	}
	if (ams->transition_end)
		stopping_run(ams, ams->transition_end);
}
