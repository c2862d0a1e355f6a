// SPDX-License-Identifier: MIT
#include "readers/notes.h"

#define MAX_NOTES_SIZE 4096
#define OVERFLOW_LINE "there are more notes than these\n"

void notes_add(struct strbuf *notes, const char *fmt, ...)
{
	struct strbuf line = {};
	va_list args;

	va_start(args, fmt);
	strbuf_vprintf(&line, fmt, args);
	va_end(args);
	for (size_t i = 0; i < line.len; i++)
		if ((u8)line.data[i] < ' ')
			line.data[i] = ' ';
	strbuf_putc(&line, '\n');
	if (notes->len < MAX_NOTES_SIZE && !strstr(strbuf_str(notes), line.data)) {
		strbuf_puts(notes, line.data);
		if (notes->len >= MAX_NOTES_SIZE)
			strbuf_puts(notes, OVERFLOW_LINE);
	}
	strbuf_release(&line);
}
