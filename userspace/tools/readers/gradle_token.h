/* SPDX-License-Identifier: MIT */
/* The words, strings and signs of Groovy, Kotlin or Java.  To look ahead, copy the lexer. */
#ifndef READERS_GRADLE_TOKEN_H
#define READERS_GRADLE_TOKEN_H

#include "base/util.h"

enum token_kind {
	TOKEN_END,
	TOKEN_WORD,
	TOKEN_STRING,
	TOKEN_TEMPLATE, /* a string with a '$' or a backslash */
	TOKEN_SIGN
};

struct token {
	enum token_kind kind;
	const char *text; /* of a string, without the quotes */
	size_t len;
	u32 line;
	bool first_on_line;
};

/* Set @rest and @line, and call lexer_next() for the first token. */
struct lexer {
	const char *rest;
	u32 line;
	struct token token;
};

void lexer_next(struct lexer *lexer);
/* Moves on if the token is the word or sign @text. */
bool lexer_accept(struct lexer *lexer, const char *text);
bool lexer_at_sign(const struct lexer *lexer, const char *signs);
bool lexer_at_string(const struct lexer *lexer);

bool token_is(const struct token *token, const char *text);
/* @words are separated by spaces. */
bool token_is_one_of(const struct token *token, const char *words);

#endif
