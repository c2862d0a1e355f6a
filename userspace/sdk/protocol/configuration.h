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

/* Where on its display a task is.  The top half is the left one on a wide display. */
enum window_mode {
	WINDOW_FULLSCREEN,
	WINDOW_PINNED,
	WINDOW_TOP,
	WINDOW_BOTTOM,
};

struct configuration {
	u32 width_dp;
	u32 height_dp;
	u32 rotation; /* quarter turns; by itself no change */
	bool night;
	u32 density; /* dots per inch */
	u32 font_scale; /* in thousandths */
	u32 mode; /* enum window_mode; by itself no change, and nor is the display */
	u32 display;
	u32 serial; /* counts the changes of all the parts that have no field here */
};

/* The CONFIG_* bits in which the fields of @a and @b differ. */
u32 configuration_diff(const struct configuration *a, const struct configuration *b);

const char *window_mode_name(enum window_mode mode); /* "pinned" */

static inline bool window_is_half(enum window_mode mode)
{
	return mode == WINDOW_TOP || mode == WINDOW_BOTTOM;
}

#endif
