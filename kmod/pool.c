// SPDX-License-Identifier: GPL-2.0
#include <linux/pagemap.h>

#include "compat.h"
#include "message.h"

/*
 * A page goes when it has been unused for a whole period.  That is short,
 * unless the last trim has proved a mistake: the pool had to grow again soon
 * after it.
 */
#define POOL_SHORT_PERIOD (7 * HZ / 4)
#define POOL_LONG_PERIOD (20 * HZ)

#define pool_table(pool, at) ((pool)->tables[(at) / BATON_TABLE_SPAN])
#define pool_entry(table, at) ((table)[(at) % BATON_TABLE_SPAN / PAGE_SIZE])

static void *pool_lookup(struct baton_pool *pool, size_t at)
{
	void **table = READ_ONCE(pool_table(pool, at));

	return table ? READ_ONCE(pool_entry(table, at)) : NULL;
}

/* Senders whose slices share the table or the page may race to add it. */
static noinline void *pool_grow(struct baton_pool *pool, u32 at)
{
	bool regrown = jiffies - READ_ONCE(pool->trimmed_at) < POOL_LONG_PERIOD;
	void **table, *page;

	WRITE_ONCE(pool->period, regrown ? POOL_LONG_PERIOD : POOL_SHORT_PERIOD);
	if (!READ_ONCE(pool_table(pool, at))) {
		table = baton_process_zalloc(pool->peer,
					     PFN_DOWN(BATON_TABLE_SPAN) *
						     sizeof(page));
		if (!table)
			return NULL;
		if (cmpxchg(&pool_table(pool, at), NULL, table))
			kfree(table);
		if (pool == &pool->peer->requests)
			WRITE_ONCE(pool->quota.max_bytes,
				   baton_process_max_bytes(pool->peer));
	}
	table = READ_ONCE(pool_table(pool, at));
	page = baton_process_alloc_page(pool->peer);
	if (!page)
		return NULL;
	if (cmpxchg(&pool_entry(table, at), NULL, page)) {
		free_page((unsigned long)page);
		return pool_lookup(pool, at);
	}
	atomic_inc(&pool->pages);
	baton_count(BATON_PAGES, 1);
	return page;
}

/*
 * Copies @data, or else from @user, into a slice.  Writing a place again
 * allocates nothing.
 */
int baton_pool_write(struct baton_pool *pool, size_t at,
		     const void __user *user, const void *data, size_t size)
{
	for (size_t offset = offset_in_page(at), part; size;
	     size -= part, offset = 0) {
		void *page = pool_lookup(pool, at) ?: pool_grow(pool, at);

		if (!page)
			return -ENOMEM;
		/*
		 * Hardened usercopy would look up this page, to find that it
		 * has no test for it.
		 */
		part = min_t(size_t, size, PAGE_SIZE - offset);
		if (unlikely(data)) {
			memcpy(page + offset, data, part);
			data += part;
		} else if (_copy_from_user(page + offset, user, part)) {
			return -EFAULT;
		}
		flush_dcache_page(virt_to_page(page));
		at += part;
		user += part;
	}
	return 0;
}

/*
 * The page stays locked until it is mapped, and pool_drop_pages() waits for
 * that.
 */
vm_fault_t baton_pool_fault(struct baton_pool *pool, struct vm_fault *vmf)
{
	u32 at = PFN_PHYS(vmf->pgoff) - pool->base;

	scoped_guard(baton_peer, pool->peer) {
		if (!pool_lookup(pool, at))
			return VM_FAULT_SIGBUS;
		vmf->page = virt_to_page(pool_lookup(pool, at));
		get_page(vmf->page);
	}
	lock_page(vmf->page);
	guard(baton_peer)(pool->peer);
	if (pool_lookup(pool, at) == page_address(vmf->page))
		return VM_FAULT_LOCKED;
	unlock_page(vmf->page);
	put_page(vmf->page);
	return VM_FAULT_SIGBUS;
}

bool baton_pool_alloc(struct baton_pool *pool, struct baton_slice *slice,
		      u32 size)
{
	struct baton_slice *prev = pool->packed, *next;

	for (;; prev = next) {
		next = list_next_entry(prev, link);
		if (next->start - prev->end >= size)
			break;
		if (next == &pool->last)
			return false;
		if (prev == pool->packed && next->start == prev->end)
			pool->packed = next;
	}
	slice->start = prev->end;
	slice->end = prev->end + size;
	list_add(&slice->link, &prev->link);
	pool->peak = max(pool->peak, slice->end);
	return true;
}

static void pool_unlink(struct baton_pool *pool, struct baton_slice *slice)
{
	if (pool->packed->end >= slice->end)
		pool->packed = list_prev_entry(slice, link);
	list_del(&slice->link);
}

static void pool_trim_later(struct baton_pool *pool)
{
	if (!delayed_work_pending(&pool->trim) && !pool->peer->dead)
		schedule_delayed_work(&pool->trim, READ_ONCE(pool->period));
}

void baton_pool_free(struct baton_pool *pool, struct baton_slice *slice)
{
	pool_unlink(pool, slice);
	pool_trim_later(pool);
}

/* Frees the pages of a slice that lies within one table. */
static void pool_drop_pages(struct baton_pool *pool, struct baton_slice *slice)
{
	void **table = READ_ONCE(pool_table(pool, slice->start));
	struct page *page, *next;
	LIST_HEAD(pages);

	spin_lock(&pool->peer->lock);
	for (u32 at = slice->start; at < slice->end; at += PAGE_SIZE)
		if (pool_entry(table, at))
			list_add(&virt_to_page(xchg(&pool_entry(table, at),
						    NULL))
					  ->lru,
				 &pages);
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
		atomic_dec(&pool->pages);
		baton_count(BATON_PAGES, -1);
		WRITE_ONCE(pool->trimmed_at, jiffies);
	}
}

/*
 * Frees the pages from offset @from up that no slice touches.  It takes each
 * gap as a slice of its own meanwhile, so that no sender puts a new page where
 * the old one is still mapped.
 */
static void pool_drop_gaps(struct baton_pool *pool, u32 from, bool released)
{
	struct baton_slice gap, *prev = &pool->first, *next;
	struct baton_peer *peer = pool->peer;

	spin_lock(&peer->lock);
	/* A dead peer's threads may still be reading what they had received. */
	while (prev != &pool->last && (released || !peer->dead)) {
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

/*
 * Frees what the last period has not needed or, once released, all that it can.
 */
static void pool_trim(struct baton_pool *pool, bool released)
{
	struct baton_message *msg, *next;
	struct llist_node *spares;
	u32 peak;

	spin_lock(&pool->peer->lock);
	peak = released ? 0 : pool->peak;
	pool->peak = 0;
	spares = llist_del_all(&pool->spares);
	if (peak)
		pool_trim_later(pool);
	else
		baton_quota_prune(&pool->quota);
	spin_unlock(&pool->peer->lock);

	llist_for_each_entry_safe(msg, next, spares, spare) {
		/* A pool that is in use keeps one. */
		if (peak && &msg->spare == spares)
			llist_add(&msg->spare, &pool->spares);
		else
			kfree(msg);
	}
	pool_drop_gaps(pool, peak, released);
}

static void pool_trim_work(struct work_struct *work)
{
	pool_trim(container_of(work, struct baton_pool, trim.work), false);
}

void baton_pool_init(struct baton_pool *pool, struct baton_peer *peer, u32 base)
{
	pool->peer = peer;
	pool->base = base;
	INIT_DELAYED_WORK(&pool->trim, pool_trim_work);
	pool->period = POOL_SHORT_PERIOD;
	pool->trimmed_at = jiffies - 2 * POOL_LONG_PERIOD;
	pool->quota.max_bytes = BATON_QUOTA_BYTES;
	pool->last = (struct baton_slice){ .start = BATON_QUOTA_BYTES,
					   .end = BATON_QUOTA_BYTES };
	INIT_LIST_HEAD(&pool->first.link);
	list_add(&pool->last.link, &pool->first.link);
	pool->packed = &pool->first;
}

/* For a dead peer that has no mapping any more.  May be repeated. */
void baton_pool_release(struct baton_pool *pool)
{
	cancel_delayed_work_sync(&pool->trim);
	pool_trim(pool, true);
}
