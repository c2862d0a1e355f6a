/* SPDX-License-Identifier: MIT */
/* Whole tasks: to the back, back from recents, locked. */
#ifndef AMS_STEP_CONTROL_H
#define AMS_STEP_CONTROL_H

#include "ams/record/model.h"

bool control_move_to_back(struct ams *ams, struct task *task);
void control_bring_back(struct ams *ams, struct task *task);
void control_end_processes(struct ams *ams, const struct package *package);
void control_leave_lock(struct ams *ams, struct task *task);
void control_close_guests(struct ams *ams);
void control_unlock(struct ams *ams);
void control_lock(struct ams *ams, struct task *task, const struct package *by);

#endif
