/* SPDX-License-Identifier: MIT */
/*
 * A cursor over the words of a command line.  Each reader takes what it reads.
 * On failure it gives -EINVAL and says in @err what it wanted, which it calls
 * by the name that the usage has for it: "PKG", "SECONDS".
 */
#ifndef ARGS_CURSOR_H
#define ARGS_CURSOR_H

#include "base/error.h"
#include "base/suggest.h"

struct cursor {
	char **next;
	char **end;
	struct error *err;
};

static inline const char *cursor_peek(const struct cursor *words)
{
	return words->next < words->end ? *words->next : NULL;
}

/* Takes the next word only if it is @word. */
static inline bool cursor_accept(struct cursor *words, const char *word)
{
	if (words->next == words->end || strcmp(*words->next, word) != 0)
		return false;
	words->next++;
	return true;
}

int cursor_word(struct cursor *words, const char *what, const char **word);
/* A word that is not an option. */
int cursor_name(struct cursor *words, const char *what, const char **name);
int cursor_number(struct cursor *words, const char *what, s64 least, s64 most, s64 *number);
/* "1.5", "200ms", "2m". */
int cursor_duration(struct cursor *words, u64 *nanoseconds);
/* Gives the word's index in @choices, which ends with NULL. */
int cursor_choice(struct cursor *words, const char *what, const char *const *choices);
/* Takes "--user USER" if it is next: there is only one.  Gives whether it was. */
int cursor_user(struct cursor *words);

/* As Java's decode(): decimal, "0x" or "#" for hexadecimal, "0" for octal. */
bool parse_integer(const char *text, s64 least, s64 most, s64 *number);

/* Offers each of @names, which may be NULL and otherwise ends with NULL. */
void suggest_all(struct suggestion *suggestion, const char *const *names);
/* "unknown option '--brif'; did you mean '--brief'?"  Gives -EINVAL. */
int refuse_word(struct error *err, const char *what, const struct suggestion *suggestion);
/* Refuses the next word, as none of @options. */
int cursor_refuse_option(struct cursor *words, const char *const *options);

#endif
