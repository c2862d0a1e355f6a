// SPDX-License-Identifier: MIT
#include "package/enums.h"

#include "package/package.h"
#include "protocol/configuration.h"

const struct value_name launch_mode_words[] = {
	{ "standard", LAUNCH_STANDARD },
	{ "singleTop", LAUNCH_SINGLE_TOP },
	{ "singleTask", LAUNCH_SINGLE_TASK },
	{ "singleInstance", LAUNCH_SINGLE_INSTANCE },
	{ "singleInstancePerTask", LAUNCH_SINGLE_INSTANCE_PER_TASK },
	{},
};

const struct value_name document_mode_words[] = {
	{ "none", DOCUMENT_NONE },
	{ "intoExisting", DOCUMENT_INTO_EXISTING },
	{ "always", DOCUMENT_ALWAYS },
	{ "never", DOCUMENT_NEVER },
	{},
};

const struct value_name persistable_mode_words[] = {
	{ "persistRootOnly", PERSIST_ROOT_ONLY },
	{ "persistNever", PERSIST_NEVER },
	{ "persistAcrossReboots", PERSIST_ACROSS_REBOOTS },
	{},
};

const struct value_name lock_task_mode_words[] = {
	{ "normal", LOCK_TASK_DEFAULT },
	{ "never", LOCK_TASK_NEVER },
	{ "always", LOCK_TASK_ALWAYS },
	{ "if_whitelisted", LOCK_TASK_IF_ALLOWED },
	{},
};

const struct value_name orientation_words[] = {
	{ "unspecified", ORIENTATION_UNSPECIFIED },
	{ "landscape", ORIENTATION_LANDSCAPE },
	{ "portrait", ORIENTATION_PORTRAIT },
	{ "user", ORIENTATION_USER },
	{ "behind", ORIENTATION_BEHIND },
	{ "sensor", ORIENTATION_SENSOR },
	{ "nosensor", ORIENTATION_NOSENSOR },
	{ "sensorLandscape", ORIENTATION_SENSOR_LANDSCAPE },
	{ "sensorPortrait", ORIENTATION_SENSOR_PORTRAIT },
	{ "reverseLandscape", ORIENTATION_REVERSE_LANDSCAPE },
	{ "reversePortrait", ORIENTATION_REVERSE_PORTRAIT },
	{ "fullSensor", ORIENTATION_FULL_SENSOR },
	{ "userLandscape", ORIENTATION_USER_LANDSCAPE },
	{ "userPortrait", ORIENTATION_USER_PORTRAIT },
	{ "fullUser", ORIENTATION_FULL_USER },
	{ "locked", ORIENTATION_LOCKED },
	{},
};

const struct value_name config_change_words[] = {
	{ "mcc", CONFIG_MCC },
	{ "mnc", CONFIG_MNC },
	{ "locale", CONFIG_LOCALE },
	{ "touchscreen", CONFIG_TOUCHSCREEN },
	{ "keyboard", CONFIG_KEYBOARD },
	{ "keyboardHidden", CONFIG_KEYBOARD_HIDDEN },
	{ "navigation", CONFIG_NAVIGATION },
	{ "orientation", CONFIG_ORIENTATION },
	{ "screenLayout", CONFIG_SCREEN_LAYOUT },
	{ "uiMode", CONFIG_UI_MODE },
	{ "screenSize", CONFIG_SCREEN_SIZE },
	{ "smallestScreenSize", CONFIG_SMALLEST_SCREEN_SIZE },
	{ "density", CONFIG_DENSITY },
	{ "layoutDirection", CONFIG_LAYOUT_DIRECTION },
	{ "colorMode", CONFIG_COLOR_MODE },
	{ "grammaticalGender", CONFIG_GRAMMATICAL_GENDER },
	{ "fontWeightAdjustment", CONFIG_FONT_WEIGHT_ADJUSTMENT },
	{ "fontScale", CONFIG_FONT_SCALE },
	/* Later releases' words for what never changes here. */
	{ "resourcesUnused", 0 },
	{ "assetsPaths", 0 },
	{},
};

const struct value_name uri_requirement_words[] = {
	{ "none", REQUIRE_NOTHING },
	{ "read", REQUIRE_READ },
	{ "write", REQUIRE_WRITE },
	{ "readOrWrite", REQUIRE_READ_OR_WRITE },
	{ "readAndWrite", REQUIRE_READ_AND_WRITE },
	{},
};

const struct value_name matching_flag_words[] = {
	{ "none", MATCHING_NONE },
	{ "enforceIntentFilter", MATCHING_ENFORCE_FILTER },
	{ "allowNullAction", MATCHING_ALLOW_NULL_ACTION },
	{},
};

const char *launch_mode_name(enum launch_mode mode)
{
	return launch_mode_words[mode].name;
}

const char *launch_mode_constant(enum launch_mode mode)
{
	static const char *const modes[] = {
		"LAUNCH_MULTIPLE",
		"LAUNCH_SINGLE_TOP",
		"LAUNCH_SINGLE_TASK",
		"LAUNCH_SINGLE_INSTANCE",
		"LAUNCH_SINGLE_INSTANCE_PER_TASK",
	};

	return modes[mode];
}
