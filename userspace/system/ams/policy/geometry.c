// SPDX-License-Identifier: MIT
#include "ams/policy/geometry.h"

#include "ams/record/stack.h"

#define LARGE_SCREEN_DP 600
#define PINNED_WIDTH_DP 192
#define PINNED_HEIGHT_DP 108

static u32 to_dp(const struct display *display, u32 pixels)
{
	u32 density = display->config.density;

	return (pixels * DP_DENSITY + density / 2) / density;
}

bool display_is_large(const struct display *display)
{
	return to_dp(display, min(display->width, display->height)) >= LARGE_SCREEN_DP;
}

bool limits_are_ignored(const struct ams *ams, const struct display *display,
			const struct activity_info *info)
{
	return app_has(ams, info->package, TRAIT_LARGE_SCREEN_IGNORES_LIMITS) &&
	       !info->keeps_limits && display_is_large(display);
}

/* A large screen lets any task into a half; no screen lets home. */
bool may_be_in_half(const struct display *display, const struct activity_info *info, bool home)
{
	return !home && (!info->fixed_size || info->supports_pip || display_is_large(display));
}

static bool display_follows_activities(const struct ams *ams, const struct display *display)
{
	return display == &ams->main_display &&
	       !(ams_has(ams, TRAIT_LARGE_SCREEN_DOES_NOT_TURN) && display_is_large(display));
}

/* A translucent activity that asks for nothing leaves the choice to the one behind. */
static enum screen_orientation requested_orientation(const struct ams *ams)
{
	const struct activity *activity;

	list_for_each(activity, &ams->visible, visible_node) {
		const struct activity *asker = activity;

		if (activity_display(activity)->id || window_is_half(task_mode(activity->task)))
			break;
		if (task_mode(activity->task) == WINDOW_PINNED)
			continue;
		while (asker && asker->info->orientation == ORIENTATION_BEHIND)
			asker = task_running_below(asker->task, asker);
		if (asker && asker->info->orientation != ORIENTATION_UNSPECIFIED)
			return asker->info->orientation;
	}
	return ORIENTATION_UNSPECIFIED;
}

/* In quarter turns from portrait. */
static u32 choose_rotation(enum screen_orientation orientation, u32 user, u32 last)
{
	switch (orientation) {
	case ORIENTATION_PORTRAIT:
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

static u32 main_rotation(const struct ams *ams)
{
	const struct display *display = &ams->main_display;
	u32 wide = display->width > display->height;
	enum screen_orientation asked = ORIENTATION_UNSPECIFIED;

	if (display_follows_activities(ams, display))
		asked = requested_orientation(ams);
	/* The device stands as it was built to, so that is what a sensor would say. */
	if (asked == ORIENTATION_NOSENSOR || asked == ORIENTATION_SENSOR ||
	    asked == ORIENTATION_FULL_SENSOR)
		return 0;
	return (choose_rotation(asked, (ams->user_rotation + wide) % 4,
				(display->config.rotation + wide) % 4) +
		4 - wide) %
	       4;
}

/* After a change of the display's size, density or rotation. */
void geometry_measure(struct display *display)
{
	struct configuration *config = &display->config;
	bool turned = config->rotation % 2;

	config->width_dp = to_dp(display, turned ? display->height : display->width);
	config->height_dp = to_dp(display, turned ? display->width : display->height);
}

void geometry_turn(struct ams *ams)
{
	struct display *display = &ams->main_display;
	u32 rotation = ams->sleeping ? display->config.rotation : main_rotation(ams);

	if (rotation == display->config.rotation)
		return;
	display->config.rotation = rotation;
	geometry_measure(display);
}

/* Whether a window of the size in @config is the wrong way up for @info. */
bool orientation_conflicts(const struct activity_info *info, const struct configuration *config)
{
	switch (info->orientation) {
	case ORIENTATION_PORTRAIT:
	case ORIENTATION_SENSOR_PORTRAIT:
	case ORIENTATION_REVERSE_PORTRAIT:
	case ORIENTATION_USER_PORTRAIT:
		return config->width_dp > config->height_dp;
	case ORIENTATION_LANDSCAPE:
	case ORIENTATION_SENSOR_LANDSCAPE:
	case ORIENTATION_REVERSE_LANDSCAPE:
	case ORIENTATION_USER_LANDSCAPE:
		return config->width_dp < config->height_dp;
	default:
		return false;
	}
}

static u32 *longer_side(struct configuration *config)
{
	return config->width_dp > config->height_dp ? &config->width_dp : &config->height_dp;
}

/* Where the display will not turn for an activity, that gets a box of the same shape, turned. */
void geometry_configure(const struct ams *ams, const struct activity *activity,
			struct configuration *config)
{
	const struct configuration *device = &ams->main_display.config;
	const struct display *display = activity_display(activity);
	u32 shorter;

	*config = display->config;
	config->night = device->night;
	config->font_scale = device->font_scale;
	config->serial = device->serial;
	config->mode = task_mode(activity->task);
	if (config->mode == WINDOW_PINNED) {
		config->width_dp = PINNED_WIDTH_DP;
		config->height_dp = PINNED_HEIGHT_DP;
		return;
	}
	if (window_is_half(config->mode))
		*longer_side(config) /= 2;
	if (!orientation_conflicts(activity->info, config) ||
	    limits_are_ignored(ams, display, activity->info) ||
	    (config->mode == WINDOW_FULLSCREEN && display_follows_activities(ams, display)))
		return;
	shorter = min(config->width_dp, config->height_dp);
	*longer_side(config) = shorter * shorter / max(config->width_dp, config->height_dp);
}

/* What has changed since @config that its serial alone stands for. */
u32 geometry_other_changes(const struct ams *ams, const struct configuration *config)
{
	u32 changes = 0;

	if (config->serial == ams->main_display.config.serial)
		return 0;
	for (u32 bit = 0; bit < ARRAY_SIZE(ams->changed_at); bit++) {
		if (ams->changed_at[bit] > config->serial)
			changes |= BIT(bit);
	}
	return changes;
}

/* The changes from what @activity was last told to @config for which it must be relaunched. */
u32 geometry_unhandled(const struct ams *ams, const struct activity *activity,
		       const struct configuration *config)
{
	return (configuration_diff(&activity->config, config) |
		geometry_other_changes(ams, &activity->config)) &
	       ~activity->info->config_changes;
}
