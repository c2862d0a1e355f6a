/* SPDX-License-Identifier: MIT */
/*
 * The top position.  It follows the focus among the resumed activities, but two
 * never hold it at once: the new one is told only when the old one has given it up.
 */
#ifndef AMS_STEP_TOP_H
#define AMS_STEP_TOP_H

#include "ams/record/model.h"

void top_update(struct ams *ams);
void top_released(struct ams *ams);

#endif
