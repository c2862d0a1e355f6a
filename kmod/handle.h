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
 *
 * A peer may use a node for as long as it has a hold on it.  A received message
 * lends it one for each reference that it carries.  Those are part of the
 * message, so no sender can grow a receiver's tables beyond its quota.
 *
 * A handle is a hold that the peer has acquired for itself.  It is also its own
 * death notice, so a death needs no memory.
 */
#ifndef BATON_HANDLE_H
#define BATON_HANDLE_H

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

struct baton_hold {
	struct baton_entry entry; /* by node id */
	struct baton_node *node;
	bool counts; /* in a message, as one of the node's sends */
};

struct baton_handle {
	struct baton_hold hold;
	struct baton_peer *holder;
	u64 acquired; /* how many times, under the holder's lock */
	/* While watched: in the owner's watchers, then in the holder's queue. */
	struct baton_item notice;
};

struct baton_node *baton_node_get_own(struct baton_peer *owner, u64 cookie);
void baton_node_put(struct baton_node *node);
void baton_node_noticed(struct baton_item *notice);
int baton_node_forget(struct baton_peer *owner, u64 cookie);

struct baton_node *baton_handle_resolve(struct baton_peer *peer, u64 id);
int baton_handle_acquire(struct baton_peer *peer, struct baton_node *node);
int baton_handle_watch(struct baton_peer *peer, u64 id, bool watch, u64 cookie);
int baton_handle_release(struct baton_peer *peer, u64 id);
void baton_handle_release_all(struct baton_peer *peer);
void baton_handle_announce_death(struct baton_peer *owner);

DEFINE_FREE(baton_node, struct baton_node *, baton_node_put(_T))

static inline struct baton_node *baton_node_get(struct baton_node *node)
{
	kref_get(&node->kref);
	return node;
}

#endif
