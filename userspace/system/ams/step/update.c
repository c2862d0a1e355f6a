// SPDX-License-Identifier: MIT
#include "ams/step/update.h"

#include "ams/policy/rotation.h"
#include "ams/policy/visibility.h"
#include "ams/record/process.h"
#include "ams/record/stack.h"
#include "ams/step/finish.h"
#include "ams/step/lifecycle.h"
#include "ams/step/request.h"
#include "ams/step/show.h"
#include "ams/step/start.h"
#include "ams/step/stopping.h"

/* Restarts that never reach idle, before the next must wait for TIMER_RESTART. */
#define MAX_FAILED_RESTARTS 5

/* The display is never left empty: home comes back, or the locked task's activity. */
static void display_restart(struct ams *ams)
{
	if ((!ams->home && !ams->locked_task) || timer_running(&ams->restart_timer))
		return;
	if (++ams->failed_restarts > MAX_FAILED_RESTARTS)
		timer_start(ams, &ams->restart_timer, TIMER_RESTART);
	else if (ams->locked_task)
		start_task_again(ams, ams->locked_task);
	else
		request_start_home(ams);
}

/* Asleep, an activity that comes to the top is still resumed once, and paused at once. */
static bool display_wants_resumed(const struct ams *ams, const struct activity *top)
{
	return top && (!ams->sleeping || top->task->last_paused != top->id);
}

static void display_pause(struct ams *ams, const struct activity *top)
{
	if (top == ams->resumed)
		lifecycle_send_pause(ams, NULL, "sleep");
	else if (top && top->task == ams->resumed->task)
		lifecycle_send_pause(ams, top, "resumeTopActivity");
	else
		lifecycle_send_pause(ams, top, "pauseBackTasks");
	if (!timer_running(&ams->pause_timer))
		lifecycle_complete_pause(ams);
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

void display_update(struct ams *ams)
{
	struct activity *top = display_top(ams);
	bool resume;

	if (!top) {
		display_restart(ams);
		top = display_top(ams);
	}
	if (ams->resumed && (ams->resumed != top || ams->sleeping))
		display_pause(ams, top);

	resume = top != ams->resumed && display_wants_resumed(ams, top);
	if (ams->pausing) {
		/* The one thing that need not wait for the pause. */
		if (resume && !top->process)
			process_ensure(ams, top->info, "next-top-activity");
		return;
	}

	/* Asleep, no transition is shown, so the stops need not wait for one. */
	if (ams->sleeping && !resume)
		stopping_run(ams, "idle");
	visibility_mark(ams);
	config_update(ams);
	if (resume && ams->sleeping && !top->info->translucent)
		finish_no_history(ams, top);
	if (resume)
		lifecycle_send_resume(ams, top);
	visibility_activate(ams);
	if (ams->resumed && ams->transition_end)
		stopping_run(ams, ams->transition_end);
}
