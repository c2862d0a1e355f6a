/* SPDX-License-Identifier: MIT */
/*
 * Some troubles need no search, since the code says what leads to them.  For
 * each such place a probe writes a scenario whose expectations state the harm,
 * and plays it on every release.  It is a finding where that passes, so the
 * model decides, and no probe has to know what a release or a target changes.
 */
#ifndef CHECK_PROBE_H
#define CHECK_PROBE_H

#include "check/finding.h"

struct prober {
	struct findings *findings;
	const struct app *app;
	const char *package;
	struct script script; /* that is being written */
	u32 nr_plays[NR_RULES];
};

/* Adds a line.  @step tells it in words, and is NULL if that needs no telling. */
__printf(3, 4) void probe_line(struct prober *prober, const char *step, const char *fmt, ...);
/* Goes on with the last line: the INTENT of @start, whose computed extras are @value. */
void probe_intent(struct prober *prober, const struct start *start, const char *value);
/* Brings @info to the front, in a task of its own, with the options @intent. */
void probe_open(struct prober *prober, const struct activity_info *info, const char *intent);

/*
 * Plays the script, on the releases that @guards allow, and begins a new one.
 * Gives whether it passed on any.  Without @harmful it makes only a note.
 */
bool probe_finish(struct prober *prober, enum rule_id rule, bool harmful, struct culprit culprit,
		  u32 guards);
/* The same, with @start as the culprit. */
bool probe_finish_start(struct prober *prober, enum rule_id rule, bool harmful,
			const struct start *start);

/* probe_pending.c: @starts are all that come from outside the screens. */
void probe_pending(struct prober *prober, const struct start *start);
void probe_pairs(struct prober *prober, const struct start *const *starts, u32 count);

/* probe_start.c */
void probe_start(struct prober *prober, const struct start *start);
void probe_back(struct prober *prober, const struct screen *screen);

#endif
