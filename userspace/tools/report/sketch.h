/* SPDX-License-Identifier: MIT */
/*
 * A sketch is a step put into words that do not depend on the run: no pid, time
 * or id counts, and nor does the order of what two processes do side by side.
 * So two steps did the same if their sketches agree.
 */
#ifndef REPORT_SKETCH_H
#define REPORT_SKETCH_H

#include "scenario/player.h"

enum facet {
	FACET_STATUS,
	FACET_OUTPUT,
	FACET_CALLS, /* a line for each process */
	FACET_INTENTS, /* that those calls got */
	FACET_TASKS,
	FACET_RESUMED,
	FACET_RECENTS,
	FACET_RIGHTS, /* pending intents, notifications and grants */
	FACET_EXPECT, /* "holds: expect ...", or "fails: expect ..." */
	FACET_WHY,
	NR_FACETS
};

extern const char *const facet_names[NR_FACETS];

struct sketch {
	s32 status;
	char *facets[NR_FACETS]; /* each of whole lines */
};

void sketch_make(struct sketch *sketch, const struct turn *turn, bool with_minor_calls);
void sketch_release(struct sketch *sketch);

/* Appends the @len bytes of @text less the numbers that are pids, times or tasks' ids. */
void sketch_blur(struct strbuf *out, const char *text, size_t len);

bool sketches_agree(const struct sketch *a, const struct sketch *b, enum facet facet);

#endif
