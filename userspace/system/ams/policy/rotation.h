/* SPDX-License-Identifier: MIT */
/* Which way up the display is. */
#ifndef AMS_POLICY_ROTATION_H
#define AMS_POLICY_ROTATION_H

#include "ams/record/model.h"

void config_update(struct ams *ams);

#endif
