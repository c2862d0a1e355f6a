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

/* An rt_mutex, because a thread may lower its own priority while it holds it. */
static DEFINE_RT_MUTEX(priority_lock);
static DEFINE_HASHTABLE(priority_loans, 6); /* by thread */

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

/*
 * Gives what @task would have without its loans.  That may have been changed
 * meanwhile; but a step down from a loan is not kept.
 */
static struct sched_attr priority_own(struct task_struct *task)
{
	struct sched_attr now = priority_of(task);
	struct baton_loan *loan;

	hash_for_each_possible(priority_loans, loan, link, (long)task)
		if (loan->task == task &&
		    priority_rank(&loan->level) <= priority_rank(&now) &&
		    priority_rank(&now) < priority_rank(&loan->own))
			return loan->own;
	return now;
}

/* Sets @task to the best that it has, and notes @own in each of its loans. */
static void priority_apply(struct task_struct *task, struct sched_attr own)
{
	struct sched_attr now = priority_of(task), *best = &own;
	struct baton_loan *loan;

	hash_for_each_possible(priority_loans, loan, link, (long)task) {
		if (loan->task != task)
			continue;
		loan->own = own;
		if (priority_rank(&loan->level) < priority_rank(best))
			best = &loan->level;
	}
	if (priority_rank(best) != priority_rank(&now))
		sched_setattr_nocheck(task, best);
}

/* A loan may come from no thread, or go to none. */
static void priority_move(struct baton_loan *loan, struct task_struct *to)
{
	struct task_struct *from = loan->task;
	struct sched_attr from_own = from ? priority_own(from) : loan->own;
	struct sched_attr to_own = to ? priority_own(to) : loan->own;

	hash_del(&loan->link);
	loan->task = to ? get_task_struct(to) : NULL;
	if (to) {
		hash_add(priority_loans, &loan->link, (long)to);
		priority_apply(to, to_own);
	}
	if (from) {
		priority_apply(from, from_own);
		put_task_struct(from);
	}
}

/* Offers the calling thread's priority, which may itself be borrowed. */
void baton_priority_offer(struct baton_loan *loan, struct baton_peer *to)
{
	bool real_time = baton_peer_wants(to, BATON_CONFIG_INHERIT_RT);
	struct sched_attr *level = &loan->level;

	*level = priority_of(current);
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
	if (loan->offered && (task == current || !loan->task))
		priority_move(loan, task);
	rt_mutex_unlock(&priority_lock);
}

void baton_priority_end(struct baton_loan *loan)
{
	rt_mutex_lock(&priority_lock);
	loan->offered = false;
	priority_move(loan, NULL);
	rt_mutex_unlock(&priority_lock);
}
