/* SPDX-License-Identifier: MIT */
/*
 * Breadth first over distinct states, in two passes.  An app with many kinds
 * of activity has too many mixtures to go deep, and its bugs seldom need one.
 * So the first pass is narrow: it takes one unusual kind at a time, or with a
 * list of transitions, it follows each of them once, however deep that leads.
 * The second allows everything.
 *
 * The first release gets all of that.  The others differ in little, and each
 * gets the same search with a part of the effort.
 *
 * From each new state, Back is also pressed until the app is left; that needs
 * no replay.  Effort is counted in commands and not in seconds, so the same app
 * gives the same answer on any machine.
 */
#ifndef CHECK_SEARCH_H
#define CHECK_SEARCH_H

#include "check/finding.h"

#define SEARCH_MAX_DEPTH 20

enum pass {
	PASS_NARROW,
	PASS_FULL,
	NR_PASSES
};

/* What a pass covered; all zero if it was not needed. */
struct bound {
	u32 depth; /* every sequence of this many moves was tried */
	bool partly_deeper;
	bool exhausted; /* no state was left */
};

struct search {
	struct app *app;
	u32 depth; /* 0 for as deep as the default effort reaches */
	void (*progress)(u32 depth, u32 states); /* optional */

	struct findings findings;
	struct bound bounds[NR_PASSES]; /* on the first release */
	u32 nr_states; /* distinct, there */
};

int search_run(struct search *search, struct error *err);

/* Tries the rules that the code itself suggests; see probe.h. */
void probes_run(struct findings *findings, const struct app *app);

/* After @path, which ends in @transition, tries the cycles through that for growth. */
void growth_try(struct search *search, struct stage *stage, const struct path *path,
		struct transition *transition);

/* The moves that are worth making in the present state.  The caller frees @moves. */
u32 moves_list(const struct stage *stage, bool one_unusual_kind, const struct move ***moves);

#endif
