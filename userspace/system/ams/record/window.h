/* SPDX-License-Identifier: MIT */
/* Moving tasks between the places of a display: split screen, picture-in-picture, other displays. */
#ifndef AMS_RECORD_WINDOW_H
#define AMS_RECORD_WINDOW_H

#include "ams/record/model.h"

void split_end(struct ams *ams, struct display *display);
void split_open(struct ams *ams, struct task *task, enum window_mode mode);
void split_end_if_half_empty(struct ams *ams, struct display *display);
void pip_close(struct ams *ams, struct task *task);
void pip_close_with_origin(struct ams *ams, const struct task *task);
void pip_enter(struct ams *ams, struct activity *activity);
void pip_expand(struct ams *ams, struct task *task);
void window_lock(struct ams *ams, struct task *task, const struct package *by);
void display_remove(struct ams *ams, struct display *display);

#endif
