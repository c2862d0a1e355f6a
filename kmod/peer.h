/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A peer is one open file of /dev/baton.  It ends in three steps.  It dies when
 * its process closes it: it drops its messages and handles, and others are
 * told.  It is released when no mapping or child has the file either: it drops
 * its pages.  It is freed when no node or call points to it.
 *
 * The driver's locks, of which a message in passing takes only the last:
 *
 *	domain->lock			a mutex, taken first
 *	domain->event_lock, peer->lock	spinlocks, never two at once
 *
 * domain.c and priority.c each have one more, which is held with none of these.
 * Putting a node may take its owner's lock, so it is done with no spinlock
 * held.
 */
#ifndef BATON_PEER_H
#define BATON_PEER_H

#include <linux/poll.h>
#include <linux/sched/signal.h>

#include "compat.h"
#include "pool.h"

#define BATON_POLLIN (EPOLLIN | EPOLLRDNORM)
#define BATON_POLLOUT (EPOLLOUT | EPOLLWRNORM)
#define BATON_HANDOVERS 4 /* that may fail in a row; see queue_wait() */

/* Deadlines that need no timer. */
#define BATON_NEVER KTIME_MAX
#define BATON_NOWAIT KTIME_MIN

enum baton_counter {
	/* What is alive now: all zero once every file is released. */
	BATON_PEERS,
	BATON_NODES,
	BATON_HANDLES,
	BATON_MESSAGES,
	BATON_CALLS,
	BATON_ACCOUNTS,
	BATON_PAGES,
	/* Totals. */
	BATON_REQUESTS,
	BATON_ONEWAYS,
	BATON_REPLIES,
	BATON_FAILURES,
	BATON_NR_COUNTERS
};

DECLARE_PER_CPU(long, baton_counters[BATON_NR_COUNTERS]);
#define baton_count(counter, n) this_cpu_add(baton_counters[counter], n)

/* Part of a message, a node (BATON_IN_RELEASED) or a handle (BATON_IN_DEATH). */
struct baton_item {
	struct list_head link; /* empty unless queued */
	struct baton_ioc_in in; /* as the receiver will see it */
};

struct baton_queue {
	struct list_head items;
	wait_queue_head_t wait;
	int result; /* what a receiver gets once it is empty, if not 0 */
};

struct baton_peer {
	struct kref kref;
	u64 id;
	struct baton_domain *domain; /* pinned until the peer is released */
	const struct cred *cred;
	struct pid *pid; /* of its process */
	u64 exec_id;
	struct wait_queue_entry exit_wait;
	struct work_struct exit_work;
	u32 config, spin_us; /* as last set by BATON_IOC_CONFIG */
	u8 handovers; /* left to try; a hint, so unlocked */
	struct baton_call *spare_call; /* taken and left by xchg() */
	struct address_space mapping;
	atomic_t nr_pages; /* in both pools */

	/* Under the domain's lock. */
	struct list_head link;
	struct list_head watchers; /* others' handles */
	struct list_head wishes; /* the peers that wait for room here */
	struct list_head wish; /* in another's wishes, or empty */
	struct baton_usage wished;

	spinlock_t lock; /* for all below */
	bool dead; /* set under the domain's lock too */
	u64 last_id; /* of messages and calls */
	struct baton_queue queue;
	struct pid *reader; /* the last thread to receive, if it may inherit */
	struct rb_root messages; /* received and not yet freed, by id */
	struct rb_root nodes; /* its own objects, by cookie */
	struct list_head released; /* those that await BATON_IOC_FORGET */
	struct rb_root handles; /* acquired, by node id */
	struct rb_root lent; /* holds of received messages, by node id */
	struct hlist_head calls; /* that it made */
	unsigned int nr_nodes, nr_handles, nr_calls;
	struct baton_pool requests, replies;
};

extern const struct file_operations baton_fops;

void baton_peer_kill(struct baton_peer *peer);
void baton_peer_free(struct kref *kref);
long baton_ioctl(struct file *file, unsigned int cmd, unsigned long arg);

void baton_queue_notify(struct baton_peer *peer, struct baton_item *notice);
int baton_queue_receive(struct baton_peer *peer, struct baton_queue *queue,
			struct baton_ioc_in __user *to, ktime_t deadline);
void baton_queue_note_reader(struct baton_peer *peer);
struct task_struct *baton_queue_get_next_reader(struct baton_peer *peer,
						struct baton_queue *queue);
void baton_queue_purge(struct baton_peer *peer);

void baton_process_attach(struct baton_peer *peer);
void baton_process_detach(struct baton_peer *peer);
int baton_process_flush(struct file *file, fl_owner_t id);
bool baton_process_is_frozen(struct baton_peer *peer);
void *baton_process_zalloc(struct baton_peer *peer, size_t size);
void *baton_process_alloc_pages(struct baton_peer *peer, u32 *count);
int baton_process_max_bytes(struct baton_peer *peer);

/* Whether this is the program that opened @peer: neither forked nor execed. */
static inline bool baton_process_is_current(const struct baton_peer *peer)
{
	return peer->pid == task_tgid(current) &&
	       peer->exec_id == current->self_exec_id;
}

static inline struct baton_peer *baton_peer_get(struct baton_peer *peer)
{
	kref_get(&peer->kref);
	return peer;
}

static inline void baton_peer_put(struct baton_peer *peer)
{
	kref_put(&peer->kref, baton_peer_free);
}

/* Sparse cannot see where a guard ends, so it is told of no lock here. */
DEFINE_GUARD(baton_peer, struct baton_peer *, ({
		     spin_lock(&_T->lock);
		     __release(&_T->lock);
	     }),
	     spin_unlock(&_T->lock))

#define baton_peer_wants(peer, flags) \
	unlikely(READ_ONCE((peer)->config) & (flags))

static inline void baton_queue_init(struct baton_queue *queue)
{
	INIT_LIST_HEAD(&queue->items);
	init_waitqueue_head(&queue->wait);
}

static inline bool baton_deadline_passed(ktime_t deadline)
{
	return deadline != BATON_NEVER && ktime_get() >= deadline;
}

/*
 * Wakes one thread, and those that poll.  A peer that sends a call or a reply
 * is about to wait, and so leaves its CPU free: that is @sync.
 */
static inline void baton_queue_wake(struct baton_queue *queue,
				    struct baton_peer *from, bool sync)
{
	if (!wq_has_sleeper(&queue->wait))
		return;
	WRITE_ONCE(from->handovers, BATON_HANDOVERS);
	if (sync)
		wake_up_interruptible_sync_poll(&queue->wait, BATON_POLLIN);
	else
		wake_up_interruptible_poll(&queue->wait, BATON_POLLIN);
}

#endif
