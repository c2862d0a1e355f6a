/* SPDX-License-Identifier: MIT */
/*
 * Which activities should be resumed: the top one of each display, or of each
 * half of it.  Sleep and the lock screen do not change which they are, only
 * whether they stay resumed.
 */
#ifndef AMS_POLICY_FRONT_H
#define AMS_POLICY_FRONT_H

#include "ams/record/model.h"

struct front {
	struct activity *items[2 * AMS_DISPLAY_LIMIT]; /* the one with the focus first */
	u32 count;
};

bool lock_screen_hides(const struct ams *ams, const struct activity *activity);
bool activity_sleeps(const struct ams *ams, const struct activity *activity);
const struct activity *front_rival(const struct front *front, const struct activity *activity);
void front_find(const struct ams *ams, struct front *front);
bool front_has(const struct front *front, const struct activity *activity);
bool front_needs_resume(const struct ams *ams, const struct activity *activity);
bool front_is_resumed(const struct ams *ams, const struct front *front);

#endif
