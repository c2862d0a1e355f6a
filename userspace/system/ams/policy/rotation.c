// SPDX-License-Identifier: MIT
#include "ams/policy/rotation.h"

#include "ams/record/stack.h"

#define DISPLAY_WIDTH_DP 411
#define DISPLAY_HEIGHT_DP 891

/* A translucent activity that asks for nothing leaves the choice to the one behind. */
static enum screen_orientation requested_orientation(const struct ams *ams)
{
	const struct activity *activity;

	list_for_each(activity, &ams->visible, visible_node) {
		const struct activity *asker = activity;

		while (asker && asker->info->orientation == ORIENTATION_BEHIND)
			asker = task_running_below(asker->task, asker);
		if (asker && asker->info->orientation != ORIENTATION_UNSPECIFIED)
			return asker->info->orientation;
	}
	return ORIENTATION_UNSPECIFIED;
}

/* The device stands upright, so that is what a sensor would say. */
static u32 choose_rotation(enum screen_orientation orientation, u32 user, u32 last)
{
	switch (orientation) {
	case ORIENTATION_PORTRAIT:
	case ORIENTATION_NOSENSOR:
	case ORIENTATION_SENSOR:
	case ORIENTATION_FULL_SENSOR:
	case ORIENTATION_SENSOR_PORTRAIT:
		return 0;
	case ORIENTATION_LANDSCAPE:
		return 1;
	case ORIENTATION_REVERSE_PORTRAIT:
		return 2;
	case ORIENTATION_REVERSE_LANDSCAPE:
		return 3;
	case ORIENTATION_SENSOR_LANDSCAPE:
		return last % 2 ? last : 1;
	case ORIENTATION_USER_LANDSCAPE:
		if (user % 2)
			return user;
		return last % 2 ? last : 1;
	case ORIENTATION_USER_PORTRAIT:
		if (!(user % 2))
			return user;
		return last % 2 ? 0 : last;
	case ORIENTATION_LOCKED:
		return last;
	default:
		return user;
	}
}

void config_update(struct ams *ams)
{
	struct configuration *config = &ams->config;

	if (!ams->sleeping)
		config->rotation = choose_rotation(requested_orientation(ams), ams->user_rotation,
						   config->rotation);
	config->width_dp = config->rotation % 2 ? DISPLAY_HEIGHT_DP : DISPLAY_WIDTH_DP;
	config->height_dp = config->rotation % 2 ? DISPLAY_WIDTH_DP : DISPLAY_HEIGHT_DP;
}
