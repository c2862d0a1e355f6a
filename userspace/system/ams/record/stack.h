/* SPDX-License-Identifier: MIT */
/* Looking through the stacks: displays, root tasks, tasks and activities. */
#ifndef AMS_RECORD_STACK_H
#define AMS_RECORD_STACK_H

#include "ams/record/model.h"

/* By display, and on each from the front.  The body must leave @task where it is. */
#define for_each_task(task, ams) \
	for (task = task_next(ams, NULL); task; task = task_next(ams, task))
/* The body may take @task away, and move no other. */
#define for_each_task_safe(task, next, ams) \
	for (task = task_next(ams, NULL); task && (next = task_next(ams, task), true); task = next)

/* The highest activity that is not finishing; NULL if there is none. */
static inline struct activity *task_top(const struct task *task)
{
	return task->top;
}

static inline enum window_mode task_mode(const struct task *task)
{
	return task->root ? task->root->mode : WINDOW_FULLSCREEN;
}

static inline struct display *activity_display(const struct activity *activity)
{
	return activity->task->root->display;
}

/* It keeps its place when it is empty, and is filled again when that is in front. */
static inline bool task_is_anchor(const struct ams *ams, const struct task *task)
{
	return task == ams->locked_task || task == ams->home_task;
}

static inline struct task *root_front(const struct root_task *root)
{
	return list_first(&root->tasks, struct task, root_node);
}

static inline struct root_task *other_half(const struct root_task *half)
{
	return &half->display->halves[half->mode == WINDOW_TOP];
}

static inline bool display_is_split(const struct display *display)
{
	return list_linked(&display->halves[0].display_node);
}

static inline bool intent_is_document(const struct baton_intent *intent)
{
	return intent->flags & BATON_FLAG_NEW_DOCUMENT;
}

struct task *display_next(const struct display *display, const struct task *task);
struct task *task_next(const struct ams *ams, const struct task *task);
struct display *ams_find_display(const struct ams *ams, u32 id);
struct task *ams_find_task(const struct ams *ams, u32 id);
struct task *ams_pinned_task(const struct ams *ams);
struct activity *task_root(const struct task *task);
struct activity *task_running_below(const struct task *task, const struct activity *above);
bool task_holds_package(const struct task *task, const struct package *package);
struct activity *root_top(const struct root_task *root);
struct task *display_focus(const struct ams *ams, const struct display *display);
struct activity *display_top(const struct ams *ams, const struct display *display);
struct activity *focus_top(const struct ams *ams);
bool affinity_equal(const struct ams *ams, const struct activity_info *a,
		    const struct activity_info *b);

#endif
