/* SPDX-License-Identifier: MIT */
/* The state of the device that an activity is built for, and how two of them differ. */
#ifndef PROTOCOL_CONFIGURATION_H
#define PROTOCOL_CONFIGURATION_H

#include "base/util.h"

/* The bits of android:configChanges, with Android's values. */
#define CONFIG_MCC 0x0001U
#define CONFIG_MNC 0x0002U
#define CONFIG_LOCALE 0x0004U
#define CONFIG_TOUCHSCREEN 0x0008U
#define CONFIG_KEYBOARD 0x0010U
#define CONFIG_KEYBOARD_HIDDEN 0x0020U
#define CONFIG_NAVIGATION 0x0040U
#define CONFIG_ORIENTATION 0x0080U
#define CONFIG_SCREEN_LAYOUT 0x0100U
#define CONFIG_UI_MODE 0x0200U
#define CONFIG_SCREEN_SIZE 0x0400U
#define CONFIG_SMALLEST_SCREEN_SIZE 0x0800U
#define CONFIG_DENSITY 0x1000U
#define CONFIG_LAYOUT_DIRECTION 0x2000U
#define CONFIG_COLOR_MODE 0x4000U
#define CONFIG_GRAMMATICAL_GENDER 0x8000U
#define CONFIG_FONT_WEIGHT_ADJUSTMENT 0x10000000U
#define CONFIG_FONT_SCALE 0x40000000U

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
