// SPDX-License-Identifier: GPL-2.0
#include "call.h"
#include "domain.h"
#include "trace.h"

static int peer_open(struct inode *inode, struct file *file)
{
	struct baton_peer *peer = kzalloc(sizeof(*peer), GFP_KERNEL_ACCOUNT);

	if (!peer)
		return -ENOMEM;
	kref_init(&peer->kref);
	peer->cred = get_current_cred();
	address_space_init_once(&peer->mapping);
	peer->mapping.host = inode;
	peer->mapping.a_ops = inode->i_mapping->a_ops;
	INIT_LIST_HEAD(&peer->watchers);
	INIT_LIST_HEAD(&peer->wishes);
	INIT_LIST_HEAD(&peer->wish);
	spin_lock_init(&peer->lock);
	baton_queue_init(&peer->queue);
	INIT_LIST_HEAD(&peer->released);
	baton_pool_init(&peer->requests, peer, 0);
	baton_pool_init(&peer->replies, peer, BATON_QUOTA_BYTES);
	baton_process_attach(peer);
	baton_count(BATON_PEERS, 1);

	baton_domain_join(peer);
	trace_baton_peer_new(peer);
	file->private_data = peer;
	file->f_mapping = &peer->mapping;
	return nonseekable_open(inode, file);
}

void baton_peer_kill(struct baton_peer *peer)
{
	scoped_guard(mutex, &peer->domain->lock) {
		if (peer->dead)
			return;
		scoped_guard(baton_peer, peer)
			WRITE_ONCE(peer->dead, true);
		list_del_init(&peer->wish);
		baton_domain_leave(peer);
		baton_handle_announce_death(peer);
	}

	/* Nothing is added to a dead peer, so one pass leaves it empty. */
	trace_baton_peer_dead(peer);
	wake_up_interruptible_all(&peer->queue.wait);
	baton_quota_grant(peer);
	baton_call_abort_all(peer);
	baton_queue_purge(peer);
	baton_handle_release_all(peer);
}

static int peer_release(struct inode *inode, struct file *file)
{
	struct baton_peer *peer = file->private_data;

	baton_process_detach(peer);
	baton_peer_kill(peer);
	baton_pool_release(&peer->requests);
	baton_pool_release(&peer->replies);
	put_net(peer->domain->net);
	baton_peer_put(peer);
	return 0;
}

void baton_peer_free(struct kref *kref)
{
	struct baton_peer *peer = container_of(kref, struct baton_peer, kref);

	/* A sender that was still copying at the release has left pages. */
	baton_pool_release(&peer->requests);
	baton_pool_release(&peer->replies);
	kfree(peer->spare_call);
	put_pid(peer->reader);
	put_pid(peer->pid);
	put_cred(peer->cred);
	kfree(peer);
	baton_count(BATON_PEERS, -1);
}

static __poll_t peer_poll(struct file *file, poll_table *table)
{
	struct baton_peer *peer = file->private_data;
	__poll_t ready = 0;

	poll_wait(file, &peer->queue.wait, table);
	/* Pairs with wq_has_sleeper() in baton_queue_wake(). */
	smp_mb();
	if (READ_ONCE(peer->dead))
		return EPOLLHUP;
	if (!list_empty(&peer->queue.items))
		ready |= BATON_POLLIN;
	if (list_empty(&peer->wish) ||
	    !baton_peer_wants(peer, BATON_CONFIG_POLL_QUOTA))
		ready |= BATON_POLLOUT;
	return ready;
}

static const struct vm_operations_struct peer_vm_ops = {
	.fault = baton_pool_fault
};

static int peer_mmap(struct file *file, struct vm_area_struct *vma)
{
	if (!baton_process_is_current(file->private_data) ||
	    vma->vm_flags & (VM_WRITE | VM_EXEC))
		return -EPERM;
	if (vma->vm_pgoff || vma->vm_end - vma->vm_start > BATON_POOL_SIZE)
		return -EINVAL;
	vm_flags_mod(vma, VM_DONTCOPY | VM_DONTEXPAND | VM_DONTDUMP,
		     VM_MAYWRITE | VM_MAYEXEC);
	vma->vm_ops = &peer_vm_ops;
	return 0;
}

const struct file_operations baton_fops = {
	.owner = THIS_MODULE,
	.open = peer_open,
	.flush = baton_process_flush,
	.release = peer_release,
	.poll = peer_poll,
	.mmap = peer_mmap,
	.unlocked_ioctl = baton_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};
