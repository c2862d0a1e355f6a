/* SPDX-License-Identifier: MIT */
/* The top position, which one resumed activity has. */
#ifndef AMS_STEP_TOP_H
#define AMS_STEP_TOP_H

#include "ams/record/model.h"

void lifecycle_update_top(struct ams *ams);
void lifecycle_top_released(struct ams *ams);
void lifecycle_set_state(struct ams *ams, struct activity *activity, enum activity_state state);

#endif
