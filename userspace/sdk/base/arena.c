// SPDX-License-Identifier: MIT
#include "base/arena.h"

#define FIRST_BLOCK_SIZE 4000
#define MAX_KEPT_SIZE (256U << 10)
#define FIRST_ARRAY_COUNT 4

struct arena_block {
	struct arena_block *older;
	size_t size;
	u64 data[];
};

void *arena_alloc(struct arena *arena, size_t size)
{
	struct arena_block *block = arena->block;

	size = (size + sizeof(u64) - 1) & ~(sizeof(u64) - 1);
	if (!block || size > block->size - arena->used) {
		size_t room = size + (block ? 2 * block->size : FIRST_BLOCK_SIZE);

		block = xmalloc(sizeof(*block) + room);
		block->older = arena->block;
		block->size = room;
		arena->block = block;
		arena->used = 0;
	}
	arena->used += size;
	return (char *)block->data + arena->used - size;
}

void *arena_memdup(struct arena *arena, const void *data, size_t size)
{
	return size ? memcpy(arena_alloc(arena, size), data, size) : NULL;
}

char *arena_strdup(struct arena *arena, const char *str)
{
	return str ? arena_memdup(arena, str, strlen(str) + 1) : NULL;
}

/* The capacity is not stored: it is the power of two that @count has reached. */
void *arena_grow(struct arena *arena, void *array, size_t count, size_t size)
{
	if (!count)
		array = arena_alloc(arena, FIRST_ARRAY_COUNT * size);
	else if (count >= FIRST_ARRAY_COUNT && !(count & (count - 1)))
		array = memcpy(arena_alloc(arena, 2 * count * size), array, count * size);
	memset((char *)array + count * size, 0, size);
	return array;
}

static void free_blocks(struct arena_block *block)
{
	while (block) {
		struct arena_block *older = block->older;

		free(block);
		block = older;
	}
}

void arena_release(struct arena *arena)
{
	free_blocks(arena->block);
	*arena = (struct arena){};
}

void arena_reset(struct arena *arena)
{
	if (!arena->block || arena->block->size > MAX_KEPT_SIZE) {
		arena_release(arena);
		return;
	}
	free_blocks(arena->block->older);
	arena->block->older = NULL;
	arena->used = 0;
}
