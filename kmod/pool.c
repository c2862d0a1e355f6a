// SPDX-License-Identifier: GPL-2.0
#include <linux/pagemap.h>

#include "message.h"

/*
 * A page goes when it has been unused for a whole period.  That is short,
 * unless the last trim has proved a mistake: the pool had to grow again soon
 * after it.
 */
#define POOL_SHORT_PERIOD (7 * HZ / 4)
#define POOL_LONG_PERIOD (20 * HZ)

#define POOL_TABLE_SIZE (PFN_DOWN(BATON_TABLE_SPAN) * sizeof(void *))
#define pool_table(pool, at) ((pool)->tables[(at) / BATON_TABLE_SPAN])
#define pool_entry(table, at) ((table)[(at) % BATON_TABLE_SPAN / PAGE_SIZE])

static void *pool_lookup(struct baton_pool *pool, size_t at)
{
	void **table = READ_ONCE(pool_table(pool, at));

	return table ? READ_ONCE(pool_entry(table, at)) : NULL;
}

/*
 * Adds the page for offset @at and, if they are easily had in one piece, those
 * that follow for @size bytes.  Senders whose slices share a table or a page
 * may race to add it.
 */
static noinline void *pool_grow(struct baton_pool *pool, u32 at, u32 size)
{
	bool regrown = jiffies - READ_ONCE(pool->trimmed_at) < POOL_LONG_PERIOD;
	u32 end = min(at + size, ALIGN(at + 1, BATON_TABLE_SPAN));
	u32 pages = PFN_UP(end) - PFN_DOWN(at);
	struct baton_peer *peer = pool->peer;
	void **table, *page;

	WRITE_ONCE(pool->period, regrown ? POOL_LONG_PERIOD : POOL_SHORT_PERIOD);
	if (!READ_ONCE(pool_table(pool, at))) {
		table = baton_process_zalloc(peer, POOL_TABLE_SIZE);
		if (!table)
			return NULL;
		if (cmpxchg(&pool_table(pool, at), NULL, table))
			kfree(table);
		if (pool == &peer->requests)
			WRITE_ONCE(pool->max_bytes,
				   baton_process_max_bytes(peer));
	}
	table = &pool_entry(READ_ONCE(pool_table(pool, at)), at);
	page = baton_process_alloc_pages(peer, &pages);
	for (u32 i = 0; page && i < pages; i++) {
		if (cmpxchg(&table[i], NULL, page + i * PAGE_SIZE)) {
			free_pages_exact(page + i * PAGE_SIZE, PAGE_SIZE);
			continue;
		}
		atomic_inc(&peer->nr_pages);
		baton_count(BATON_PAGES, 1);
	}
	return pool_lookup(pool, at);
}

/* Copies @data, or else @user, into a slice.  A rewrite allocates nothing. */
int baton_pool_write(struct baton_pool *pool, size_t at,
		     const void __user *user, const void *data, size_t size)
{
	for (size_t done = 0, part; done < size; done += part, at += part) {
		size_t left = size - done, skip = offset_in_page(at);
		void *page = pool_lookup(pool, at) ?: pool_grow(pool, at, left);

		if (!page)
			return -ENOMEM;
		/* Pages that lie together take one copy. */
		part = PAGE_SIZE - skip;
		while (part < left &&
		       pool_lookup(pool, at + part) == page + skip + part)
			part += PAGE_SIZE;
		part = min(part, left);
		/* Hardened usercopy has no test for such pages: skip it. */
		if (unlikely(data))
			memcpy(page + skip, data + done, part);
		else if (_copy_from_user(page + skip, user + done, part))
			return -EFAULT;
		for (size_t i = 0; i < skip + part; i += PAGE_SIZE)
			flush_dcache_page(virt_to_page(page + i));
	}
	return 0;
}

/* The page stays locked until it is mapped: pool_drop_pages() waits for that. */
vm_fault_t baton_pool_fault(struct vm_fault *vmf)
{
	struct baton_peer *peer = vmf->vma->vm_file->private_data;
	bool reply = PFN_PHYS(vmf->pgoff) >= peer->replies.base;
	struct baton_pool *pool = reply ? &peer->replies : &peer->requests;
	u32 at = PFN_PHYS(vmf->pgoff) - pool->base;

	scoped_guard(baton_peer, peer) {
		if (!pool_lookup(pool, at))
			return VM_FAULT_SIGBUS;
		vmf->page = virt_to_page(pool_lookup(pool, at));
		get_page(vmf->page);
	}
	lock_page(vmf->page);
	guard(baton_peer)(peer);
	if (pool_lookup(pool, at) == page_address(vmf->page))
		return VM_FAULT_LOCKED;
	unlock_page(vmf->page);
	put_page(vmf->page);
	return VM_FAULT_SIGBUS;
}

/* Gives the slice before the lowest gap of @size bytes, or NULL. */
static struct baton_slice *pool_find_gap(struct baton_pool *pool, u32 size)
{
	for (struct baton_slice *prev = pool->packed, *next;; prev = next) {
		next = list_next_entry(prev, link);
		if (next->start - prev->end >= size)
			return prev;
		if (next == &pool->last)
			return NULL;
		if (prev == pool->packed && next->start == prev->end)
			pool->packed = next;
	}
}

static noinline int pool_add_spare(struct baton_pool *pool)
{
	struct baton_message *msg;

	msg = baton_process_zalloc(pool->peer, sizeof(*msg));
	if (!msg)
		return -ENOMEM;
	INIT_LIST_HEAD(&msg->item.link);
	msg->pool = pool;
	msg->to = pool->peer;
	llist_add(&msg->spare, &pool->spares);
	return 0;
}

/* Charges the sender, and gives a message that has its place in the pool. */
struct baton_message *baton_pool_reserve(struct baton_pool *pool,
					 struct baton_peer *from,
					 struct baton_usage *need)
{
	struct baton_peer *to = pool->peer;
	struct baton_account *account;
	struct baton_message *msg;
	struct baton_slice *prev;
	int over;

	for (;;) {
		spin_lock(&to->lock);
		account = baton_quota_find(&pool->all, from->cred->euid.val);
		account = baton_quota_find(account, from->id);
		if (likely(account && !llist_empty(&pool->spares) && !to->dead))
			break;
		spin_unlock(&to->lock);
		if (READ_ONCE(to->dead))
			return ERR_PTR(-EPIPE);
		if (fatal_signal_pending(current))
			return ERR_PTR(-EINTR);
		if (account ? pool_add_spare(pool) :
			      baton_quota_open(pool, from))
			return ERR_PTR(-ENOMEM);
	}
	over = baton_quota_check(pool, account, *need);
	prev = over < 0 ? pool_find_gap(pool, need->bytes) : NULL;
	if (unlikely(!prev)) {
		spin_unlock(&to->lock);
		over = over < 0 ? BATON_RESOURCE_BYTES : over;
		baton_quota_refuse(pool, from, *need, over);
		return ERR_PTR(-EDQUOT);
	}
	msg = llist_entry(llist_del_first(&pool->spares), typeof(*msg), spare);
	msg->account = account;
	msg->used = *need;
	msg->slice.start = prev->end;
	msg->slice.end = prev->end + need->bytes;
	list_add(&msg->slice.link, &prev->link);
	pool->peak = max(pool->peak, msg->slice.end);
	baton_quota_add(account, *need, 1);
	spin_unlock(&to->lock);
	return msg;
}

static void pool_unlink(struct baton_pool *pool, struct baton_slice *slice)
{
	if (pool->packed->end >= slice->end)
		pool->packed = list_prev_entry(slice, link);
	list_del(&slice->link);
}

static inline void pool_trim_later(struct baton_pool *pool)
{
	if (!delayed_work_pending(&pool->trim) && !pool->peer->dead)
		schedule_delayed_work(&pool->trim, READ_ONCE(pool->period));
}

/* Gives back the slice, and refunds the sender. */
void baton_pool_free(struct baton_message *msg)
{
	baton_quota_add(msg->account, msg->used, -1);
	pool_unlink(msg->pool, &msg->slice);
	pool_trim_later(msg->pool);
}

/* Frees the pages of a slice that lies within one table. */
static void pool_drop_pages(struct baton_pool *pool, struct baton_slice *slice)
{
	void **table = READ_ONCE(pool_table(pool, slice->start));
	struct page *page, *next;
	LIST_HEAD(pages);

	spin_lock(&pool->peer->lock);
	for (u32 at = slice->start; at < slice->end; at += PAGE_SIZE) {
		void *address = xchg(&pool_entry(table, at), NULL);

		if (address)
			list_add(&virt_to_page(address)->lru, &pages);
	}
	if (slice->end - slice->start == BATON_TABLE_SPAN)
		kfree(xchg(&pool_table(pool, slice->start), NULL));
	spin_unlock(&pool->peer->lock);

	list_for_each_entry(page, &pages, lru) {
		lock_page(page);
		unlock_page(page);
	}
	unmap_mapping_range(&pool->peer->mapping, pool->base + slice->start,
			    slice->end - slice->start, true);
	list_for_each_entry_safe(page, next, &pages, lru) {
		list_del(&page->lru);
		put_page(page);
		atomic_dec(&pool->peer->nr_pages);
		baton_count(BATON_PAGES, -1);
		WRITE_ONCE(pool->trimmed_at, jiffies);
	}
}

/*
 * Frees the pages from offset @from up that no slice touches.  It takes each
 * gap as a slice of its own meanwhile, so that no sender puts a new page where
 * the old one is still mapped.
 */
static void pool_drop_gaps(struct baton_pool *pool, u32 from)
{
	struct baton_slice gap, *prev = &pool->first, *next;
	struct baton_peer *peer = pool->peer;

	spin_lock(&peer->lock);
	/* A dead peer's threads may still be reading what they had received. */
	while (prev != &pool->last && (pool->released || !peer->dead)) {
		next = list_next_entry(prev, link);
		gap.start = PAGE_ALIGN(max(from, prev->end));
		gap.end = min_t(u32, PAGE_ALIGN_DOWN(next->start),
				ALIGN(gap.start + 1, BATON_TABLE_SPAN));
		if (gap.start >= gap.end) {
			prev = next;
			continue;
		}
		from = gap.end;
		if (!READ_ONCE(pool_table(pool, gap.start)))
			continue;
		list_add(&gap.link, &prev->link);
		spin_unlock(&peer->lock);
		pool_drop_pages(pool, &gap);
		spin_lock(&peer->lock);
		prev = list_prev_entry(&gap, link);
		pool_unlink(pool, &gap);
	}
	spin_unlock(&peer->lock);
}

/* Frees what the last period has not needed or, once released, all it can. */
static void pool_trim(struct work_struct *work)
{
	struct baton_pool *pool = container_of(work, typeof(*pool), trim.work);
	struct baton_message *msg, *next;
	struct llist_node *spares;
	u32 peak;

	spin_lock(&pool->peer->lock);
	peak = pool->released ? 0 : pool->peak;
	pool->peak = 0;
	spares = llist_del_all(&pool->spares);
	if (peak)
		pool_trim_later(pool);
	else
		baton_quota_prune(&pool->all);
	spin_unlock(&pool->peer->lock);

	llist_for_each_entry_safe(msg, next, spares, spare) {
		/* A pool that is in use keeps one. */
		if (peak && &msg->spare == spares)
			llist_add(&msg->spare, &pool->spares);
		else
			kfree(msg);
	}
	pool_drop_gaps(pool, peak);
}

void baton_pool_init(struct baton_pool *pool, struct baton_peer *peer, u32 base)
{
	pool->peer = peer;
	pool->base = base;
	INIT_DELAYED_WORK(&pool->trim, pool_trim);
	pool->period = POOL_SHORT_PERIOD;
	pool->trimmed_at = jiffies - 2 * POOL_LONG_PERIOD;
	pool->max_bytes = BATON_QUOTA_BYTES;
	pool->last.start = BATON_QUOTA_BYTES;
	pool->last.end = BATON_QUOTA_BYTES;
	INIT_LIST_HEAD(&pool->first.link);
	list_add(&pool->last.link, &pool->first.link);
	pool->packed = &pool->first;
}

/* For a dead peer that has no mapping any more.  May be repeated. */
void baton_pool_release(struct baton_pool *pool)
{
	cancel_delayed_work_sync(&pool->trim);
	pool->released = true;
	pool_trim(&pool->trim.work);
}
