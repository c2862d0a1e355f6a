/* SPDX-License-Identifier: MIT */
/* The order of activities in a task. */
#ifndef AMS_RECORD_TASK_H
#define AMS_RECORD_TASK_H

#include "ams/record/model.h"

void task_pass_top_down(const struct activity *activity);
struct activity *task_find(const struct ams *ams, const struct task *task,
			   const struct activity_info *info);
struct task *task_new(struct ams *ams, u32 id);
void task_free(struct task *task);
void task_emptied(struct ams *ams, struct task *task);
void task_note_reset_candidate(struct activity *activity);
void task_add(struct ams *ams, struct task *task, struct activity *activity, struct list *after);
void task_take(struct ams *ams, struct activity *activity);
void task_move_activity(struct ams *ams, struct activity *activity, struct task *to,
			struct list *after);

#endif
