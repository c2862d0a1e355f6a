// SPDX-License-Identifier: MIT
#include "readers/wrap.h"

#include <baton/intent.h>

#define BLANKS " \t\n"
#define SCHEME_TYPE "x-scheme-handler/"

static const char skeleton[] =
	"<manifest xmlns:android='http://schemas.android.com/apk/res/android'><uses-sdk android:targetSdkVersion='33'/><application><activity android:name='.Main' android:exported='true'/></application></manifest>";

/* Steps @at over one word, and gives it in @word. */
static int split_word(const char **at, struct strbuf *word, struct error *err)
{
	const char *next = *at;
	char quote = 0;

	for (; *next && (quote || !strchr(BLANKS, *next)); next++) {
		if (quote ? *next == quote : *next == '\'' || *next == '"') {
			quote = (char)(quote ? 0 : *next);
			continue;
		}
		if (!quote && strchr("|;<>", *next))
			return error_set(
				err, -EINVAL,
				"there is no shell to read '%c': quote it, or write sh -c '...'",
				*next);
		if (*next == '\\' && next[1] && quote != '\'' &&
		    (!quote || strchr("\"\\$`", next[1])))
			next++;
		strbuf_putc(word, *next);
	}
	if (quote)
		return error_set(err, -EINVAL, "a quote (%c) is not closed", quote);
	if (**at == '&')
		return error_set(err, -EINVAL,
				 "there is no shell to read '&': quote it, or write sh -c '...'");
	*at = next;
	return 0;
}

int wrap_split(struct string_list *words, const char *command, struct error *err)
{
	struct strbuf word = {};
	int ret = 0;

	while (!ret && *(command += strspn(command, BLANKS))) {
		strbuf_truncate(&word, 0);
		ret = split_word(&command, &word, err);
		string_list_add(words, strbuf_str(&word));
	}
	strbuf_release(&word);
	if (!ret && (!words->count || !*words->items[0]))
		return error_set(err, -EINVAL, "it names no program");
	return ret;
}

static void set(struct xml_store *store, struct xml_node *node, const char *name, const char *value)
{
	xml_add_attr(store, node, NS_ANDROID, name, value)->literal = true;
}

static void add(struct xml_store *store, struct xml_node *filter, const char *element,
		const char *name, const char *value)
{
	set(store, xml_add_node(store, filter, element, filter->place), name, value);
}

/* A filter with both schemes and types would match only intents that have both. */
static void add_view_filter(struct xml_store *store, struct xml_node *activity,
			    const struct string_list *types, bool schemes)
{
	struct xml_node *filter = NULL;

	for (u32 i = 0; i < types->count; i++) {
		const char *type = types->items[i];

		if (str_has_prefix(type, SCHEME_TYPE) != schemes)
			continue;
		if (!filter) {
			filter = xml_add_node(store, activity, "intent-filter", activity->place);
			add(store, filter, "action", "name", BATON_ACTION_VIEW);
			add(store, filter, "category", "name", BATON_CATEGORY_DEFAULT);
			add(store, filter, "category", "name", BATON_CATEGORY_BROWSABLE);
		}
		if (schemes)
			add(store, filter, "data", "scheme", type + strlen(SCHEME_TYPE));
		else
			add(store, filter, "data", "mimeType", type);
	}
}

int wrap_make_manifest(const struct wrap *wrap, const char *name, struct module *module,
		       struct value_reader *reader)
{
	int ret = module_parse(module, (struct xml_place){ name, 1 }, skeleton, strlen(skeleton),
			       reader);
	struct xml_node *application, *activity, *filter;

	if (ret)
		return ret;
	application = xml_child(module->root, "application");
	set(reader->store, application, "label", wrap->label ?: basename(wrap->words.items[0]));
	if (wrap->package)
		xml_add_attr(reader->store, module->root, NS_NONE, "package", wrap->package);
	activity = xml_child(application, "activity");
	filter = xml_add_node(reader->store, activity, "intent-filter", activity->place);
	add(reader->store, filter, "action", "name", BATON_ACTION_MAIN);
	add(reader->store, filter, "category", "name", BATON_CATEGORY_LAUNCHER);
	add_view_filter(reader->store, activity, &wrap->types, true);
	add_view_filter(reader->store, activity, &wrap->types, false);
	return 0;
}

void wrap_release(struct wrap *wrap)
{
	string_list_release(&wrap->words);
	string_list_release(&wrap->types);
	free(wrap->label);
	free(wrap->package);
}
