/* SPDX-License-Identifier: MIT */
/*
 * RESET_TASK_IF_NEEDED, which every tap on an icon has.  The task loses what
 * asked to be cleared and what belongs elsewhere, and gains what belongs to it
 * from the tasks behind.  A root is never touched.
 *
 * Each task is walked from the top.  An activity that owes a result cannot be
 * parted from the one below it, so it shares that one's fate: together they
 * are a chain, which runs from @chain down to the activity in hand.
 */
#ifndef AMS_STEP_RESET_H
#define AMS_STEP_RESET_H

#include "ams/record/model.h"

void reset_task(struct ams *ams, struct task *task, const struct activity_info *started);

#endif
