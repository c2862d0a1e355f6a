// SPDX-License-Identifier: MIT
#include "args/intent.h"

#include <ctype.h>

#include "base/arena.h"

const char intent_help[] =
	"INTENT is made of these, and may end with a URI, a component or a package:\n"
	"  -n PKG/CLASS  -p PKG  -a ACTION  -c CATEGORY  -d URI  -t TYPE  -i IDENTIFIER\n"
	"  -f FLAGS            a number, or names joined by '|': 'NEW_TASK|CLEAR_TOP'\n"
	"  --activity-FLAG     one more flag: --activity-clear-top\n"
	"  --es KEY TEXT       an extra; also --ez, --ei, --el, --ef, --ed, --eu, --ecn\n"
	"  --esa KEY A,B,...   an array; also --eia, --ela, --efa, --eda\n"
	"  --esn KEY           a null string\n"
	"  --clip URI          one more URI for --grant-read-uri-permission and its kin\n";

static const char *skip_prefix(const char *text, const char *prefix)
{
	return str_has_prefix(text, prefix) ? text + strlen(prefix) : text;
}

int intent_parse_flag(const char *name, u32 *value, struct error *err)
{
	struct suggestion suggestion = {};
	s64 number;
	u32 flag;

	if (parse_integer(name, INT32_MIN, UINT32_MAX, &number)) {
		*value |= (u32)number;
		return 0;
	}
	name = skip_prefix(skip_prefix(name, "Intent."), "FLAG_");
	suggestion.typed = skip_prefix(name, "ACTIVITY_");
	flag = intent_flag_lookup(suggestion.typed);
	*value |= flag;
	if (flag)
		return 0;
	for (size_t i = 0; intent_flags[i].name; i++)
		suggest_offer(&suggestion, intent_flags[i].name);
	return refuse_word(err, "flag", &suggestion);
}

/* As on Android, "-f" replaces the flags that came before it. */
static int set_flags(struct baton_intent *intent, const char *text, struct error *err)
{
	char *copy = xstrdup(text), *rest = copy;
	int ret = 0;

	intent->flags = 0;
	while (!ret && rest) {
		char *name = strsep(&rest, "|");
		size_t len;

		name += strspn(name, " \t");
		for (len = strlen(name); len && strchr(" \t", name[len - 1]);)
			name[--len] = '\0';
		ret = intent_parse_flag(name, &intent->flags, err);
	}
	free(copy);
	return ret;
}

static int set_component(struct baton_intent *intent, const char *text, struct error *err)
{
	if (text[0] != '/' && component_parse(&intent->component, text))
		return 0;
	return error_set(err, -EINVAL,
			 "Bad component name: %s (it has the form com.example.notes/.Edit)", text);
}

static int take_letter(struct baton_intent *intent, struct cursor *words)
{
	char letter = (*words->next++)[1];
	const char *value;

	if (cursor_word(words, "a value", &value))
		return -EINVAL;
	switch (letter) {
	case 'n':
		return set_component(intent, value, words->err);
	case 'f':
		return set_flags(intent, value, words->err);
	case 'c':
		baton_intent_add_category(intent, value);
		break;
	case 'a':
		str_set(&intent->action, value);
		break;
	case 'd':
		str_set(&intent->data, value);
		break;
	case 't':
		str_set(&intent->type, value);
		break;
	case 'i':
		str_set(&intent->identifier, value);
		break;
	default:
		str_set(&intent->package, value);
	}
	return 0;
}

/* Both "--activity-clear-top" and "--grant-read-uri-permission" spell a flag's name. */
static u32 option_flag(const char *option)
{
	const char *words = skip_prefix(skip_prefix(option, "--"), "activity-");
	size_t len = strlen(words);
	char name[48];

	if (len >= sizeof(name))
		return 0;
	for (size_t i = 0; i <= len; i++)
		name[i] = (char)(words[i] == '-' ? '_' : toupper((u8)words[i]));
	return intent_flag_lookup(name);
}

static const char *flag_option(struct arena *arena, const char *name)
{
	static const char prefix[] = "--activity-";
	char *option = arena_alloc(arena, sizeof(prefix) + strlen(name));
	char *end = stpcpy(option, prefix);

	do
		*end++ = (char)(*name == '_' ? '-' : tolower((u8)*name));
	while (*name++);
	return option;
}

static int refuse_option(const struct intent_parser *parser, struct cursor *words)
{
	struct suggestion suggestion = { .typed = cursor_peek(words) };
	struct arena arena = {};

	if (str_eq(suggestion.typed, "--selector"))
		return error_set(words->err, -EINVAL, "--selector is not supported");
	suggest_all(&suggestion, parser->own_options);
	for (size_t i = 0; intent_flags[i].name; i++)
		suggest_offer(&suggestion, flag_option(&arena, intent_flags[i].name));
	extra_suggest(&suggestion);
	refuse_word(words->err, "option", &suggestion);
	arena_release(&arena);
	return -EINVAL;
}

int intent_parser_take(struct intent_parser *parser, struct cursor *words)
{
	const char *word = cursor_peek(words);
	u32 flag;
	int ret;

	if (word[0] != '-') {
		if (parser->target)
			return error_set(words->err, -EINVAL, "unexpected '%s' after '%s'", word,
					 parser->target);
		parser->target = *words->next++;
		return 0;
	}
	if (word[1] && !word[2] && strchr("nfcadtip", word[1]))
		return take_letter(parser->intent, words);
	if (cursor_accept(words, "--clip")) {
		if (cursor_word(words, "URI", &word))
			return -EINVAL;
		baton_intent_add_clip(parser->intent, word);
		return 0;
	}
	ret = extra_take(parser->intent, words);
	if (ret)
		return min(ret, 0);
	flag = option_flag(word);
	if (!flag)
		return refuse_option(parser, words);
	parser->intent->flags |= flag;
	words->next++;
	return 0;
}

/* A URI is to be viewed, and a component or a package is to be launched. */
static int apply_target(struct baton_intent *intent, const char *target, struct error *err)
{
	if (str_has_prefix(target, "intent:") || str_has_prefix(target, "android-app:"))
		return error_set(
			err, -EINVAL,
			"'%s': an intent written as a URI is not supported; use -a, -d and -n",
			target);
	if (strchr(target, ':')) {
		if (!intent->action)
			intent->action = xstrdup(BATON_ACTION_VIEW);
		if (!intent->data && !intent->type)
			intent->data = xstrdup(target);
		return 0;
	}
	if (!intent->action) {
		intent->action = xstrdup(BATON_ACTION_MAIN);
		if (!intent->nr_categories)
			baton_intent_add_category(intent, BATON_CATEGORY_LAUNCHER);
	}
	if (strchr(target, '/'))
		return set_component(intent, target, err);
	if (!intent->package)
		intent->package = xstrdup(target);
	return 0;
}

int intent_parser_finish(struct intent_parser *parser, struct cursor *words)
{
	struct baton_intent *intent = parser->intent;

	if (parser->target)
		return apply_target(intent, parser->target, words->err);
	if (intent->component.package || intent->action || intent->data || intent->type ||
	    intent->identifier || intent->package || intent->nr_categories)
		return 0;
	return error_set(words->err, -EINVAL, "No intent supplied; give one with -n, -a or -d");
}
