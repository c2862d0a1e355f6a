// SPDX-License-Identifier: MIT
#include "vm/console.h"

/* How the kernel's reports begin.  Not all of them obey panic_on_warn. */
static const char *const signs[] = {
	"BUG:",
	"INFO: task ",
	"INFO: trying to register non-static key",
	"Kernel panic",
	"Oops:",
	"UBSAN:",
	"WARNING:",
	"general protection fault",
	"kernel BUG at",
	"rcu: INFO:",
	"refcount_t:",
	"unreferenced object",
	"watchdog: BUG:",
};

static bool is_trouble(const char *line)
{
	/* A time stamp comes first if the caller asked for printk.time=1. */
	if (line[0] == '[' && strstr(line, "] "))
		line = strstr(line, "] ") + 2;
	for (size_t i = 0; i < ARRAY_SIZE(signs); i++)
		if (str_has_prefix(line, signs[i]))
			return true;
	return str_has_prefix(line, "kmemleak: ") && strstr(line, "suspected memory leak");
}

static void end_line(struct console *console)
{
	const char *line = strbuf_str(&console->text) + console->line_start;

	if (!console->trouble && is_trouble(line))
		console->trouble = xstrdup(line);
	strbuf_putc(&console->text, '\n');
	console->line_start = console->text.len;
}

static void forget_older_half(struct console *console)
{
	struct strbuf *text = &console->text;

	memmove(text->data, text->data + CONSOLE_KEPT_BYTES, text->len - CONSOLE_KEPT_BYTES);
	strbuf_truncate(text, text->len - CONSOLE_KEPT_BYTES);
	console->line_start -= min(console->line_start, CONSOLE_KEPT_BYTES);
}

void console_add(struct console *console, const char *data, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		if (data[i] == '\n')
			end_line(console);
		else if (data[i] && data[i] != '\r')
			strbuf_putc(&console->text, data[i]);
	}
	while (console->text.len > 2 * (size_t)CONSOLE_KEPT_BYTES)
		forget_older_half(console);
}

void console_release(struct console *console)
{
	strbuf_release(&console->text);
	free(console->trouble);
}
