// SPDX-License-Identifier: GPL-2.0
#include <linux/poll.h>

#include "domain.h"

/*
 * The receiver pays for idle accounts, so passing senders must not pile them
 * up.
 */
#define QUOTA_PRUNE_AFTER 1024

static struct baton_account *quota_child(struct baton_account *parent, u64 key)
{
	return parent ? index_find(&parent->children, key, typeof(*parent)) :
			NULL;
}

static struct baton_account *quota_user(struct baton_quota *quota,
					struct baton_peer *from)
{
	return quota_child(&quota->all, __kuid_val(from->cred->euid));
}

/* Gives the account of @from, or NULL if it has yet to be opened. */
struct baton_account *baton_quota_find(struct baton_quota *quota,
				       struct baton_peer *from)
{
	if (!quota->last || quota->last->entry.key != from->id)
		quota->last = quota_child(quota_user(quota, from), from->id);
	return quota->last;
}

/* Unless there is a child for @key, *@spare is taken to be it. */
static void quota_add_child(struct baton_account *parent, u64 key,
			    struct baton_account **spare)
{
	if (quota_child(parent, key))
		return;
	(*spare)->entry.key = key;
	(*spare)->parent = parent;
	index_add(&parent->children, &no_free_ptr(*spare)->entry);
	baton_count(BATON_ACCOUNTS, 1);
}

/* Opens accounts for @from and for its user, where they are missing. */
int baton_quota_open(struct baton_peer *to, struct baton_quota *quota,
		     struct baton_peer *from)
{
	struct baton_account *user __free(kfree) =
		baton_process_zalloc(to, sizeof(*user));
	struct baton_account *sender __free(kfree) =
		baton_process_zalloc(to, sizeof(*user));

	if (!user || !sender)
		return -ENOMEM;
	guard(baton_peer)(to);
	if (++quota->opened > QUOTA_PRUNE_AFTER)
		baton_quota_prune(quota);
	quota_add_child(&quota->all, __kuid_val(from->cred->euid), &user);
	quota_add_child(quota_user(quota, from), from->id, &sender);
	return 0;
}

static void quota_prune_below(struct baton_account *parent)
{
	struct rb_node *rb = rb_first(&parent->children);

	while (rb) {
		struct baton_account *child = index_object(rb, typeof(*child));

		rb = rb_next(rb);
		quota_prune_below(child);
		if (child->used.messages)
			continue;
		rb_erase(&child->entry.rb, &parent->children);
		kfree(child);
		baton_count(BATON_ACCOUNTS, -1);
	}
}

/* Frees the accounts that are at zero. */
void baton_quota_prune(struct baton_quota *quota)
{
	quota_prune_below(&quota->all);
	quota->last = NULL;
	quota->opened = 0;
}

/* Wakes those who wait for room in @to and now have it, or never will. */
void baton_quota_grant(struct baton_peer *to)
{
	struct baton_quota *quota = &to->requests.quota;
	struct baton_account unused = {}, newcomer = {}, *sender;
	struct baton_peer *from, *next;

	guard(mutex)(&to->domain->lock);
	list_for_each_entry_safe(from, next, &to->wishes, wish) {
		guard(baton_peer)(to);
		newcomer.parent = quota_user(quota, from) ?: &unused;
		sender = baton_quota_find(quota, from) ?: &newcomer;
		if (!to->dead &&
		    baton_quota_check(quota, sender, from->wished) >= 0)
			continue;
		list_del_init(&from->wish);
		wake_up_interruptible_poll(&from->queue.wait,
					   EPOLLOUT | EPOLLWRNORM);
	}
}

/*
 * Keeps POLLOUT from a refused sender until @need fits, in place of any earlier
 * wish.
 */
void baton_quota_wish(struct baton_peer *from, struct baton_peer *to,
		      struct baton_usage need)
{
	scoped_guard(mutex, &from->domain->lock) {
		from->wished = need;
		if (!from->dead)
			list_move_tail(&from->wish, &to->wishes);
	}
	baton_quota_grant(to); /* room may have come since the refusal */
}
