/* SPDX-License-Identifier: MIT */
/* A growing byte string, always terminated.  A zeroed one is empty and ready. */
#ifndef BASE_STRBUF_H
#define BASE_STRBUF_H

#include <stdarg.h>

#include "base/util.h"

struct strbuf {
	char *data;
	size_t len;
	size_t capacity;
};

void strbuf_add(struct strbuf *buf, const void *data, size_t len);
void strbuf_puts(struct strbuf *buf, const char *str);
void strbuf_putc(struct strbuf *buf, char c);
__printf(2, 3) void strbuf_printf(struct strbuf *buf, const char *fmt, ...);
__printf(2, 0) void strbuf_vprintf(struct strbuf *buf, const char *fmt, va_list args);
void strbuf_truncate(struct strbuf *buf, size_t len);
/* Replaces each ASCII control character from @start on. */
void strbuf_mask_controls(struct strbuf *buf, size_t start, char mask);
char *strbuf_detach(struct strbuf *buf); /* never NULL; leaves @buf empty */
void strbuf_release(struct strbuf *buf);

static inline const char *strbuf_str(const struct strbuf *buf)
{
	return buf->data ? buf->data : "";
}

#endif
