// SPDX-License-Identifier: MIT
#include "base/hash.h"

/* FNV-1a */
u64 hash_bytes(u64 seed, const void *data, size_t len)
{
	const u8 *byte = data;

	while (len--)
		seed = (seed ^ *byte++) * 0x100000001b3ULL;
	return seed;
}

u64 hash_string(u64 seed, const char *str)
{
	return str ? hash_bytes(seed, str, strlen(str) + 1) : seed + 1;
}

static struct hash_node **hash_bucket(const struct hash_table *table, u64 hash)
{
	return &table->buckets[hash * 0x9e3779b97f4a7c15ULL >> (64 - table->bits)];
}

static void hash_link(struct hash_table *table, struct hash_node *node)
{
	node->link = hash_bucket(table, node->hash);
	node->next = *node->link;
	if (node->next)
		node->next->link = &node->next;
	*node->link = node;
}

static void hash_grow(struct hash_table *table)
{
	size_t old_size = table->buckets ? (size_t)1 << table->bits : 0;
	struct hash_node **old = table->buckets, *node, *next;

	table->bits = old ? table->bits + 1 : 4;
	table->buckets = xzalloc(sizeof(struct hash_node *) << table->bits);
	for (size_t i = 0; i < old_size; i++) {
		for (node = old[i]; node; node = next) {
			next = node->next;
			hash_link(table, node);
		}
	}
	free(old);
}

void hash_add(struct hash_table *table, struct hash_node *node, u64 hash)
{
	if (!table->buckets || table->count >> table->bits)
		hash_grow(table);
	node->hash = hash;
	hash_link(table, node);
	table->count++;
}

void hash_del(struct hash_table *table, struct hash_node *node)
{
	if (!node->link)
		return;
	*node->link = node->next;
	if (node->next)
		node->next->link = node->link;
	node->link = NULL;
	table->count--;
}

void hash_release(struct hash_table *table)
{
	free(table->buckets);
	*table = (struct hash_table){};
}

void *hash_next(const struct hash_table *table, const struct hash_node *node, u64 hash,
		size_t offset)
{
	if (!table->buckets)
		return NULL;
	for (node = node ? node->next : *hash_bucket(table, hash); node; node = node->next) {
		if (node->hash == hash)
			return (char *)node - offset;
	}
	return NULL;
}
