// SPDX-License-Identifier: MIT
/* "launcher": what a finger does on the home screen and in the recents list. */
#include "shell/table.h"

static int parse_icon(struct shell_call *call, struct cursor *words)
{
	return cursor_name(words, "PKG or COMPONENT", &call->name);
}

static int parse_activity(struct shell_call *call, struct cursor *words)
{
	return cursor_name(words, "ACTIVITY", &call->name);
}

static bool at_home(const struct ams *ams)
{
	const struct activity *top = display_top(ams, &ams->main_display);

	return top && top->info == ams->launcher;
}

static const struct activity_info *find_icon(const struct registry *registry, const char *name,
					     struct error *err)
{
	const struct package *package = registry_find(registry, name);
	const struct activity_info *info;

	if (package) {
		info = registry_launcher(registry, package);
		if (!info)
			error_set(
				err, 0,
				"%s has no icon: no enabled activity has a filter for MAIN and LAUNCHER",
				name);
		return info;
	}
	if (strchr(name, '.') && !strchr(name, '/')) {
		registry_lookup(registry, name, err);
		return NULL;
	}
	info = registry_lookup_activity(registry, name, err);
	if (!info || info->launcher)
		return info;
	error_set(err, 0, "%s has no icon: it has no filter for MAIN and LAUNCHER",
		  info->short_component);
	return NULL;
}

/* A task whose activities are all gone goes by the one that began it. */
static const struct task *find_recent(const struct ams *ams, const struct activity_info *info,
				      struct error *err)
{
	const struct activity *activity = frontmost_instance(ams, info);
	const struct task *task;

	if (activity && list_linked(&activity->task->recents_node) &&
	    recents_shows(ams, activity->task))
		return activity->task;
	list_for_each(task, &ams->recents, recents_node) {
		if (!recents_shows(ams, task))
			continue;
		if (!task_top(task) && task->info == info)
			return task;
		list_for_each(activity, &task->activities, task_node) {
			if (activity->info == info && !activity->finishing)
				return task;
		}
	}
	error_set(err, 0, "no task in the recents list holds %s", info->short_component);
	return NULL;
}

static int pick(struct system *system, const struct activity_info *info, struct error *err)
{
	const struct task *task = find_recent(system->ams, info, err);

	return task ? ams_resume_task(system->ams, task->id, err) : -ENOENT;
}

static int swipe(struct system *system, const struct activity_info *info, struct error *err)
{
	const struct task *task = find_recent(system->ams, info, err);

	return task ? ams_remove_task(system->ams, task->id, err) : -ENOENT;
}

enum gesture {
	GESTURE_TAP,
	GESTURE_PICK,
	GESTURE_SWIPE
};

static const struct {
	const struct activity_info *(*find)(const struct registry *registry, const char *name,
					    struct error *err);
	int (*make)(struct system *system, const struct activity_info *info, struct error *err);
} gestures[] = {
	[GESTURE_TAP] = { find_icon, system_tap_icon },
	[GESTURE_PICK] = { registry_lookup_activity, pick },
	[GESTURE_SWIPE] = { registry_lookup_activity, swipe },
};

#define WENT_HOME BIT(0)

static int after_going_home(struct shell_call *call);

/* The name is looked up on both sides of the wait, in which it may be uninstalled. */
static int make_gesture(struct shell_call *call, enum gesture gesture)
{
	struct system *system = call->command->system;
	const struct activity_info *info;
	struct error err;

	info = gestures[gesture].find(system->registry, call->name, &err);
	if (!info)
		return shell_fail(call, "Error: %s", err.text);
	/* What a tap would open is open already. */
	if (gesture == GESTURE_TAP && system->ams->locked_task &&
	    system->ams->locked_task->info->package == info->package)
		return 0;
	if (system->ams->home != system->launcher)
		return shell_fail(call, "Error: the built-in launcher is not home; %s is",
				  system->ams->home->short_component);
	if (system->ams->lock_screen_up && !system->ams->sleeping)
		return shell_fail(
			call, "Error: the lock screen is up; \"wm dismiss-keyguard\" ends that");
	if (at_home(system->ams)) {
		if (gestures[gesture].make(system, info, &err))
			return shell_fail(call, "Error: %s", err.text);
		return 0;
	}
	if (system->ams->locked_task)
		return shell_fail(call,
				  "Error: the launcher is out of reach while task %u is locked",
				  system->ams->locked_task->id);
	if (system->ams->sleeping)
		return shell_fail(
			call,
			"Error: Home does nothing while the device sleeps; press WAKEUP first");
	if (call->options & WENT_HOME)
		return shell_fail(call, "Error: Home did not lead to the launcher");
	call->options |= WENT_HOME;
	call->number = gesture;
	ams_press_home(system->ams);
	return shell_after_settling(call, after_going_home);
}

static int after_going_home(struct shell_call *call)
{
	ams_end_switch_delay(shell_ams(call));
	return make_gesture(call, call->number);
}

static int run_tap(struct shell_call *call)
{
	return make_gesture(call, GESTURE_TAP);
}

static int run_recent(struct shell_call *call)
{
	return make_gesture(call, GESTURE_PICK);
}

static int run_swipe(struct shell_call *call)
{
	return make_gesture(call, GESTURE_SWIPE);
}

const struct shell_command launcher_commands[] = {
	{ { "launcher", "tap" },
	  "PKG|COMPONENT",
	  "Go home if need be, and tap the icon.",
	  parse_icon,
	  run_tap },
	{ { "launcher", "recent" },
	  "ACTIVITY",
	  "Go home if need be, and pick the recent task that holds ACTIVITY.",
	  parse_activity,
	  run_recent },
	{ { "launcher", "swipe" },
	  "ACTIVITY",
	  "Go home if need be, and remove that task from the recents list.",
	  parse_activity,
	  run_swipe },
	{},
};
