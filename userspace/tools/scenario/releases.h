/* SPDX-License-Identifier: MIT */
/* The releases of Android on which something is to be played, as people name them. */
#ifndef SCENARIO_RELEASES_H
#define SCENARIO_RELEASES_H

#include "base/error.h"
#include "client/step.h"
#include "release/trait.h"

#define MAX_RELEASES (LAST_RELEASE - FIRST_RELEASE + 1)

/* In the order given, and none twice.  A zeroed one is empty. */
struct releases {
	u32 numbers[MAX_RELEASES];
	u32 count;
};

/* Adds those of @list: "14", or "13,16". */
int releases_add(struct releases *releases, const char *list, struct error *err);
/* For an option that takes one. */
int release_parse(const char *word, u32 *release, struct error *err);
/* "13, 14 and 16" */
void releases_print(struct strbuf *out, const struct releases *releases);

/* The command that makes a running system behave as @release. */
struct request release_request(u32 release);

#endif
