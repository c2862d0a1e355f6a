// SPDX-License-Identifier: MIT
/* Keys, touches and pictures.  Where there is a screen, all go through its compositor. */
#include "shell/table.h"

#define DIGITS "0123456789"
#define MAX_TEXT 4096
#define DEFAULT_SWIPE_MS 300

static int refuse_key(const char *word, struct error *err)
{
	struct suggestion suggestion = { .typed = word };
	struct key key, best;

	if (str_has_prefix(word, "KEYCODE_"))
		suggestion.typed += strlen("KEYCODE_");
	/* A suggestion borrows its name, and each turn of the loop has another key. */
	for (u32 i = 0; key_at(i, &key) && key.name[1]; i++) {
		suggest_offer(&suggestion, key.name);
		if (suggestion.best == key.name) {
			best = key;
			suggestion.best = best.name;
		}
	}
	if (suggestion.best)
		return refuse_word(err, "key", &suggestion);
	return error_set(
		err, -EINVAL,
		"key '%s' is not supported; the keys are BACK, HOME, APP_SWITCH, SLEEP, WAKEUP and POWER, and with a screen ENTER, TAB, DEL, DPAD_UP, A and the like",
		word);
}

static int parse_keys(struct shell_call *call, struct cursor *words)
{
	const char *word;
	struct key key;

	call->rest = (struct cursor){ words->next, words->end };
	do {
		if (cursor_word(words, "KEY", &word))
			return -EINVAL;
		if (!key_find(word, &key))
			return refuse_key(word, words->err);
	} while (cursor_peek(words));
	return 0;
}

static int after_key(struct shell_call *call);

static int key_has_arrived(struct command *command)
{
	return shell_after_settling(command->data, after_key);
}

static int run_keys(struct shell_call *call)
{
	struct screen_order order = { .kind = ORDER_KEY, .text = *call->rest.next++ };
	struct system *system = call->command->system;
	struct key key;

	key_find(order.text, &key);
	if (!key.system || (system->screen && !call->quiet))
		return command_after_screen(call->command, &order, key_has_arrived);
	system_press(system, key.system);
	if (!cursor_peek(&call->rest) && key.system != SYSTEM_KEY_HOME &&
	    key.system != SYSTEM_KEY_RECENTS)
		return 0;
	return shell_after_settling(call, after_key);
}

static int after_key(struct shell_call *call)
{
	ams_end_switch_delay(shell_ams(call));
	return cursor_peek(&call->rest) ? run_keys(call) : 0;
}

static int done(struct command *command)
{
	return 0;
}

static int run_order(struct shell_call *call)
{
	return command_after_screen(call->command, &call->order, done);
}

static int parse_u32(struct cursor *words, const char *what, u32 *value)
{
	s64 number = 0;
	int ret = cursor_number(words, what, 0, MAX_COORDINATE, &number);

	*value = number;
	return ret;
}

/* As adb's, a coordinate may have a fraction.  The pixel that it lies in counts. */
static int parse_coordinate(struct cursor *words, const char *what, u32 *value)
{
	const char *word = cursor_peek(words) ?: "";
	size_t whole = strspn(word, DIGITS);
	bool has_fraction = whole && word[whole] == '.' &&
			    !word[whole + 1 + strspn(word + whole + 1, DIGITS)];

	if (!has_fraction || strtoull(word, NULL, 10) > MAX_COORDINATE)
		return parse_u32(words, what, value);
	*value = strtoul(*words->next++, NULL, 10);
	return 0;
}

static int parse_tap(struct shell_call *call, struct cursor *words)
{
	struct screen_order *order = &call->order;
	int ret = parse_coordinate(words, "X", &order->x) ?:
							    parse_coordinate(words, "Y", &order->y);

	order->kind = ORDER_STROKE;
	order->end_x = order->x;
	order->end_y = order->y;
	return ret;
}

static int parse_swipe(struct shell_call *call, struct cursor *words)
{
	struct screen_order *order = &call->order;

	if (parse_tap(call, words) || parse_coordinate(words, "X2", &order->end_x) ||
	    parse_coordinate(words, "Y2", &order->end_y))
		return -EINVAL;
	order->duration_ms = DEFAULT_SWIPE_MS;
	return cursor_peek(words) ? parse_u32(words, "MS", &order->duration_ms) : 0;
}

static int parse_on_display(struct shell_call *call, struct cursor *words)
{
	static const char *const verbs[] = { "tap", "swipe", NULL };
	int verb = parse_u32(words, "DISPLAY", &call->order.display) ?:
			   cursor_choice(words, "command", verbs);

	if (verb < 0)
		return -EINVAL;
	return verb ? parse_swipe(call, words) : parse_tap(call, words);
}

static int parse_text(struct shell_call *call, struct cursor *words)
{
	if (cursor_word(words, "TEXT", &call->name))
		return -EINVAL;
	if (strlen(call->name) > MAX_TEXT)
		return error_set(words->err, -EINVAL, "TEXT may have %d bytes at most", MAX_TEXT);
	return 0;
}

/* As on Android, "%s" stands for a space. */
static int run_text(struct shell_call *call)
{
	struct screen_order order = { .kind = ORDER_TEXT, .text = xstrdup(call->name) };
	char *to = order.text;
	int status;

	for (const char *from = call->name; *from; from++) {
		bool space = str_has_prefix(from, "%s");

		*to++ = (char)(space ? ' ' : *from);
		from += space;
	}
	*to = '\0';
	status = command_after_screen(call->command, &order, done);
	free(order.text);
	return status;
}

static int parse_screencap(struct shell_call *call, struct cursor *words)
{
	static const char *const options[] = { "-p", "-d", NULL };
	int ret = 0;

	call->order = (struct screen_order){ .kind = ORDER_LOOK, .picture = true };
	while (!ret && cursor_peek(words)) {
		if (cursor_accept(words, "-p"))
			continue;
		if (cursor_accept(words, "-d"))
			ret = parse_u32(words, "DISPLAY", &call->order.display);
		else if (cursor_peek(words)[0] == '-')
			ret = cursor_refuse_option(words, options);
		else if (!call->name)
			ret = cursor_word(words, "FILE", &call->name);
		else
			break;
	}
	return ret;
}

static int parse_dump(struct shell_call *call, struct cursor *words)
{
	cursor_accept(words, "windows");
	return 0;
}

static int run_dump(struct shell_call *call)
{
	call->order.kind = ORDER_DUMP;
	return run_order(call);
}

static int run_crash(struct shell_call *call)
{
	call->order.kind = ORDER_CRASH;
	return run_order(call);
}

const struct shell_command input_commands[] = {
	{ { "input", "keyevent" },
	  "KEY...",
	  "Press BACK, HOME, APP_SWITCH, SLEEP, WAKEUP, POWER or, with a screen, ENTER and others.",
	  parse_keys,
	  run_keys },
	{ { "input", "tap" }, "X Y", "Touch the screen there, in dp.", parse_tap, run_order },
	{ { "input", "swipe" },
	  "X Y X2 Y2 [MS]",
	  "Drag from one place to the other.",
	  parse_swipe,
	  run_order },
	{ { "input", "-d" },
	  "DISPLAY tap|swipe ...",
	  "The same on another display.",
	  parse_on_display,
	  run_order },
	{ { "input", "text" }, "TEXT", "Type it into the window in focus.", parse_text, run_text },
	{ { "screencap" },
	  "[-p] [-d DISPLAY] [FILE]",
	  "Write a picture of the screen, as a PNG file.",
	  parse_screencap,
	  run_order },
	{ { "dumpsys", "window" },
	  "[windows]",
	  "List the screen's windows.",
	  parse_dump,
	  run_dump },
	{ { "wm", "crash" },
	  NULL,
	  "Kill the screen's compositor, and wait for the next.",
	  NULL,
	  run_crash },
	{},
};
