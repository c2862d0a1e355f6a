/* SPDX-License-Identifier: MIT */
/*
 * What the player remembers from step to step: which activities exist, so
 * that names can be looked up and shortened, and what each was last given.
 * It rests on requests and steps alone, so it is the same in every place.
 */
#ifndef SCENARIO_HISTORY_H
#define SCENARIO_HISTORY_H

#include "base/error.h"
#include "base/hash.h"
#include "base/list.h"
#include "client/step.h"
#include "package/package.h"

/* The latest onCreate of one instance, and the latest intent that it got. */
struct creation {
	struct hash_node by_instance;
	struct list link;
	bool has_saved;
	struct step_pair *saved;
	u32 nr_saved;
	char *intent;
};

struct known_activity {
	struct hash_node by_simple_name;
	struct list link;
	char *component; /* "com.example.notes/.Edit" */
	const char *simple_name; /* "Edit" */
	bool installed;
	char *intent; /* the latest that any instance got, or NULL */
	const struct creation *creation; /* the latest of any instance, or NULL */
};

struct history {
	struct list activities;
	struct hash_table by_simple_name;
	struct list creations;
	struct hash_table by_instance;
};

void history_init(struct history *history);
void history_release(struct history *history);

void history_install(struct history *history, const struct package *package);
void history_uninstall(struct history *history, const char *package);
/* Learns of the built-in activities from the home task. */
void history_note_home(struct history *history, const struct step *step);
void history_note_calls(struct history *history, const struct step *step);

/*
 * By component or by simple name.  An activity of a package that has been
 * removed is found unless an installed one has its name.  NULL, with a
 * suggestion or the choices in @err, if there is not just one.
 */
const struct known_activity *history_lookup(const struct history *history, const char *name,
					    struct error *err);

/* The shortest name that history_lookup() takes for @component. */
const char *history_short_name(const struct history *history, const char *component);

/* NULL if @instance has not been created. */
const struct creation *history_creation(const struct history *history, u64 instance);

#endif
