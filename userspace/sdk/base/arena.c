// SPDX-License-Identifier: MIT
#include "base/arena.h"

#define FIRST_BLOCK_SIZE 4000
#define MAX_KEPT_SIZE (256U << 10)

struct arena_block {
	struct arena_block *older;
	size_t size;
	u64 data[];
};

static noinline void *alloc_in_new_block(struct arena *arena, size_t size)
{
	size_t room = size + (arena->block ? 2 * arena->block->size : FIRST_BLOCK_SIZE);
	struct arena_block *block = xmalloc(sizeof(*block) + room);

	block->older = arena->block;
	block->size = room;
	arena->block = block;
	arena->used = size;
	return block->data;
}

void *arena_alloc(struct arena *arena, size_t size)
{
	struct arena_block *block = arena->block;

	size = (size + sizeof(u64) - 1) & ~(sizeof(u64) - 1);
	if (!block || size > block->size - arena->used)
		return alloc_in_new_block(arena, size);
	arena->used += size;
	return (char *)block->data + arena->used - size;
}

void *arena_memdup(struct arena *arena, const void *data, size_t size)
{
	return size ? memcpy(arena_alloc(arena, size), data, size) : NULL;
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
