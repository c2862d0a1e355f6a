/* SPDX-License-Identifier: MIT */
/*
 * Fields and the elements of arrays and collections.  Each holds all that was
 * ever put there, in whatever order.  Where the object is unknown, a read gives
 * the intents and activity classes that any object has in that field.
 */
#ifndef STARTS_HEAP_H
#define STARTS_HEAP_H

#include "starts/node.h"

/* A NULL @field stands for the elements, and NULL @objects for a static field. */
const struct value *heap_read(struct analysis *analysis, struct node *reader,
			      const struct value *objects, const struct dex_field *field);
void heap_write(struct analysis *analysis, const struct value *objects,
		const struct dex_field *field, const struct value *value);

/* @states are the new ones of intents, which may be in a field. */
void heap_update(struct analysis *analysis, const struct value *states);

#endif
