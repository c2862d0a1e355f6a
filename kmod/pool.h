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

#include <linux/mm.h>

#include "quota.h"

/*
 * Pages are found through tables of their addresses, each of which covers this
 * many bytes.
 */
#define BATON_TABLE_SPAN SZ_512K

struct baton_slice {
	struct list_head link;
	u32 start, end;
};

struct baton_pool {
	struct baton_peer *peer;
	u32 base; /* its offset in the mapping */
	void **tables[BATON_QUOTA_BYTES / BATON_TABLE_SPAN];
	atomic_t pages;
	struct llist_head spares; /* messages; taken under the peer's lock */
	struct delayed_work trim;
	unsigned long period, trimmed_at; /* of trimming; hints, so unlocked */

	/* Under the peer's lock. */
	struct baton_quota quota;
	/* An empty slice stands at each end, so every gap lies between two. */
	struct baton_slice first, last;
	struct baton_slice *packed; /* there is no gap before this one */
	u32 peak; /* the highest end of a new slice in this period */
};

void baton_pool_init(struct baton_pool *pool, struct baton_peer *peer, u32 base);
void baton_pool_release(struct baton_pool *pool);
bool baton_pool_alloc(struct baton_pool *pool, struct baton_slice *slice,
		      u32 size);
void baton_pool_free(struct baton_pool *pool, struct baton_slice *slice);
int baton_pool_write(struct baton_pool *pool, size_t at,
		     const void __user *user, const void *data, size_t size);
vm_fault_t baton_pool_fault(struct baton_pool *pool, struct vm_fault *vmf);

#endif
