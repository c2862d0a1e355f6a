/* SPDX-License-Identifier: MIT */
/* The end of a transition: what waited for it is stopped or destroyed. */
#ifndef AMS_STEP_STOPPING_H
#define AMS_STEP_STOPPING_H

#include "ams/record/model.h"

void stopping_run(struct ams *ams, const char *reason);
void stopping_complete(struct ams *ams, struct activity *activity);
void stopping_drawn(struct ams *ams, struct activity *activity);
void stopping_idle(struct ams *ams, struct activity *activity);
void stopping_idle_timeout(struct ams *ams);

#endif
