/* SPDX-License-Identifier: MIT */
/* The kernel's console: keeps the end of it, and notices the first sign of trouble. */
#ifndef VM_CONSOLE_H
#define VM_CONSOLE_H

#include "base/strbuf.h"

#define CONSOLE_KEPT_BYTES (256U << 10)

/* A zeroed one is empty and ready. */
struct console {
	struct strbuf text;
	size_t line_start; /* of the unfinished line in @text */
	char *trouble; /* the first line of a warning, a bug report or a panic */
};

void console_add(struct console *console, const char *data, size_t len);
void console_release(struct console *console);

#endif
