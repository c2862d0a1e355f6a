// SPDX-License-Identifier: MIT
#include "scenario/history.h"

#include "base/suggest.h"
#include "package/registry.h"

static const char *simple_name_of(const char *component)
{
	const char *name = component + strlen(component);

	while (name > component && !strchr("./$", name[-1]))
		name--;
	return name;
}

/* The next activity called @simple_name after @known, or the first if that is NULL. */
static struct known_activity *next_namesake(const struct history *history,
					    const struct known_activity *known,
					    const char *simple_name)
{
	u64 hash = hash_string(HASH_SEED, simple_name);
	struct known_activity *next;

	for (;; known = next) {
		next = hash_next(&history->by_simple_name, known ? &known->by_simple_name : NULL,
				 hash, offsetof(struct known_activity, by_simple_name));
		if (!next || str_eq(next->simple_name, simple_name))
			return next;
	}
}

static struct known_activity *find_component(const struct history *history, const char *component)
{
	struct known_activity *known = NULL;

	do
		known = next_namesake(history, known, simple_name_of(component));
	while (known && !str_eq(known->component, component));
	return known;
}

static struct known_activity *get_component(struct history *history, const char *component)
{
	struct known_activity *known = find_component(history, component);

	if (known)
		return known;
	known = xzalloc(sizeof(*known));
	known->component = xstrdup(component);
	known->simple_name = simple_name_of(known->component);
	known->installed = true;
	list_add_tail(&known->link, &history->activities);
	hash_add(&history->by_simple_name, &known->by_simple_name,
		 hash_string(HASH_SEED, known->simple_name));
	return known;
}

static void clear_saved(struct creation *creation)
{
	for (u32 i = 0; i < creation->nr_saved; i++) {
		free((char *)creation->saved[i].key);
		free((char *)creation->saved[i].value);
	}
	free(creation->saved);
	creation->saved = NULL;
	creation->nr_saved = 0;
}

void history_init(struct history *history)
{
	*history = (struct history){};
	list_init(&history->activities);
	list_init(&history->creations);
}

void history_release(struct history *history)
{
	struct creation *creation, *next_creation;
	struct known_activity *known, *next_known;

	hash_release(&history->by_simple_name);
	hash_release(&history->by_instance);
	list_for_each_safe(known, next_known, &history->activities, link) {
		free(known->component);
		free(known->intent);
		free(known);
	}
	list_for_each_safe(creation, next_creation, &history->creations, link) {
		clear_saved(creation);
		free(creation->intent);
		free(creation);
	}
}

void history_install(struct history *history, const struct package *package)
{
	history_uninstall(history, package->name);
	for (u32 i = 0; i < package->nr_activities; i++)
		get_component(history, package->activities[i].short_component)->installed = true;
}

void history_uninstall(struct history *history, const char *package)
{
	struct known_activity *known;

	list_for_each(known, &history->activities, link)
		if (str_has_prefix(known->component, package) &&
		    known->component[strlen(package)] == '/')
			known->installed = false;
}

void history_note_home(struct history *history, const struct step *step)
{
	for (u32 i = 0; i < step->nr_tasks; i++)
		if (step->tasks[i].home && step->tasks[i].nr_activities)
			get_component(history, step->tasks[i].activities[0].activity);
	/* It gives up its name to an app's activity. */
	get_component(history, LAUNCHER_PACKAGE "/.Resolver")->installed = false;
}

static const struct creation *note_creation(struct history *history, const struct step_call *call)
{
	struct creation *creation = (void *)history_creation(history, call->instance);

	if (!creation) {
		creation = xzalloc(sizeof(*creation));
		list_add_tail(&creation->link, &history->creations);
		hash_add(&history->by_instance, &creation->by_instance, call->instance);
	}
	clear_saved(creation);
	creation->has_saved = call->has_saved;
	for (u32 i = 0; i < call->nr_saved; i++) {
		struct step_pair *pair = array_push(creation->saved, creation->nr_saved);

		pair->key = xstrdup(call->saved[i].key);
		pair->value = xstrdup(call->saved[i].value);
	}
	return creation;
}

void history_note_calls(struct history *history, const struct step *step)
{
	for (u32 i = 0; i < step->nr_calls; i++) {
		const struct step_call *call = &step->calls[i];
		bool created = str_eq(call->callback, "onCreate");
		struct known_activity *known;
		struct creation *creation;

		if (call->fragment || (!created && !str_eq(call->callback, "onNewIntent")))
			continue;
		known = get_component(history, call->activity);
		str_set(&known->intent, call->intent);
		if (created)
			known->creation = note_creation(history, call);
		creation = (void *)history_creation(history, call->instance);
		if (creation)
			str_set(&creation->intent, call->intent);
	}
}

/* "com.example/com.example.Edit" is "com.example/.Edit". */
static const struct known_activity *find_typed_component(const struct history *history,
							 const char *name)
{
	int len = strcspn(name, "/");
	const char *class_name = name + len + 1;
	const struct known_activity *known;
	char *component;

	if (!strncmp(class_name, name, len) && class_name[len] == '.')
		class_name += len;
	component = xasprintf("%.*s/%s", len, name, class_name);
	known = find_component(history, component);
	free(component);
	return known;
}

/* Gives how many activities @simple_name may mean, and one of them. */
static u32 count_meanings(const struct history *history, const char *simple_name,
			  const struct known_activity **found)
{
	const struct known_activity *known = NULL;
	u32 installed = 0, removed = 0;

	while ((known = next_namesake(history, known, simple_name))) {
		if (known->installed || !installed)
			*found = known;
		installed += known->installed;
		removed += !known->installed;
	}
	return installed ?: removed;
}

static void explain_unknown(const struct history *history, const char *name, struct error *err)
{
	struct suggestion suggestion = { .typed = name };
	const struct known_activity *known;

	list_for_each(known, &history->activities, link)
		suggest_offer(&suggestion,
			      strchr(name, '/') ? known->component : known->simple_name);
	known = next_namesake(history, NULL, simple_name_of(name));
	if (known)
		suggestion.best = known->component;
	if (suggestion.best)
		error_set(err, 0, "no installed activity is called '%s'; did you mean '%s'?", name,
			  suggestion.best);
	else
		error_set(err, 0, "no installed activity is called '%s'", name);
}

static void explain_ambiguous(const struct history *history, const char *name, struct error *err)
{
	const struct known_activity *known;
	struct strbuf choices = {};

	list_for_each(known, &history->activities, link)
		if (str_eq(known->simple_name, name))
			strbuf_printf(&choices, "%s%s", choices.len ? ", " : "", known->component);
	error_set(err, 0, "'%s' is ambiguous; write one of %s", name, strbuf_str(&choices));
	strbuf_release(&choices);
}

const struct known_activity *history_lookup(const struct history *history, const char *name,
					    struct error *err)
{
	const struct known_activity *known = NULL;

	if (strchr(name, '/')) {
		known = find_typed_component(history, name);
	} else if (count_meanings(history, name, &known) > 1) {
		explain_ambiguous(history, name, err);
		return NULL;
	}
	if (!known)
		explain_unknown(history, name, err);
	return known;
}

const char *history_short_name(const struct history *history, const char *component)
{
	const char *simple_name = simple_name_of(component);
	const struct known_activity *known = NULL;

	if (count_meanings(history, simple_name, &known) > 1)
		return component;
	return !known || str_eq(known->component, component) ? simple_name : component;
}

const struct creation *history_creation(const struct history *history, u64 instance)
{
	return hash_find(&history->by_instance, instance, struct creation, by_instance);
}
