/* SPDX-License-Identifier: MIT */
/*
 * An intrusive hash table that grows.  It knows hashes and no keys: a look-up
 * walks the entries with one hash, and the caller compares.  An integer key
 * can be its own hash, which leaves nothing to compare.  A zeroed table is
 * empty and ready.
 */
#ifndef BASE_HASH_H
#define BASE_HASH_H

#include "base/util.h"

struct hash_node {
	struct hash_node *next;
	struct hash_node **link;
	u64 hash;
};

struct hash_table {
	struct hash_node **buckets;
	size_t count;
	unsigned int bits;
};

#define HASH_SEED 0xcbf29ce484222325ULL

u64 hash_bytes(u64 seed, const void *data, size_t len);
u64 hash_string(u64 seed, const char *str); /* NULL is allowed */

void hash_add(struct hash_table *table, struct hash_node *node, u64 hash);
void hash_del(struct hash_table *table, struct hash_node *node); /* may be repeated */
void hash_release(struct hash_table *table);

/* The next entry with @hash after @node, or the first if @node is NULL. */
void *hash_next(const struct hash_table *table, const struct hash_node *node, u64 hash,
		size_t offset);

#define hash_find(table, hash, type, member) \
	((type *)hash_next(table, NULL, hash, offsetof(type, member)))
#define hash_for_each_match(pos, table, key, member)                 \
	for (pos = hash_find(table, key, typeof(*pos), member); pos; \
	     pos = hash_next(table, &pos->member, pos->member.hash,  \
			     offsetof(typeof(*pos), member)))

#endif
