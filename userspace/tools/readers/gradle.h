/* SPDX-License-Identifier: MIT */
/*
 * What a build script says in so many words.  The script, Groovy or Kotlin, is
 * a program and is not run: a setting counts only if it is made of literals and
 * simple variables, and stands under no condition.  Any other gets a note that
 * names its line.
 */
#ifndef READERS_GRADLE_H
#define READERS_GRADLE_H

#include "package/package.h"
#include "readers/gradle_value.h"

#define GRADLE_MAX_SIZE (1U << 20)

enum gradle_block_kind {
	BLOCK_DEFAULTS,
	BLOCK_FLAVOR,
	BLOCK_BUILD_TYPE,
	BLOCK_SOURCE_SET,
};

/* defaultConfig, a flavour, a build type or a source set. */
struct gradle_block {
	enum gradle_block_kind kind;
	char *name;
	char *application_id;
	char *application_id_suffix;
	char *target_sdk;
	char *dimension;
	char *is_default;
	char *manifest; /* a source set's, where that is moved */
	struct string_list placeholders; /* "KEY=VALUE", in the script's order */
	struct string_list resources; /* from resValue: "@TYPE/NAME=VALUE" */
};

/* Another module of the build. */
struct gradle_link {
	char *variant; /* "play" for playImplementation, "" for any, NULL for a test's or a tool's */
	char *path; /* ":ui:common" */
	char *folder; /* where the settings move it, or NULL */
	u32 line;
};

/* Zeroed, it is empty. */
struct gradle {
	char *namespace;
	bool application; /* it applies that plugin, or has an application id */
	bool incomplete; /* a line that may add to the app could not be read */
	struct gradle_block **blocks;
	u32 nr_blocks;
	struct string_list dimensions;
	struct gradle_link *links; /* its dependencies; in settings.gradle, what is included */
	u32 nr_links;
	struct string_list builds; /* includeBuild */
};

struct gradle_reader {
	struct variables *variables;
	struct strbuf *notes;
	/* Optional: reads the script that "apply from" names.  False if there is none. */
	bool (*apply)(struct gradle_reader *reader, struct gradle *gradle, const char *path);
};

/* Adds to @gradle, and to the variables. */
void gradle_parse(struct gradle_reader *reader, struct gradle *gradle, const char *file,
		  const char *text);
void gradle_release(struct gradle *gradle);

/* NULL if there is none.  defaultConfig has the name "". */
struct gradle_block *gradle_find(const struct gradle *gradle, enum gradle_block_kind kind,
				 const char *name);

#endif
