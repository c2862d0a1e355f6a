// SPDX-License-Identifier: MIT
/* What holds between any two calls into the model. */
#include "ams/ams.h"

#include "ams/record/activity.h"
#include "ams/record/process.h"
#include "ams/record/stack.h"

/* Gives what is wrong with @activity, or NULL. */
static const char *activity_fault(const struct ams *ams, const struct activity *activity)
{
	enum activity_state state = activity->state;
	bool has_instance = state != STATE_INITIALIZING && state != STATE_DESTROYED;
	bool waits = list_linked(&activity->queue_node) || timer_running(&activity->timer);

	if (ams_find_activity(ams, activity->id) != activity)
		return "cannot be found by its token";
	if ((state == STATE_RESUMED) != (activity == ams->resumed))
		return "disagrees with the display on whether it is resumed";
	if ((state == STATE_PAUSING) != (activity == ams->pausing))
		return "disagrees with the display on whether it is pausing";
	if (has_instance != !!activity->process)
		return "has a state that does not fit whether it has a process";
	if (activity->process && !process_hosts(activity->process, activity->info))
		return "runs in the wrong process";
	if (activity->visible != list_linked(&activity->visible_node))
		return "disagrees with the display on whether it is visible";
	if (activity->finishing && (activity->visible || state == STATE_RESUMED))
		return "is finishing, but still shown";
	if (activity->finishing && !waits && state != STATE_PAUSING)
		return "is finishing, but nothing will destroy it";
	if (state == STATE_STOPPING && !waits)
		return "is stopping, but nothing will stop it";
	if ((state == STATE_PAUSED || state == STATE_STARTED) && !activity->visible && !waits)
		return "is covered, but nothing will stop it";
	return NULL;
}

static int check_task(const struct ams *ams, const struct task *task, struct error *err)
{
	const struct activity *activity;
	const char *fault;
	u32 count = 0;

	list_for_each(activity, &task->activities, task_node) {
		fault = activity->task == task ? activity_fault(ams, activity) :
						 "is in the wrong task";
		if (fault)
			return error_set(err, -EUCLEAN, "%s (%s, in task %u) %s",
					 activity->info->short_component,
					 activity_state_name(activity->state), task->id, fault);
		count++;
	}
	if (count != task->nr_activities || (!count && task != ams->locked_task))
		return error_set(err, -EUCLEAN,
				 "task %u is shown with %u activities, and counts %u", task->id,
				 count, task->nr_activities);
	if (task->top != task_running_below(task, NULL))
		return error_set(err, -EUCLEAN, "task %u has lost track of its top", task->id);
	return 0;
}

/* Something must be resumed, or be on its way with a time-out to guard it. */
static const char *display_fault(const struct ams *ams)
{
	const struct activity *top = display_top(ams);
	const struct process *process;

	if (ams->resumed)
		return ams->resumed != top || ams->sleeping || ams->pausing ?
			       "the resumed activity should not be" :
			       NULL;
	if (ams->pausing)
		return timer_running(&ams->pause_timer) ? NULL : "a pause has no time-out";
	if (!top)
		return ams->home && !timer_running(&ams->restart_timer) ? "nothing is shown" : NULL;
	process = process_find(ams, top->info);
	if (!ams->sleeping && !(process && timer_running(&process->timer)))
		return "the top activity is not resumed, and waits for nothing";
	return NULL;
}

int ams_check_invariants(const struct ams *ams, struct error *err)
{
	const struct task *task;
	size_t activities = 0;
	const char *fault;
	u32 tasks = 0;
	int ret;

	list_for_each(task, &ams->tasks, display_node) {
		ret = check_task(ams, task, err);
		if (ret)
			return ret;
		activities += task->nr_activities;
		tasks++;
	}
	if (activities != ams->activities_by_id.count || tasks != ams->nr_tasks)
		return error_set(err, -EUCLEAN,
				 "%zu activities are in %u tasks, but %zu and %u exist", activities,
				 tasks, ams->activities_by_id.count, ams->nr_tasks);
	if (ams->locked_task && ams->tasks.next != &ams->locked_task->display_node)
		return error_set(err, -EUCLEAN, "the locked task is not in front");
	fault = display_fault(ams);
	return fault ? error_set(err, -EUCLEAN, "%s", fault) : 0;
}
