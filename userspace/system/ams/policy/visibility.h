/* SPDX-License-Identifier: MIT */
/*
 * Which activities are seen: all from the top down to the first opaque one.
 * Only they, and those that were seen before, are looked at, so the cost does
 * not grow with what lies behind.
 */
#ifndef AMS_POLICY_VISIBILITY_H
#define AMS_POLICY_VISIBILITY_H

#include "ams/record/model.h"

void visibility_hide(struct ams *ams, struct activity *activity);
void visibility_mark(struct ams *ams);

#endif
