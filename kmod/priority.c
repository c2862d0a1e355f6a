// SPDX-License-Identifier: GPL-2.0
/*
 * Priority inheritance.  A call lends its caller's priority to one thread of
 * the callee: first to the one that is likely to receive it, which may need
 * that to run at all, and then to the one that does.  A thread runs at the most
 * urgent of its own priority and its loans from all peers.
 */
#include <linux/hashtable.h>
#include <linux/rtmutex.h>

#include "call.h"

/* A thread that has loans. */
struct baton_borrower {
	struct hlist_node link;
	struct task_struct *task; /* pinned */
	struct list_head loans;
	struct sched_attr own;
	int given; /* the rank that it was last left at */
};

/* An rt_mutex, because a thread may lower its own priority while it holds it. */
static DEFINE_RT_MUTEX(priority_lock);
static DEFINE_HASHTABLE(priority_borrowers, 6);

static struct sched_attr priority_of(struct task_struct *task)
{
	return (struct sched_attr){
		.sched_policy = task->policy,
		.sched_flags = task->sched_reset_on_fork ?
				       SCHED_FLAG_RESET_ON_FORK :
				       0,
		.sched_nice = task_nice(task),
		.sched_priority = task->rt_priority,
	};
}

/* Lower is more urgent, as in the scheduler. */
static int priority_rank(const struct sched_attr *level)
{
	if (level->sched_policy == SCHED_DEADLINE)
		return -1;
	if (level->sched_policy == SCHED_IDLE)
		return MAX_PRIO;
	if (level->sched_priority)
		return MAX_RT_PRIO - 1 - level->sched_priority;
	return NICE_TO_PRIO(level->sched_nice);
}

/* Sets the thread to the best that it has, and forgets it if that is no loan. */
static void priority_apply(struct baton_borrower *borrower)
{
	struct sched_attr now = priority_of(borrower->task);
	const struct sched_attr *best = &borrower->own;
	int rank = priority_rank(&now);
	struct baton_loan *loan;

	/*
	 * It may have been changed meanwhile; but a step down from a loan is
	 * not kept.
	 */
	if (rank < borrower->given || rank >= priority_rank(&borrower->own))
		borrower->own = now;
	list_for_each_entry(loan, &borrower->loans, link)
		if (priority_rank(&loan->level) < priority_rank(best))
			best = &loan->level;
	borrower->given = priority_rank(best);
	if (borrower->given != rank)
		sched_setattr_nocheck(borrower->task, best);

	if (list_empty(&borrower->loans)) {
		hash_del(&borrower->link);
		put_task_struct(borrower->task);
		kfree(borrower);
	}
}

static struct baton_borrower *priority_borrower(struct task_struct *task)
{
	struct baton_borrower *borrower;

	hash_for_each_possible(priority_borrowers, borrower, link, (long)task)
		if (borrower->task == task)
			return borrower;
	/*
	 * Reclaim under the lock would stall all; without memory there is no
	 * loan.
	 */
	borrower = kzalloc(sizeof(*borrower), GFP_NOWAIT | __GFP_NOWARN);
	if (!borrower)
		return NULL;
	borrower->task = get_task_struct(task);
	INIT_LIST_HEAD(&borrower->loans);
	borrower->given = INT_MAX;
	hash_add(priority_borrowers, &borrower->link, (long)task);
	return borrower;
}

static void priority_move(struct baton_loan *loan, struct baton_borrower *to)
{
	struct baton_borrower *from = xchg(&loan->borrower, to);

	list_del_init(&loan->link);
	if (to) {
		list_add(&loan->link, &to->loans);
		priority_apply(to);
	}
	if (from && from != to)
		priority_apply(from);
}

/* Offers the calling thread's priority, which may itself be borrowed. */
void baton_priority_offer(struct baton_loan *loan, bool real_time)
{
	struct sched_attr *level = &loan->level;

	*loan = (struct baton_loan){ .offered = true,
				     .level = priority_of(current) };
	INIT_LIST_HEAD(&loan->link);
	/* No child or new thread of the borrower may keep the loan. */
	level->sched_flags = SCHED_FLAG_RESET_ON_FORK;
	if (real_time && level->sched_policy == SCHED_DEADLINE) {
		level->sched_policy = SCHED_FIFO;
		level->sched_priority = MAX_RT_PRIO - 1;
	} else if (level->sched_policy != SCHED_IDLE &&
		   !(real_time && level->sched_priority)) {
		level->sched_policy = SCHED_NORMAL;
		level->sched_priority = 0;
	}
}

/* A thread that lends to itself has received the call.  Another only guesses. */
void baton_priority_lend(struct baton_loan *loan, struct task_struct *task)
{
	rt_mutex_lock(&priority_lock);
	if (!loan->ended && (task == current || !loan->borrower))
		priority_move(loan, priority_borrower(task));
	rt_mutex_unlock(&priority_lock);
}

/* May be repeated. */
void baton_priority_end(struct baton_loan *loan)
{
	rt_mutex_lock(&priority_lock);
	loan->ended = true;
	priority_move(loan, NULL);
	rt_mutex_unlock(&priority_lock);
}
