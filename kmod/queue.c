// SPDX-License-Identifier: GPL-2.0
#include <linux/pagemap.h>
#include <linux/poll.h>
#include <linux/sched/stat.h>

#include "call.h"
#include "trace.h"

/*
 * What is left to do for a message that was received, once the lock is dropped.
 */
struct queue_arrival {
	struct baton_call *lender; /* of a priority */
	struct file **files;
	u64 id;
	u16 nr_fds, flags;
};

/* Wakes one thread, and those that poll.  Gives whether there was any. */
bool baton_queue_wake(struct baton_queue *queue, bool sync)
{
	if (!wq_has_sleeper(&queue->wait))
		return false;
	if (sync)
		wake_up_interruptible_sync_poll(&queue->wait,
						EPOLLIN | EPOLLRDNORM);
	else
		wake_up_interruptible_poll(&queue->wait, EPOLLIN | EPOLLRDNORM);
	return true;
}

bool baton_queue_add(struct baton_peer *peer, struct baton_queue *queue,
		     struct baton_item *item)
{
	lockdep_assert_held(&peer->lock);
	list_add_tail(&item->link, &queue->items);
	/*
	 * Who sends a call or a reply is about to wait, and so leaves its CPU
	 * free.
	 */
	return baton_queue_wake(queue, item->type == BATON_IN_CALL ||
					       item->type == BATON_IN_REPLY);
}

/* A thread that polls, or is busy, waits in no queue: remember who receives. */
void baton_queue_note_reader(struct baton_peer *peer)
{
	if (READ_ONCE(peer->reader) == task_pid(current))
		return;
	guard(baton_peer)(peer);
	put_pid(xchg(&peer->reader, get_pid(task_pid(current))));
}

/*
 * Gives a reference to the thread that will likely take the next item, or NULL.
 */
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

/* An answer from another CPU can come sooner than a sleep and a wake-up take. */
static bool queue_spin(struct baton_peer *peer, struct baton_queue *queue,
		       ktime_t deadline)
{
	ktime_t end = ktime_add_us(ktime_get(), READ_ONCE(peer->spin_us));

	while (single_task_running() && !need_resched() &&
	       !signal_pending(current) && ktime_get() < end) {
		if (queue_is_ready(peer, queue) ||
		    baton_deadline_passed(deadline))
			return true;
		cpu_relax();
	}
	return false;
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
 * Gives 0 when the queue is ready.  A thread that we have just woken may be
 * waiting for this CPU.  If the scheduler picks it while we are still runnable,
 * its answer costs no sleep and no wake-up: hence the schedule().  A yield_to()
 * would, under EEVDF, give our turn to third threads as well.
 */
static int queue_wait(struct baton_peer *peer, struct baton_queue *queue,
		      ktime_t deadline)
{
	while (!queue_is_ready(peer, queue)) {
		if (deadline == BATON_NOWAIT)
			return -EAGAIN;
		if (baton_deadline_passed(deadline))
			return -ETIMEDOUT;
		if (signal_pending(current))
			return -ERESTARTSYS;
		if (READ_ONCE(peer->woke) && xchg(&peer->woke, false) &&
		    !single_task_running())
			schedule();
		else if (!baton_peer_wants(peer, BATON_CONFIG_SPIN) ||
			 !queue_spin(peer, queue, deadline))
			queue_sleep(peer, queue, deadline);
	}
	return 0;
}

static __always_inline int queue_copy_out(struct baton_peer *peer,
					  struct baton_item *item,
					  struct baton_ioc_in __user *to,
					  const struct baton_ioc_in *in)
{
	unsigned long left;

	pagefault_disable();
	left = copy_to_user(to, in, sizeof(*in));
	pagefault_enable();
	if (left)
		return -EFAULT;
	list_del_init(&item->link);
	trace_baton_receive(peer, in);
	return 0;
}

static noinline int queue_take_death(struct baton_handle *handle,
				     struct baton_ioc_in __user *to)
{
	struct baton_ioc_in in = { .type = BATON_IN_DEATH,
				   .cookie = handle->cookie };

	in.handle = handle->hold.node->id;
	in.sender = handle->hold.node->owner->id;
	if (queue_copy_out(handle->holder, &handle->notice, to, &in))
		return -EFAULT;
	handle->watched = false;
	return in.type;
}

static noinline int queue_take_release(struct baton_node *node,
				       struct baton_ioc_in __user *to)
{
	struct baton_ioc_in in = { .type = BATON_IN_RELEASED,
				   .cookie = node->entry.key };

	in.code = atomic_read(&node->sends);
	if (queue_copy_out(node->owner, &node->notice, to, &in))
		return -EFAULT;
	atomic_set(&node->sends, 0);
	if (baton_peer_wants(node->owner, BATON_CONFIG_FORGET))
		list_add(&node->notice.link, &node->owner->released);
	else
		baton_node_free(node);
	return in.type;
}

/* Gives the type of the item that it took, or 0 if there was none. */
static int queue_take(struct baton_peer *peer, struct baton_queue *queue,
		      struct baton_ioc_in __user *to,
		      struct queue_arrival *arrival)
{
	struct baton_message *msg;
	struct baton_item *item;

	guard(baton_peer)(peer);
	if (peer->dead)
		return -ESHUTDOWN;
	if (list_empty(&queue->items))
		return queue->result;
	item = list_first_entry(&queue->items, struct baton_item, link);
	if (item->type == BATON_IN_DEATH)
		return queue_take_death(container_of(item, struct baton_handle,
						     notice),
					to);
	if (item->type == BATON_IN_RELEASED)
		return queue_take_release(container_of(item, struct baton_node,
						       notice),
					  to);
	msg = baton_message_of(item);
	if (queue_copy_out(peer, item, to, &msg->in))
		return -EFAULT;

	msg->entry.key = msg->in.id;
	index_add(&peer->messages, &msg->entry);
	if (msg->call) {
		WRITE_ONCE(msg->call->delivered, true);
		if (unlikely(msg->call->loan.offered))
			arrival->lender = baton_call_get(msg->call);
	}
	if (unlikely(msg->refs))
		baton_cargo_hold(msg);
	if (unlikely(msg->files)) {
		swap(arrival->files, msg->files);
		arrival->id = msg->in.id;
		arrival->nr_fds = msg->in.nr_fds;
		arrival->flags = msg->in.flags;
	}
	return item->type;
}

/* Waits for one item and takes it.  Gives its type. */
int baton_queue_receive(struct baton_peer *peer, struct baton_queue *queue,
			struct baton_ioc_in __user *to, ktime_t deadline)
{
	struct queue_arrival got = {};
	int ret;

	do {
		ret = queue_wait(peer, queue, deadline) ?:
			      queue_take(peer, queue, to, &got);
		/* With memory tags, a part of a writable page can fault. */
		if (ret == -EFAULT && !fatal_signal_pending(current) &&
		    !fault_in_subpage_writeable((char __user *)to, sizeof(*to)))
			ret = 0;
	} while (!ret);
	/* This may be the one thread that was woken for the item. */
	if (ret == -EFAULT)
		wake_up_interruptible(&queue->wait);

	if (unlikely(got.lender)) {
		baton_priority_lend(&got.lender->loan, current);
		baton_call_put(got.lender);
	}
	if (unlikely(got.files)) {
		u16 lost = baton_cargo_install(peer, got.id, got.files,
					       got.nr_fds);

		/*
		 * Should @to have been unmapped since, the descriptors still
		 * read -1.
		 */
		if (lost)
			put_user(got.flags | lost, &to->flags);
	}
	return ret;
}

/* Frees all that a dead peer has received or has yet to. */
void baton_queue_purge(struct baton_peer *peer)
{
	struct baton_message *msg;
	struct baton_item *item;

	do {
		spin_lock(&peer->lock);
		list_splice_init(&peer->released, &peer->queue.items);
		item = list_first_entry_or_null(&peer->queue.items,
						struct baton_item, link);
		msg = item ? baton_message_of(item) :
			     index_object(peer->messages.rb_node, typeof(*msg));
		if (msg)
			baton_message_detach(msg);
		else if (item && item->type == BATON_IN_RELEASED)
			baton_node_free(container_of(item, struct baton_node,
						     notice));
		else if (item)
			list_del_init(&item->link);
		spin_unlock(&peer->lock);
		if (msg)
			baton_message_destroy(msg);
		cond_resched();
	} while (item || msg);
}
