/* SPDX-License-Identifier: MIT */
/*
 * What a module's build script says in so many words.  The script, Groovy or
 * Kotlin, is a program and is not run: a setting counts only if it is a literal
 * in defaultConfig (or, for the namespace, beside it).  Any other gets a note.
 */
#ifndef READERS_GRADLE_H
#define READERS_GRADLE_H

#include "base/strbuf.h"
#include "package/package.h"

#define GRADLE_MAX_SIZE (1U << 20)

/* Zeroed, it is empty. */
struct gradle {
	char *namespace;
	char *application_id;
	char *application_id_suffix;
	u32 target_sdk;
	struct string_list placeholders; /* "KEY=VALUE", in the script's order */
	struct string_list resources; /* from resValue: "@TYPE/NAME=VALUE" */
};

void gradle_parse(struct gradle *gradle, const char *file, const char *text, struct strbuf *notes);
void gradle_release(struct gradle *gradle);

#endif
