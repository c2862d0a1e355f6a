/* SPDX-License-Identifier: MIT */
/*
 * Random command lines that make sense in a system's present state, for
 * "am monkey" and the property tests.  A line's words need no quoting, so
 * the lines of a run are a scenario that repeats it.
 */
#ifndef SHELL_RANDOM_H
#define SHELL_RANDOM_H

#include "manager/system.h"

#define RANDOM_MAX_WORDS 96

/* Appends a command that ends without waiting for the system. */
void random_command(struct strbuf *line, const struct system *system, u64 *seed);

/* The same for what the monkey must leave alone, as it is stored.  An app must be installed. */
void random_lasting_command(struct strbuf *line, const struct system *system, u64 *seed);

/* Appends an ACTION of "app" for an activity of @package to do. */
void random_action(struct strbuf *line, const struct system *system, const struct package *package,
		   u64 *seed);

/* Cuts @line into words, in place, and gives their number. */
int random_split(struct strbuf *line, char *argv[RANDOM_MAX_WORDS]);

#endif
