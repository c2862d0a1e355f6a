/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A queue is what a thread waits on.  Each peer has one for its messages and
 * notices, and each call has one for its reply and its nested calls.
 *
 * An item is copied out and taken off in one hold of the receiver's lock.  So
 * there is no state between queued and received, and no fault to undo.
 */
#ifndef BATON_QUEUE_H
#define BATON_QUEUE_H

#include "pool.h"

/* Deadlines that need no timer. */
#define BATON_NEVER KTIME_MAX
#define BATON_NOWAIT KTIME_MIN

/* Part of a message, a node (BATON_IN_RELEASED) or a handle (BATON_IN_DEATH). */
struct baton_item {
	struct list_head link; /* empty unless queued */
	u16 type;
};

struct baton_queue {
	struct list_head items;
	wait_queue_head_t wait;
	int result; /* what a receiver gets once it is empty, if not 0 */
};

static inline void baton_queue_init(struct baton_queue *queue)
{
	INIT_LIST_HEAD(&queue->items);
	init_waitqueue_head(&queue->wait);
	queue->result = 0;
}

static inline bool baton_deadline_passed(ktime_t deadline)
{
	return deadline != BATON_NEVER && ktime_get() >= deadline;
}

bool baton_queue_wake(struct baton_queue *queue, bool sync);
bool baton_queue_add(struct baton_peer *peer, struct baton_queue *queue,
		     struct baton_item *item);
int baton_queue_receive(struct baton_peer *peer, struct baton_queue *queue,
			struct baton_ioc_in __user *to, ktime_t deadline);
void baton_queue_note_reader(struct baton_peer *peer);
struct task_struct *baton_queue_get_next_reader(struct baton_peer *peer,
						struct baton_queue *queue);
void baton_queue_purge(struct baton_peer *peer);

#endif
