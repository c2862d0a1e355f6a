// SPDX-License-Identifier: GPL-2.0
/*
 * The process behind a peer: whether it still has the peer open, whether it is
 * frozen, and which memory cgroup pays for it.  The driver pins only its pid,
 * and looks the rest up each time, so a move to another cgroup is followed.
 */
#include <linux/fdtable.h>
#include <linux/freezer.h>
#include <linux/memcontrol.h>
#include <linux/sched/mm.h>

#include "peer.h"

/* Whoever spends another's memory must fail, and not get it killed. */
#define PROCESS_GFP \
	(GFP_KERNEL_ACCOUNT | __GFP_ZERO | __GFP_RETRY_MAYFAIL | __GFP_NOWARN)

static void process_exited(struct work_struct *work)
{
	baton_peer_kill(container_of(work, struct baton_peer, exit_work));
}

static int process_wake(struct wait_queue_entry *wait, unsigned int mode,
			int flags, void *key)
{
	struct baton_peer *peer = container_of(wait, struct baton_peer,
					       exit_wait);
	struct task_struct *task;

	rcu_read_lock();
	task = pid_task(peer->pid, PIDTYPE_TGID);
	if (!task || !atomic_read(&task->signal->live))
		schedule_work(&peer->exit_work);
	rcu_read_unlock();
	return 0;
}

/*
 * An exit closes nothing if another process shares the table of descriptors.
 * So listen for it as a pidfd does, and kill the peer then.
 */
void baton_process_attach(struct baton_peer *peer)
{
	peer->pid = get_pid(task_tgid(current));
	peer->exec_id = current->self_exec_id;
	INIT_WORK(&peer->exit_work, process_exited);
	init_waitqueue_func_entry(&peer->exit_wait, process_wake);
	add_wait_queue(&peer->pid->wait_pidfd, &peer->exit_wait);
}

void baton_process_detach(struct baton_peer *peer)
{
	remove_wait_queue(&peer->pid->wait_pidfd, &peer->exit_wait);
	cancel_work_sync(&peer->exit_work);
}

static int process_is_file(const void *wanted, struct file *file,
			   unsigned int fd)
{
	return file == wanted;
}

/*
 * The release waits for mappings, children and ioctls in progress.  A peer's
 * callers must not, so it dies when no thread has the file.  Threads usually
 * share one table of descriptors, but each may have its own.
 */
int baton_process_flush(struct file *file, fl_owner_t id)
{
	struct baton_peer *peer = file->private_data;
	struct files_struct *searched = NULL;
	struct task_struct *leader, *thread;
	bool found = false;

	rcu_read_lock();
	leader = pid_task(peer->pid, PIDTYPE_TGID);
	if (leader) {
		for_each_thread(leader, thread) {
			task_lock(thread);
			if (!found && thread->files != searched)
				found = iterate_fd(thread->files, 0,
						   process_is_file, file);
			searched = thread->files;
			task_unlock(thread);
		}
	}
	rcu_read_unlock();
	if (!found)
		baton_peer_kill(peer);
	return 0;
}

bool baton_process_is_frozen(struct baton_peer *peer)
{
	struct task_struct *task;
	bool frozen;

	rcu_read_lock();
	task = pid_task(peer->pid, PIDTYPE_TGID);
	/* Cgroup v1's freezer; or a suspend, but that stops us too. */
	frozen = task && freezing(task) && !freezing(current);
#ifdef CONFIG_CGROUPS
	frozen |= task && test_bit(CGRP_FREEZE, &task_dfl_cgroup(task)->flags);
#endif
	rcu_read_unlock();
	return frozen && !READ_ONCE(peer->dead);
}

/* Gives a reference, or NULL. */
static struct mem_cgroup *process_get_memcg(struct baton_peer *peer)
{
	struct mem_cgroup *memcg = NULL;

#ifdef CONFIG_MEMCG
	rcu_read_lock();
	memcg = mem_cgroup_from_task(pid_task(peer->pid, PIDTYPE_TGID));
	if (memcg && !css_tryget(&memcg->css))
		memcg = NULL;
	rcu_read_unlock();
#endif
	return memcg;
}

/* These two allocate zeroed memory at @peer's expense, whoever calls them. */
void *baton_process_zalloc(struct baton_peer *peer, size_t size)
{
	struct mem_cgroup *own = set_active_memcg(process_get_memcg(peer));
	void *object = kmalloc(size, PROCESS_GFP);

	mem_cgroup_put(set_active_memcg(own));
	return object;
}

/* The pages are freed singly.  If they are hard to get, *@count becomes 1. */
void *baton_process_alloc_pages(struct baton_peer *peer, u32 *count)
{
	struct mem_cgroup *own = set_active_memcg(process_get_memcg(peer));
	void *pages = alloc_pages_exact(PFN_PHYS(*count),
					PROCESS_GFP & ~__GFP_RECLAIM);

	if (!pages) {
		*count = 1;
		pages = alloc_pages_exact(PAGE_SIZE, PROCESS_GFP);
	}
	mem_cgroup_put(set_active_memcg(own));
	return pages;
}

/* Others may fill half of the lowest memory limit that applies to @peer. */
int baton_process_max_bytes(struct baton_peer *peer)
{
	struct mem_cgroup *memcg = process_get_memcg(peer);
	unsigned long pages = PAGE_COUNTER_MAX;

#ifdef CONFIG_MEMCG
	for (struct mem_cgroup *m = memcg; m; m = parent_mem_cgroup(m))
		pages = min(pages, READ_ONCE(m->memory.max));
#endif
	mem_cgroup_put(memcg);
	return clamp_t(u64, (u64)pages * PAGE_SIZE / 2, BATON_QUOTA_MIN_BYTES,
		       BATON_QUOTA_BYTES);
}
