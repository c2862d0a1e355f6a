// SPDX-License-Identifier: GPL-2.0
#include "domain.h"

static struct baton_handle *handle_find(struct baton_peer *peer, u64 id)
{
	return rb_entry_safe(index_search(&peer->handles, id),
			     struct baton_handle, hold.entry.rb);
}

/* Gives a reference to the node that @peer knows as @id. */
struct baton_node *baton_handle_resolve(struct baton_peer *peer, u64 id)
{
	struct baton_hold *hold;

	if (id == BATON_HANDLE_MANAGER)
		return baton_domain_get_manager(peer->domain);
	guard(baton_peer)(peer);
	hold = index_find(&peer->handles, id, typeof(*hold));
	hold = hold ?: index_find(&peer->lent, id, typeof(*hold));
	return hold ? baton_node_get(hold->node) : ERR_PTR(-EBADR);
}

int baton_handle_acquire(struct baton_peer *peer, struct baton_node *node)
{
	struct baton_handle *new __free(kfree) = kzalloc(sizeof(*new),
							 GFP_KERNEL_ACCOUNT);
	struct baton_handle *handle;

	if (!new)
		return -ENOMEM;
	guard(baton_peer)(peer);
	if (peer->dead)
		return -ESHUTDOWN;
	handle = handle_find(peer, node->id);
	if (!handle) {
		if (peer->nr_handles == BATON_MAX_HANDLES)
			return -ENOSPC;
		swap(handle, new);
		handle->hold.entry.key = node->id;
		handle->hold.node = baton_node_get(node);
		handle->holder = peer;
		INIT_LIST_HEAD(&handle->watch);
		handle->notice.type = BATON_IN_DEATH;
		INIT_LIST_HEAD(&handle->notice.link);
		index_add(&peer->handles, &handle->hold.entry);
		peer->nr_handles++;
		baton_count(BATON_HANDLES, 1);
	}
	handle->acquired++;
	return 0;
}

static void handle_unwatch(struct baton_handle *handle)
{
	handle->watched = false;
	list_del_init(&handle->watch);
	list_del_init(&handle->notice.link);
}

int baton_handle_watch(struct baton_peer *peer, u64 id, bool watched, u64 cookie)
{
	struct baton_handle *handle;

	guard(mutex)(&peer->domain->lock);
	guard(baton_peer)(peer);
	handle = handle_find(peer, id);
	if (!handle)
		return -EBADR;
	if (handle->watched == watched)
		return watched ? -EALREADY : -ENOENT;
	handle->watched = watched;
	handle->cookie = cookie;
	if (!watched)
		handle_unwatch(handle);
	else if (handle->hold.node->owner->dead)
		baton_queue_add(peer, &peer->queue, &handle->notice);
	else
		list_add_tail(&handle->watch,
			      &handle->hold.node->owner->watchers);
	return 0;
}

/* A dead peer's handle ends however often it was acquired. */
int baton_handle_release(struct baton_peer *peer, u64 id)
{
	struct baton_handle *handle;

	scoped_guard(mutex, &peer->domain->lock) {
		guard(baton_peer)(peer);
		handle = handle_find(peer, id);
		if (!handle || (--handle->acquired && !peer->dead))
			return handle ? 0 : -EBADR;
		handle_unwatch(handle);
		rb_erase(&handle->hold.entry.rb, &peer->handles);
		peer->nr_handles--;
	}
	baton_node_put(handle->hold.node);
	kfree(handle);
	baton_count(BATON_HANDLES, -1);
	return 0;
}

void baton_handle_release_all(struct baton_peer *peer)
{
	u64 id;

	do {
		scoped_guard(baton_peer, peer)
			id = peer->nr_handles ?
				     index_key(peer->handles.rb_node) :
				     0;
		baton_handle_release(peer, id);
		cond_resched();
	} while (id);
}

void baton_handle_announce_death(struct baton_peer *owner)
{
	struct baton_handle *handle, *next;

	lockdep_assert_held(&owner->domain->lock);
	list_for_each_entry_safe(handle, next, &owner->watchers, watch) {
		list_del_init(&handle->watch);
		scoped_guard(baton_peer, handle->holder)
			baton_queue_add(handle->holder, &handle->holder->queue,
					&handle->notice);
		cond_resched();
	}
}
