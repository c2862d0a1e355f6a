// SPDX-License-Identifier: MIT
/* Takes the next step from what the apps were told towards what should be on the display. */
#include "ams/internal.h"

/* Restarts that never reach idle, before the next must wait for TIMER_RESTART. */
#define MAX_FAILED_RESTARTS 5

struct activity *display_top(const struct ams *ams)
{
	struct activity *top = NULL;
	const struct task *task;

	list_for_each(task, &ams->tasks, display_node) {
		top = task_top(task);
		if (top || task == ams->locked_task)
			break;
	}
	return top;
}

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
	if (resume)
		lifecycle_send_resume(ams, top);
	visibility_activate(ams);
	if (ams->resumed && ams->transition_end)
		stopping_run(ams, ams->transition_end);
}
