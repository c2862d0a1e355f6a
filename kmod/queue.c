// SPDX-License-Identifier: GPL-2.0
/*
 * A queue is what a thread waits on.  Each peer has one for its messages and
 * notices, and each call has one for its reply and its nested calls.
 *
 * An item is copied out and taken off in one hold of the receiver's lock.  So
 * there is no state between queued and received, and no fault to undo.
 */
#include <linux/pagemap.h>
#include <linux/sched/stat.h>

#include "call.h"
#include "trace.h"

void baton_queue_notify(struct baton_peer *peer, struct baton_item *notice)
{
	lockdep_assert_held(&peer->lock);
	list_add_tail(&notice->link, &peer->queue.items);
	wake_up_interruptible_poll(&peer->queue.wait, BATON_POLLIN);
}

/* A thread that polls, or is busy, waits in no queue: remember who receives. */
void baton_queue_note_reader(struct baton_peer *peer)
{
	if (READ_ONCE(peer->reader) == task_pid(current))
		return;
	guard(baton_peer)(peer);
	put_pid(xchg(&peer->reader, get_pid(task_pid(current))));
}

/* Gives a reference to the likely taker of the next item, or NULL. */
struct task_struct *baton_queue_get_next_reader(struct baton_peer *peer,
						struct baton_queue *queue)
{
	struct task_struct *task = NULL;
	struct wait_queue_entry *wait;

	lockdep_assert_held(&peer->lock);
	spin_lock_irq(&queue->wait.lock);
	list_for_each_entry(wait, &queue->wait.head, entry)
		if (!task && wait->func == autoremove_wake_function)
			task = get_task_struct(wait->private);
	spin_unlock_irq(&queue->wait.lock);
	return task ?: get_pid_task(peer->reader, PIDTYPE_PID);
}

static bool queue_is_ready(struct baton_peer *peer, struct baton_queue *queue)
{
	return !list_empty(&queue->items) || READ_ONCE(queue->result) ||
	       READ_ONCE(peer->dead);
}

static void queue_sleep(struct baton_peer *peer, struct baton_queue *queue,
			ktime_t deadline)
{
	DEFINE_WAIT(wait);

	prepare_to_wait_exclusive(&queue->wait, &wait, TASK_INTERRUPTIBLE);
	if (!queue_is_ready(peer, queue) && deadline == BATON_NEVER)
		schedule();
	else if (!queue_is_ready(peer, queue))
		schedule_hrtimeout_range(&deadline, current->timer_slack_ns,
					 HRTIMER_MODE_ABS);
	finish_wait(&queue->wait, &wait);
}

/*
 * Gives 0 when the queue is ready.  A thread that we have woken may be waiting
 * for this CPU.  If the scheduler picks it while we are still runnable, its
 * answer costs no sleep and no wake-up: hence the schedule().  Two runnable
 * threads wake each other no more, so it goes on while it succeeds.  A
 * yield_to() would, under EEVDF, give our turn to third threads as well.
 */
static int queue_wait(struct baton_peer *peer, struct baton_queue *queue,
		      ktime_t deadline)
{
	u32 spin = READ_ONCE(peer->spin_us);
	ktime_t end = unlikely(spin) ? ktime_add_us(ktime_get(), spin) : 0;
	u8 tries = READ_ONCE(peer->handovers);

	for (; !queue_is_ready(peer, queue); tries = 0) {
		if (deadline == BATON_NOWAIT)
			return -EAGAIN;
		if (baton_deadline_passed(deadline))
			return -ETIMEDOUT;
		if (signal_pending(current))
			return -ERESTARTSYS;
		if (tries && !single_task_running()) {
			schedule();
			tries = queue_is_ready(peer, queue) ? BATON_HANDOVERS :
							      tries - 1;
			WRITE_ONCE(peer->handovers, tries);
		} else if (end && single_task_running() && !need_resched() &&
			   ktime_get() < end) {
			cpu_relax(); /* another CPU may beat a sleep and wake-up */
		} else {
			queue_sleep(peer, queue, deadline);
		}
	}
	return 0;
}

/* Gives the type of the item that it took, or else the queue's result. */
static int queue_take(struct baton_peer *peer, struct baton_queue *queue,
		      struct baton_ioc_in __user *to)
{
	struct baton_ioc_in in __uninitialized;
	struct baton_call *lender = NULL;
	struct file **files = NULL;
	struct baton_message *msg;
	struct baton_item *item;
	int type, left;

	/* Pairs with call_settle(), after which nothing is queued. */
	if (smp_load_acquire(&queue->result) > 0 && list_empty(&queue->items))
		return queue->result;
	scoped_guard(baton_peer, peer) {
		if (peer->dead)
			return -ESHUTDOWN;
		if (list_empty(&queue->items))
			return queue->result;
		item = list_first_entry(&queue->items, struct baton_item, link);
		pagefault_disable();
		left = copy_to_user(to, &item->in, sizeof(*to));
		pagefault_enable();
		if (left)
			return -EFAULT;

		list_del_init(&item->link);
		trace_baton_receive(peer, &item->in);
		type = item->in.type;
		if (type == BATON_IN_RELEASED)
			baton_node_noticed(item);
		if (type > BATON_IN_REPLY)
			return type;

		msg = container_of(item, struct baton_message, item);
		msg->entry.key = item->in.id;
		index_add(&peer->messages, &msg->entry);
		if (msg->call && unlikely(msg->call->loan.offered))
			lender = baton_call_get(msg->call);
		if (msg->call)
			WRITE_ONCE(msg->call->delivered, true);
		if (unlikely(msg->refs))
			baton_cargo_hold(msg);
		if (unlikely(msg->files)) {
			swap(files, msg->files);
			in = item->in;
		}
	}

	/* These may sleep, and another thread may free the message meanwhile. */
	if (lender) {
		baton_priority_lend(&lender->loan, current);
		baton_call_put(lender);
	}
	if (files)
		baton_cargo_install(peer, &in, files, to);
	return type;
}

/* Waits for one item and takes it.  Gives its type. */
int baton_queue_receive(struct baton_peer *peer, struct baton_queue *queue,
			struct baton_ioc_in __user *to, ktime_t deadline)
{
	int ret;

	do {
		ret = queue_wait(peer, queue, deadline) ?:
			      queue_take(peer, queue, to);
		/* With memory tags, a part of a writable page can fault. */
		if (ret == -EFAULT && !fatal_signal_pending(current) &&
		    !fault_in_subpage_writeable((char __user *)to, sizeof(*to)))
			ret = 0;
	} while (!ret);
	/* This may be the one thread that was woken for the item. */
	if (ret == -EFAULT)
		wake_up_interruptible(&queue->wait);
	return ret;
}

/* Frees all that a dead peer has received or has yet to. */
void baton_queue_purge(struct baton_peer *peer)
{
	struct list_head *items = &peer->queue.items;
	struct baton_message *msg;
	struct baton_item *item;

	do {
		spin_lock(&peer->lock);
		list_splice_init(&peer->released, items);
		item = list_first_entry_or_null(items, struct baton_item, link);
		msg = index_object(peer->messages.rb_node, typeof(*msg));
		if (item && item->in.type == BATON_IN_RELEASED)
			baton_node_noticed(item);
		else if (item && item->in.type == BATON_IN_DEATH)
			list_del_init(&item->link);
		else if (item)
			msg = container_of(item, struct baton_message, item);
		if (msg)
			baton_message_detach(msg);
		spin_unlock(&peer->lock);
		if (msg)
			baton_message_destroy(msg);
		cond_resched();
	} while (item || msg);
}
