// SPDX-License-Identifier: MIT
#include "ams/record/stack.h"

/* The first task in the roots of @display from @node on. */
static struct task *first_task_from(const struct display *display, const struct list *node)
{
	for (; node != &display->roots; node = node->next) {
		struct task *task = root_front(container_of(node, struct root_task, display_node));

		if (task)
			return task;
	}
	return NULL;
}

/* The task right behind @task on @display; with NULL, the frontmost. */
struct task *display_next(const struct display *display, const struct task *task)
{
	if (!task)
		return first_task_from(display, display->roots.next);
	return list_next((struct task *)task, &task->root->tasks, root_node) ?:
		       first_task_from(display, task->root->display_node.next);
}

/* The same, going on to the next display. */
struct task *task_next(const struct ams *ams, const struct task *task)
{
	const struct display *display = task ? task->root->display : &ams->main_display;
	struct task *next = display_next(display, task);

	while (!next && (display = list_next(display, &ams->displays, node)))
		next = display_next(display, NULL);
	return next;
}

struct display *ams_find_display(const struct ams *ams, u32 id)
{
	struct display *display;

	list_for_each(display, &ams->displays, node) {
		if (display->id == id)
			break;
	}
	return display;
}

struct task *ams_find_task(const struct ams *ams, u32 id)
{
	struct task *task;

	for_each_task(task, ams) {
		if (task->id == id)
			return task;
	}
	list_for_each(task, &ams->recents, recents_node) {
		if (task->id == id)
			return task;
	}
	return NULL;
}

struct task *ams_pinned_task(const struct ams *ams)
{
	const struct display *display;

	list_for_each(display, &ams->displays, node) {
		if (root_front(&display->pinned))
			return root_front(&display->pinned);
	}
	return NULL;
}

/* The lowest activity that is not finishing; NULL if there is none. */
struct activity *task_root(const struct task *task)
{
	struct activity *activity;

	list_for_each(activity, &task->activities, task_node) {
		if (!activity->finishing)
			break;
	}
	return activity;
}

/* The first activity under @above that is not finishing; the top one if @above is NULL. */
struct activity *task_running_below(const struct task *task, const struct activity *above)
{
	struct activity *activity;

	if (above)
		activity = list_prev((struct activity *)above, &task->activities, task_node);
	else
		activity = list_last(&task->activities, struct activity, task_node);
	while (activity && activity->finishing)
		activity = list_prev(activity, &task->activities, task_node);
	return activity;
}

bool task_holds_package(const struct task *task, const struct package *package)
{
	const struct activity *activity;

	list_for_each_reverse(activity, &task->activities, task_node) {
		if (activity->info->package == package)
			break;
	}
	return activity;
}

struct activity *root_top(const struct root_task *root)
{
	const struct task *task;

	list_for_each(task, &root->tasks, root_node) {
		if (task_top(task))
			return task_top(task);
	}
	return NULL;
}

/* The task that gets the input while @display has the focus.  It is empty only as an anchor. */
struct task *display_focus(const struct ams *ams, const struct display *display)
{
	struct task *task = NULL;

	while ((task = display_next(display, task))) {
		if (task_mode(task) != WINDOW_PINNED &&
		    (task_top(task) || task_is_anchor(ams, task)))
			break;
	}
	return task;
}

struct activity *display_top(const struct ams *ams, const struct display *display)
{
	const struct task *task = display_focus(ams, display);

	return task ? task_top(task) : NULL;
}

/* The activity that has the top position, or is to get it. */
struct activity *focus_top(const struct ams *ams)
{
	return display_top(ams, ams->focused_display) ?: display_top(ams, &ams->main_display);
}

/*
 * An affinity holds within one uid, so that no app can capture another's task.
 * What a singleInstance activity's is equal to has changed twice.
 */
bool affinity_equal(const struct ams *ams, const struct activity_info *a,
		    const struct activity_info *b)
{
	bool a_single = a->launch_mode == LAUNCH_SINGLE_INSTANCE;

	if (!a->affinity || a->package != b->package || !str_eq(a->affinity, b->affinity))
		return false;
	if (ams_has(ams, TRAIT_SINGLE_INSTANCE_PLAIN_AFFINITY))
		return true;
	if (a_single && ams_has(ams, TRAIT_SINGLE_INSTANCE_OWN_AFFINITY))
		return a->target == b->target;
	return a_single == (b->launch_mode == LAUNCH_SINGLE_INSTANCE);
}
