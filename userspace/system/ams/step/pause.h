/* SPDX-License-Identifier: MIT */
/* Pauses each resumed activity that is no longer in front, or that is going to sleep. */
#ifndef AMS_STEP_PAUSE_H
#define AMS_STEP_PAUSE_H

#include "ams/policy/front.h"

void pause_log_pip(struct ams *ams, const struct activity *activity, bool automatic);
void pause_covered(struct ams *ams, struct front *front);

#endif
