// SPDX-License-Identifier: MIT
#include "ams/policy/front.h"

#include "ams/record/stack.h"

#define FIRST_SDK_WITH_MULTI_RESUME 29

static bool declares_show_when_locked(const struct activity *activity)
{
	return activity && activity->info->show_when_locked &&
	       task_mode(activity->task) != WINDOW_PINNED;
}

static bool shows_when_locked(const struct activity *activity)
{
	return declares_show_when_locked(activity) ||
	       (activity->info->inherit_show_when_locked &&
		declares_show_when_locked(task_running_below(activity->task, activity)));
}

/* Nothing shows unless the top of its display pushes the lock screen aside. */
bool lock_screen_hides(const struct ams *ams, const struct activity *activity)
{
	const struct activity *top;

	if (!ams->lock_screen_up)
		return false;
	top = display_top(ams, activity_display(activity));
	return !top || !shows_when_locked(top) || !shows_when_locked(activity);
}

/* To an activity, being behind the lock screen is the same as sleep. */
bool activity_sleeps(const struct ams *ams, const struct activity *activity)
{
	return ams->sleeping || lock_screen_hides(ams, activity);
}

/* An old app has at most one resumed activity in each process; gives that, if it is another. */
const struct activity *front_rival(const struct front *front, const struct activity *activity)
{
	const struct activity_info *info = activity->info;

	for (u32 i = 0; i < front->count; i++) {
		const struct activity_info *other = front->items[i]->info;

		if (info->package->target_sdk < FIRST_SDK_WITH_MULTI_RESUME &&
		    other->package == info->package && str_eq(other->process, info->process))
			return front->items[i];
	}
	return NULL;
}

static void front_offer(struct front *front, struct activity *activity)
{
	if (activity && !front_rival(front, activity))
		front->items[front->count++] = activity;
}

static void front_add_display(const struct ams *ams, struct front *front,
			      const struct display *display)
{
	const struct task *task = display_focus(ams, display);

	if (!task)
		return;
	front_offer(front, task_top(task));
	if (window_is_half(task_mode(task)))
		front_offer(front, root_top(other_half(task->root)));
}

void front_find(const struct ams *ams, struct front *front)
{
	const struct display *display;

	front->count = 0;
	front_add_display(ams, front, ams->focused_display);
	list_for_each(display, &ams->displays, node) {
		if (display != ams->focused_display)
			front_add_display(ams, front, display);
	}
}

bool front_has(const struct front *front, const struct activity *activity)
{
	for (u32 i = 0; i < front->count; i++) {
		if (front->items[i] == activity)
			return true;
	}
	return false;
}

/* For one in front.  Asleep, one that comes to the top is still resumed once, and paused at once. */
bool front_needs_resume(const struct ams *ams, const struct activity *activity)
{
	return activity->state != STATE_RESUMED &&
	       (!activity_sleeps(ams, activity) || activity->task->last_paused != activity->id);
}

/* One that has finished since @front was found may be on no display any more. */
bool front_is_resumed(const struct ams *ams, const struct front *front)
{
	for (u32 i = 0; i < front->count; i++) {
		if (front->items[i]->finishing || front_needs_resume(ams, front->items[i]))
			return false;
	}
	return true;
}
