// SPDX-License-Identifier: GPL-2.0
#include "call.h"
#include "domain.h"
#include "trace.h"

int baton_peer_open(struct inode *inode, struct file *file)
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

/*
 * The release waits for mappings, children and ioctls in progress.  A peer's
 * callers must not.
 */
int baton_peer_flush(struct file *file, fl_owner_t id)
{
	if (!baton_process_has_file(file->private_data, file))
		baton_peer_kill(file->private_data);
	return 0;
}

int baton_peer_release(struct inode *inode, struct file *file)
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
