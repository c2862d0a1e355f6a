// SPDX-License-Identifier: MIT
#include "protocol/configuration.h"

/* Android's four classes of size, and whether the screen is long, as one number. */
static u32 screen_layout(const struct configuration *config)
{
	u32 longer = max(config->width_dp, config->height_dp);
	u32 shorter = min(config->width_dp, config->height_dp);
	u32 size = 1 + (longer >= 640 && shorter >= 480) + (longer >= 960 && shorter >= 720);

	return longer < 470 ? 0 : size * 2 + (longer * 3 / 5 + 1 >= shorter);
}

u32 configuration_diff(const struct configuration *a, const struct configuration *b)
{
	u32 changes = 0;

	if ((a->width_dp > a->height_dp) != (b->width_dp > b->height_dp))
		changes |= CONFIG_ORIENTATION;
	if (a->width_dp != b->width_dp || a->height_dp != b->height_dp)
		changes |= CONFIG_SCREEN_SIZE;
	if (min(a->width_dp, a->height_dp) != min(b->width_dp, b->height_dp))
		changes |= CONFIG_SMALLEST_SCREEN_SIZE;
	if (screen_layout(a) != screen_layout(b))
		changes |= CONFIG_SCREEN_LAYOUT;
	if (a->night != b->night)
		changes |= CONFIG_UI_MODE;
	if (a->density != b->density)
		changes |= CONFIG_DENSITY;
	if (a->font_scale != b->font_scale)
		changes |= CONFIG_FONT_SCALE;
	return changes;
}

const char *window_mode_name(enum window_mode mode)
{
	static const char *const names[] = { "fullscreen", "pinned", "top", "bottom" };

	return mode < ARRAY_SIZE(names) ? names[mode] : "unknown";
}
