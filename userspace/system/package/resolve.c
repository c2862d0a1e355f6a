// SPDX-License-Identifier: MIT
#include "package/resolve.h"

#include "package/links.h"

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
	for (u32 i = 0; i < info->nr_filters; i++) {
		const struct intent_filter *filter = &info->filters[i];

		if (!is_candidate(filter, query))
			continue;
		*result = (struct resolve_info){
			.info = info,
			.filter = filter,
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
			if (match_activity(&package->activities[j], &query, &result) &&
			    registry_is_enabled(registry, result.info))
				*array_push(*matches, count) = result;
	}
	uri_release(&query.uri);
	if (count > 1)
		qsort(*matches, count, sizeof(**matches), compare_matches);
	return count;
}

/* Keeps the order of those for which @keep gives true, and gives their number. */
static u32 sift(struct resolve_info *matches, u32 count,
		bool (*keep)(const struct resolve_info *match))
{
	u32 kept = 0;

	for (u32 i = 0; i < count; i++) {
		if (keep(&matches[i]))
			matches[kept++] = matches[i];
	}
	return kept;
}

static bool is_exported(const struct resolve_info *match)
{
	return match->info->exported;
}

static bool is_browser(const struct resolve_info *match)
{
	return filter_is_browser(match->filter);
}

/* Of several that are approved, a link goes to the app installed last, and there to the last declared. */
static bool comes_later(const struct activity_info *a, const struct activity_info *b)
{
	return a->package == b->package ? a > b : a->package->uid > b->package->uid;
}

/* Approved apps come before browsers.  With no browser, an app needs no approval here. */
static u32 sift_link(const struct registry *registry, struct resolution *resolution,
		     const char *host, struct resolve_info *matches, u32 count)
{
	const struct resolve_info *approved = NULL;

	for (u32 i = 0; i < count; i++) {
		const struct activity_info *info = matches[i].info;

		if (is_browser(&matches[i]))
			continue;
		if (!link_is_approved(registry, info->package, host))
			resolution->unapproved = resolution->unapproved ?: info;
		else if (!approved || comes_later(info, approved->info))
			approved = &matches[i];
	}
	if (!approved)
		return sift(matches, count, is_browser) ?: count;
	resolution->unapproved = NULL;
	*matches = *approved;
	return 1;
}

u32 registry_offers(const struct registry *registry, struct resolution *resolution,
		    struct resolve_info **matches)
{
	const struct baton_intent *intent = resolution->intent;
	u32 all = registry_query(registry, intent, true, matches), count = all, tied = 0;
	struct uri uri;

	if (resolution->caller && !intent->package &&
	    trait_holds(TRAIT_IMPLICIT_NEEDS_EXPORT, resolution->release,
			resolution->caller->target_sdk))
		count = sift(*matches, count, is_exported);
	if (count < all)
		resolution->trait = TRAIT_IMPLICIT_NEEDS_EXPORT;
	uri_parse(&uri, intent->data);
	if (link_needs_approval(intent, &uri))
		count = sift_link(registry, resolution, uri.host, *matches, count);
	uri_release(&uri);
	while (tied < count && (*matches)[tied].priority == (*matches)->priority)
		tied++;
	return tied;
}

/* What "always" is remembered by: the class, and as much of the intent as its filter needed. */
static char *preference_key(const struct baton_intent *intent, const struct resolve_info *match)
{
	struct uri uri;
	char *key;

	uri_parse(&uri, intent->data);
	key = xasprintf("%s %s %s %s %s", match->info->name, intent->action ?: "",
			intent->type ?: "", match->filter->schemes.count ? uri.scheme ?: "" : "",
			match->filter->nr_authorities ? uri.host ?: "" : "");
	uri_release(&uri);
	return key;
}

static struct setting *find_preference(const struct registry *registry,
				       const struct baton_intent *intent,
				       const struct resolve_info *match)
{
	char *key = preference_key(intent, match);
	struct setting *setting = settings_find(registry_settings(registry),
						match->info->package->name, SETTING_PREFERRED, key);

	free(key);
	return setting;
}

void registry_prefer(struct registry *registry, struct resolution *resolution,
		     const struct activity_info *info)
{
	struct settings *settings = registry_settings(registry);
	struct resolve_info *matches;
	u32 count = registry_offers(registry, resolution, &matches);

	for (u32 i = 0; i < count; i++) {
		char *key = preference_key(resolution->intent, &matches[i]);

		settings_remove(settings,
				find_preference(registry, resolution->intent, &matches[i]));
		if (matches[i].info == info)
			settings_set(settings, info->package->name, SETTING_PREFERRED, key, count);
		free(key);
	}
	free(matches);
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

static int explain_no_match(const struct registry *registry, const struct resolution *resolution,
			    const char *cause, struct error *err)
{
	struct resolve_info *matches = NULL;
	struct strbuf text = {};

	strbuf_puts(&text, "Activity not started, unable to resolve ");
	print_intent(&text, resolution->intent);
	if (cause) {
		strbuf_printf(&text, ": %s", cause);
	} else if (resolution->trait) {
		strbuf_puts(&text, ": what matches is not exported. ");
		trait_print(&text, resolution->trait);
	} else if (registry_query(registry, resolution->intent, false, &matches)) {
		strbuf_printf(&text, ": the filter of %s matches, but lacks the category %s",
			      matches[0].info->short_component, BATON_CATEGORY_DEFAULT);
	}
	free(matches);
	return fail(err, -ESRCH, &text);
}

static int explain_tie(const struct baton_intent *intent, const struct resolve_info *matches,
		       u32 tied, struct error *err)
{
	struct strbuf text = {};
	bool capped = false;

	for (u32 i = 0; i < tied; i++)
		capped |= matches[i].capped;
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

static int resolve_implicit(const struct registry *registry, struct resolution *resolution,
			    struct error *err)
{
	const struct baton_intent *intent = resolution->intent;
	struct resolve_info *matches;
	u32 count = registry_offers(registry, resolution, &matches);
	const struct resolve_info *best = count == 1 ? matches : NULL;
	int ret = 0;

	for (u32 i = 0; !best && i < count; i++) {
		const struct setting *setting = find_preference(registry, intent, &matches[i]);

		resolution->preferred = setting && count <= setting->value;
		if (resolution->preferred)
			best = &matches[i];
	}
	if (!count)
		ret = explain_no_match(registry, resolution, NULL, err);
	else if ((intent->flags & BATON_FLAG_REQUIRE_NON_BROWSER) && is_browser(best ?: matches))
		ret = explain_no_match(registry, resolution,
				       "it has REQUIRE_NON_BROWSER, and only a browser takes it",
				       err);
	else if (best)
		resolution->info = best->info;
	else if (intent->flags & BATON_FLAG_REQUIRE_DEFAULT)
		ret = explain_no_match(registry, resolution,
				       "it has REQUIRE_DEFAULT, and several activities match", err);
	else
		ret = explain_tie(intent, matches, count, err);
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
	if (disabled && !disabled->enabled)
		strbuf_puts(&text, " It is declared, but android:enabled is false.");
	else if (disabled)
		strbuf_puts(&text, " It is declared, but it or its package has been disabled.");
	else if (nearest)
		strbuf_printf(&text, " Did you mean %s?", nearest->short_component);
	else if (!registry_find(registry, component->package))
		strbuf_printf(&text, " No package %s is installed.", component->package);
	return fail(err, -ENOENT, &text);
}

static bool passes_filters(const struct activity_info *info, const struct baton_intent *intent)
{
	bool passes = false;
	struct uri uri;

	uri_parse(&uri, intent->data);
	for (u32 i = 0; !passes && i < info->nr_filters; i++)
		passes = filter_match(&info->filters[i], intent, &uri);
	uri_release(&uri);
	return passes;
}

/* Android 13 holds another app's explicit intent to the filters; from 16 an activity may ask to. */
static int check_filters(struct resolution *resolution, const struct activity_info *info,
			 struct error *err)
{
	const struct baton_intent *intent = resolution->intent;
	bool asked = (info->matching_flags & MATCHING_ENFORCE_FILTER) &&
		     !(info->matching_flags & MATCHING_NONE) &&
		     trait_holds(TRAIT_INTENT_MATCHING_FLAGS, resolution->release, 0);
	bool lacks_action = asked && !intent->action &&
			    !(info->matching_flags & MATCHING_ALLOW_NULL_ACTION);
	struct strbuf text = {};

	if (resolution->exempt || resolution->caller == info->package || !info->nr_filters ||
	    (!asked && info->package->target_sdk < FIRST_SDK_WITH_ENFORCED_FILTERS) ||
	    (!lacks_action && passes_filters(info, intent)))
		return 0;
	if (!asked && trait_holds(TRAIT_EXPLICIT_NEEDS_NO_FILTER, resolution->release, 0)) {
		resolution->trait = TRAIT_EXPLICIT_NEEDS_NO_FILTER;
		return 0;
	}
	strbuf_printf(&text, "Activity not started, unable to resolve the intent: it %s %s",
		      lacks_action ? "has no action for" : "matches no intent filter of",
		      info->short_component);
	if (asked) {
		strbuf_puts(&text, ". ");
		trait_print(&text, TRAIT_INTENT_MATCHING_FLAGS);
	} else {
		strbuf_puts(&text, ", and from target SDK 33 an intent from another app must");
	}
	return fail(err, -ENOENT, &text);
}

int registry_resolve(const struct registry *registry, struct resolution *resolution,
		     struct error *err)
{
	const struct component *component = &resolution->intent->component;
	const struct activity_info *info;
	int ret;

	if (!component->package)
		return resolve_implicit(registry, resolution, err);
	info = registry_find_activity(registry, component->package, component->class_name);
	if (!info || !registry_is_enabled(registry, info))
		return explain_no_class(registry, component, info, err);
	ret = check_filters(resolution, info, err);
	if (!ret)
		resolution->info = info;
	return ret;
}
