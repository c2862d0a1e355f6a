/* SPDX-License-Identifier: MIT */
/* Removing whole tasks: on request, or because nothing leads back to them. */
#ifndef AMS_STEP_TRIM_H
#define AMS_STEP_TRIM_H

#include "ams/record/model.h"

void control_remove_task(struct ams *ams, struct task *task, bool from_recents, const char *reason,
			 const struct why *why);
void recents_on_idle(struct ams *ams, const struct activity *idle);

#endif
