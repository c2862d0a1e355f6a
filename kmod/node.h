/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A node is an object that its owner has made known.  Handles, messages and the
 * domain each hold a reference; the owner holds none.  When the last goes, the
 * node itself becomes the notice that says so, and is freed when that is
 * received or, if the owner prefers, when it says to forget it.  Until then,
 * sending the object again brings it back to life.
 *
 * A node's id is the number of every handle to it.  Knowing the number grants
 * nothing: a peer can use only what is in its own tables.
 */
#ifndef BATON_NODE_H
#define BATON_NODE_H

#include "peer.h"

struct baton_node {
	struct baton_entry entry; /* by cookie, under the owner's lock */
	struct baton_item notice; /* likewise */
	struct kref kref; /* reaches and leaves zero under that lock */
	bool published; /* has been in a queued message, so a notice is due */
	atomic_t sends; /* by its owner, since the last notice */
	u64 id;
	struct baton_peer *owner; /* pinned while the node has references */
	struct rcu_head rcu; /* for baton_domain_get_manager() */
};

struct baton_node *baton_node_get_own(struct baton_peer *owner, u64 cookie);
void baton_node_put(struct baton_node *node);
void baton_node_free(struct baton_node *node);
int baton_node_forget(struct baton_peer *owner, u64 cookie);

DEFINE_FREE(baton_node, struct baton_node *, baton_node_put(_T))

static inline struct baton_node *baton_node_get(struct baton_node *node)
{
	kref_get(&node->kref);
	return node;
}

#endif
