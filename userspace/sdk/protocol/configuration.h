/* SPDX-License-Identifier: MIT */
/* The state of the device that an activity is built for, and how two of them differ. */
#ifndef PROTOCOL_CONFIGURATION_H
#define PROTOCOL_CONFIGURATION_H

#include "base/util.h"

/* The bits of android:configChanges that can change here, with Android's values. */
#define CONFIG_ORIENTATION 0x0080U
#define CONFIG_SCREEN_LAYOUT 0x0100U
#define CONFIG_UI_MODE 0x0200U
#define CONFIG_SCREEN_SIZE 0x0400U
#define CONFIG_SMALLEST_SCREEN_SIZE 0x0800U

struct configuration {
	u32 width_dp;
	u32 height_dp;
	u32 rotation; /* quarter turns; by itself no change */
	bool night;
};

static inline u32 configuration_diff(const struct configuration *a, const struct configuration *b)
{
	u32 changes = 0;

	if ((a->width_dp > a->height_dp) != (b->width_dp > b->height_dp))
		changes |= CONFIG_ORIENTATION;
	if (a->width_dp != b->width_dp || a->height_dp != b->height_dp)
		changes |= CONFIG_SCREEN_SIZE;
	if (a->night != b->night)
		changes |= CONFIG_UI_MODE;
	return changes;
}

#endif
