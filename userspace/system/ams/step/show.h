/* SPDX-License-Identifier: MIT */
/* Brings the activities that are visible, but are not to be resumed, far enough up to be seen. */
#ifndef AMS_STEP_SHOW_H
#define AMS_STEP_SHOW_H

#include "ams/policy/front.h"

void show_visible(struct ams *ams, const struct front *front);

#endif
