// SPDX-License-Identifier: MIT
#include "base/error.h"

#include "base/strbuf.h"

/* Text that is too long is cut between two UTF-8 characters. */
static void error_store(struct error *err, struct strbuf *buf)
{
	const char *text = strbuf_str(buf);
	size_t len = min(buf->len, sizeof(err->text) - 1);

	while (len && (text[len] & 0xc0) == 0x80)
		len--;
	memcpy(err->text, text, len);
	err->text[len] = '\0';
	strbuf_release(buf);
}

int error_set(struct error *err, int code, const char *fmt, ...)
{
	struct strbuf buf = {};
	va_list args;

	va_start(args, fmt);
	strbuf_vprintf(&buf, fmt, args);
	va_end(args);
	error_store(err, &buf);
	return code;
}

int error_prefix(struct error *err, int code, const char *fmt, ...)
{
	struct strbuf buf = {};
	va_list args;

	va_start(args, fmt);
	strbuf_vprintf(&buf, fmt, args);
	va_end(args);
	strbuf_puts(&buf, err->text);
	error_store(err, &buf);
	return code;
}
