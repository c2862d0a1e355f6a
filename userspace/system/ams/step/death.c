// SPDX-License-Identifier: MIT
#include "ams/step/death.h"

#include "ams/policy/adj.h"
#include "ams/policy/front.h"
#include "ams/policy/veto.h"
#include "ams/record/activity.h"
#include "ams/record/log.h"
#include "ams/record/process.h"
#include "ams/record/stack.h"
#include "ams/step/finish.h"
#include "ams/step/kiosk.h"
#include "ams/step/lifecycle.h"

#define RECENT_LAUNCH (60 * NSEC_PER_SEC)

/* Launches without saving state in between, after which an activity is given up. */
#define MAX_HIDDEN_LAUNCHES 2
#define MAX_VISIBLE_LAUNCHES 5

static bool activity_survives(const struct ams *ams, const struct activity *activity)
{
	u32 limit = activity->visible ? MAX_VISIBLE_LAUNCHES : MAX_HIDDEN_LAUNCHES;

	if (activity->finishing)
		return false;
	if (activity->resized && activity->launch_count <= MAX_HIDDEN_LAUNCHES)
		return true;
	if (!activity->have_state && !activity->info->state_not_needed &&
	    !(activity->persistent_state && ams->locked_task && lock_covers(ams, activity->task)))
		return false;
	return activity->launch_count <= limit ||
	       ams->now - activity->last_launch_time >= RECENT_LAUNCH;
}

static void death_remove(struct ams *ams, struct activity *activity, const char *reason,
			 enum why_cause cause)
{
	if (!activity->finishing) {
		finish_explain(ams, activity, (struct why){ .cause = cause });
		log_activity(ams, WM_FINISH_ACTIVITY, activity, reason);
	}
	activity_remove(ams, activity);
}

/* A launch gets one more try, in a new process. */
static void lifecycle_launch_failed(struct ams *ams, struct activity *activity)
{
	if (activity->launch_failed)
		finish_because(ams, activity, "2nd-crash",
			       (struct why){ .cause = CAUSE_LAUNCH_FAILED });
	activity->launch_failed = true;
}

/* Those that waited for a process that never attached have failed to launch. */
static void death_fail_launches(struct ams *ams, const struct process *process)
{
	struct activity **waiting = NULL, *activity;
	struct front front;
	u32 count = 0;

	/* Finishing one changes which are visible. */
	front_find(ams, &front);
	for (u32 i = 0; i < front.count; i++) {
		if (!front.items[i]->visible)
			*array_push(waiting, count) = front.items[i];
	}
	list_for_each(activity, &ams->visible, visible_node)
		*array_push(waiting, count) = activity;
	for (u32 i = 0; i < count; i++) {
		if (process_hosts(process, waiting[i]->info))
			lifecycle_launch_failed(ams, waiting[i]);
	}
	free(waiting);
}

/* Any @cause but CAUSE_PROCESS_DIED means that no activity is to come back. */
static void death_clean_up(struct ams *ams, struct process *process, enum why_cause cause)
{
	bool on_purpose = cause != CAUSE_PROCESS_DIED;
	struct activity *activity = ams_find_activity(ams, process->failed_launch);

	if (activity)
		lifecycle_launch_failed(ams, activity);
	process_unlink(ams, process);
	if (!process->peer && !on_purpose)
		death_fail_launches(ams, process);
	while ((activity = list_last(&process->activities, struct activity, process_node))) {
		if (!on_purpose && activity_survives(ams, activity))
			activity_forget_instance(ams, activity);
		else
			death_remove(ams, activity, "proc died without state saved", cause);
	}
}

static void death_log_kill(struct ams *ams, const struct process *process, const char *reason)
{
	log_event(ams, AM_KILL, LOG_USER, event_number(process->pid), event_text(process->name),
		  event_number(process->adj), event_text(reason));
}

static void death_log_death(struct ams *ams, const struct process *process)
{
	log_event(ams, AM_PROC_DIED, LOG_USER, event_number(process->pid),
		  event_text(process->name), event_number(process->adj),
		  event_number(adj_process_state(process)));
}

static void death_tell_host(struct ams *ams, const struct process *process,
			    const struct ending *ending)
{
	if (ams->host->ended)
		ams->host->ended(ams->ctx, process, ending);
}

static void death_deal(struct ams *ams, struct process *process, enum exit_reason reason,
		       const char *text)
{
	death_log_kill(ams, process, text);
	ams->host->kill(ams->ctx, process);
	death_tell_host(ams, process, &(struct ending){ reason, 0, text });
}

void death_kill(struct ams *ams, struct process *process, enum exit_reason reason, const char *text)
{
	const struct activity *root = kiosk_before_death(ams, process->package);

	death_deal(ams, process, reason, text);
	death_log_death(ams, process);
	death_clean_up(ams, process, CAUSE_PROCESS_DIED);
	kiosk_after_death(ams, root, false);
}

void death_start_timeout(struct ams *ams, struct process *process)
{
	log_event(ams, AM_PROCESS_START_TIMEOUT, LOG_USER, event_number(process->pid),
		  event_number(process->package->uid), event_text(process->name));
	death_kill(ams, process, EXIT_INITIALIZATION_FAILURE, "start timeout");
}

void death_reap_doomed(struct ams *ams)
{
	struct process *process;

	while ((process = list_first(&ams->doomed_processes, struct process, doomed_node)))
		death_kill(ams, process, EXIT_OTHER, "transaction failed");
}

/* What crashed is not shown again; nor is what showed behind it, which may have caused it. */
static void crash_finish_top(struct ams *ams, struct task *task, const struct process *process)
{
	struct activity *top = task_top(task), *below;
	struct why why = { .cause = CAUSE_CRASH };

	if (!top || top->process != process || top->info == ams->home)
		return;
	why.decider = top->info;
	below = list_prev(top, &task->activities, task_node);
	finish_because(ams, top, "force-crash", why);
	if (below && below->info != ams->home && below->state >= STATE_STARTED &&
	    below->state <= STATE_PAUSED)
		finish_because(ams, below, "force-crash", why);
}

static void crash_finish_tops(struct ams *ams, const struct process *process)
{
	struct task **tasks = NULL, *task;
	u32 count = 0;

	/* Finishing reorders the display. */
	for_each_task(task, ams)
		*array_push(tasks, count) = task;
	for (u32 i = 0; i < count; i++)
		crash_finish_top(ams, tasks[i], process);
	free(tasks);
}

/* Starting a process for an activity forgets its last crash, so none is ever found bad. */
static void crash_handle(struct ams *ams, struct process *process, const char *text)
{
	/* It is dead already: send it nothing. */
	list_move(&process->doomed_node, &ams->doomed_processes);
	log_event(ams, AM_CRASH, event_number(process->pid), LOG_USER, event_text(process->name),
		  event_number(0), event_text("Native crash"), event_text(text),
		  event_text("unknown"), event_number(0));
	crash_finish_tops(ams, process);
}

/* From the package's highest activity down, Android takes all that have no process. */
static void death_remove_dormant(struct ams *ams, struct task *task, const struct package *package)
{
	struct activity *activity, *below;
	bool reached = false;

	activity = list_last(&task->activities, struct activity, task_node);
	for (; activity; activity = below) {
		bool own = activity->info->package == package;

		below = list_prev(activity, &task->activities, task_node);
		reached |= own;
		if (reached && !activity->process)
			death_remove(ams, activity, "force-stop",
				     own ? CAUSE_FORCE_STOP : CAUSE_FORCE_STOP_ABOVE);
	}
}

void death_stop_package(struct ams *ams, const struct package *package)
{
	const struct activity *root = kiosk_before_death(ams, package);
	char *reason = xasprintf("stop %s", package->name);
	struct process *process, *next_process;
	struct task *task, *next_task;

	for_each_task_safe(task, next_task, ams)
		death_remove_dormant(ams, task, package);
	list_for_each_safe(process, next_process, &ams->processes, lru_node) {
		if (process->package != package)
			continue;
		death_deal(ams, process, EXIT_USER_REQUESTED, reason);
		death_clean_up(ams, process, CAUSE_FORCE_STOP);
	}
	kiosk_after_death(ams, root, false);
	free(reason);
}

void death_handle(struct ams *ams, struct process *process, const struct ending *ending)
{
	const struct activity *root = kiosk_before_death(ams, process->package);
	bool crashed = ending->reason == EXIT_CRASH_NATIVE ||
		       (ending->reason == EXIT_SELF && ending->status);

	death_tell_host(ams, process, ending);
	if (crashed && process->peer)
		crash_handle(ams, process, ending->text);
	death_log_death(ams, process);
	death_clean_up(ams, process, CAUSE_PROCESS_DIED);
	kiosk_after_death(ams, root, crashed && process->peer);
}
