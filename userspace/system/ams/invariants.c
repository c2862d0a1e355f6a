// SPDX-License-Identifier: MIT
/* What holds between any two calls into the model. */
#include "ams/ams.h"

#include "ams/policy/front.h"
#include "ams/record/activity.h"
#include "ams/record/grant.h"
#include "ams/record/pending.h"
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
	if ((state == STATE_RESUMED || state == STATE_PAUSING) !=
	    list_linked(&activity->state_node))
		return "disagrees with the display on whether it is resumed or pausing";
	if (state == STATE_PAUSING && !timer_running(&activity->timer))
		return "is pausing with no time-out";
	if (state == STATE_RESUMED && list_empty(&ams->pausing) && !activity->visible)
		return "is resumed, but not visible";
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
	if (count != task->nr_activities || (!count && !task_is_anchor(ams, task)))
		return error_set(err, -EUCLEAN,
				 "task %u is shown with %u activities, and counts %u", task->id,
				 count, task->nr_activities);
	if (task->top != task_running_below(task, NULL))
		return error_set(err, -EUCLEAN, "task %u has lost track of its top", task->id);
	return 0;
}

static const char *layout_fault(const struct ams *ams, const struct display *display)
{
	const struct root_task *root;

	list_for_each(root, &display->roots, display_node) {
		const struct task *task = root_front(root);
		const struct list *next = root->display_node.next, *prev = root->display_node.prev;

		if (root->display != display || (task && task->root != root))
			return "a root task is in the wrong place";
		if (root->mode == WINDOW_PINNED && prev != &display->roots)
			return "the pinned task is not in front";
		if (!window_is_half(root->mode) && (!task || root->tasks.next != root->tasks.prev))
			return "a root task that is no half does not hold just one task";
		if (!window_is_half(root->mode))
			continue;
		if (next != &other_half(root)->display_node &&
		    prev != &other_half(root)->display_node)
			return "the two halves are apart";
		if (!task && !display->split_opening)
			return "a half is empty";
	}
	return NULL;
}

/* What is in front must be resumed, or be on its way with a time-out to guard it. */
static const char *front_fault(const struct ams *ams)
{
	const struct activity *activity, *top = focus_top(ams);
	const struct process *process;
	struct front front;

	front_find(ams, &front);
	list_for_each(activity, &ams->all_resumed, state_node) {
		if (!front_has(&front, activity) || activity_sleeps(ams, activity))
			return "a resumed activity should not be";
	}
	if (ams->resumed != (top && top->state == STATE_RESUMED ? top : NULL))
		return "the top position is not with the focus";
	if (!list_empty(&ams->pausing))
		return NULL;
	if (!top && ams->home && !timer_running(&ams->restart_timer))
		return "nothing is shown";
	for (u32 i = 0; i < front.count; i++) {
		process = process_find(ams, front.items[i]->info);
		if (front_needs_resume(ams, front.items[i]) &&
		    !(process && timer_running(&process->timer)))
			return "an activity in front is not resumed, and waits for nothing";
	}
	return NULL;
}

static const char *lock_fault(const struct ams *ams)
{
	const struct task *locked = ams->locked_task, *task = NULL;

	if (ams->kiosk.package && !locked)
		return "a kiosk has no locked task";
	if (kiosk_is_vacant(ams) && task_top(locked))
		return "the task of a vacant kiosk has an activity";
	while (locked && (task = display_next(locked->root->display, task)) != locked) {
		if (!task->in_lock && task_top(task))
			return "a task that is not under the lock is in front of the locked one";
	}
	return NULL;
}

static const char *rights_fault(const struct ams *ams)
{
	const struct pending *pending;
	const struct grant *grant;

	list_for_each(pending, &ams->pending_intents, node) {
		if (!pending->lent && !pending->holds)
			return "nobody has a pending intent, yet it is kept";
	}
	list_for_each(grant, &ams->grants, node) {
		if (grant->owner && ams_find_activity(ams, grant->owner->id) != grant->owner)
			return "a grant has outlived its activity";
	}
	return NULL;
}

int ams_check_invariants(const struct ams *ams, struct error *err)
{
	const struct display *display;
	const struct task *task;
	size_t activities = 0;
	const char *fault;
	u32 tasks = 0;
	int ret;

	for_each_task(task, ams) {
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
	fault = front_fault(ams) ?: lock_fault(ams) ?: rights_fault(ams);
	list_for_each(display, &ams->displays, node)
		fault = fault ?: layout_fault(ams, display);
	return fault ? error_set(err, -EUCLEAN, "%s", fault) : 0;
}
