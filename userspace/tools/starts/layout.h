/* SPDX-License-Identifier: MIT */
/*
 * What an XML resource brings into the code that names it: a layout's fragments
 * and views, a preference's <intent>, a navigation graph's destinations.
 */
#ifndef STARTS_LAYOUT_H
#define STARTS_LAYOUT_H

#include "starts/analysis.h"

struct layout {
	const struct dex_class **classes;
	u32 nr_classes;
	const struct value **intents;
	u32 nr_intents;
	struct hash_node by_id;
};

/* With the layouts and graphs that it includes.  NULL if @id is no XML file, or brings nothing. */
const struct layout *layout_find(struct analysis *analysis, u32 id);

#endif
