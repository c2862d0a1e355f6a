/* SPDX-License-Identifier: MIT */
/* Displays, and where on them the tasks are. */
#ifndef AMS_RECORD_DISPLAY_H
#define AMS_RECORD_DISPLAY_H

#include "ams/record/model.h"

void display_init(struct ams *ams, struct display *display, u32 id);
struct list *display_front(struct display *display);
struct list *display_behind(struct root_task *root);
void display_take(struct ams *ams, struct task *task);
void display_put(struct ams *ams, struct task *task, struct display *display, enum window_mode mode,
		 struct list *after);
void display_raise(struct ams *ams, struct task *task, struct display *display,
		   enum window_mode mode, const char *reason);
void display_focus_task(struct ams *ams, struct task *task, struct display *display,
			enum window_mode mode, const char *reason);
void task_move_to_front(struct ams *ams, struct task *task, const char *reason);
void display_append(struct ams *ams, struct task *task, struct display *display);
void task_move_to_back(struct ams *ams, struct task *task);

#endif
