/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A pool is memory that senders write and its peer reads through a mapping.  A
 * peer has two, side by side: no flood of requests can starve its replies.
 * Only that peer can empty it, so that peer pays for all of it.
 *
 * A slice takes the lowest gap that fits.  A page appears when it is first
 * written, and stays at least as long as a slice covers it, so a slice's user
 * needs no lock.  Pages that have gone unused for a while are trimmed.  The
 * pool knows no vma and no mm: it unmaps them through the file's address space.
 */
#ifndef BATON_POOL_H
#define BATON_POOL_H

#include <linux/baton.h>
#include <linux/baton_netlink.h>
#include <linux/mm.h>

#include "index.h"

/* Pages are found through tables, each of which covers this many bytes. */
#define BATON_TABLE_SPAN SZ_512K

struct baton_slice {
	struct list_head link;
	u32 start, end;
};

struct baton_usage {
	int bytes, messages, refs, fds;
};

struct baton_account {
	struct baton_entry entry; /* in the parent, by uid or peer id */
	struct baton_account *parent;
	struct rb_root children;
	struct baton_usage used;
};

struct baton_pool {
	struct baton_peer *peer;
	u32 base; /* its offset in the mapping */
	void **tables[BATON_QUOTA_BYTES / BATON_TABLE_SPAN];
	int max_bytes; /* that its accounts may hold */
	struct llist_head spares; /* messages; taken under the peer's lock */
	struct delayed_work trim;
	bool released; /* set only while that cannot run */
	unsigned long period, trimmed_at; /* of trimming; hints, so unlocked */

	/* Under the peer's lock. */
	struct baton_account all;
	unsigned int opened; /* accounts, ever */
	/* An empty slice stands at each end, so every gap lies between two. */
	struct baton_slice first, last;
	struct baton_slice *packed; /* there is no gap before this one */
	u32 peak; /* the highest end of a new slice in this period */
};

void baton_pool_init(struct baton_pool *pool, struct baton_peer *peer, u32 base);
void baton_pool_release(struct baton_pool *pool);
struct baton_message *baton_pool_reserve(struct baton_pool *pool,
					 struct baton_peer *from,
					 struct baton_usage *need);
void baton_pool_free(struct baton_message *msg);
int baton_pool_write(struct baton_pool *pool, size_t at,
		     const void __user *user, const void *data, size_t size);
vm_fault_t baton_pool_fault(struct vm_fault *vmf);

int baton_quota_open(struct baton_pool *pool, struct baton_peer *from);
void baton_quota_prune(struct baton_account *parent);
void baton_quota_refuse(struct baton_pool *pool, struct baton_peer *from,
			struct baton_usage need, u32 resource);
void baton_quota_grant(struct baton_peer *to);

/* Gives the account under @parent for a uid or a peer id, or NULL. */
static inline struct baton_account *baton_quota_find(struct baton_account *parent,
						     u64 key)
{
	return parent ? index_find(&parent->children, key, typeof(*parent)) :
			NULL;
}

/*
 * Gives the BATON_RESOURCE_* that @need would overdraw, or -1 if it fits.  With
 * it, the rule
 *	sender <= ((limit - other users) / 2 - its user's other peers) / 2
 * must hold, which is the same as: all + user + 2 * sender <= limit.
 */
static inline int baton_quota_check(const struct baton_pool *pool,
				    const struct baton_account *sender,
				    struct baton_usage need)
{
	const struct baton_account *user = sender->parent;

#define QUOTA_LOAD(r) \
	(pool->all.used.r + user->used.r + 2 * sender->used.r + 4 * need.r)
	if (QUOTA_LOAD(bytes) > READ_ONCE(pool->max_bytes))
		return BATON_RESOURCE_BYTES;
	if (QUOTA_LOAD(messages) > BATON_QUOTA_MESSAGES)
		return BATON_RESOURCE_MESSAGES;
	if (need.refs && QUOTA_LOAD(refs) > BATON_QUOTA_REFS)
		return BATON_RESOURCE_REFS;
	if (need.fds && QUOTA_LOAD(fds) > BATON_QUOTA_FDS)
		return BATON_RESOURCE_FDS;
	return -1;
}

/* Charges an account and those above it or, with a @count of -1, refunds. */
static inline void baton_quota_add(struct baton_account *account,
				   struct baton_usage each, int count)
{
	do {
		account->used.bytes += count * each.bytes;
		account->used.messages += count;
		account->used.refs += count * each.refs;
		account->used.fds += count * each.fds;
	} while ((account = account->parent));
}

#endif
