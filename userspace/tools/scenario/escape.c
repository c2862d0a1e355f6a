// SPDX-License-Identifier: MIT
#include "scenario/escape.h"

#include "base/text.h"

static bool is_harmful(u32 c)
{
	bool control = (c < ' ' && c != '\t') || (c >= 0x7f && c < 0xa0);
	bool layout = (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);

	return control || layout || c == 0xfffe || c == 0xffff;
}

static void escape_bytes(struct strbuf *out, const char *text, size_t size)
{
	while (size) {
		size_t len = utf8_char_length(text, size);
		u32 c = len ? utf8_get(text, len) : 0;

		if (!is_harmful(c))
			strbuf_add(out, text, len);
		else if (len > 1)
			strbuf_printf(out, "\\u%04x", c);
		else
			strbuf_printf(out, "\\x%02x", (u8)*text);
		text += len ?: 1;
		size -= len ?: 1;
	}
}

void escape_line(struct strbuf *out, const char *text)
{
	escape_bytes(out, text, strlen(text));
}

void escape_block(struct strbuf *out, const char *text, const char *indent)
{
	for (;;) {
		size_t len = strcspn(text, "\n");

		escape_bytes(out, text, len);
		strbuf_putc(out, '\n');
		if (!text[len] || !text[len + 1])
			return;
		strbuf_puts(out, indent);
		text += len + 1;
	}
}

void escape_xml(struct strbuf *out, const char *text)
{
	for (;;) {
		size_t len = strcspn(text, "<>&\"\n");

		escape_bytes(out, text, len);
		if (!text[len])
			return;
		strbuf_printf(out, "&#%d;", text[len]);
		text += len + 1;
	}
}
