/* SPDX-License-Identifier: MIT */
/* Takes the next step from what the apps were told towards what should be on the displays. */
#ifndef AMS_STEP_UPDATE_H
#define AMS_STEP_UPDATE_H

#include "ams/record/model.h"

void display_update(struct ams *ams);

#endif
