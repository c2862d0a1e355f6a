// SPDX-License-Identifier: MIT
/* From an intent as the code has made it, to the activities of the app that it can start. */
#include <stdio.h>

#include "package/filter.h"
#include "starts/android.h"
#include "starts/survey.h"

#define MAX_STARTS 20000
#define MAX_UNRESOLVED 2000
#define MAX_PER_INTENT 256 /* mixtures of its classes, actions and flags */
#define CATEGORY_DEFAULT "android.intent.category.DEFAULT"

struct resolver {
	struct analysis *analysis;
	const struct value *intent;
	struct start start;
	bool for_activity;
	u32 count;
};

void gather_unresolved(struct analysis *analysis, struct host *from, struct site site,
		       const char *why)
{
	struct starts *starts = analysis->starts;
	u64 key = hash_string(hash_string(site.pc, site.class_name), site.method);

	if (starts->nr_unresolved < MAX_UNRESOLVED && !analysis_count(analysis, from, key, true))
		*arena_push(&starts->arena, starts->unresolved,
			    starts->nr_unresolved) = (struct unresolved){ from, site, why };
}

static const char *keep_text(struct resolver *r, const struct value *value)
{
	char number[16];

	if (!value || (value->kind != VALUE_TEXT && value->kind != VALUE_NUMBER))
		return NULL;
	snprintf(number, sizeof(number), "%d", value->number);
	return arena_strdup(&r->analysis->starts->arena,
			    value->kind == VALUE_TEXT ? value->text : number);
}

/* The one text that a part is.  If it is anything else, the intent is computed. */
static const char *text_of(struct resolver *r, const struct value *part)
{
	r->start.computed |= part && part->kind != VALUE_TEXT;
	r->start.passes_on |= value_has(part, VALUE_RECEIVED);
	return part && part->kind == VALUE_TEXT ? keep_text(r, part) : NULL;
}

static void take_extras(struct resolver *r)
{
	struct start *start = &r->start;

	value_for_each(pair, value_part(r->intent, PART_CONTENT)) {
		bool known = pair->kind == VALUE_PAIR;
		const struct value *content = known ? pair->parts[PART_CONTENT] : pair;
		struct extra extra = { known ? keep_text(r, pair->parts[PART_KEY]) : NULL,
				       known ? keep_text(r, content) : NULL };
		u32 i = 0;

		start->passes_on |= value_has(content, VALUE_RECEIVED);
		while (i < start->nr_extras && !str_eq(start->extras[i].key, extra.key))
			i++;
		if (i < start->nr_extras)
			start->extras[i].value = NULL;
		else
			*arena_push(&r->analysis->starts->arena, start->extras,
				    start->nr_extras) = extra;
	}
}

static u64 hash_start(const struct start *start)
{
	const u64 numbers[] = { (uintptr_t)start->to, start->kind,	  start->guards,
				start->flags,	      start->for_result,  start->request_code,
				start->pending_flags, start->uses,	  start->site.pc,
				start->trigger.pc,    start->notification };
	const char *const texts[] = { start->site.class_name,
				      start->site.method,
				      start->action,
				      start->data,
				      start->type,
				      start->trigger.class_name };
	u64 hash = hash_bytes(HASH_SEED, numbers, sizeof(numbers));

	for (u32 i = 0; i < ARRAY_SIZE(texts); i++)
		hash = hash_string(hash, texts[i]);
	for (u32 i = 0; i < start->nr_extras; i++)
		hash = hash_string(hash_string(hash, start->extras[i].key), start->extras[i].value);
	return hash;
}

/* Play services, for one, can show an activity of its own from nearly anywhere. */
static bool is_library_affair(const struct resolver *r, const struct activity_info *to)
{
	const struct dex_class *class = dex_find_class(r->analysis->program, to->name);
	const struct dex_method *maker = r->intent->method;

	return class && r->analysis->classes[class->id].library &&
	       (r->start.kind == START_PENDING || (maker && maker->class == class));
}

static void add(struct resolver *r, const struct activity_info *to)
{
	struct starts *starts = r->analysis->starts;
	const struct value *flags = value_part(r->intent, PART_FLAGS);

	if (to && is_library_affair(r, to))
		return;
	/* A stray adds nothing where the same intent is known to lead to the same activity. */
	if (analysis_count(r->analysis, r->intent->method,
			   (uintptr_t)to * 65537 + r->intent->number, !r->start.stray) &&
	    r->start.stray)
		return;
	if (!r->start.from) {
		if (to && !r->start.in_library)
			gather_unresolved(r->analysis, NULL, r->start.site,
					  "no component is seen to run it");
		return;
	}
	r->start.to = to;
	value_for_each(bits, flags ?: r->analysis->values.zero) {
		r->start.flags = bits->kind == VALUE_NUMBER ? bits->number : 0;
		r->start.flags_known = bits->kind == VALUE_NUMBER &&
				       !(r->intent->guards & INTENT_FLAGS_UNSURE);
		if (starts->count == MAX_STARTS || r->count++ >= MAX_PER_INTENT)
			r->analysis->cut_short = true;
		else if (!analysis_count(r->analysis, r->start.from, hash_start(&r->start), true))
			*arena_push(&starts->arena, starts->all, starts->count) = r->start;
	}
}

/* A library that only passes on what it is given has nothing of its own to resolve. */
static void give_up(struct resolver *r, const struct value *value, const char *why)
{
	if (r->for_activity && value->kind != VALUE_HANDED && value->kind != VALUE_NUMBER &&
	    !r->start.in_library && !r->start.stray)
		gather_unresolved(r->analysis, r->start.from, r->start.site, why);
}

/* Whether the package may be the app's own; @only asks that it be no other. */
static bool is_own_package(const struct resolver *r, bool only)
{
	const struct value *packages = value_part(r->intent, PART_PACKAGE);
	bool may = !packages, must = packages;

	value_for_each(package, packages) {
		bool own = package->kind == VALUE_TEXT &&
			   str_eq(package->text, r->analysis->package->name);

		may |= own || package->kind != VALUE_TEXT;
		must &= own;
	}
	return only ? must : may;
}

static void resolve_class(struct resolver *r, const struct value *class)
{
	const struct activity_info *info = NULL;
	char *name = NULL;

	if (class->kind == VALUE_CLASS)
		name = dex_class_name(class->class);
	else if (class->kind == VALUE_TEXT)
		name = xstrdup(class->text);
	else if (!value_part(r->intent, PART_PACKAGE) || is_own_package(r, true))
		give_up(r, class, "its class is computed");
	if (name)
		info = package_find_activity(r->analysis->package, name);
	if (r->for_activity ? info != NULL : name != NULL)
		add(r, r->for_activity ? info : NULL);
	free(name);
}

static bool filter_takes(const struct resolver *r, const struct intent_filter *filter)
{
	const struct start *start = &r->start;
	const struct value *data = value_part(r->intent, PART_DATA);
	struct baton_intent intent = { (char *)start->action, (char *)start->data,
				       (char *)start->type };
	struct uri uri;
	bool takes;

	if (!string_list_has(&filter->categories, CATEGORY_DEFAULT) ||
	    (start->action && !string_list_has(&filter->actions, start->action)))
		return false;
	value_for_each(category, value_part(r->intent, PART_CATEGORY))
		if (category->kind == VALUE_TEXT &&
		    !string_list_has(&filter->categories, category->text))
			return false;
	/* With data that is not known, Android's own actions are for whatever app has the data. */
	if ((data && !start->data) || (value_part(r->intent, PART_TYPE) && !start->type))
		return start->action && (filter->schemes.count || filter->types.count) &&
		       (!str_has_prefix(start->action, "android.") || is_own_package(r, true));
	/* To share or to pick is to ask for another app, even if this one is on offer. */
	if (start->type && !start->data && start->action &&
	    str_has_prefix(start->action, "android.") && !is_own_package(r, true))
		return false;
	uri_parse(&uri, intent.data);
	takes = filter_match(filter, &intent, &uri) != MATCH_NONE;
	uri_release(&uri);
	return takes;
}

static void resolve_filters(struct resolver *r, const struct value *action)
{
	const struct package *package = r->analysis->package;
	bool found = false;

	if (action && action->kind != VALUE_TEXT)
		give_up(r, action, "its action is computed");
	for (u32 i = 0; r->for_activity && (action ? r->start.action : r->start.data) &&
			i < package->nr_activities;
	     i++) {
		const struct activity_info *info = &package->activities[i];
		u32 j = 0;

		while (j < info->nr_filters && !filter_takes(r, &info->filters[j]))
			j++;
		if (j < info->nr_filters)
			add(r, info);
		found |= j < info->nr_filters;
	}
	if (!found && r->start.kind == START_PENDING && r->start.implicit && r->start.action)
		add(r, NULL);
}

static bool in_same_file(const char *a, const char *b)
{
	size_t len = strcspn(a, "$");

	return len == strcspn(b, "$") && !strncmp(a, b, len);
}

/* Where a helper or a library makes the call, the place that made the intent says more. */
static void choose_site(struct resolver *r)
{
	struct start *start = &r->start;
	const struct dex_method *maker = r->intent->kind == VALUE_INTENT ? r->intent->method : NULL;
	struct site made;

	if (!maker || (start->from && in_same_file(start->site.class_name, start->from->name)) ||
	    (start->kind == START_PENDING && !start->in_library))
		return;
	made = site_at(r->analysis, maker, r->intent->number);
	if (!in_same_file(made.class_name, start->site.class_name))
		start->site = made;
	start->in_library = r->analysis->classes[maker->class->id].library;
}

void gather_intent(struct analysis *analysis, const struct start *like, const struct event *event,
		   const struct value *intent)
{
	struct resolver r = { analysis, intent, *like,
			      event->kind != EVENT_PENDING || event->number->number };
	const struct value *classes, *actions;
	bool computed;

	if (intent->kind != VALUE_INTENT) {
		give_up(&r, intent, "the intent comes from code that was not followed");
		return;
	}
	classes = value_part(intent, PART_CLASS);
	actions = value_part(intent, PART_ACTION);
	if (!is_own_package(&r, false))
		return;
	choose_site(&r);
	take_extras(&r);
	r.start.by_filter = !classes;
	r.start.implicit = !classes && !value_part(intent, PART_PACKAGE);
	r.start.with_parents = intent->guards & INTENT_WITH_PARENTS;
	r.start.has_data = value_part(intent, PART_DATA);
	r.start.data = text_of(&r, value_part(intent, PART_DATA));
	r.start.type = text_of(&r, value_part(intent, PART_TYPE));
	r.start.identifier = text_of(&r, value_part(intent, PART_IDENTIFIER));
	computed = r.start.computed;
	r.start.category = text_of(&r, value_part(intent, PART_CATEGORY));
	value_for_each(action, actions ?: analysis->values.zero) {
		bool none = action->kind == VALUE_NUMBER;

		r.start.computed = computed;
		r.start.action = text_of(&r, none ? NULL : action);
		value_for_each(class, classes)
			resolve_class(&r, class);
		if (!classes)
			resolve_filters(&r, none ? NULL : action);
	}
}
