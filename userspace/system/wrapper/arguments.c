// SPDX-License-Identifier: MIT
#include "wrapper/arguments.h"

#include <ctype.h>

#include "base/strbuf.h"
#include "package/uri.h"

#define CODE_LENGTH 2

/* Gives the letter of the code that @word ends with, in lower case; or 0. */
static int code_of(const char *word)
{
	size_t len = strlen(word);
	const char *code = word + len - min(len, CODE_LENGTH);

	if (len < CODE_LENGTH || code[0] != '%' || !strchr("uUfF", code[1]))
		return 0;
	return code == word || (word[0] == '-' && code[-1] == '=') ? tolower(code[1]) : 0;
}

static const char *local_path(const char *uri)
{
	static const char *const prefixes[] = { "file://localhost/", "file:///" };

	for (size_t i = 0; i < ARRAY_SIZE(prefixes); i++) {
		if (str_has_prefix(uri, prefixes[i]))
			return uri + strlen(prefixes[i]) - 1;
	}
	return NULL;
}

static void print_decoded(struct strbuf *out, const char *path)
{
	char *decoded = uri_decode(path, strlen(path));

	strbuf_puts(out, decoded);
	free(decoded);
}

void arguments_fill(char *const *words, const char *uri, struct string_list *arguments)
{
	struct strbuf word = {};

	for (; *words; words++) {
		int code = code_of(*words);

		if (code && (!uri || !*uri))
			continue;
		strbuf_truncate(&word, 0);
		strbuf_add(&word, *words, strlen(*words) - (code ? CODE_LENGTH : 0));
		/* As a relative reference it means the same, and is no option. */
		if (code && (*uri == '-' || *uri == '+'))
			strbuf_puts(&word, "./");
		if (code == 'f' && local_path(uri))
			print_decoded(&word, local_path(uri));
		else if (code)
			strbuf_puts(&word, uri);
		string_list_add(arguments, strbuf_str(&word));
	}
	string_list_add(arguments, NULL);
	strbuf_release(&word);
}
