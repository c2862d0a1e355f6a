/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A peer may use a node for as long as it has a hold on it.  A received message
 * lends it one for each reference that it carries.  Those are part of the
 * message, so no sender can grow a receiver's tables beyond its quota.
 *
 * A handle is a hold that the peer has acquired for itself.  It is also its own
 * death notice, so a death needs no memory.
 */
#ifndef BATON_HANDLE_H
#define BATON_HANDLE_H

#include "node.h"

struct baton_hold {
	struct baton_entry entry; /* by node id */
	struct baton_node *node;
	bool counts; /* in a message, as one of the node's sends */
};

struct baton_handle {
	struct baton_hold hold;
	struct baton_peer *holder;
	struct list_head watch; /* in the owner's watchers: the domain's lock */

	/* Under the holder's lock. */
	u64 acquired; /* how many times */
	bool watched; /* until the notice is received */
	u64 cookie;
	struct baton_item notice;
};

struct baton_node *baton_handle_resolve(struct baton_peer *peer, u64 id);
int baton_handle_acquire(struct baton_peer *peer, struct baton_node *node);
int baton_handle_watch(struct baton_peer *peer, u64 id, bool watched,
		       u64 cookie);
int baton_handle_release(struct baton_peer *peer, u64 id);
void baton_handle_release_all(struct baton_peer *peer);
void baton_handle_announce_death(struct baton_peer *owner);

#endif
