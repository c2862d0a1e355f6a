// SPDX-License-Identifier: MIT
/* The device around the apps: its lock screen, its settings and its clock. */
#include "shell/table.h"

static int parse_lock_screen(struct shell_call *call, struct cursor *words)
{
	static const char *const values[] = { "false", "true", NULL };

	if (cursor_user(words) < 0)
		return -EINVAL;
	call->number = cursor_choice(words, "value", values);
	return call->number < 0 ? -EINVAL : 0;
}

static int run_lock_screen(struct shell_call *call)
{
	shell_ams(call)->has_lock_screen = !call->number;
	strbuf_printf(&call->command->out, "Lock screen disabled set to %s\n",
		      bool_name(call->number));
	return 0;
}

static int run_dismiss(struct shell_call *call)
{
	ams_dismiss_lock_screen(shell_ams(call));
	return 0;
}

static int parse_switch(struct shell_call *call, struct cursor *words)
{
	return cursor_number(words, "the value", 0, 1, &call->number);
}

static int run_put_always_finish(struct shell_call *call)
{
	ams_set_always_finish(shell_ams(call), call->number);
	return 0;
}

static int run_get_always_finish(struct shell_call *call)
{
	strbuf_printf(&call->command->out, "%d\n", shell_ams(call)->always_finish);
	return 0;
}

static int parse_limit(struct shell_call *call, struct cursor *words)
{
	return cursor_number(words, "the limit", 0, INT32_MAX, &call->number);
}

static int run_put_cached_limit(struct shell_call *call)
{
	shell_ams(call)->limits.max_cached_processes = call->number;
	return 0;
}

static int run_get_cached_limit(struct shell_call *call)
{
	strbuf_printf(&call->command->out, "%u\n", shell_ams(call)->limits.max_cached_processes);
	return 0;
}

static int parse_release(struct shell_call *call, struct cursor *words)
{
	if (!cursor_peek(words))
		return 0;
	return cursor_number(words, "the release", FIRST_RELEASE, LAST_RELEASE, &call->number);
}

static int run_release(struct shell_call *call)
{
	struct ams *ams = shell_ams(call);

	if (call->number < 0)
		strbuf_printf(&call->command->out, "%u\n", ams->release);
	else
		ams->release = call->number;
	return 0;
}

static int parse_sleep(struct shell_call *call, struct cursor *words)
{
	u64 nanoseconds;

	if (cursor_duration(words, &nanoseconds))
		return -EINVAL;
	call->number = (s64)nanoseconds;
	return 0;
}

static int slept(struct command *command)
{
	return 0;
}

static int run_sleep(struct shell_call *call)
{
	return command_after_delay(call->command, call->number, slept);
}

const struct shell_command device_commands[] = {
	{ { "locksettings", "set-disabled" },
	  "false|true",
	  "With false, going to sleep puts up a lock screen.",
	  parse_lock_screen,
	  run_lock_screen },
	{ { "wm", "dismiss-keyguard" }, NULL, "Swipe the lock screen away.", NULL, run_dismiss },
	{ { "settings", "put", "global", "always_finish_activities" },
	  "0|1",
	  "\"Don't keep activities\": destroy each one as soon as it stops.",
	  parse_switch,
	  run_put_always_finish },
	{ { "settings", "get", "global", "always_finish_activities" },
	  NULL,
	  "Show that setting.",
	  NULL,
	  run_get_always_finish },
	{ { "device_config", "put", "activity_manager", "max_cached_processes" },
	  "N",
	  "Keep at most N cached processes, half of them with activities.",
	  parse_limit,
	  run_put_cached_limit },
	{ { "device_config", "get", "activity_manager", "max_cached_processes" },
	  NULL,
	  "Show that limit.",
	  NULL,
	  run_get_cached_limit },
	{ { "device", "android" },
	  "[13|14|15|16]",
	  "Behave as that release of Android, or show which it is.",
	  parse_release,
	  run_release },
	{ { "sleep" }, "SECONDS", "Let time pass.", parse_sleep, run_sleep },
	{},
};
