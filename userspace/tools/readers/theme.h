/* SPDX-License-Identifier: MIT */
/*
 * What a theme says about an activity's window.  An app's style inherits along
 * a chain that ends in one of the platform's themes, which are known here, or
 * in a style that is out of sight, as a library's is in a source tree.  Then
 * only its name is left to go by.
 */
#ifndef READERS_THEME_H
#define READERS_THEME_H

#include "readers/resources.h"

struct theme {
	bool translucent; /* or floating */
	bool floating; /* a dialog, as large as it likes */
	bool no_display;
	const char *guessed; /* the style that was judged by its name, if that could matter */
};

/* -ELOOP if the chain has no end. */
int theme_resolve(struct resources *resources, const char *reference, struct theme *theme);

#endif
