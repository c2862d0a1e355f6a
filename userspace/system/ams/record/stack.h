/* SPDX-License-Identifier: MIT */
/* Looking through the tasks of the display, and the activities of a task. */
#ifndef AMS_RECORD_STACK_H
#define AMS_RECORD_STACK_H

#include "ams/record/model.h"

static inline bool intent_is_document(const struct baton_intent *intent)
{
	return intent->flags & BATON_FLAG_NEW_DOCUMENT;
}

struct task *ams_find_task(const struct ams *ams, u32 id);
struct task *task_home(const struct ams *ams);
struct activity *task_root(const struct task *task);
struct activity *task_running_below(const struct task *task, const struct activity *above);
struct activity *task_top(const struct task *task);
struct activity *display_top(const struct ams *ams);
bool affinity_equal(const struct activity_info *a, const struct activity_info *b);

#endif
