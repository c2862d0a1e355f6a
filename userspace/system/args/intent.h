/* SPDX-License-Identifier: MIT */
/*
 * INTENT, as "am" takes it.  The command that has one may have options of its
 * own among the intent's, so it feeds the parser one option at a time:
 *
 *	while (cursor_peek(words)) {
 *		if (cursor_accept(words, "-W"))
 *			...
 *		else if (intent_parser_take(&parser, words))
 *			return -EINVAL;
 *	}
 *	return intent_parser_finish(&parser, words);
 */
#ifndef ARGS_INTENT_H
#define ARGS_INTENT_H

#include "args/cursor.h"
#include "protocol/intent.h"

struct intent_parser {
	struct baton_intent *intent; /* the caller's, empty at first */
	const char *const *own_options; /* to suggest too; ends with NULL */
	const char *target; /* a URI, component or package given with no option */
};

extern const char intent_help[];

int intent_parser_take(struct intent_parser *parser, struct cursor *words);
/* Fails if nothing says what to start. */
int intent_parser_finish(struct intent_parser *parser, struct cursor *words);

/* Adds to @value.  @name is a number, or a name in any of the forms that it has in Java. */
int intent_parse_flag(const char *name, u32 *value, struct error *err);

/* For intent.c: the options that add an extra.  Gives 0 if the next word is none. */
int extra_take(struct baton_intent *intent, struct cursor *words);
void extra_suggest(struct suggestion *suggestion);

#endif
