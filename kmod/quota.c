// SPDX-License-Identifier: GPL-2.0
/*
 * Accounts record what a pool holds, and from whom.  They form a tree: the
 * whole, each user, and each of that user's peers.  An account may use half of
 * what its siblings leave of its parent's share.  So a newcomer finds room, and
 * a user gains nothing against other users by opening more peers.
 *
 * An account at zero stays until it is pruned, which saves a steady sender an
 * allocation for each message.  The receiver's lock covers them all.
 */
#include "domain.h"

/* The receiver pays for idle accounts: passing senders must not pile them up. */
#define QUOTA_PRUNE_AFTER 1024

/* Opens the account of @from or, if that is missing too, of its user. */
int baton_quota_open(struct baton_pool *pool, struct baton_peer *from)
{
	struct baton_account *new __free(kfree) = NULL, *user;
	uid_t uid = from->cred->euid.val;

	new = baton_process_zalloc(pool->peer, sizeof(*new));
	if (!new)
		return -ENOMEM;
	guard(baton_peer)(pool->peer);
	if (++pool->opened % QUOTA_PRUNE_AFTER == 0)
		baton_quota_prune(&pool->all);
	user = baton_quota_find(&pool->all, uid);
	if (baton_quota_find(user, from->id))
		return 0;
	new->parent = user ?: &pool->all;
	new->entry.key = user ? from->id : uid;
	index_add(&new->parent->children, &new->entry);
	new = NULL;
	baton_count(BATON_ACCOUNTS, 1);
	return 0;
}

/* Frees the accounts below @parent that are at zero. */
void baton_quota_prune(struct baton_account *parent)
{
	struct rb_node *rb = rb_first(&parent->children);

	while (rb) {
		struct baton_account *child = index_object(rb, typeof(*child));

		rb = rb_next(rb);
		baton_quota_prune(child);
		if (child->used.messages)
			continue;
		rb_erase(&child->entry.rb, &parent->children);
		kfree(child);
		baton_count(BATON_ACCOUNTS, -1);
	}
}

/* Wakes those who wait for room in @to and now have it, or never will. */
void baton_quota_grant(struct baton_peer *to)
{
	struct baton_pool *pool = &to->requests;
	struct baton_account unused = {}, newcomer = {}, *user, *sender;
	struct baton_peer *from, *next;

	guard(mutex)(&to->domain->lock);
	list_for_each_entry_safe(from, next, &to->wishes, wish) {
		guard(baton_peer)(to);
		user = baton_quota_find(&pool->all, from->cred->euid.val);
		newcomer.parent = user ?: &unused;
		sender = baton_quota_find(user, from->id) ?: &newcomer;
		if (!to->dead &&
		    baton_quota_check(pool, sender, from->wished) >= 0)
			continue;
		list_del_init(&from->wish);
		wake_up_interruptible_poll(&from->queue.wait, BATON_POLLOUT);
	}
}

/* Reports an overdraft.  A sender that polls has no POLLOUT until @need fits. */
void baton_quota_refuse(struct baton_pool *pool, struct baton_peer *from,
			struct baton_usage need, u32 resource)
{
	struct baton_peer *to = pool->peer;

	baton_netlink_quota(from, to, resource);
	if (pool == &to->replies ||
	    !baton_peer_wants(from, BATON_CONFIG_POLL_QUOTA))
		return;
	scoped_guard(mutex, &from->domain->lock) {
		from->wished = need; /* in place of any earlier wish */
		if (!from->dead)
			list_move_tail(&from->wish, &to->wishes);
	}
	baton_quota_grant(to); /* room may have come since the refusal */
}
