// SPDX-License-Identifier: MIT
#include "package/uri.h"

#include <ctype.h>

#include "base/strbuf.h"

char *uri_decode(const char *text, size_t len)
{
	struct strbuf out = {};

	for (size_t i = 0; i < len; i++) {
		char digits[3] = {}, c = 0;

		if (text[i] == '%' && i + 2 < len && isxdigit((u8)text[i + 1]) &&
		    isxdigit((u8)text[i + 2]))
			c = (char)strtol(memcpy(digits, text + i + 1, 2), NULL, 16);
		/* "%00" stays as it is, or it would hide the rest from a filter. */
		strbuf_putc(&out, c ? c : text[i]);
		if (c)
			i += 2;
	}
	return strbuf_detach(&out);
}

static void parse_authority(struct uri *uri, const char *start, const char *end)
{
	const char *at = memrchr(start, '@', end - start), *port = end;

	if (at)
		start = at + 1;
	while (port > start && isdigit((u8)port[-1]))
		port--;
	if (port > start && port[-1] == ':') {
		if (port < end && end - port <= 9)
			uri->port = (s32)strtol(port, NULL, 10);
		end = port - 1;
	}
	uri->host = uri_decode(start, end - start);
}

void uri_parse(struct uri *uri, const char *text)
{
	const char *colon;

	*uri = (struct uri){ .port = -1 };
	if (!text)
		return;
	colon = strchr(text, ':');
	if (colon) {
		uri->scheme = xstrndup(text, colon - text);
		text = colon + 1;
	}
	uri->ssp = uri_decode(text, strcspn(text, "#"));
	if (colon && text[0] != '/')
		return;
	if (str_has_prefix(text, "//")) {
		const char *authority = text + 2;

		text = authority + strcspn(authority, "/\\?#");
		parse_authority(uri, authority, text);
	}
	uri->path = uri_decode(text, strcspn(text, "?#"));
}

void uri_release(struct uri *uri)
{
	free(uri->scheme);
	free(uri->ssp);
	free(uri->host);
	free(uri->path);
}
