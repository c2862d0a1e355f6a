// SPDX-License-Identifier: MIT
/* The commands that change the configuration. */
#include "package/enums.h"
#include "shell/table.h"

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
	struct ams *ams = shell_ams(call);

	if (!(call->options & ROTATION_SET))
		strbuf_printf(&call->command->out, "lock %u\n", ams->user_rotation);
	else
		ams_set_user_rotation(ams, call->number < 0 ? ams->main_display.config.rotation :
							      call->number);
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
	struct ams *ams = shell_ams(call);
	bool night = call->number < 0 ? ams->main_display.config.night : call->number;

	ams_set_night(ams, night);
	strbuf_printf(&call->command->out, "Night mode: %s\n", night ? "yes" : "no");
	return 0;
}

static int parse_user_rotation(struct shell_call *call, struct cursor *words)
{
	call->options = ROTATION_SET;
	return cursor_number(words, "ROTATION", 0, 3, &call->number);
}

static int run_get_user_rotation(struct shell_call *call)
{
	strbuf_printf(&call->command->out, "%u\n", shell_ams(call)->user_rotation);
	return 0;
}

static int parse_sensor(struct shell_call *call, struct cursor *words)
{
	return cursor_number(words, "the value", 0, 1, &call->number);
}

/* Left to its sensor, the device is upright. */
static int run_sensor(struct shell_call *call)
{
	if (call->number)
		ams_set_user_rotation(shell_ams(call), 0);
	return 0;
}

static int parse_font_scale(struct shell_call *call, struct cursor *words)
{
	const char *word;
	double scale;
	char *end;

	if (cursor_word(words, "SCALE", &word))
		return -EINVAL;
	scale = strtod(word, &end);
	if (*end || !(scale >= 0.1 && scale <= 10))
		return error_set(words->err, -EINVAL,
				 "SCALE must be a number from 0.1 to 10, not '%s'", word);
	call->number = (s64)(scale * 10000 + 5) / 10;
	return 0;
}

static int run_put_font_scale(struct shell_call *call)
{
	ams_set_font_scale(shell_ams(call), call->number);
	return 0;
}

static int run_get_font_scale(struct shell_call *call)
{
	print_font_scale(&call->command->out, &shell_ams(call)->main_display.config);
	strbuf_putc(&call->command->out, '\n');
	return 0;
}

void print_font_scale(struct strbuf *out, const struct configuration *config)
{
	u32 scale = config->font_scale;

	strbuf_printf(out, scale % 1000 ? "%g" : "%.1f", scale / 1000.0);
}

/* The parts that have a value of their own, and so a command. */
static const char *command_for(u32 change)
{
	switch (change) {
	case CONFIG_ORIENTATION:
		return "wm user-rotation";
	case CONFIG_SCREEN_SIZE:
	case CONFIG_SMALLEST_SCREEN_SIZE:
		return "wm size";
	default:
		return NULL;
	}
}

static int parse_change(struct shell_call *call, struct cursor *words)
{
	const char *names[33] = {};

	for (size_t i = 0; config_change_words[i].name; i++)
		names[i] = config_change_words[i].name;
	do {
		int index = cursor_choice(words, "part of the configuration", names);
		u32 change;

		if (index < 0)
			return index;
		change = config_change_words[index].value;
		if (command_for(change))
			return error_set(words->err, -EINVAL, "%s is changed with '%s'",
					 names[index], command_for(change));
		call->options |= change;
	} while (cursor_peek(words));
	return 0;
}

static int run_change(struct shell_call *call)
{
	struct error err;

	return shell_check(call, ams_change_configuration(shell_ams(call), call->options, &err),
			   &err);
}

const struct shell_command configuration_commands[] = {
	{ { "wm", "user-rotation" },
	  "[lock [0..3] | free]",
	  "Turn the device, in quarter turns from upright.",
	  parse_rotation,
	  run_rotation },
	{ { "cmd", "uimode", "night" },
	  "[yes|no]",
	  "Change or show the night mode.",
	  parse_night,
	  run_night },
	{ { "settings", "put", "system", "user_rotation" },
	  "0..3",
	  "The same as \"wm user-rotation lock\".",
	  parse_user_rotation,
	  run_rotation },
	{ { "settings", "get", "system", "user_rotation" },
	  NULL,
	  "Show that setting.",
	  NULL,
	  run_get_user_rotation },
	{ { "settings", "put", "system", "accelerometer_rotation" },
	  "0|1",
	  "With 1, the same as \"wm user-rotation free\".",
	  parse_sensor,
	  run_sensor },
	{ { "settings", "put", "system", "font_scale" },
	  "SCALE",
	  "Change the size of text.",
	  parse_font_scale,
	  run_put_font_scale },
	{ { "settings", "get", "system", "font_scale" },
	  NULL,
	  "Show that setting.",
	  NULL,
	  run_get_font_scale },
	{ { "device", "change" },
	  "NAME...",
	  "Give new values to these parts of the configuration, named as in configChanges.",
	  parse_change,
	  run_change },
	{},
};
