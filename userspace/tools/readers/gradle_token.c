// SPDX-License-Identifier: MIT
#include "readers/gradle_token.h"

#include <ctype.h>

static void advance_to(struct lexer *lexer, const char *end)
{
	for (; lexer->rest < end; lexer->rest++)
		lexer->line += *lexer->rest == '\n';
}

static const char *past(const char *text, const char *end)
{
	const char *found = strstr(text, end);

	return found ? found + strlen(end) : text + strlen(text);
}

static void skip_blanks(struct lexer *lexer)
{
	for (;;) {
		const char *c = lexer->rest;

		if (isspace((u8)*c))
			advance_to(lexer, c + 1);
		else if (str_has_prefix(c, "//"))
			advance_to(lexer, past(c, "\n"));
		else if (str_has_prefix(c, "/*"))
			advance_to(lexer, past(c + 2, "*/"));
		else
			return;
	}
}

/* Gives the end of the string, its closing quotes included. */
static const char *scan_string(const char *start, struct token *token)
{
	size_t quotes = start[1] == *start && start[2] == *start ? 3 : 1;
	const char *c = start + quotes;
	bool inner_string = false;
	u32 braces = 0;

	token->kind = TOKEN_STRING;
	token->text = c;
	for (; *c && (quotes == 3 || *c != '\n'); c++) {
		if (!braces && !strncmp(c, start, quotes)) {
			token->len = c - token->text;
			return c + quotes;
		}
		if (*c == '\\' || (*c == '$' && *start == '"'))
			token->kind = TOKEN_TEMPLATE;
		if (*c == '\\' && c[1])
			c++;
		else if (*c == '$' && c[1] == '{' && *start == '"')
			braces++;
		else if (*c == '"' && braces)
			inner_string = !inner_string;
		else if (*c == '}' && braces && !inner_string)
			braces--;
	}
	token->kind = TOKEN_SIGN; /* not closed, and so no value */
	token->text = start;
	token->len = 1;
	return c;
}

static bool is_word_char(char c)
{
	return isalnum((u8)c) || c == '_' || (u8)c >= 0x80;
}

void lexer_next(struct lexer *lexer)
{
	struct token *token = &lexer->token;
	u32 line = lexer->line;
	const char *end;

	skip_blanks(lexer);
	end = lexer->rest;
	*token = (struct token){ .text = end,
				 .line = lexer->line,
				 .first_on_line = lexer->line != line };
	if (*end == '"' || *end == '\'') {
		end = scan_string(end, token);
	} else if (*end) {
		token->kind = is_word_char(*end++) ? TOKEN_WORD : TOKEN_SIGN;
		while (token->kind == TOKEN_WORD && is_word_char(*end))
			end++;
		token->len = end - token->text;
	}
	advance_to(lexer, end);
}

bool token_is(const struct token *token, const char *text)
{
	return (token->kind == TOKEN_WORD || token->kind == TOKEN_SIGN) &&
	       token->len == strlen(text) && !strncmp(token->text, text, token->len);
}

bool lexer_accept(struct lexer *lexer, const char *text)
{
	if (!token_is(&lexer->token, text))
		return false;
	lexer_next(lexer);
	return true;
}

bool lexer_at_sign(const struct lexer *lexer, const char *signs)
{
	return lexer->token.kind == TOKEN_SIGN && strchr(signs, *lexer->token.text);
}

bool token_is_one_of(const struct token *token, const char *words)
{
	for (size_t len; token->kind == TOKEN_WORD && *words; words += len + !!words[len]) {
		len = strcspn(words, " ");
		if (len == token->len && !strncmp(words, token->text, len))
			return true;
	}
	return false;
}

bool lexer_at_string(const struct lexer *lexer)
{
	return lexer->token.kind == TOKEN_STRING || lexer->token.kind == TOKEN_TEMPLATE;
}
