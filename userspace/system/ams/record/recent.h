/* SPDX-License-Identifier: MIT */
/* The recents list, and the end of a task that is neither in it nor on the display. */
#ifndef AMS_RECORD_RECENT_H
#define AMS_RECORD_RECENT_H

#include "ams/record/model.h"

void recents_set_root_process(struct ams *ams, struct task *task, struct process *process);
void task_drop_if_unused(struct ams *ams, struct task *task);
void recents_remove(struct ams *ams, struct task *task);
void recents_add(struct ams *ams, struct task *task);
void recents_identity_changed(struct ams *ams, struct task *task);

#endif
