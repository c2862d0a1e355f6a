/* SPDX-License-Identifier: MIT */
/*
 * A build's simple variables, and the expressions that are made of them:
 * literals, names, templates and '+'.  Gradle has many ways to spell one name,
 * so words that only say where it is kept or what type it has are dropped:
 * rootProject.ext.sdk, extra["sdk"] as Int and property("sdk").toInt() are all "sdk".
 */
#ifndef READERS_GRADLE_VALUE_H
#define READERS_GRADLE_VALUE_H

#include "base/arena.h"
#include "base/hash.h"
#include "base/strbuf.h"
#include "readers/gradle_token.h"

/* Zeroed, it is empty. */
struct variables {
	struct hash_table by_last_word;
	struct arena arena;
	u32 count;
};

/* A NULL @value says that it is computed. */
void variables_set(struct variables *variables, const char *name, const char *value);
void variables_release(struct variables *variables);

/* The KEY=VALUE lines of gradle.properties. */
void variables_read_properties(struct variables *variables, const char *text);
/* The versions of the catalog @name, which is "libs" for libs.versions.toml. */
void variables_read_catalog(struct variables *variables, const char *name, const char *text);

/* Takes a name in any spelling.  False if it is a call of something else. */
bool gradle_take_name(struct lexer *lexer, struct strbuf *name);

/* Takes a whole expression.  Gives its value, to be freed, or NULL if it is computed. */
char *gradle_evaluate(struct lexer *lexer, const struct variables *variables);

#endif
