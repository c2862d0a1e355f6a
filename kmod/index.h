/* SPDX-License-Identifier: GPL-2.0 */
/*
 * An index finds objects by a 64-bit key.  Its entries are embedded in them, so
 * adding one cannot fail and can be done under a spinlock.  Keys may repeat.
 */
#ifndef BATON_INDEX_H
#define BATON_INDEX_H

#include <linux/rbtree.h>

struct baton_entry {
	struct rb_node rb;
	u64 key;
};

#define index_key(node) (rb_entry(node, struct baton_entry, rb)->key)

static inline bool index_less(struct rb_node *a, const struct rb_node *b)
{
	return index_key(a) < index_key(b);
}

static inline void index_add(struct rb_root *index, struct baton_entry *entry)
{
	rb_add(&entry->rb, index, index_less);
}

static inline struct rb_node *index_search(struct rb_root *index, u64 key)
{
	struct rb_node *rb = index->rb_node;

	while (rb && index_key(rb) != key)
		rb = key < index_key(rb) ? rb->rb_left : rb->rb_right;
	return rb;
}

/* These give the @type that has the node in its "entry", or NULL. */
#define index_object(node, type) rb_entry_safe(node, type, entry.rb)
#define index_find(index, key, type) \
	index_object(index_search(index, key), type)

#endif
