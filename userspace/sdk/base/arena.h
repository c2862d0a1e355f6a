/* SPDX-License-Identifier: MIT */
/* Many small allocations that are freed together.  A zeroed arena is empty and ready. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/util.h"

#define ARENA_FIRST_COUNT 4 /* of an array */

struct arena {
	struct arena_block *block; /* the newest and largest */
	size_t used; /* of that block */
};

void *arena_alloc(struct arena *arena, size_t size); /* not zeroed */
void *arena_memdup(struct arena *arena, const void *data, size_t size);

static inline char *arena_strdup(struct arena *arena, const char *str)
{
	return str ? arena_memdup(arena, str, strlen(str) + 1) : NULL;
}

/* As array_push(), for an array that lives in @arena. */
#define arena_push(arena, array, count) \
	((array) = arena_grow(arena, array, count, sizeof(*(array))), &(array)[(count)++])

/* The capacity is not stored: it is the power of two that @count has reached. */
static inline void *arena_grow(struct arena *arena, void *array, size_t count, size_t size)
{
	if (!count)
		array = arena_alloc(arena, ARENA_FIRST_COUNT * size);
	else if (count >= ARENA_FIRST_COUNT && !(count & (count - 1)))
		array = memcpy(arena_alloc(arena, 2 * count * size), array, count * size);
	memset((char *)array + count * size, 0, size);
	return array;
}

/* Frees all that was allocated, but keeps a block for what comes next. */
void arena_reset(struct arena *arena);
void arena_release(struct arena *arena);

#endif
