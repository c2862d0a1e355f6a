// SPDX-License-Identifier: MIT
/* The device around the apps: its keys, its display, its settings and its clock. */
#include "shell/table.h"

static void go_to_sleep(struct ams *ams)
{
	ams_set_sleeping(ams, true);
}

static void wake_up(struct ams *ams)
{
	ams_set_sleeping(ams, false);
}

static void press_power(struct ams *ams)
{
	ams_set_sleeping(ams, !ams->sleeping);
}

static const struct key {
	const char *name;
	const char *code;
	void (*press)(struct ams *ams);
} keys[] = {
	{ "BACK", "4", ams_press_back }, { "HOME", "3", ams_press_home },
	{ "SLEEP", "223", go_to_sleep }, { "WAKEUP", "224", wake_up },
	{ "POWER", "26", press_power },
};

static const char *key_name(const char *word)
{
	return str_has_prefix(word, "KEYCODE_") ? word + strlen("KEYCODE_") : word;
}

static const struct key *find_key(const char *word)
{
	const char *name = key_name(word);

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		if (str_eq(name, keys[i].name) || str_eq(word, keys[i].code))
			return &keys[i];
	}
	return NULL;
}

static int refuse_key(const char *word, struct error *err)
{
	struct suggestion suggestion = { .typed = key_name(word) };

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		suggest_offer(&suggestion, keys[i].name);
	if (suggestion.best)
		return refuse_word(err, "key", &suggestion);
	return error_set(
		err, -EINVAL,
		"key '%s' is not supported; the keys are BACK, HOME, SLEEP, WAKEUP and POWER",
		word);
}

static int parse_keys(struct shell_call *call, struct cursor *words)
{
	const char *word;

	call->keys = (struct cursor){ words->next, words->end };
	do {
		if (cursor_word(words, "KEY", &word))
			return -EINVAL;
		if (!find_key(word))
			return refuse_key(word, words->err);
	} while (cursor_peek(words));
	return 0;
}

static int press_next_key(struct command *command);

static int run_keys(struct shell_call *call)
{
	find_key(*call->keys.next++)->press(call->command->system->ams);
	if (!cursor_peek(&call->keys))
		return 0;
	return command_after_settling(call->command, press_next_key);
}

static int press_next_key(struct command *command)
{
	return run_keys(command->data);
}

#define ROTATION_SET BIT(0)

static int parse_rotation(struct shell_call *call, struct cursor *words)
{
	static const char *const modes[] = { "free", "lock", NULL };
	int mode;

	if (!cursor_peek(words))
		return 0;
	mode = cursor_choice(words, "mode", modes);
	if (mode < 0)
		return mode;
	call->options = ROTATION_SET;
	/* Left to itself the device is upright. */
	if (!mode)
		call->number = 0;
	else if (cursor_peek(words))
		return cursor_number(words, "ROTATION", 0, 3, &call->number);
	return 0;
}

static int run_rotation(struct shell_call *call)
{
	struct ams *ams = call->command->system->ams;

	if (!(call->options & ROTATION_SET))
		strbuf_printf(&call->command->out, "lock %u\n", ams->user_rotation);
	else
		ams_set_user_rotation(ams, call->number < 0 ? ams->config.rotation : call->number);
	return 0;
}

static int run_size(struct shell_call *call)
{
	const struct configuration *config = &call->command->system->ams->config;

	strbuf_printf(&call->command->out, "Physical size: %ux%u\n",
		      min(config->width_dp, config->height_dp),
		      max(config->width_dp, config->height_dp));
	return 0;
}

static int parse_night(struct shell_call *call, struct cursor *words)
{
	static const char *const modes[] = { "no", "yes", NULL };

	if (!cursor_peek(words))
		return 0;
	call->number = cursor_choice(words, "mode", modes);
	return call->number < 0 ? -EINVAL : 0;
}

static int run_night(struct shell_call *call)
{
	struct ams *ams = call->command->system->ams;
	bool night = call->number < 0 ? ams->config.night : call->number;

	ams_set_night(ams, night);
	strbuf_printf(&call->command->out, "Night mode: %s\n", night ? "yes" : "no");
	return 0;
}

static int parse_switch(struct shell_call *call, struct cursor *words)
{
	return cursor_number(words, "the value", 0, 1, &call->number);
}

static int run_put_always_finish(struct shell_call *call)
{
	ams_set_always_finish(call->command->system->ams, call->number);
	return 0;
}

static int run_get_always_finish(struct shell_call *call)
{
	strbuf_printf(&call->command->out, "%d\n", call->command->system->ams->always_finish);
	return 0;
}

static int parse_limit(struct shell_call *call, struct cursor *words)
{
	return cursor_number(words, "the limit", 0, INT32_MAX, &call->number);
}

static int run_put_cached_limit(struct shell_call *call)
{
	call->command->system->ams->limits.max_cached_processes = call->number;
	return 0;
}

static int run_get_cached_limit(struct shell_call *call)
{
	strbuf_printf(&call->command->out, "%u\n",
		      call->command->system->ams->limits.max_cached_processes);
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
	struct ams *ams = call->command->system->ams;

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
	{ { "input", "keyevent" },
	  "KEY...",
	  "Press BACK, HOME, SLEEP, WAKEUP or POWER; also as KEYCODE_BACK or 4.",
	  parse_keys,
	  run_keys },
	{ { "wm", "user-rotation" },
	  "[lock [0..3] | free]",
	  "Turn the device, in quarter turns from upright.",
	  parse_rotation,
	  run_rotation },
	{ { "wm", "size" }, NULL, "Show the size of the display.", NULL, run_size },
	{ { "cmd", "uimode", "night" },
	  "[yes|no]",
	  "Change or show the night mode.",
	  parse_night,
	  run_night },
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
