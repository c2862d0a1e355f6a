/* SPDX-License-Identifier: MIT */
/* Brings the activities that show behind the top one far enough up to be seen. */
#ifndef AMS_STEP_SHOW_H
#define AMS_STEP_SHOW_H

#include "ams/record/model.h"

void visibility_activate(struct ams *ams);

#endif
