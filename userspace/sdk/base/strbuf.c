// SPDX-License-Identifier: MIT
#include "base/strbuf.h"

#include <stdio.h>

static void strbuf_reserve(struct strbuf *buf, size_t extra)
{
	size_t needed = buf->len + extra + 1;

	if (needed <= buf->capacity)
		return;
	buf->capacity = max(needed, 2 * buf->capacity + 120);
	buf->data = xreallocarray(buf->data, buf->capacity, 1);
}

void strbuf_add(struct strbuf *buf, const void *data, size_t len)
{
	strbuf_reserve(buf, len);
	if (len)
		memcpy(buf->data + buf->len, data, len);
	buf->len += len;
	buf->data[buf->len] = '\0';
}

void strbuf_puts(struct strbuf *buf, const char *str)
{
	strbuf_add(buf, str, strlen(str));
}

void strbuf_putc(struct strbuf *buf, char c)
{
	strbuf_add(buf, &c, 1);
}

void strbuf_vprintf(struct strbuf *buf, const char *fmt, va_list args)
{
	va_list again;
	int len;

	strbuf_reserve(buf, 0);
	va_copy(again, args);
	len = vsnprintf(buf->data + buf->len, buf->capacity - buf->len, fmt, args);
	if (len > 0 && buf->len + len >= buf->capacity) {
		strbuf_reserve(buf, len);
		vsnprintf(buf->data + buf->len, buf->capacity - buf->len, fmt, again);
	}
	va_end(again);
	if (len > 0)
		buf->len += len;
	buf->data[buf->len] = '\0';
}

void strbuf_printf(struct strbuf *buf, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	strbuf_vprintf(buf, fmt, args);
	va_end(args);
}

void strbuf_truncate(struct strbuf *buf, size_t len)
{
	if (len >= buf->len)
		return;
	buf->len = len;
	buf->data[len] = '\0';
}

void strbuf_mask_controls(struct strbuf *buf, size_t start, char mask)
{
	for (size_t i = start; i < buf->len; i++) {
		if ((u8)buf->data[i] < ' ' || buf->data[i] == 0x7f)
			buf->data[i] = mask;
	}
}

char *strbuf_detach(struct strbuf *buf)
{
	char *str = buf->data ? buf->data : xstrdup("");

	*buf = (struct strbuf){};
	return str;
}

void strbuf_release(struct strbuf *buf)
{
	free(buf->data);
	*buf = (struct strbuf){};
}
