/* SPDX-License-Identifier: MIT */
/* Many small allocations that are freed together.  A zeroed arena is empty and ready. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/util.h"

struct arena {
	struct arena_block *block; /* the newest and largest */
	size_t used; /* of that block */
};

void *arena_alloc(struct arena *arena, size_t size); /* not zeroed */
void *arena_memdup(struct arena *arena, const void *data, size_t size);
char *arena_strdup(struct arena *arena, const char *str); /* NULL gives NULL */

/* As array_push(), for an array that lives in @arena. */
#define arena_push(arena, array, count) \
	((array) = arena_grow(arena, array, count, sizeof(*(array))), &(array)[(count)++])
void *arena_grow(struct arena *arena, void *array, size_t count, size_t size);

/* Frees all that was allocated, but keeps a block for what comes next. */
void arena_reset(struct arena *arena);
void arena_release(struct arena *arena);

#endif
