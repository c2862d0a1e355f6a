// SPDX-License-Identifier: MIT
#include "ams/record/display.h"

#include "ams/record/log.h"
#include "ams/record/stack.h"

static void root_init(struct root_task *root, struct display *display, enum window_mode mode)
{
	root->display = display;
	root->mode = mode;
	list_init(&root->display_node);
	list_init(&root->tasks);
}

void display_init(struct ams *ams, struct display *display, u32 id)
{
	display->id = id;
	display->config.display = id;
	list_init(&display->roots);
	root_init(&display->pinned, display, WINDOW_PINNED);
	root_init(&display->halves[0], display, WINDOW_TOP);
	root_init(&display->halves[1], display, WINDOW_BOTTOM);
	list_add_tail(&display->node, &ams->displays);
}

/* The node after which a root is in front of all but the pinned one. */
struct list *display_front(struct display *display)
{
	return list_linked(&display->pinned.display_node) ? &display->pinned.display_node :
							    &display->roots;
}

/* The node after which a root is right behind @root, and behind its other half if it has one. */
struct list *display_behind(struct root_task *root)
{
	struct list *next = root->display_node.next;

	if (window_is_half(root->mode) && next == &other_half(root)->display_node)
		return next;
	return &root->display_node;
}

/* Puts @root after the node @after.  A half takes the other along, behind itself. */
static void root_move(struct root_task *root, struct list *after)
{
	struct list *other = window_is_half(root->mode) ? &other_half(root)->display_node : NULL;
	struct list mark;

	list_add(&mark, after);
	list_move(&root->display_node, &mark);
	if (other)
		list_move(other, &root->display_node);
	list_del(&mark);
}

void display_take(struct ams *ams, struct task *task)
{
	struct root_task *root = task->root;

	if (!root)
		return;
	list_del(&task->root_node);
	if (!window_is_half(root->mode))
		list_del(&root->display_node);
	task->root = NULL;
	ams->nr_tasks--;
	ams->dirty = true;
}

/* Puts @task in front of its root, and that after the node @after.  The pinned root stays first. */
void display_put(struct ams *ams, struct task *task, struct display *display, enum window_mode mode,
		 struct list *after)
{
	struct root_task *root = &task->full_screen;
	struct list mark;

	/* @after may be the node of the task's own root. */
	list_add(&mark, mode == WINDOW_PINNED ? &display->roots : after);
	display_take(ams, task);
	if (mode == WINDOW_FULLSCREEN)
		root_init(root, display, mode);
	else
		root = mode == WINDOW_PINNED ? &display->pinned :
					       &display->halves[mode - WINDOW_TOP];
	list_add(&task->root_node, &root->tasks);
	task->root = root;
	root_move(root, &mark);
	list_del(&mark);
	ams->nr_tasks++;
	ams->dirty = true;
}

static void log_move(struct ams *ams, const struct task *task, bool front)
{
	const struct event_value place[] = { event_number(front),
					     event_number(front ? ams->nr_tasks - 1 : 0) };

	log_task(ams, WM_TASK_MOVED, task, place, ARRAY_SIZE(place));
}

static void log_focus(struct ams *ams, const struct task *task, const struct task *old,
		      const char *reason)
{
	log_event(ams, WM_FOCUSED_ROOT_TASK, LOG_USER, event_number(task->root->display->id),
		  event_number(task->id), event_number(old ? (s64)old->id : -1),
		  event_text(reason));
	log_task_change(ams, task, TASK_MOVED_TO_FRONT);
}

static struct task *first_unpinned(const struct display *display)
{
	return display_next(display, root_front(&display->pinned));
}

/* Brings @task to the front of @display, in @mode.  Which display has the focus does not change. */
void display_raise(struct ams *ams, struct task *task, struct display *display,
		   enum window_mode mode, const char *reason)
{
	const struct task *old = first_unpinned(display);

	if (task == old && task_mode(task) == mode)
		return;
	display_put(ams, task, display, mode, display_front(display));
	log_move(ams, task, true);
	log_task(ams, WM_TASK_TO_FRONT, task, NULL, 0);
	log_focus(ams, task, old, reason);
}

/* The same with the focus, and with home right behind a task that asks for that. */
void display_focus_task(struct ams *ams, struct task *task, struct display *display,
			enum window_mode mode, const char *reason)
{
	const u32 on_home = BATON_FLAG_NEW_TASK | BATON_FLAG_TASK_ON_HOME;

	if (mode == WINDOW_PINNED)
		return;
	if ((task->intent->flags & on_home) == on_home && !ams->locked_task && ams->home_task &&
	    display == &ams->main_display && mode == WINDOW_FULLSCREEN)
		display_raise(ams, ams->home_task, display, mode, "returnToHome");
	display_raise(ams, task, display, mode, reason);
	ams->focused_display = display;
	ams->dirty = true;
}

/* In the place that it has; full screen on the main display, if it has none. */
void task_move_to_front(struct ams *ams, struct task *task, const char *reason)
{
	display_focus_task(ams, task, task->root ? task->root->display : &ams->main_display,
			   task_mode(task), reason);
}

/* A task that has no place yet goes behind all others. */
void display_append(struct ams *ams, struct task *task, struct display *display)
{
	display_put(ams, task, display, WINDOW_FULLSCREEN, display->roots.prev);
	log_move(ams, task, false);
}

/* A task in a half goes behind the others there; the last one leaves the split. */
void task_move_to_back(struct ams *ams, struct task *task)
{
	struct root_task *root = task->root;
	struct display *display = root->display;

	if (root->tasks.next != root->tasks.prev) {
		list_move_tail(&task->root_node, &root->tasks);
		ams->dirty = true;
		log_move(ams, task, false);
	} else {
		display_append(ams, task, display);
	}
	log_focus(ams, first_unpinned(display), task, "moveTaskToBackLocked");
}
