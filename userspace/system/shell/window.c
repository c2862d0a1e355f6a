// SPDX-License-Identifier: MIT
/* Displays, split screen and picture-in-picture. */
#include "shell/table.h"

#define MIN_PIXELS 100
#define MAX_PIXELS 16384
#define MIN_DENSITY 72
#define MAX_DENSITY 2000

/* Takes "720", "720px" or, given a @density, "720dp".  Gives pixels, or 0. */
static u32 take_length(const char **at, u32 density)
{
	unsigned long length;
	char *end;

	if (**at < '0' || **at > '9')
		return 0;
	length = min(strtoul(*at, &end, 10), UINT32_MAX);
	*at = end;
	if (density && str_has_prefix(end, "dp"))
		length = (u64)length * density / DP_DENSITY;
	else if (!str_has_prefix(end, "px"))
		return length;
	*at += 2;
	return min(length, UINT32_MAX);
}

static bool take_char(const char **at, char c)
{
	if (**at != c)
		return false;
	++*at;
	return true;
}

static bool take_size(const char **at, u32 density, struct display_size *size)
{
	size->width = take_length(at, density);
	size->height = take_char(at, 'x') ? take_length(at, density) : 0;
	return size->width && size->height;
}

static int check_size(const struct display_size *size, struct error *err)
{
	if (min(size->width, size->height) < MIN_PIXELS ||
	    max(size->width, size->height) > MAX_PIXELS)
		return error_set(err, -EINVAL,
				 "%ux%u is out of range: each side must have %d to %d pixels",
				 size->width, size->height, MIN_PIXELS, MAX_PIXELS);
	return 0;
}

static int parse_size(struct shell_call *call, struct cursor *words)
{
	const char *at = cursor_peek(words);
	struct display_size size;

	if (!at)
		return 0;
	call->detail = *words->next++;
	if (str_eq(at, "reset") || (take_size(&at, DP_DENSITY, &size) && !*at))
		return 0;
	return error_set(words->err, -EINVAL, "'%s' is not WxH, WdpxHdp or 'reset'", call->detail);
}

static int run_size(struct shell_call *call)
{
	const struct display *display = &shell_ams(call)->main_display;
	struct display_size size = { PHYSICAL_WIDTH, PHYSICAL_HEIGHT, display->config.density };
	struct strbuf *out = &call->command->out;
	const char *at = call->detail;
	struct error err;

	if (!at) {
		strbuf_printf(out, "Physical size: %ux%u\n", size.width, size.height);
		if (display->width != size.width || display->height != size.height)
			strbuf_printf(out, "Override size: %ux%u\n", display->width,
				      display->height);
		strbuf_printf(out, "Size in dp: %ux%u\n",
			      display->width * DP_DENSITY / size.density,
			      display->height * DP_DENSITY / size.density);
		return 0;
	}
	if (!str_eq(at, "reset"))
		take_size(&at, size.density, &size);
	if (shell_check(call, check_size(&size, &err), &err))
		return 1;
	ams_set_geometry(shell_ams(call), size.width, size.height, size.density);
	return 0;
}

static int parse_density(struct shell_call *call, struct cursor *words)
{
	if (cursor_accept(words, "reset"))
		call->number = PHYSICAL_DENSITY;
	else if (cursor_peek(words))
		return cursor_number(words, "DENSITY", MIN_DENSITY, MAX_DENSITY, &call->number);
	return 0;
}

static int run_density(struct shell_call *call)
{
	const struct display *display = &shell_ams(call)->main_display;
	struct strbuf *out = &call->command->out;

	if (call->number >= 0) {
		ams_set_geometry(shell_ams(call), display->width, display->height, call->number);
		return 0;
	}
	strbuf_printf(out, "Physical density: %u\n", PHYSICAL_DENSITY);
	if (display->config.density != PHYSICAL_DENSITY)
		strbuf_printf(out, "Override density: %u\n", display->config.density);
	return 0;
}

/* "WxH/DPI;WxH/DPI".  Gives how many there are, or -EINVAL. */
static int read_displays(const char *text, struct display_size *sizes, struct error *err)
{
	const char *at = str_eq(text, "none") || str_eq(text, "null") ? "" : text;
	int count = 0;

	for (; *at; count++) {
		struct display_size *size = &sizes[count];

		if (count == AMS_DISPLAY_LIMIT - 1)
			return error_set(err, -EINVAL, "at most %d displays can be added", count);
		if (!take_size(&at, 0, size) || !take_char(&at, '/'))
			return error_set(err, -EINVAL, "'%s' is not WxH/DPI", text);
		size->density = take_length(&at, 0);
		if (*at && !take_char(&at, ';'))
			return error_set(err, -EINVAL, "'%s' may not follow WxH/DPI", at);
		if (size->density < MIN_DENSITY || size->density > MAX_DENSITY)
			return error_set(err, -EINVAL, "DPI must be from %d to %d", MIN_DENSITY,
					 MAX_DENSITY);
		if (check_size(size, err))
			return -EINVAL;
	}
	return count;
}

static int parse_displays(struct shell_call *call, struct cursor *words)
{
	struct display_size sizes[AMS_DISPLAY_LIMIT];

	if (cursor_word(words, "WxH/DPI", &call->detail))
		return -EINVAL;
	return read_displays(call->detail, sizes, words->err) < 0 ? -EINVAL : 0;
}

static int run_displays(struct shell_call *call)
{
	struct display_size sizes[AMS_DISPLAY_LIMIT];
	struct error err;

	ams_set_displays(shell_ams(call), sizes, read_displays(call->detail ?: "", sizes, &err));
	return 0;
}

static int run_on_task(struct shell_call *call,
		       int (*fn)(struct ams *ams, u32 task_id, struct error *err))
{
	struct error err;
	s64 id = named_task(call, &err);

	return shell_check(call, id < 0 || fn(shell_ams(call), id, &err), &err);
}

static int run_focus(struct shell_call *call)
{
	return run_on_task(call, ams_focus_task);
}

static int run_exit_split(struct shell_call *call)
{
	return run_on_task(call, ams_exit_split);
}

static int parse_split(struct shell_call *call, struct cursor *words)
{
	s64 side = 1;

	if (parse_task(call, words) ||
	    (cursor_peek(words) && cursor_number(words, "the side", 0, 1, &side)))
		return -EINVAL;
	call->options = side ? WINDOW_BOTTOM : WINDOW_TOP;
	return 0;
}

static int move_to_half(struct shell_call *call)
{
	struct error err;

	return shell_check(call,
			   ams_move_to_half(shell_ams(call), call->number, call->options, &err),
			   &err);
}

static int run_split(struct shell_call *call)
{
	struct error err;

	call->number = named_task(call, &err);
	if (call->number < 0 || ams_open_split(shell_ams(call), call->number, call->options, &err))
		return shell_fail(call, "Error: %s", err.text);
	return shell_after_settling(call, move_to_half);
}

static int run_expand(struct shell_call *call)
{
	struct error err;

	return shell_check(call, ams_leave_pip(shell_ams(call), true, &err), &err);
}

static int run_close(struct shell_call *call)
{
	struct error err;

	return shell_check(call, ams_leave_pip(shell_ams(call), false, &err), &err);
}

const struct shell_command window_commands[] = {
	{ { "wm", "size" },
	  "[WxH | WdpxHdp | reset]",
	  "Change or show the size of display 0.",
	  parse_size,
	  run_size },
	{ { "wm", "density" },
	  "[DENSITY | reset]",
	  "Change or show its dots per inch.",
	  parse_density,
	  run_density },
	{ { "settings", "put", "global", "overlay_display_devices" },
	  "WxH/DPI[;WxH/DPI]...",
	  "Add displays, in place of those that were added before.",
	  parse_displays,
	  run_displays },
	{ { "settings", "delete", "global", "overlay_display_devices" },
	  NULL,
	  "Remove them.",
	  NULL,
	  run_displays },
	{ { "am", "task", "focus" },
	  "TASK",
	  "Bring a task to the front of its half or display, as a touch does.",
	  parse_task,
	  run_focus },
	{ { "wm", "shell", "splitscreen", "moveToSideStage" },
	  "TASK [0|1]",
	  "Move a task to the top half (0) or the bottom (1) of a split screen.",
	  parse_split,
	  run_split },
	{ { "wm", "shell", "splitscreen", "exitSplitScreen" },
	  "TASK",
	  "End the split, with this task in front.",
	  parse_task,
	  run_exit_split },
	{ { "pip", "expand" },
	  NULL,
	  "Give the whole display back to the pinned task.",
	  NULL,
	  run_expand },
	{ { "pip", "close" }, NULL, "Close the small window.", NULL, run_close },
	{},
};
