// SPDX-License-Identifier: MIT
#include "readers/gradle_value.h"

#include <ctype.h>

#define MAX_VARIABLES 20000
#define MAX_VALUE_SIZE 4096
#define MAX_NESTING 8

#define EMPTY_WORDS                                                                             \
	"rootProject project gradle ext extra properties providers get getOrNull orNull "       \
	"property findProperty getProperty gradleProperty toInt toInteger toString asProvider " \
	"requiredVersion"
#define CONVERSIONS "Integer String parseInt valueOf release file"

struct variable {
	const char *name;
	const char *value;
	struct hash_node node;
};

static u64 hash_last_word(const char *name)
{
	const char *dot = strrchr(name, '.');

	return hash_string(HASH_SEED, dot ? dot + 1 : name);
}

void variables_set(struct variables *variables, const char *name, const char *value)
{
	struct variable *variable;

	hash_for_each_match(variable, &variables->by_last_word, hash_last_word(name), node)
		if (str_eq(variable->name, name))
			break;
	if (variables->count++ >= MAX_VARIABLES) {
		if (variable)
			variable->value = NULL;
		return;
	}
	if (!variable) {
		variable = arena_alloc(&variables->arena, sizeof(*variable));
		*variable = (struct variable){ arena_strdup(&variables->arena, name) };
		hash_add(&variables->by_last_word, &variable->node, hash_last_word(name));
	}
	variable->value = arena_strdup(&variables->arena, value);
}

static bool ends_in_name(const char *longer, const char *name)
{
	size_t extra = strlen(longer) - strlen(name);

	return str_has_suffix(longer, name) && extra && longer[extra - 1] == '.';
}

/* An import shortens a name and a package lengthens it.  Such a match must be the only one. */
static const char *lookup(const struct variables *variables, const char *name)
{
	const struct variable *variable, *near = NULL;
	bool ambiguous = false;

	hash_for_each_match(variable, &variables->by_last_word, hash_last_word(name), node) {
		if (str_eq(variable->name, name))
			return variable->value;
		if (!ends_in_name(variable->name, name) &&
		    !(strchr(variable->name, '.') && ends_in_name(name, variable->name)))
			continue;
		ambiguous |= near && !str_eq(near->value, variable->value);
		near = variable;
	}
	return near && !ambiguous ? near->value : NULL;
}

void variables_release(struct variables *variables)
{
	hash_release(&variables->by_last_word);
	arena_release(&variables->arena);
}

static const char *next_line(const char *line)
{
	line += strcspn(line, "\n");
	return line + (*line == '\n');
}

/* Of "KEY = VALUE", gives the key, to be freed, and where the value begins. */
static char *split_line(const char *line, const char **value)
{
	size_t len;

	line += strspn(line, " \t\"");
	len = strcspn(line, "=: \t\"\n");
	*value = line + len + strspn(line + len, "=: \t\"'");
	return xstrndup(line, len);
}

void variables_read_properties(struct variables *variables, const char *text)
{
	for (const char *start; *text; text = next_line(text)) {
		char *key = split_line(text, &start);
		char *value = xstrndup(start, min(strcspn(start, "\n"), MAX_VALUE_SIZE));

		for (size_t len = strlen(value); len && isspace((u8)value[len - 1]);)
			value[--len] = '\0';
		if (isalpha((u8)*key))
			variables_set(variables, key, value);
		free(value);
		free(key);
	}
}

void variables_read_catalog(struct variables *variables, const char *name, const char *text)
{
	bool in_versions = false;

	for (const char *start; *text; text = next_line(text)) {
		char *key = split_line(text, &start);
		char *value = xstrndup(start, min(strcspn(start, "\"'#\n"), MAX_VALUE_SIZE));
		char *full = xasprintf("%s.versions.%s", name, key);

		for (char *c = full; (c = strpbrk(c, "-_"));)
			*c = '.';
		if (*key == '[')
			in_versions = str_has_prefix(key, "[versions]");
		else if (in_versions && isalpha((u8)*key))
			variables_set(variables, full, *value == '{' ? NULL : value);
		free(full);
		free(value);
		free(key);
	}
}

static void add_to_name(struct strbuf *name, const struct token *token)
{
	strbuf_printf(name, "%s%.*s", name->len ? "." : "", (int)token->len, token->text);
}

bool gradle_take_name(struct lexer *lexer, struct strbuf *name)
{
	do {
		bool empty = token_is_one_of(&lexer->token, EMPTY_WORDS);

		if (lexer->token.kind != TOKEN_WORD)
			return false;
		if (!empty)
			add_to_name(name, &lexer->token);
		lexer_next(lexer);
		while (!lexer->token.first_on_line && lexer_at_sign(lexer, empty ? "([" : "[")) {
			lexer_next(lexer);
			if (lexer->token.kind == TOKEN_STRING) {
				add_to_name(name, &lexer->token);
				lexer_next(lexer);
			}
			if (!lexer_accept(lexer, ")") && !lexer_accept(lexer, "]"))
				return false;
		}
		while (lexer_accept(lexer, "!"))
			;
	} while (lexer_accept(lexer, "."));
	return lexer->token.first_on_line || !lexer_at_sign(lexer, "(");
}

static bool add_variable(struct lexer *lexer, const struct variables *variables, struct strbuf *out)
{
	struct strbuf name = {};
	const char *value = gradle_take_name(lexer, &name) ? lookup(variables, strbuf_str(&name)) :
							     NULL;

	strbuf_puts(out, value ? value : "");
	strbuf_release(&name);
	return value && out->len <= MAX_VALUE_SIZE;
}

/* Gives the length of what follows a '$': "{name}" or "name".  0 if it has no value. */
static size_t add_reference(const char *text, const struct variables *variables, struct strbuf *out)
{
	bool braced = *text == '{';
	size_t len = braced ? strcspn(text, "}") : 0;
	struct lexer inner = {};
	char *source;
	bool known;

	while (!braced && (isalnum((u8)text[len]) || text[len] == '_'))
		len++;
	source = xstrndup(text + braced, len - braced);
	inner.rest = source;
	lexer_next(&inner);
	known = add_variable(&inner, variables, out) && !inner.token.kind;
	free(source);
	return known ? len + (braced && text[len]) : 0;
}

static bool add_template(const struct token *token, const struct variables *variables,
			 struct strbuf *out)
{
	char *text = xstrndup(token->text, token->len);
	size_t used = 1;

	for (const char *c = text; *c && used; c++) {
		if (*c == '$') {
			used = add_reference(c + 1, variables, out);
			c += used;
		} else if (*c == '\\' && c[1] && !isalnum((u8)c[1])) {
			strbuf_putc(out, *++c);
		} else {
			strbuf_putc(out, *c);
		}
	}
	free(text);
	return used;
}

/* Takes "(" or "Integer.parseInt(", which leave a value as it is. */
static bool take_opening(struct lexer *lexer)
{
	struct lexer ahead = *lexer;

	while (token_is_one_of(&ahead.token, CONVERSIONS)) {
		lexer_next(&ahead);
		lexer_accept(&ahead, ".");
	}
	if (!lexer_accept(&ahead, "("))
		return false;
	*lexer = ahead;
	return true;
}

static bool add_operand(struct lexer *lexer, const struct variables *variables, struct strbuf *out)
{
	struct token token = lexer->token;

	if (token.kind == TOKEN_WORD && !isdigit((u8)*token.text) &&
	    !token_is_one_of(&token, "true false"))
		return add_variable(lexer, variables, out);
	if (token.kind == TOKEN_END || token.kind == TOKEN_SIGN || token.len > MAX_VALUE_SIZE)
		return false;
	lexer_next(lexer);
	if (token.kind == TOKEN_TEMPLATE)
		return add_template(&token, variables, out);
	strbuf_add(out, token.text, token.len);
	return out->len <= MAX_VALUE_SIZE;
}

/* Takes "as Int" or ".toInt()". */
static bool take_conversion(struct lexer *lexer)
{
	struct lexer ahead = *lexer;

	if (lexer_accept(&ahead, "as")) {
		lexer_next(&ahead);
	} else if (lexer_accept(&ahead, ".") && token_is_one_of(&ahead.token, EMPTY_WORDS)) {
		lexer_next(&ahead);
		if (!lexer_accept(&ahead, "(") || !lexer_accept(&ahead, ")"))
			return false;
	} else {
		return false;
	}
	*lexer = ahead;
	return true;
}

char *gradle_evaluate(struct lexer *lexer, const struct variables *variables)
{
	struct strbuf out = {};
	u32 open = 0;
	bool known;

	do {
		while (open < MAX_NESTING && take_opening(lexer))
			open++;
		known = add_operand(lexer, variables, &out);
		while (known &&
		       (take_conversion(lexer) || (open && lexer_accept(lexer, ")") && open--)))
			;
		/* After a number, '+' would be a sum. */
	} while (known && !isdigit((u8)*strbuf_str(&out)) && lexer_accept(lexer, "+"));

	if (known && !open &&
	    (!lexer->token.kind || lexer_at_sign(lexer, ",;)]}") ||
	     (lexer->token.first_on_line && !lexer_at_sign(lexer, ".+?"))))
		return strbuf_detach(&out);
	strbuf_release(&out);
	return NULL;
}
