// SPDX-License-Identifier: MIT
#include "readers/gradle.h"

#include <ctype.h>

#include "readers/notes.h"

#define MAX_DEPTH 32
#define MAX_SETTINGS 1000

enum token_kind {
	TOKEN_END,
	TOKEN_WORD,
	TOKEN_STRING,
	TOKEN_TEMPLATE,
	TOKEN_SIGN
};

struct token {
	enum token_kind kind;
	const char *text; /* of a string, without the quotes */
	size_t len;
	u32 line;
	bool first_on_line;
};

/* In the order of how much each takes away. */
enum scope {
	SCOPE_OUTSIDE,
	SCOPE_DEFAULTS,
	SCOPE_VARIANT
};

struct script {
	struct gradle *gradle;
	const char *file;
	struct strbuf *notes;
	const char *rest;
	u32 line;
	struct token token;
};

static void advance_to(struct script *script, const char *end)
{
	for (; script->rest < end; script->rest++)
		script->line += *script->rest == '\n';
}

static const char *past(const char *text, const char *end)
{
	const char *found = strstr(text, end);

	return found ? found + strlen(end) : text + strlen(text);
}

static void skip_blanks(struct script *script)
{
	for (;;) {
		const char *c = script->rest;

		if (isspace((u8)*c))
			advance_to(script, c + 1);
		else if (str_has_prefix(c, "//"))
			advance_to(script, past(c, "\n"));
		else if (str_has_prefix(c, "/*"))
			advance_to(script, past(c + 2, "*/"));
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
	token->kind = TOKEN_TEMPLATE;
	return c;
}

static bool is_word_char(char c)
{
	return isalnum((u8)c) || c == '_' || (u8)c >= 0x80;
}

static void next_token(struct script *script)
{
	struct token *token = &script->token;
	u32 line = script->line;
	const char *end;

	skip_blanks(script);
	end = script->rest;
	*token = (struct token){ .text = end,
				 .line = script->line,
				 .first_on_line = script->line != line };
	if (*end == '"' || *end == '\'') {
		end = scan_string(end, token);
	} else if (*end) {
		token->kind = is_word_char(*end++) ? TOKEN_WORD : TOKEN_SIGN;
		while (token->kind == TOKEN_WORD && is_word_char(*end))
			end++;
		token->len = end - token->text;
	}
	advance_to(script, end);
}

static bool is(const struct token *token, const char *text)
{
	return (token->kind == TOKEN_WORD || token->kind == TOKEN_SIGN) &&
	       token->len == strlen(text) && !strncmp(token->text, text, token->len);
}

static bool accept(struct script *script, const char *text)
{
	if (!is(&script->token, text))
		return false;
	next_token(script);
	return true;
}

static bool at_sign(const struct script *script, const char *signs)
{
	return script->token.kind == TOKEN_SIGN && strchr(signs, *script->token.text);
}

/* A string, number or boolean that is the whole of its expression. */
static bool take_literal(struct script *script, struct token *literal)
{
	*literal = script->token;
	if (literal->kind != TOKEN_STRING && !is(literal, "true") && !is(literal, "false") &&
	    !(literal->kind == TOKEN_WORD && isdigit((u8)*literal->text)))
		return false;
	next_token(script);
	return !script->token.kind || at_sign(script, ",;)]}") ||
	       (script->token.first_on_line && !at_sign(script, ".+?"));
}

/* "x 1", "x = 1", "x(1)" and "x.set(1)". */
static bool take_assigned(struct script *script, struct token *literal)
{
	if (accept(script, ".") && !accept(script, "set"))
		return false;
	accept(script, "=");
	accept(script, "(");
	return take_literal(script, literal);
}

static void note_not_literal(struct script *script, const struct token *name, const char *option)
{
	notes_add(script->notes, "%s:%u: %.*s is not a literal, so it is not read (%s gives it)",
		  script->file, name->line, (int)name->len, name->text, option);
}

static void read_name(struct script *script, const struct token *name, char **slot,
		      const char *option)
{
	struct token literal;

	if (take_assigned(script, &literal) && literal.kind == TOKEN_STRING) {
		free(*slot);
		*slot = xstrndup(literal.text, literal.len);
	} else {
		note_not_literal(script, name, option);
	}
}

static void read_target_sdk(struct script *script, const struct token *name)
{
	struct token literal;

	/* "targetSdk { version = release(36) }" */
	if (accept(script, "{") && accept(script, "version") && accept(script, "="))
		accept(script, "release");
	if (take_assigned(script, &literal) && literal.len <= 5 && isdigit((u8)*literal.text))
		script->gradle->target_sdk = strtoul(literal.text, NULL, 10);
	else
		note_not_literal(script, name, "--target-sdk");
}

static void add_setting(struct string_list *list, char *setting)
{
	if (list->count < MAX_SETTINGS)
		*array_push(list->items, list->count) = setting;
	else
		free(setting);
}

/* At a possible key: takes "k: v", "k to v", "k, v" (only in a call), "k] = v" or "k = v". */
static void read_pair(struct script *script, bool comma_joins)
{
	struct token value, key = script->token;

	next_token(script);
	if (at_sign(script, "]")) {
		struct script ahead = *script;

		next_token(&ahead);
		if (at_sign(&ahead, "="))
			*script = ahead;
	}
	if (!accept(script, ":") && !accept(script, "to") && !accept(script, "=") &&
	    !(comma_joins && accept(script, ",")))
		return;
	if (take_literal(script, &value))
		add_setting(&script->gradle->placeholders,
			    xasprintf("%.*s=%.*s", (int)key.len, key.text, (int)value.len,
				      value.text));
	else
		note_not_literal(script, &key, "--placeholder");
}

/* Gives where the statement ends: at a line's end, outside all brackets. */
static const char *statement_end(struct script script)
{
	u32 depth = 0;
	bool continued = false;

	for (; script.token.kind; next_token(&script)) {
		if (!depth &&
		    (at_sign(&script, ";})]") || (script.token.first_on_line && !continued)))
			break;
		depth += at_sign(&script, "([{");
		depth -= at_sign(&script, ")]}");
		continued = at_sign(&script, "=,");
	}
	return script.token.text;
}

static const char *read_placeholders(struct script *script)
{
	const char *end = statement_end(*script);
	bool comma_joins = false;

	while (script->token.text < end) {
		comma_joins |= is(&script->token, "put") || is(&script->token, "set") ||
			       is(&script->token, "Pair");
		if (script->token.kind == TOKEN_WORD || script->token.kind == TOKEN_STRING)
			read_pair(script, comma_joins);
		else
			next_token(script);
	}
	return end;
}

static void read_res_value(struct script *script)
{
	struct token type, name, value;

	accept(script, "(");
	if (take_literal(script, &type) && accept(script, ",") && take_literal(script, &name) &&
	    accept(script, ",") && take_literal(script, &value))
		add_setting(&script->gradle->resources,
			    xasprintf("@%.*s/%.*s=%.*s", (int)type.len, type.text, (int)name.len,
				      name.text, (int)value.len, value.text));
}

static bool is_placeholders(const struct token *name)
{
	return is(name, "manifestPlaceholders") || is(name, "addManifestPlaceholders");
}

static bool is_target_sdk(const struct token *name)
{
	return is(name, "targetSdk") || is(name, "targetSdkVersion");
}

/* Reads ahead on a copy, and gives the point before which no other setting begins. */
static const char *read_setting(struct script script, enum scope scope)
{
	struct gradle *gradle = script.gradle;
	struct token name = script.token;

	next_token(&script);
	if (scope == SCOPE_OUTSIDE) {
		if (is(&name, "namespace"))
			read_name(&script, &name, &gradle->namespace, "--namespace");
	} else if (scope == SCOPE_VARIANT) {
		if (is(&name, "applicationId") || is(&name, "applicationIdSuffix") ||
		    is_target_sdk(&name) || is_placeholders(&name))
			notes_add(script.notes,
				  "%s: only defaultConfig is read, not flavours or build types",
				  script.file);
	} else if (is(&name, "namespace")) {
		read_name(&script, &name, &gradle->namespace, "--namespace");
	} else if (is(&name, "applicationId")) {
		read_name(&script, &name, &gradle->application_id, "--package");
	} else if (is(&name, "applicationIdSuffix")) {
		read_name(&script, &name, &gradle->application_id_suffix, "--package");
	} else if (is_target_sdk(&name)) {
		read_target_sdk(&script, &name);
	} else if (is(&name, "resValue")) {
		read_res_value(&script);
	} else if (is_placeholders(&name)) {
		return read_placeholders(&script);
	}
	return name.text;
}

/* @path is the scope that the statement has named so far, as in "android.defaultConfig.x". */
static enum scope narrow(enum scope path, const struct token *word)
{
	if (is(word, "productFlavors") || is(word, "buildTypes"))
		return SCOPE_VARIANT;
	return is(word, "defaultConfig") ? max(path, SCOPE_DEFAULTS) : path;
}

void gradle_parse(struct gradle *gradle, const char *file, const char *text, struct strbuf *notes)
{
	struct script script = {
		.gradle = gradle, .file = file, .notes = notes, .rest = text, .line = 1
	};
	enum scope blocks[MAX_DEPTH] = {}, path = SCOPE_OUTSIDE;
	const char *done = text;
	bool at_head = true; /* of a statement, where a name is set rather than used */
	u32 depth = 0;

	for (next_token(&script); script.token.kind; next_token(&script)) {
		const struct token *token = &script.token;

		if (at_sign(&script, "{") && ++depth < MAX_DEPTH)
			blocks[depth] = path;
		else if (at_sign(&script, "}") && depth)
			depth--;
		if (at_sign(&script, "{};") || token->first_on_line) {
			path = blocks[min(depth, MAX_DEPTH - 1)];
			at_head = true;
		}
		if (at_head && token->kind == TOKEN_WORD && token->text >= done)
			done = read_setting(script, path);
		path = narrow(path, token);
		at_head = at_sign(&script, "{};") ||
			  (at_head && (at_sign(&script, ".") || is(token, "android") ||
				       is(token, "defaultConfig")));
	}
}

void gradle_release(struct gradle *gradle)
{
	free(gradle->namespace);
	free(gradle->application_id);
	free(gradle->application_id_suffix);
	string_list_release(&gradle->placeholders);
	string_list_release(&gradle->resources);
}
