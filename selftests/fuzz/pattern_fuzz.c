// SPDX-License-Identifier: MIT
/* A pattern, a space and a URI. */
#include "package/filter.h"
#include "readers/fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	char *text = xstrndup((const char *)data, size), *rest = text;
	struct pattern pattern = { .text = strsep(&rest, " ") };
	struct pattern_list list = { &pattern, 1 };
	struct uri uri;

	uri_parse(&uri, rest);
	for (pattern.kind = 0; pattern.kind <= PATTERN_SUFFIX; pattern.kind++) {
		bool glob = pattern.kind == PATTERN_GLOB ||
			    pattern.kind == PATTERN_ADVANCED_GLOB;
		struct strbuf example = {};

		pattern_list_match(&list, uri.path);
		pattern_list_match(&list, uri.ssp);
		pattern_example(&example, &pattern);
		if (!pattern_list_match(&list, strbuf_str(&example)) && !glob)
			abort();
		strbuf_release(&example);
	}
	uri_release(&uri);
	free(text);
	return 0;
}
