/* SPDX-License-Identifier: MIT */
/* One variant of one module: a flavour from each dimension and a build type, and what they give. */
#ifndef READERS_VARIANT_H
#define READERS_VARIANT_H

#include "base/error.h"
#include "readers/gradle.h"

/* Zeroed, it is empty.  It owns its strings. */
struct variant {
	char *dir; /* the module's */
	char *name; /* "freeRelease" */
	struct string_list words; /* its flavours, and then its build type */
	bool one_of_several; /* there are other flavours */

	char *namespace;
	char *application_id;
	char *application_id_suffix;
	u32 target_sdk;
	struct string_list placeholders; /* "KEY=VALUE"; the last for a key wins */
	struct string_list resources; /* "@TYPE/NAME=VALUE"; likewise */

	char *manifest; /* of the main source set, if there is one */
	struct string_list overlays; /* those of the other source sets; the first wins */
	struct string_list res_dirs; /* likewise */
};

/* For the app.  @name may leave out the build type, or any flavour, and may be NULL. */
int variant_choose(struct variant *variant, const struct gradle *gradle, const char *name,
		   struct error *err);
/* For a library: as near to @app as it can be. */
void variant_match(struct variant *variant, const struct gradle *gradle, const struct variant *app);

/* Fills in the rest, once it is chosen and has its @dir. */
void variant_resolve(struct variant *variant, const struct gradle *gradle);

/* Whether a source set or a dependency for @name, such as "free" or "freeDebug", is part of it. */
bool variant_includes(const struct variant *variant, const char *name);

/* The folder of the main source set of the module in @dir, to be freed; NULL with no manifest. */
char *variant_main_set(const char *dir);

void variant_release(struct variant *variant);

#endif
