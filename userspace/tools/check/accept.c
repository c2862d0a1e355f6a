// SPDX-License-Identifier: MIT
#include "check/accept.h"

#include <jansson.h>

#include "base/text.h"

#define BASELINE_MAX_SIZE (16U << 20)
#define MAX_KEYS 10000
#define ADVICE "a baseline is what --json prints, or what --sarif writes"

char *accept_key(enum rule_id rule, const struct culprit *culprit)
{
	return xasprintf("%s %s %s", check_rules[rule].name,
			 culprit->screen ? culprit->screen->info->target->name : "-",
			 culprit->from ? culprit->from->name : "-");
}

/* Whether the element's tools:ignore names @rule; for NULL, any of ours. */
static bool ignores(const struct xml_node *node, const char *rule)
{
	const char *list = xml_value(node, NS_TOOLS, "ignore");

	for (size_t len; list && *list; list += len + (list[len] != '\0')) {
		len = strcspn(list, ", \t\n");
		if (rule ? len == strlen(rule) && !strncmp(list, rule, len) :
			   !!memchr(list, '-', len))
			return true;
	}
	return false;
}

/* As with lint, it holds for all that is inside the element. */
static bool host_ignores(const struct host *host, const char *rule)
{
	for (const struct xml_node *node = host ? host->node : NULL; node; node = node->parent)
		if (ignores(node, rule))
			return true;
	return false;
}

bool accept_has(const struct app *app, enum rule_id rule, const struct culprit *culprit)
{
	const char *name = check_rules[rule].name;
	char *key = accept_key(rule, culprit);
	bool listed = string_list_has(&app->accepted, key);

	free(key);
	return listed || host_ignores(culprit->from, name) ||
	       (culprit->screen && host_ignores(culprit->screen->host, name));
}

bool accept_has_any(const struct app *app, const struct screen *screen)
{
	for (u32 i = 0; i < app->accepted.count; i++)
		if (strstr(app->accepted.items[i], screen->info->target->name))
			return true;
	return ignores(screen->host->node, NULL);
}

static void add_key(struct app *app, json_t *key)
{
	if (json_is_string(key))
		string_list_add(&app->accepted, json_string_value(key));
}

static void add_entries(struct app *app, json_t *entries)
{
	for (size_t i = 0; i < json_array_size(entries); i++) {
		json_t *places = json_object_get(json_array_get(entries, i), "places");

		for (size_t j = 0; j < json_array_size(places); j++)
			add_key(app, json_object_get(json_array_get(places, j), "key"));
	}
}

static int add_keys(struct app *app, json_t *root, const char *path, struct error *err)
{
	json_t *results = json_object_get(json_array_get(json_object_get(root, "runs"), 0),
					  "results");

	if (!results && !json_object_get(root, "findings"))
		return error_set(err, -EINVAL, "%s: it has no findings; " ADVICE, path);
	add_entries(app, json_object_get(root, "findings"));
	add_entries(app, json_object_get(root, "accepted"));
	for (size_t i = 0; i < json_array_size(results); i++)
		add_key(app, json_object_get(json_object_get(json_array_get(results, i),
							     "partialFingerprints"),
					     SARIF_KEY_NAME));
	if (app->accepted.count > MAX_KEYS)
		return error_set(err, -EFBIG, "%s: over the limit of %u accepted places", path,
				 MAX_KEYS);
	return 0;
}

int accept_read(struct app *app, const char *baseline, struct error *err)
{
	struct strbuf text = {};
	json_error_t error;
	json_t *root;
	int ret = baseline ? text_read(baseline, BASELINE_MAX_SIZE, &text, err) : 0;

	if (ret == -ENOENT)
		return error_set(err, ret, "%s: there is no such file; " ADVICE, baseline);
	if (ret || !baseline)
		return ret;
	root = json_loadb(strbuf_str(&text), text.len, 0, &error);
	if (root)
		ret = add_keys(app, root, baseline, err);
	else
		ret = error_set(err, -EINVAL, "%s:%d: %s; " ADVICE, baseline, error.line,
				error.text);
	json_decref(root);
	strbuf_release(&text);
	return ret;
}
