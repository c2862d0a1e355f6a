// SPDX-License-Identifier: MIT
#include "package/pattern.h"

#include <ctype.h>
#include <limits.h>

#include "base/text.h"

/* One step of a glob: a character, any character or a set, and how often. */
struct term {
	u32 literal;
	bool escaped;
	const char *set; /* after the '[' and the '^' */
	bool inverse;
	unsigned long least, most;
};

/* Steps over one character, unless the string is at its end. */
static u32 next_char(const char **string)
{
	size_t len = **string ? utf8_char_length(*string, strnlen(*string, 4)) : 0;
	u32 value = 0;

	if (**string && !len)
		len = 1;
	/* UTF-8 sorts as the characters do, so its bytes serve as the value. */
	for (; len; len--, ++*string)
		value = value << 8 | (**string & 0xff);
	return value;
}

static bool accept(const char **string, char c)
{
	if (**string != c)
		return false;
	++*string;
	return true;
}

static u32 next_literal(const char **glob)
{
	accept(glob, '\\');
	return next_char(glob);
}

static struct term next_simple_term(const char **glob)
{
	struct term term = { .escaped = **glob == '\\', .least = 1, .most = 1 };

	term.literal = next_literal(glob);
	if (accept(glob, '*')) {
		term.least = 0;
		term.most = ULONG_MAX;
	}
	return term;
}

static bool is_wildcard(const struct term *term)
{
	return term->literal == '.' && !term->escaped;
}

/* ".*" runs to the first place where the character after it stands. */
static bool skip_past(const char **string, u32 stop)
{
	while (**string)
		if (next_char(string) == stop)
			return true;
	return false;
}

static bool match_glob(const char *glob, const char *string)
{
	while (*glob && *string) {
		struct term term = next_simple_term(&glob);

		if (term.least) {
			/* On Android a lone dot matches anything, escaped or not. */
			if (next_char(&string) != term.literal && term.literal != '.')
				return false;
		} else if (!is_wildcard(&term)) {
			for (const char *ahead = string;
			     *ahead && next_char(&ahead) == term.literal;)
				string = ahead;
		} else if (!*glob) {
			return true;
		} else if (!skip_past(&string, next_literal(&glob))) {
			return false;
		}
	}
	return !*string && (!*glob || !strcmp(glob, ".*"));
}

/* Leaves @set at its ']', or at the end if it has none. */
static bool scan_set(const char **set, u32 c)
{
	bool found = false;

	while (**set && **set != ']') {
		u32 low = next_literal(set), high = low;

		if ((*set)[0] == '-' && (*set)[1] && (*set)[1] != ']') {
			++*set;
			high = next_literal(set);
		}
		found |= low <= c && c <= high;
	}
	return found;
}

static bool next_number(const char **glob, unsigned long *number)
{
	char *end;

	if (!isdigit(**glob & 0xff))
		return false;
	*number = strtoul(*glob, &end, 10);
	*glob = end;
	return true;
}

static const char *next_repeat(const char **glob, struct term *term)
{
	if (**glob == '*' || **glob == '+') {
		term->least = next_char(glob) == '+';
		term->most = ULONG_MAX;
	} else if (accept(glob, '{')) {
		if (!next_number(glob, &term->least))
			return "a number must follow '{'";
		term->most = term->least;
		if (accept(glob, ',') && !next_number(glob, &term->most))
			term->most = ULONG_MAX;
		if (!accept(glob, '}'))
			return "a '{' has no '}'";
	}
	return term->least > term->most ? "a range runs backwards" : NULL;
}

/* Gives the fault, if there is one. */
static const char *next_advanced_term(const char **glob, struct term *term)
{
	*term = (struct term){ .escaped = **glob == '\\', .least = 1, .most = 1 };
	if (strchr("*+{", **glob))
		return "there is nothing to repeat";
	if (accept(glob, '[')) {
		term->inverse = accept(glob, '^');
		term->set = *glob;
		scan_set(glob, 0);
		if (*glob == term->set || !accept(glob, ']'))
			return "a set is empty or has no ']'";
	} else {
		term->literal = next_literal(glob);
		if (!term->literal)
			return "it ends in a backslash";
	}
	return next_repeat(glob, term);
}

static bool term_allows(const struct term *term, u32 c)
{
	const char *set = term->set;

	if (set)
		return scan_set(&set, c) != term->inverse;
	return is_wildcard(term) || term->literal == c;
}

static bool match_advanced_glob(const char *glob, const char *string)
{
	while (*glob) {
		const char *ahead = string;
		unsigned long count = 0;
		struct term term;

		if (next_advanced_term(&glob, &term))
			return false;
		for (; count < term.most && *ahead && term_allows(&term, next_char(&ahead));
		     count++)
			string = ahead;
		if (count < term.least)
			return false;
	}
	return !*string;
}

const char *pattern_fault(const char *advanced_glob)
{
	const char *fault = NULL;
	struct term term;

	while (*advanced_glob && !fault)
		fault = next_advanced_term(&advanced_glob, &term);
	return fault;
}

static bool pattern_match(const struct pattern *pattern, const char *string)
{
	switch (pattern->kind) {
	case PATTERN_PREFIX:
		return str_has_prefix(string, pattern->text);
	case PATTERN_SUFFIX:
		return str_has_suffix(string, pattern->text);
	case PATTERN_GLOB:
		return match_glob(pattern->text, string);
	case PATTERN_ADVANCED_GLOB:
		return match_advanced_glob(pattern->text, string);
	default:
		return !strcmp(string, pattern->text);
	}
}

bool pattern_list_match(const struct pattern_list *list, const char *string)
{
	for (u32 i = 0; string && i < list->count; i++)
		if (pattern_match(&list->items[i], string))
			return true;
	return false;
}

static void put_example(struct strbuf *out, const struct term *term)
{
	static const char choices[] = "x1X_-";
	unsigned long count = min(term->least, 64);
	u32 c = term->literal;

	if (term->set || is_wildcard(term)) {
		const char *choice = choices, *set = term->set;

		while (*choice && !term_allows(term, *choice))
			choice++;
		c = *choice || !set ? (u8)*choice : next_literal(&set);
		count = max(count, 1);
	}
	while (count--)
		for (int shift = 24; shift >= 0; shift -= 8)
			if (c >> shift)
				strbuf_putc(out, (char)(c >> shift));
}

void pattern_example(struct strbuf *out, const struct pattern *pattern)
{
	const char *glob = pattern->text;
	struct term term;

	if (pattern->kind != PATTERN_GLOB && pattern->kind != PATTERN_ADVANCED_GLOB) {
		strbuf_puts(out, glob);
		return;
	}
	while (*glob) {
		if (pattern->kind == PATTERN_GLOB)
			term = next_simple_term(&glob);
		else if (next_advanced_term(&glob, &term))
			return;
		put_example(out, &term);
	}
}

void pattern_list_add(struct pattern_list *list, enum pattern_kind kind, const char *text)
{
	*array_push(list->items, list->count) = (struct pattern){ kind, xstrdup(text) };
}

void pattern_list_release(struct pattern_list *list)
{
	for (u32 i = 0; i < list->count; i++)
		free(list->items[i].text);
	free(list->items);
}
