/* SPDX-License-Identifier: MIT */
/* What random.c and random_action.c share. */
#ifndef SHELL_DICE_H
#define SHELL_DICE_H

#include "base/random.h"
#include "shell/random.h"

#define NR_NAMES 3 /* of pending intents */

struct dice {
	struct strbuf *line;
	const struct system *system;
	u64 *seed;
};

static inline u32 roll(const struct dice *dice, u32 sides)
{
	return random_below(dice->seed, sides);
}

#define one_of(dice, choices) ((choices)[roll(dice, ARRAY_SIZE(choices))])

/* NULL if only the launcher is installed. */
const struct package *any_package(const struct dice *dice);
const struct display *any_display(const struct dice *dice);
/* Each of these begins with a space. */
void add_intent(const struct dice *dice, const struct package *package);
void add_uri(const struct dice *dice, const struct package *package);
/* An action that needs no activity. */
void add_process_action(const struct dice *dice, const struct package *package);

#endif
