// SPDX-License-Identifier: MIT
/* The launcher's manifest is built by hand, so that the manager needs no XML parser. */
#include "manager/core.h"
#include "package/filter.h"

struct package *launcher_package_new(void)
{
	struct package *package = package_new();
	struct intent_filter *filter;
	struct activity_info *info;
	const u32 target = 0;
	struct error err;

	package->name = xstrdup(LAUNCHER_PACKAGE);
	package->target_sdk = DEFAULT_TARGET_SDK;

	info = array_push(package->activities, package->nr_activities);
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

	if (package_seal(package, &target, &err))
		abort();
	return package;
}
