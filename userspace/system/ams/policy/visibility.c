// SPDX-License-Identifier: MIT
#include "ams/policy/visibility.h"

#include "ams/policy/front.h"
#include "ams/record/stack.h"
#include "ams/record/transition.h"

void visibility_hide(struct ams *ams, struct activity *activity)
{
	if (!activity->visible)
		return;
	activity->visible = false;
	activity->drawn = false;
	activity->frame_due = activity->window;
	activity->died_in_view = false;
	list_del(&activity->visible_node);
	ams->adj_stale = true;
}

static void visibility_show(struct ams *ams, struct activity *activity)
{
	activity->visible_pass = ams->visible_pass;
	list_move_tail(&activity->visible_node, &ams->visible);
	if (activity->visible)
		return;
	activity->visible = true;
	/* An opaque activity has a starting window at once; any other must draw first. */
	activity->task->has_been_visible |= !activity->info->translucent;
	list_del(&activity->queue_node);
	ams->adj_stale = true;
}

/* Gives whether anything behind @task can be seen through it. */
static bool visibility_show_task(struct ams *ams, const struct task *task)
{
	struct activity *activity;

	for (activity = task_top(task); activity; activity = task_running_below(task, activity)) {
		if (!lock_screen_hides(ams, activity))
			visibility_show(ams, activity);
		if (!activity->info->translucent)
			return false;
	}
	return !task_is_anchor(ams, task);
}

static bool visibility_show_root(struct ams *ams, const struct root_task *root)
{
	const struct task *task;

	list_for_each(task, &root->tasks, root_node) {
		if (!visibility_show_task(ams, task))
			return false;
	}
	return true;
}

/* The pinned task covers nothing, and a split covers all behind it while it has anything to show. */
static void visibility_show_display(struct ams *ams, const struct display *display)
{
	const struct root_task *root;

	list_for_each(root, &display->roots, display_node) {
		bool see_through = visibility_show_root(ams, root);

		if (window_is_half(root->mode) && (root_top(root) || root_top(other_half(root)))) {
			visibility_show_root(ams, other_half(root));
			return;
		}
		if (!see_through && root->mode != WINDOW_PINNED)
			return;
	}
}

/* Updates the records, and queues a stop for those that are covered now. */
void visibility_mark(struct ams *ams)
{
	struct activity *activity, *next;
	const struct display *display;

	ams->visible_pass++;
	list_for_each(display, &ams->displays, node) {
		if (!ams->sleeping)
			visibility_show_display(ams, display);
	}
	list_for_each_safe(activity, next, &ams->visible, visible_node) {
		if (activity->visible_pass == ams->visible_pass)
			break;
		visibility_hide(ams, activity);
		if (activity->state <= STATE_PAUSED)
			transition_queue_stop(ams, activity, "makeInvisible");
	}
}
