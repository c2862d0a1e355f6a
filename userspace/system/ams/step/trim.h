/* SPDX-License-Identifier: MIT */
/* Removes the tasks that nothing leads back to. */
#ifndef AMS_STEP_TRIM_H
#define AMS_STEP_TRIM_H

#include "ams/record/model.h"

void recents_on_idle(struct ams *ams, const struct activity *idle);

#endif
