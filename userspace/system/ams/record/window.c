// SPDX-License-Identifier: MIT
#include "ams/record/window.h"

#include "ams/record/display.h"
#include "ams/record/identity.h"
#include "ams/record/log.h"
#include "ams/record/recent.h"
#include "ams/record/stack.h"
#include "ams/record/task.h"

/* All the tasks of @half become full-screen, in their order, from the node @after on. */
static struct list *half_dissolve(struct ams *ams, struct root_task *half, struct list *after)
{
	struct task *task;

	while ((task = root_front(half))) {
		display_put(ams, task, half->display, WINDOW_FULLSCREEN, after);
		after = &task->root->display_node;
	}
	return after;
}

/* The tasks take the split's place among the others, those of its front half first. */
void split_end(struct ams *ams, struct display *display)
{
	struct root_task *first = &display->halves[0];

	if (!display_is_split(display))
		return;
	if (display_behind(first) == &first->display_node)
		first = other_half(first);
	half_dissolve(ams, other_half(first), half_dissolve(ams, first, display_behind(first)));
	list_del(&display->halves[0].display_node);
	list_del(&display->halves[1].display_node);
	display->split_opening = false;
	ams->dirty = true;
}

/* A split comes to be where @task is, with that in the half @mode and the other half empty. */
void split_open(struct ams *ams, struct task *task, enum window_mode mode)
{
	struct display *display = task->root->display;

	display_put(ams, task, display, mode, &task->root->display_node);
	display->split_opening = true;
}

void split_end_if_half_empty(struct ams *ams, struct display *display)
{
	u32 nr_empty;

	if (!display_is_split(display))
		return;
	nr_empty = !root_front(&display->halves[0]) + !root_front(&display->halves[1]);
	if (!nr_empty)
		display->split_opening = false;
	else if (nr_empty == 2 || !display->split_opening)
		split_end(ams, display);
}

/* The pinned task becomes full-screen behind home.  Nothing is finished. */
void pip_close(struct ams *ams, struct task *task)
{
	struct display *display = &ams->main_display;

	task->pinned_from = 0;
	display_put(ams, task, display, WINDOW_FULLSCREEN,
		    ams->home_task ? display_behind(ams->home_task->root) : display->roots.prev);
	log_task_change(ams, task, TASK_CONTENT_CHANGED);
}

/* @task is being cleared or is ending, and so does the small window that came from it. */
void pip_close_with_origin(struct ams *ams, const struct task *task)
{
	struct task *pinned = ams_pinned_task(ams);

	if (!pinned || pinned->pinned_from != task->id)
		return;
	log_why(ams, &(struct why){ WHY_PIP_CLOSED, CAUSE_ORIGIN_GONE, pinned->info });
	pip_close(ams, pinned);
}

/* A lone activity takes its task along; any other moves to a new one. */
void pip_enter(struct ams *ams, struct activity *activity)
{
	struct task *from = activity->task, *task = from, *earlier = ams_pinned_task(ams);
	struct display *display = from->root->display;
	bool alone = activity == task_root(from) && activity == task_top(from);

	if (earlier)
		pip_close(ams, earlier);
	if (!alone) {
		task = task_new(ams, 0);
		task->pinned_from = from->id;
		task->has_been_visible = true;
		identity_offer(ams, task, activity->info, activity->intent);
	}
	display_put(ams, task, display, WINDOW_PINNED, NULL);
	if (!alone) {
		task_move_activity(ams, activity, task, NULL);
		recents_add(ams, task);
	}
	activity->left_for_task = false;
	log_task_change(ams, task, TASK_CONTENT_CHANGED);
}

/* The activity that left a task for the small window goes back on top of it. */
void pip_expand(struct ams *ams, struct task *task)
{
	struct task *from = task->pinned_from ? ams_find_task(ams, task->pinned_from) : NULL;
	struct activity *top = task_top(task);

	task->pinned_from = 0;
	display_focus_task(ams, task, task->root->display, WINDOW_FULLSCREEN, "expandPip");
	if (!from || !from->root || !top || top != task_root(task))
		return;
	task->auto_remove = true;
	task_move_activity(ams, top, from, NULL);
	task_move_to_front(ams, from, "movePinnedActivityToOriginalTask");
}

/* @task is in front, and has the whole display from now on.  @by is NULL for the shell. */
void window_lock(struct ams *ams, struct task *task, const struct package *by)
{
	struct task *pinned = ams_pinned_task(ams);

	if (pinned)
		pip_close(ams, pinned);
	split_end(ams, task->root->display);
	ams->locked_task = task;
	ams->locked_by = by;
	ams->lock_screen_up &= !!by;
	ams->dirty = true;
	log_task_change(ams, task, TASK_CONTENT_CHANGED);
}

/* Its tasks go to the top of the main display, in their order; or behind a task that is locked. */
void display_remove(struct ams *ams, struct display *display)
{
	struct display *main = &ams->main_display;
	bool behind = ams->locked_task && ams->locked_task->root->display == main;
	struct list *after = behind ? main->roots.prev : display_front(main);
	struct task *task;

	if (root_front(&display->pinned))
		pip_close(ams, root_front(&display->pinned));
	while ((task = display_next(display, NULL))) {
		display_put(ams, task, main, WINDOW_FULLSCREEN, after);
		after = &task->root->display_node;
		log_task_change(ams, task, TASK_CONTENT_CHANGED);
	}
	ams->focused_display = ams->focused_display == display ? main : ams->focused_display;
	list_del(&display->node);
	free(display);
}
