// SPDX-License-Identifier: MIT
#include "readers/gradle.h"

#include <ctype.h>

#include "readers/notes.h"

#define MAX_DEPTH 32
#define MAX_SETTINGS 1000 /* of each kind */
#define MAX_NAME 200

#define CONDITIONS "if else when switch for while each forEach"
#define DECLARATIONS "def val var const final static public private internal int String Integer"
#define BLOCK_FINDERS "create register getByName named maybeCreate"

/* The blocks that a statement is in, and the words that it has begun with. */
struct scope {
	enum {
		IN_OTHER,
		IN_BLOCK,
		IN_LIST, /* of blocks, such as productFlavors */
		IN_DEPENDENCIES,
		IN_IGNORED, /* what does not shape the app, such as testOptions */
	} in;
	enum gradle_block_kind list_of;
	struct gradle_block *block;
	bool conditional;
	u32 depth;
	const char *prefix; /* of the variables that are set here: "Config.Sdk." */
};

struct script {
	struct gradle_reader *reader;
	struct gradle *gradle;
	const char *file;
	struct lexer lexer;
};

static char *token_text(const struct token *token)
{
	return xstrndup(token->text, min(token->len, MAX_NAME));
}

static char *evaluate(struct script *script)
{
	return gradle_evaluate(&script->lexer, script->reader->variables);
}

static void add_setting(struct string_list *list, char *setting)
{
	if (list->count < MAX_SETTINGS)
		*array_push(list->items, list->count) = setting;
	else
		free(setting);
}

static void note_unread(struct script *script, const struct token *name, const char *option)
{
	notes_add(script->reader->notes, "%s:%u: %.*s is computed, so it is not read (%s gives it)",
		  script->file, name->line, (int)min(name->len, MAX_NAME), name->text, option);
}

static void note_gap(struct script *script, u32 line, const char *what)
{
	notes_add(script->reader->notes, "%s:%u: %s could not be read", script->file, line, what);
	script->gradle->incomplete = true;
}

/* Gives where the statement ends: at a line's end, outside all brackets. */
static const char *statement_end(struct lexer lexer)
{
	bool continued = false;
	u32 depth = 0;

	for (; lexer.token.kind; lexer_next(&lexer)) {
		if (!depth &&
		    (lexer_at_sign(&lexer, ";})]") || (lexer.token.first_on_line && !continued)))
			break;
		depth += lexer_at_sign(&lexer, "([{");
		depth -= lexer_at_sign(&lexer, ")]}");
		continued = lexer_at_sign(&lexer, "=,");
	}
	return lexer.token.text;
}

static void skip_statement(struct lexer *lexer)
{
	for (const char *end = statement_end(*lexer); lexer->token.text < end;)
		lexer_next(lexer);
}

/* The strings up to the end of the statement.  False if anything else may be among them. */
static bool take_strings(struct script *script, struct string_list *list)
{
	struct lexer *lexer = &script->lexer;
	bool all = true;

	for (const char *end = statement_end(*lexer); lexer->token.text < end;) {
		char *value;

		if (!lexer_at_string(lexer)) {
			all &= lexer->token.kind == TOKEN_SIGN ||
			       token_is_one_of(&lexer->token,
					       "listOf setOf mutableSetOf add addAll");
			lexer_next(lexer);
			continue;
		}
		value = evaluate(script);
		if (value)
			add_setting(list, value);
		else if (lexer->token.text < end)
			lexer_next(lexer);
		all &= value != NULL;
	}
	return all;
}

/* "x 1", "x = 1", "x(1)", "x.set(1)" and "x { version = release(1) }". */
static void read_value(struct script *script, const struct scope *scope, const struct token *name,
		       char **slot, const char *option)
{
	struct script ahead = *script;
	char *value;

	if (lexer_accept(&ahead.lexer, "{"))
		lexer_accept(&ahead.lexer, "version");
	else if (lexer_accept(&ahead.lexer, ".") && !lexer_accept(&ahead.lexer, "set"))
		lexer_accept(&ahead.lexer, "srcFile");
	lexer_accept(&ahead.lexer, "=");
	value = scope->conditional ? NULL : evaluate(&ahead);
	if (value)
		str_set(slot, value);
	else if (option)
		note_unread(script, name, option);
	free(value);
}

/* At a possible key: takes "k: v", "k to v", "k, v" (only in a call), "k] = v" or "k = v". */
static char *take_pair(struct script *script, bool comma_joins, bool *is_pair)
{
	struct lexer *lexer = &script->lexer, ahead;

	lexer_next(lexer);
	ahead = *lexer;
	if (lexer_accept(&ahead, "]") && lexer_at_sign(&ahead, "="))
		*lexer = ahead;
	*is_pair = lexer_accept(lexer, ":") || lexer_accept(lexer, "to") ||
		   lexer_accept(lexer, "=") || (comma_joins && lexer_accept(lexer, ","));
	return *is_pair ? evaluate(script) : NULL;
}

/* A map's pairs become placeholders of @block, or without one, variables under @prefix. */
static void read_map(struct script *script, struct gradle_block *block, const char *prefix)
{
	const char *end = statement_end(script->lexer);
	bool comma_joins = false, is_pair;

	while (script->lexer.token.text < end) {
		struct token key = script->lexer.token;
		char *value, *name;

		comma_joins |= token_is_one_of(&key, "put set Pair");
		if (key.kind != TOKEN_WORD && key.kind != TOKEN_STRING) {
			lexer_next(&script->lexer);
			continue;
		}
		value = take_pair(script, comma_joins, &is_pair);
		name = xasprintf("%s%s%.*s", prefix, *prefix ? "." : "", (int)key.len, key.text);
		if (is_pair && !block)
			variables_set(script->reader->variables, name, value);
		else if (value)
			add_setting(&block->placeholders, xasprintf("%s=%s", name, value));
		else if (is_pair)
			note_unread(script, &key, "--placeholder");
		free(name);
		free(value);
	}
}

static void read_res_value(struct script *script, struct gradle_block *block)
{
	char *words[3] = {};

	lexer_accept(&script->lexer, "(");
	for (u32 i = 0; i < ARRAY_SIZE(words); i++)
		if (!i || (words[i - 1] && lexer_accept(&script->lexer, ",")))
			words[i] = evaluate(script);
	if (words[2])
		add_setting(&block->resources,
			    xasprintf("@%s/%s=%s", words[0], words[1], words[2]));
	for (u32 i = 0; i < ARRAY_SIZE(words); i++)
		free(words[i]);
}

/* Here and below, the lexer stands after @word, and true says that the statement is dealt with. */
static bool read_block_setting(struct script *script, const struct scope *scope,
			       const struct token *word)
{
	struct gradle_block *block = scope->block;
	bool placeholders = token_is_one_of(word, "manifestPlaceholders addManifestPlaceholders");

	if (token_is(word, "applicationId")) {
		script->gradle->application = true;
		read_value(script, scope, word, &block->application_id, "--package");
	} else if (token_is(word, "applicationIdSuffix")) {
		read_value(script, scope, word, &block->application_id_suffix, "--package");
	} else if (token_is_one_of(word, "targetSdk targetSdkVersion")) {
		read_value(script, scope, word, &block->target_sdk, "--target-sdk");
	} else if (token_is(word, "dimension")) {
		read_value(script, scope, word, &block->dimension, NULL);
	} else if (token_is_one_of(word, "isDefault getIsDefault")) {
		read_value(script, scope, word, &block->is_default, NULL);
	} else if (token_is(word, "manifest") && block->kind == BLOCK_SOURCE_SET) {
		read_value(script, scope, word, &block->manifest, "--merge");
	} else if (token_is(word, "resValue") && !scope->conditional) {
		read_res_value(script, block);
	} else if (placeholders && scope->conditional) {
		note_unread(script, word, "--placeholder");
	} else if (placeholders) {
		read_map(script, block, "");
	} else {
		return false;
	}
	return true;
}

/* Takes @path. */
static struct gradle_link *add_link(struct script *script, const char *variant, char *path,
				    u32 line)
{
	struct gradle *gradle = script->gradle;
	struct gradle_link *link;

	if (gradle->nr_links == 2 * MAX_SETTINGS) {
		note_gap(script, line, "a module past the limit of 2,000");
		free(path);
		return NULL;
	}
	link = array_push(gradle->links, gradle->nr_links);
	*link = (struct gradle_link){ xstrdup(variant), path, .line = line };
	return link;
}

static void read_modules(struct script *script, u32 line)
{
	struct string_list paths = {};

	if (!take_strings(script, &paths))
		note_gap(script, line, "the list of modules");
	for (u32 i = 0; i < paths.count; i++)
		add_link(script, "", xstrdup(paths.items[i]), line);
	string_list_release(&paths);
}

/* project(":a").projectDir = file("libs/a") */
static void read_project_dir(struct script *script, u32 line)
{
	const char *end = statement_end(script->lexer), *start = script->lexer.token.text;
	struct string_list strings = {};
	struct gradle_link *link = NULL;

	take_strings(script, &strings);
	if (strings.count == 2 && memmem(start, end - start, "projectDir", strlen("projectDir")))
		link = add_link(script, NULL, xstrdup(strings.items[0]), line);
	if (link)
		link->folder = xstrdup(strings.items[1]);
	string_list_release(&strings);
}

/* "play" for playImplementation, and NULL for what is not packed into the app. */
static char *variant_of(const struct token *word)
{
	static const char *const ends[] = { "Implementation", "Api", "Compile", "RuntimeOnly" };
	char *name = token_text(word);

	if (token_is_one_of(word, "implementation api compile runtimeOnly")) {
		*name = '\0';
		return name;
	}
	for (u32 i = 0; i < ARRAY_SIZE(ends); i++) {
		if (str_has_suffix(name, ends[i])) {
			name[strlen(name) - strlen(ends[i])] = '\0';
			return name;
		}
	}
	free(name);
	return NULL;
}

/* The path in project(":a"), project(path: ":a") or projects.a; NULL if it is computed. */
static char *take_project(struct script *script)
{
	struct lexer *lexer = &script->lexer;
	struct strbuf path = {};

	while (lexer_accept(lexer, ".") && lexer->token.kind == TOKEN_WORD) {
		strbuf_printf(&path, ":%.*s", (int)lexer->token.len, lexer->token.text);
		lexer_next(lexer);
	}
	if (path.len || !lexer_accept(lexer, "("))
		return path.data;
	if (lexer_accept(lexer, "path"))
		lexer_next(lexer);
	return evaluate(script);
}

/* One under a condition is taken, since that misses no screen. */
static bool read_dependency(struct script *script, const struct token *word)
{
	const char *end = statement_end(script->lexer);
	char *path, *variant = variant_of(word);
	bool known = variant;

	while (known && script->lexer.token.text < end) {
		bool module = token_is_one_of(&script->lexer.token, "project projects");
		bool property = token_is(&script->lexer.token, "project");

		lexer_next(&script->lexer);
		if (!module || (property && !lexer_at_sign(&script->lexer, "(")))
			continue;
		path = take_project(script);
		if (path)
			add_link(script, variant, path, word->line);
		else
			note_gap(script, word->line, "a dependency on a module");
	}
	free(variant);
	return known;
}

static bool names_application_plugin(const char *start, const char *end)
{
	char *text = xstrndup(start, end - start);
	bool named = (strcasestr(text, "android.application") ||
		      strcasestr(text, "androidApplication") ||
		      strstr(text, "android-application")) &&
		     !strstr(text, "false");

	free(text);
	return named;
}

static void read_apply(struct script *script, const struct token *word)
{
	struct gradle_reader *reader = script->reader;
	struct lexer *lexer = &script->lexer;
	const char *end = statement_end(*lexer);
	char *path;

	script->gradle->application |= names_application_plugin(word->text, end);
	lexer_accept(lexer, "(");
	if (!lexer_accept(lexer, "from") || !reader->apply)
		return;
	lexer_next(lexer);
	if (lexer_accept(lexer, "rootProject"))
		lexer_accept(lexer, ".");
	path = evaluate(script);
	if (!path || !reader->apply(reader, script->gradle, path))
		notes_add(reader->notes, "%s:%u: the script that is applied here could not be read",
			  script->file, word->line);
	free(path);
}

static bool read_setting(struct script *script, const struct scope *scope, const struct token *word)
{
	struct gradle *gradle = script->gradle;

	if (scope->in == IN_DEPENDENCIES)
		return read_dependency(script, word);
	if (scope->in == IN_BLOCK && read_block_setting(script, scope, word))
		return true;
	if (token_is(word, "namespace"))
		read_value(script, scope, word, &gradle->namespace, "--namespace");
	else if (token_is(word, "flavorDimensions"))
		take_strings(script, &gradle->dimensions);
	else if (token_is(word, "includeBuild"))
		take_strings(script, &gradle->builds);
	else if (token_is(word, "dynamicFeatures") ||
		 (token_is(word, "include") && scope->depth == 1))
		read_modules(script, word->line);
	else if (token_is(word, "project") && lexer_at_sign(&script->lexer, "("))
		read_project_dir(script, word->line);
	else if (token_is_one_of(word, "apply id alias"))
		read_apply(script, word);
	else
		return false;
	return true;
}

/* Takes ": Type =", "by extra(" or the like. */
static bool take_assignment(struct lexer *lexer)
{
	if (lexer_accept(lexer, ":"))
		lexer_next(lexer);
	if (lexer_accept(lexer, "by"))
		return lexer_accept(lexer, "extra") && lexer_at_sign(lexer, "(");
	return lexer_accept(lexer, "=") && !lexer_at_sign(lexer, "=");
}

/* "def a = 1", "ext.a = [b: 1]" or "extra.set("a", 1)".  Leaves the lexer where it is. */
static void read_variable(struct script script, const struct scope *scope)
{
	struct lexer *lexer = &script.lexer;
	struct strbuf name = {};
	bool declared = false, assigned;
	char *value, *full;

	for (; token_is_one_of(&lexer->token, DECLARATIONS); lexer_next(lexer))
		declared = true;
	if (gradle_take_name(lexer, &name)) {
		assigned = take_assignment(lexer);
	} else {
		assigned = str_eq(name.data, "set") && lexer_accept(lexer, "(") &&
			   lexer->token.kind == TOKEN_STRING;
		strbuf_truncate(&name, 0);
		strbuf_add(&name, lexer->token.text, lexer->token.len);
		lexer_next(lexer);
		assigned &= lexer_accept(lexer, ",");
	}
	if (assigned && (declared || scope->in == IN_OTHER)) {
		full = xasprintf("%s%.*s", scope->prefix, MAX_NAME, strbuf_str(&name));
		if (lexer_at_sign(lexer, "[") || token_is(&lexer->token, "mapOf")) {
			read_map(&script, NULL, full);
		} else {
			value = scope->conditional ? NULL : evaluate(&script);
			variables_set(script.reader->variables, full, value);
			free(value);
		}
		free(full);
	}
	strbuf_release(&name);
}

struct gradle_block *gradle_find(const struct gradle *gradle, enum gradle_block_kind kind,
				 const char *name)
{
	for (u32 i = 0; i < gradle->nr_blocks; i++)
		if (gradle->blocks[i]->kind == kind && str_eq(gradle->blocks[i]->name, name))
			return gradle->blocks[i];
	return NULL;
}

static void enter_block(struct gradle *gradle, struct scope *scope, enum gradle_block_kind kind,
			const char *name)
{
	scope->block = gradle_find(gradle, kind, name);
	if (!scope->block && gradle->nr_blocks < MAX_SETTINGS) {
		scope->block = xzalloc(sizeof(*scope->block));
		*scope->block = (struct gradle_block){ kind, xstrdup(name) };
		*array_push(gradle->blocks, gradle->nr_blocks) = scope->block;
	}
	scope->in = scope->block ? IN_BLOCK : IN_IGNORED;
}

/* In a list, a block is written "free {" or "create("free") {". */
static void enter_listed(struct script *script, struct scope *scope, const struct token *word)
{
	struct lexer *lexer = &script->lexer;
	char *name = NULL;

	if (token_is_one_of(word, BLOCK_FINDERS) && lexer_accept(lexer, "(")) {
		name = evaluate(script);
		lexer_accept(lexer, ")");
	} else if (token_is_one_of(word, "all configureEach whenObjectAdded " CONDITIONS)) {
		scope->in = IN_IGNORED;
		return;
	} else if (lexer_at_sign(lexer, "{.") && word->kind != TOKEN_TEMPLATE) {
		name = token_text(word);
	} else if (!lexer_at_sign(lexer, "{")) {
		return;
	}
	if (name)
		enter_block(script->gradle, scope, scope->list_of, name);
	else if (scope->list_of == BLOCK_FLAVOR)
		note_gap(script, word->line, "the name of a flavour");
	if (!name)
		scope->in = IN_IGNORED;
	free(name);
}

static void narrow(struct script *script, struct scope *scope, const struct token *word)
{
	if (token_is(word, "dependencies") && scope->in != IN_IGNORED) {
		scope->in = IN_DEPENDENCIES;
	} else if (scope->in == IN_LIST) {
		enter_listed(script, scope, word);
	} else if (token_is(word, "defaultConfig")) {
		enter_block(script->gradle, scope, BLOCK_DEFAULTS, "");
	} else if (token_is_one_of(word, "productFlavors buildTypes sourceSets")) {
		scope->in = IN_LIST;
		scope->list_of = token_is(word, "productFlavors") ? BLOCK_FLAVOR :
				 token_is(word, "buildTypes")	  ? BLOCK_BUILD_TYPE :
								    BLOCK_SOURCE_SET;
	} else if (token_is_one_of(word, "testOptions lint lintOptions commonTest")) {
		scope->in = IN_IGNORED;
	}
}

/* The words and dots that a statement begins with.  Gives the name of a class that it declares. */
static struct token read_head(struct script *script, struct scope *scope)
{
	struct lexer *lexer = &script->lexer;
	struct token word;

	while (token_is_one_of(&lexer->token, DECLARATIONS))
		lexer_next(lexer);
	do {
		word = lexer->token;
		if (word.kind == TOKEN_END || word.kind == TOKEN_SIGN)
			break;
		lexer_next(lexer);
		if (token_is_one_of(&word, "object class interface"))
			return lexer->token;
		scope->conditional |= token_is_one_of(&word, CONDITIONS);
		if (word.kind == TOKEN_STRING && scope->in == IN_DEPENDENCIES)
			word.kind = TOKEN_WORD; /* "playImplementation"(...) */
		if (scope->in != IN_IGNORED && scope->in != IN_LIST &&
		    read_setting(script, scope, &word)) {
			skip_statement(lexer);
			break;
		}
		narrow(script, scope, &word);
	} while (lexer_accept(lexer, "."));
	return (struct token){};
}

static void read_statements(struct script *script, const struct scope *outer);

/* Moves to the end of the statement, and reads the blocks on the way as being in @scope. */
static void read_tail(struct script *script, struct scope *scope)
{
	struct lexer *lexer = &script->lexer;
	u32 brackets = 0;

	while (lexer->token.kind && !lexer_at_sign(lexer, "}") &&
	       (brackets || lexer_at_sign(lexer, "{") ||
		!(lexer->token.first_on_line || lexer_at_sign(lexer, ";")))) {
		scope->conditional |= token_is_one_of(&lexer->token, CONDITIONS);
		brackets += lexer_at_sign(lexer, "([");
		brackets -= brackets && lexer_at_sign(lexer, ")]");
		if (scope->depth < MAX_DEPTH && lexer_accept(lexer, "{")) {
			read_statements(script, scope);
			lexer_accept(lexer, "}");
		} else if (scope->in == IN_DEPENDENCIES && lexer->token.kind == TOKEN_WORD) {
			struct token word = lexer->token; /* "if (x) implementation(...)" */

			lexer_next(lexer);
			read_dependency(script, &word);
		} else {
			lexer_next(lexer);
		}
	}
}

static void read_statements(struct script *script, const struct scope *outer)
{
	struct lexer *lexer = &script->lexer;

	while (lexer->token.kind && !lexer_at_sign(lexer, "}")) {
		const char *start = lexer->token.text;
		struct scope scope = *outer;
		struct token class;
		char *prefix;

		scope.depth++;
		read_variable(*script, &scope);
		class = read_head(script, &scope);
		prefix = xasprintf("%s%.*s%s", outer->prefix, (int)min(class.len, MAX_NAME),
				   class.len ? class.text : "", class.len ? "." : "");
		scope.prefix = prefix;
		read_tail(script, &scope);
		free(prefix);
		if (lexer->token.text == start)
			lexer_next(lexer);
	}
}

void gradle_parse(struct gradle_reader *reader, struct gradle *gradle, const char *file,
		  const char *text)
{
	struct script script = { reader, gradle, file, { text, 1 } };

	/* A brace too many ends a run of statements, and the next begins behind it. */
	do {
		lexer_next(&script.lexer);
		read_statements(&script, &(struct scope){ .prefix = "" });
	} while (script.lexer.token.kind);
}

static void free_block(struct gradle_block *block)
{
	free(block->name);
	free(block->application_id);
	free(block->application_id_suffix);
	free(block->target_sdk);
	free(block->dimension);
	free(block->is_default);
	free(block->manifest);
	string_list_release(&block->placeholders);
	string_list_release(&block->resources);
	free(block);
}

void gradle_release(struct gradle *gradle)
{
	for (u32 i = 0; i < gradle->nr_blocks; i++)
		free_block(gradle->blocks[i]);
	for (u32 i = 0; i < gradle->nr_links; i++) {
		free(gradle->links[i].variant);
		free(gradle->links[i].path);
		free(gradle->links[i].folder);
	}
	free(gradle->blocks);
	free(gradle->links);
	free(gradle->namespace);
	string_list_release(&gradle->dimensions);
	string_list_release(&gradle->builds);
	*gradle = (struct gradle){};
}
