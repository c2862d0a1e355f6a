// SPDX-License-Identifier: MIT
/* What System UI and the shell do with windows: focus, split screen, picture-in-picture, displays. */
#include "ams/ams.h"

#include "ams/policy/geometry.h"
#include "ams/policy/veto.h"
#include "ams/record/display.h"
#include "ams/record/stack.h"
#include "ams/record/window.h"
#include "ams/step/control.h"
#include "ams/step/entry.h"

static struct task *find_shown_task(const struct ams *ams, u32 id, struct error *err)
{
	struct task *task = ams_find_task(ams, id);

	if (task && task_top(task))
		return task;
	error_set(err, 0, "there is no task %u with an activity in it", id);
	return NULL;
}

static int refuse_while_locked(const struct ams *ams, struct error *err)
{
	return error_set(err, -EPERM, "task %u is locked", ams->locked_task->id);
}

int ams_focus_task(struct ams *ams, u32 task_id, struct error *err)
{
	struct task *task = find_shown_task(ams, task_id, err);

	if (!task)
		return -ENOENT;
	if (ams->locked_task && !lock_covers(ams, task))
		return refuse_while_locked(ams, err);
	ams_enter(ams);
	task_move_to_front(ams, task, "setFocusedTask");
	ams_leave(ams);
	return 0;
}

/* The frontmost other task that could share the main display with @task. */
static struct task *find_partner(const struct ams *ams, const struct task *task)
{
	struct task *other = NULL;

	while ((other = display_next(&ams->main_display, other))) {
		if (other != task && !other->home && task_top(other) &&
		    task_mode(other) == WINDOW_FULLSCREEN)
			break;
	}
	return other;
}

static int check_splittable(const struct ams *ams, const struct task *task, struct error *err)
{
	if (ams->locked_task)
		return error_set(err, -EPERM,
				 "there is no multi-window mode while task %u is locked",
				 ams->locked_task->id);
	if (may_be_in_half(&ams->main_display, task->info, task->home))
		return 0;
	return error_set(err, -EINVAL, "task %u does not support multi-window: %s %s", task->id,
			 task->info->short_component,
			 task->home ? "is home" : "is not a resizeableActivity");
}

int ams_open_split(struct ams *ams, u32 task_id, enum window_mode half, struct error *err)
{
	struct task *task = find_shown_task(ams, task_id, err), *partner;
	int ret = task ? check_splittable(ams, task, err) : -ENOENT;

	if (ret || display_is_split(&ams->main_display))
		return ret;
	partner = find_partner(ams, task);
	if (!partner)
		return error_set(err, -ENOENT,
				 "there is no other task to share multi-window mode with");
	if (check_splittable(ams, partner, err))
		return -EINVAL;
	ams_enter(ams);
	split_open(ams, partner, half == WINDOW_TOP ? WINDOW_BOTTOM : WINDOW_TOP);
	ams_leave(ams);
	return 0;
}

int ams_move_to_half(struct ams *ams, u32 task_id, enum window_mode half, struct error *err)
{
	struct task *task = find_shown_task(ams, task_id, err);
	struct display *display = &ams->main_display;
	int ret = task ? check_splittable(ams, task, err) : -ENOENT;

	if (!ret && !display_is_split(display))
		ret = error_set(err, -ENOENT, "the other task has left multi-window mode");
	ams_enter(ams);
	if (!ret) {
		task->pinned_from = 0;
		display_focus_task(ams, task, display, half, "moveToSideStage");
	}
	display->split_opening = false;
	ams->dirty = true;
	ams_leave(ams);
	return ret;
}

int ams_exit_split(struct ams *ams, u32 task_id, struct error *err)
{
	struct task *task = find_shown_task(ams, task_id, err);

	if (!task)
		return -ENOENT;
	if (!window_is_half(task_mode(task)))
		return error_set(err, -EINVAL, "task %u is not in split screen", task_id);
	if (ams->locked_task)
		return refuse_while_locked(ams, err);
	ams_enter(ams);
	split_end(ams, task->root->display);
	task_move_to_front(ams, task, "exitSplitScreen");
	ams_leave(ams);
	return 0;
}

int ams_leave_pip(struct ams *ams, bool expand, struct error *err)
{
	struct task *task = ams_pinned_task(ams);

	if (!task || !task_top(task))
		return error_set(err, -ENOENT, "nothing is in picture-in-picture");
	ams_enter(ams);
	if (expand)
		control_bring_back(ams, task);
	else
		pip_close(ams, task);
	ams_leave(ams);
	return 0;
}

void ams_set_displays(struct ams *ams, const struct display_size *sizes, u32 count)
{
	struct display *display, *next;

	ams_enter(ams);
	list_for_each_safe(display, next, &ams->displays, node) {
		if (display->id)
			display_remove(ams, display);
	}
	for (u32 i = 0; i < min(count, AMS_DISPLAY_LIMIT - 1); i++) {
		display = xzalloc(sizeof(*display));
		display->width = sizes[i].width;
		display->height = sizes[i].height;
		display->config.density = sizes[i].density;
		display_init(ams, display, ++ams->last_display_id);
		geometry_measure(display);
	}
	ams->dirty = true;
	ams_leave(ams);
}
