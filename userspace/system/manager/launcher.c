// SPDX-License-Identifier: MIT
/* The built-in package is made by hand, so that the manager needs no XML parser. */
#include "manager/core.h"
#include "package/filter.h"

static void add_launcher(struct package *package)
{
	struct activity_info *info = array_push(package->activities, package->nr_activities);
	struct intent_filter *filter;

	*info = (struct activity_info){
		.name = xstrdup(LAUNCHER_PACKAGE ".Launcher"),
		.process = xstrdup(LAUNCHER_PACKAGE),
		.launch_mode = LAUNCH_SINGLE_TASK,
		.persistable_mode = PERSIST_NEVER,
		.orientation = ORIENTATION_UNSPECIFIED,
		.config_changes = CONFIG_ORIENTATION | CONFIG_SCREEN_LAYOUT | CONFIG_SCREEN_SIZE |
				  CONFIG_SMALLEST_SCREEN_SIZE | CONFIG_UI_MODE,
		.max_recents = 1,
		.enabled = true,
		.exported = true,
		.clear_task_on_launch = true,
		.state_not_needed = true,
	};
	filter = array_push(info->filters, info->nr_filters);
	string_list_add(&filter->actions, BATON_ACTION_MAIN);
	string_list_add(&filter->categories, BATON_CATEGORY_HOME);
	string_list_add(&filter->categories, BATON_CATEGORY_DEFAULT);
}

static void add_resolver(struct package *package)
{
	*array_push(package->activities, package->nr_activities) = (struct activity_info){
		.name = xstrdup(LAUNCHER_PACKAGE ".Resolver"),
		.process = xstrdup(LAUNCHER_PACKAGE ":ui"),
		.document_mode = DOCUMENT_NEVER,
		.persistable_mode = PERSIST_NEVER,
		.orientation = ORIENTATION_UNSPECIFIED,
		.config_changes = CONFIG_ORIENTATION | CONFIG_SCREEN_LAYOUT | CONFIG_SCREEN_SIZE |
				  CONFIG_SMALLEST_SCREEN_SIZE | CONFIG_KEYBOARD |
				  CONFIG_KEYBOARD_HIDDEN,
		.max_recents = 1,
		.enabled = true,
		.exclude_from_recents = true,
		.relinquish_task_identity = true,
		.finish_on_close_system_dialogs = true,
		.translucent = true,
		.floating = true,
		.resolver = true,
	};
}

struct package *launcher_package_new(void)
{
	struct package *package = package_new();
	const u32 targets[] = { 0, 1 };
	struct error err;

	package->name = xstrdup(LAUNCHER_PACKAGE);
	package->target_sdk = DEFAULT_TARGET_SDK;
	add_launcher(package);
	add_resolver(package);
	if (package_seal(package, targets, &err))
		abort();
	return package;
}
