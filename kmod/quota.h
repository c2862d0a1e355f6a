/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Accounts record what a pool holds, and from whom.  They form a tree: the
 * whole, each user, and each of that user's peers.  An account may use half of
 * what its siblings leave of its parent's share.  So a newcomer finds room, and
 * a user gains nothing against other users by opening more peers.
 *
 * An account at zero stays until it is pruned, which saves a steady sender an
 * allocation for each message.  The receiver's lock covers them all.
 */
#ifndef BATON_QUOTA_H
#define BATON_QUOTA_H

#include <linux/baton.h>
#include <linux/baton_netlink.h>

#include "index.h"

struct baton_peer;

struct baton_usage {
	int bytes, messages, refs, fds;
};

struct baton_account {
	struct baton_entry entry; /* in the parent's children, by uid or peer id */
	struct baton_account *parent;
	struct rb_root children;
	struct baton_usage used;
};

struct baton_quota {
	struct baton_account all;
	struct baton_account *last; /* the sender that was last looked up */
	unsigned int opened; /* accounts, since they were pruned */
	int max_bytes; /* written without the lock */
};

struct baton_account *baton_quota_find(struct baton_quota *quota,
				       struct baton_peer *from);
int baton_quota_open(struct baton_peer *to, struct baton_quota *quota,
		     struct baton_peer *from);
void baton_quota_prune(struct baton_quota *quota);
void baton_quota_wish(struct baton_peer *from, struct baton_peer *to,
		      struct baton_usage need);
void baton_quota_grant(struct baton_peer *to);

/*
 * Gives the BATON_RESOURCE_* that @need would overdraw, or -1 if it fits.  With
 * it, the rule
 *	sender <= ((limit - other users) / 2 - its user's other peers) / 2
 * must hold, which is the same as: all + user + 2 * sender <= limit.
 */
static inline int baton_quota_check(const struct baton_quota *quota,
				    const struct baton_account *sender,
				    struct baton_usage need)
{
	const struct baton_usage *all = &quota->all.used,
				 *user = &sender->parent->used;

#define QUOTA_LOAD(r) (all->r + user->r + 2 * sender->used.r + 4 * need.r)
	if (QUOTA_LOAD(bytes) > READ_ONCE(quota->max_bytes))
		return BATON_RESOURCE_BYTES;
	if (QUOTA_LOAD(messages) > BATON_QUOTA_MESSAGES)
		return BATON_RESOURCE_MESSAGES;
	if (need.refs && QUOTA_LOAD(refs) > BATON_QUOTA_REFS)
		return BATON_RESOURCE_REFS;
	return need.fds && QUOTA_LOAD(fds) > BATON_QUOTA_FDS ?
		       BATON_RESOURCE_FDS :
		       -1;
}

/*
 * Charges the sender's account and those above it or, with a @count of -1,
 * refunds.
 */
static inline void baton_quota_add(struct baton_account *account,
				   struct baton_usage each, int count)
{
	for (; account; account = account->parent) {
		account->used.bytes += count * each.bytes;
		account->used.messages += count;
		account->used.refs += count * each.refs;
		account->used.fds += count * each.fds;
	}
}

#endif
