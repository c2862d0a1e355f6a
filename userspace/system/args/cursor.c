// SPDX-License-Identifier: MIT
#include "args/cursor.h"

#include <ctype.h>
#include <inttypes.h>

#include "base/strbuf.h"

#define MAX_SECONDS (30 * 24 * 3600)

int cursor_word(struct cursor *words, const char *what, const char **word)
{
	if (words->next == words->end) {
		error_set(words->err, 0, "%s is missing after '%s'", what, words->next[-1]);
		return -EINVAL;
	}
	*word = *words->next++;
	return 0;
}

int cursor_name(struct cursor *words, const char *what, const char **name)
{
	const char *word = cursor_peek(words);

	if (word && word[0] == '-') {
		cursor_refuse_option(words, NULL);
		return -EINVAL;
	}
	return cursor_word(words, what, name);
}

bool parse_integer(const char *text, s64 least, s64 most, s64 *number)
{
	bool negative = *text == '-';
	const char *digits = text + (negative || *text == '+');
	bool hash = *digits == '#';
	u64 magnitude;
	char *end;

	digits += hash;
	if (!isxdigit((u8)*digits))
		return false;
	errno = 0;
	magnitude = strtoull(digits, &end, hash ? 16 : 0);
	if (errno || *end || magnitude > (u64)INT64_MAX + negative)
		return false;
	*number = (s64)(negative ? -magnitude : magnitude);
	return *number >= least && *number <= most;
}

int cursor_number(struct cursor *words, const char *what, s64 least, s64 most, s64 *number)
{
	const char *word;

	if (cursor_word(words, what, &word))
		return -EINVAL;
	if (parse_integer(word, least, most, number))
		return 0;
	error_set(words->err, 0,
		  "%s must be a whole number from %" PRId64 " to %" PRId64 ", not '%s'", what,
		  least, most, word);
	return -EINVAL;
}

/* How many seconds @suffix stands for; 0 if it is no unit. */
static double unit_seconds(const char *suffix)
{
	if (!*suffix || str_eq(suffix, "s"))
		return 1;
	if (str_eq(suffix, "ms"))
		return 0.001;
	if (str_eq(suffix, "m"))
		return 60;
	return str_eq(suffix, "h") ? 3600 : 0;
}

int cursor_duration(struct cursor *words, u64 *nanoseconds)
{
	double seconds, unit;
	const char *word;
	char *end;

	if (cursor_word(words, "SECONDS", &word))
		return -EINVAL;
	seconds = strtod(word, &end);
	unit = unit_seconds(end);
	if (end == word || end != word + strspn(word, "0123456789.") || !unit ||
	    seconds * unit > MAX_SECONDS) {
		error_set(words->err, 0,
			  "SECONDS must be a number from 0 to %d, such as 2 or 0.5, not '%s'",
			  MAX_SECONDS, word);
		return -EINVAL;
	}
	*nanoseconds = (u64)(seconds * unit * 1e6 + 0.5) * 1000;
	return 0;
}

int cursor_choice(struct cursor *words, const char *what, const char *const *choices)
{
	struct suggestion suggestion = {};
	struct strbuf list = {};

	if (cursor_word(words, what, &suggestion.typed))
		return -EINVAL;
	for (int i = 0; choices[i]; i++) {
		if (str_eq(suggestion.typed, choices[i]))
			return i;
	}
	suggest_all(&suggestion, choices);
	if (suggestion.best)
		return refuse_word(words->err, what, &suggestion);
	for (int i = 0; choices[i]; i++)
		strbuf_printf(&list, "%s%s", i ? ", " : "", choices[i]);
	error_set(words->err, 0, "unknown %s '%s'; the choices are: %s", what, suggestion.typed,
		  strbuf_str(&list));
	strbuf_release(&list);
	return -EINVAL;
}

int cursor_user(struct cursor *words)
{
	static const char *const users[] = { "0", "current", "cur", "all", NULL };

	if (!cursor_accept(words, "--user"))
		return 0;
	return cursor_choice(words, "user", users) < 0 ? -EINVAL : 1;
}

void suggest_all(struct suggestion *suggestion, const char *const *names)
{
	while (names && *names)
		suggest_offer(suggestion, *names++);
}

int refuse_word(struct error *err, const char *what, const struct suggestion *suggestion)
{
	if (!suggestion->best)
		return error_set(err, -EINVAL, "unknown %s '%s'", what, suggestion->typed);
	return error_set(err, -EINVAL, "unknown %s '%s'; did you mean '%s'?", what,
			 suggestion->typed, suggestion->best);
}

int cursor_refuse_option(struct cursor *words, const char *const *options)
{
	struct suggestion suggestion = { .typed = cursor_peek(words) };

	suggest_all(&suggestion, options);
	return refuse_word(words->err, "option", &suggestion);
}
