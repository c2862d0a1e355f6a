// SPDX-License-Identifier: MIT
/* Which activity an intent means, and why none or several do. */
#include "package/filter.h"
#include "package/registry.h"

#define FIRST_SDK_WITH_ENFORCED_FILTERS 33
#define MAX_LISTED 10

struct query {
	const struct baton_intent *intent;
	struct uri uri;
	bool default_only;
};

/*
 * Unless the intent names a package, Android finds its candidates by type, by
 * scheme or by action, and so misses some filters that would have matched.
 */
static bool is_candidate(const struct intent_filter *filter, const struct query *query)
{
	const struct baton_intent *intent = query->intent;

	if (intent->package || (query->uri.scheme && filter->schemes.count))
		return true;
	if (intent->type)
		return strchr(intent->type, '/') &&
		       (intent->action || !str_has_prefix(intent->type, "*/"));
	return intent->action && !query->uri.scheme && !filter->schemes.count;
}

/* The first filter that matches speaks for the activity, as on Android. */
static bool match_activity(const struct activity_info *info, const struct query *query,
			   struct resolve_info *result)
{
	for (u32 i = 0; info->enabled && i < info->nr_filters; i++) {
		const struct intent_filter *filter = &info->filters[i];

		if (!is_candidate(filter, query))
			continue;
		*result = (struct resolve_info){
			.info = info,
			.priority = min(filter->priority, 0),
			.capped = filter->priority > 0,
			.match = filter_match(filter, query->intent, &query->uri),
			.is_default = string_list_has(&filter->categories, BATON_CATEGORY_DEFAULT),
		};
		if (result->match && (result->is_default || !query->default_only))
			return true;
	}
	return false;
}

static int compare_matches(const void *left, const void *right)
{
	const struct resolve_info *a = left, *b = right;

	if (a->priority != b->priority)
		return a->priority > b->priority ? -1 : 1;
	if (a->is_default != b->is_default)
		return a->is_default ? -1 : 1;
	if (a->match != b->match)
		return a->match > b->match ? -1 : 1;
	if (a->info->package != b->info->package)
		return strcmp(a->info->package->name, b->info->package->name);
	return (a->info > b->info) - (a->info < b->info);
}

u32 registry_query(const struct registry *registry, const struct baton_intent *intent,
		   bool default_only, struct resolve_info **matches)
{
	struct query query = { .intent = intent, .default_only = default_only };
	const struct package *package;
	struct resolve_info result;
	u32 count = 0;

	*matches = NULL;
	uri_parse(&query.uri, intent->data);
	for (u32 i = 0; (package = registry_at(registry, i)); i++) {
		if (intent->package && !str_eq(intent->package, package->name))
			continue;
		for (u32 j = 0; j < package->nr_activities; j++)
			if (match_activity(&package->activities[j], &query, &result))
				*array_push(*matches, count) = result;
	}
	uri_release(&query.uri);
	if (count > 1)
		qsort(*matches, count, sizeof(**matches), compare_matches);
	return count;
}

static int fail(struct error *err, int code, struct strbuf *text)
{
	error_set(err, code, "%s", strbuf_str(text));
	strbuf_release(text);
	return code;
}

static void print_intent(struct strbuf *text, const struct baton_intent *intent)
{
	strbuf_puts(text, "Intent { ");
	intent_print(text, intent);
	strbuf_puts(text, " }");
}

static int explain_no_match(const struct registry *registry, const struct baton_intent *intent,
			    struct error *err)
{
	struct resolve_info *matches;
	struct strbuf text = {};

	strbuf_puts(&text, "Activity not started, unable to resolve ");
	print_intent(&text, intent);
	if (registry_query(registry, intent, false, &matches))
		strbuf_printf(&text, ": the filter of %s matches, but lacks the category %s",
			      matches[0].info->short_component, BATON_CATEGORY_DEFAULT);
	free(matches);
	return fail(err, -ESRCH, &text);
}

static int explain_tie(const struct baton_intent *intent, const struct resolve_info *matches,
		       u32 count, struct error *err)
{
	struct strbuf text = {};
	bool capped = false;
	u32 tied = 0;

	while (tied < count && matches[tied].priority == matches[0].priority)
		capped |= matches[tied++].capped;
	strbuf_printf(&text, "%u activities match, so Android would ask the user:", tied);
	for (u32 i = 0; i < min(tied, MAX_LISTED); i++)
		strbuf_printf(&text, "%s %s", i ? "," : "", matches[i].info->short_component);
	if (tied > MAX_LISTED)
		strbuf_printf(&text, " and %u more", tied - MAX_LISTED);
	if (capped)
		strbuf_puts(&text, " (a priority above 0 counts as 0 in an ordinary app)");
	strbuf_puts(&text, ". Add -n or -p to ");
	print_intent(&text, intent);
	return fail(err, -ENOTUNIQ, &text);
}

static int resolve_implicit(const struct registry *registry, const struct baton_intent *intent,
			    const struct activity_info **found, struct error *err)
{
	struct resolve_info *matches;
	u32 count = registry_query(registry, intent, true, &matches);
	int ret = 0;

	if (!count)
		ret = explain_no_match(registry, intent, err);
	else if (count > 1 && matches[0].priority == matches[1].priority)
		ret = explain_tie(intent, matches, count, err);
	else
		*found = matches[0].info;
	free(matches);
	return ret;
}

static int explain_no_class(const struct registry *registry, const struct component *component,
			    const struct activity_info *disabled, struct error *err)
{
	const struct activity_info *nearest =
		registry_nearest_activity(registry, component->package, component->class_name);
	struct strbuf text = {};

	strbuf_printf(&text, "Activity class {%s/%s} does not exist.", component->package,
		      component->class_name);
	if (disabled)
		strbuf_puts(&text, " It is declared, but android:enabled is false.");
	else if (nearest)
		strbuf_printf(&text, " Did you mean %s?", nearest->short_component);
	else if (!registry_find(registry, component->package))
		strbuf_printf(&text, " No package %s is installed.", component->package);
	return fail(err, -ENOENT, &text);
}

static bool passes_filters(const struct activity_info *info, const struct baton_intent *intent)
{
	bool passes = !info->nr_filters;
	struct uri uri;

	uri_parse(&uri, intent->data);
	for (u32 i = 0; !passes && i < info->nr_filters; i++)
		passes = filter_match(&info->filters[i], intent, &uri);
	uri_release(&uri);
	return passes;
}

int registry_resolve(const struct registry *registry, const struct baton_intent *intent,
		     const struct package *caller, const struct activity_info **found,
		     struct error *err)
{
	const struct component *component = &intent->component;
	const struct activity_info *info;

	*found = NULL;
	if (!component->package)
		return resolve_implicit(registry, intent, found, err);

	info = registry_find_activity(registry, component->package, component->class_name);
	if (!info || !info->enabled)
		return explain_no_class(registry, component, info, err);
	if (caller && caller != info->package &&
	    info->package->target_sdk >= FIRST_SDK_WITH_ENFORCED_FILTERS &&
	    !passes_filters(info, intent))
		return error_set(
			err, -ESRCH,
			"Activity not started, unable to resolve the intent: it matches no intent filter of %s, and from target SDK 33 an intent from another app must",
			info->short_component);
	*found = info;
	return 0;
}
