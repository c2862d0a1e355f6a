// SPDX-License-Identifier: GPL-2.0
#include "domain.h"

static atomic64_t node_last_id;

static struct baton_node *node_find(struct baton_peer *owner, u64 cookie)
{
	struct baton_node *node = index_find(&owner->nodes, cookie,
					     typeof(*node));

	if (node && !kref_get_unless_zero(&node->kref)) {
		list_del_init(&node->notice.link);
		kref_init(&node->kref);
		baton_peer_get(owner);
	}
	return node;
}

/* Gives a reference to the node for @cookie, which is made if need be. */
struct baton_node *baton_node_get_own(struct baton_peer *owner, u64 cookie)
{
	struct baton_node *node, *new;

	scoped_guard(baton_peer, owner)
		node = node_find(owner, cookie);
	if (node)
		return node;
	new = kzalloc(sizeof(*new), GFP_KERNEL_ACCOUNT);
	if (!new)
		return ERR_PTR(-ENOMEM);

	guard(baton_peer)(owner);
	node = node_find(owner, cookie);
	if (!node && owner->nr_nodes < BATON_MAX_OBJECTS) {
		swap(node, new);
		node->entry.key = cookie;
		node->notice.in.type = BATON_IN_RELEASED;
		node->notice.in.cookie = cookie;
		INIT_LIST_HEAD(&node->notice.link);
		kref_init(&node->kref);
		node->id = atomic64_inc_return(&node_last_id);
		node->owner = baton_peer_get(owner);
		index_add(&owner->nodes, &node->entry);
		owner->nr_nodes++;
		baton_count(BATON_NODES, 1);
	}
	kfree(new);
	return node ?: ERR_PTR(-ENOSPC);
}

/* Frees a node that has no references, and withdraws its notice. */
static void node_free(struct baton_node *node)
{
	lockdep_assert_held(&node->owner->lock);
	list_del(&node->notice.link);
	rb_erase(&node->entry.rb, &node->owner->nodes);
	node->owner->nr_nodes--;
	kfree_rcu(node, rcu);
	baton_count(BATON_NODES, -1);
}

static void node_release(struct kref *kref) __releases(&owner->lock)
{
	struct baton_node *node = container_of(kref, struct baton_node, kref);
	struct baton_peer *owner = node->owner;

	node->notice.in.code = atomic_read(&node->sends);
	if (node->published && !owner->dead)
		baton_queue_notify(owner, &node->notice);
	else
		node_free(node);
	spin_unlock(&owner->lock);
	baton_peer_put(owner);
}

/* Takes NULL, or an error. */
void baton_node_put(struct baton_node *node)
{
	if (IS_ERR_OR_NULL(node))
		return;
	might_lock(&node->owner->lock);
	kref_put_lock(&node->kref, node_release, &node->owner->lock);
}

/* The owner has received the notice, or has died first. */
void baton_node_noticed(struct baton_item *notice)
{
	struct baton_node *node = container_of(notice, typeof(*node), notice);
	struct baton_peer *owner = node->owner;

	atomic_set(&node->sends, 0);
	if (baton_peer_wants(owner, BATON_CONFIG_FORGET) && !owner->dead)
		list_add(&notice->link, &owner->released);
	else
		node_free(node);
}

int baton_node_forget(struct baton_peer *owner, u64 cookie)
{
	struct baton_node *node;

	guard(baton_peer)(owner);
	node = index_find(&owner->nodes, cookie, typeof(*node));
	if (!node || kref_read(&node->kref))
		return node ? -EBUSY : -ENOENT;
	node_free(node);
	return 0;
}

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
		INIT_LIST_HEAD(&handle->notice.link);
		index_add(&peer->handles, &handle->hold.entry);
		peer->nr_handles++;
		baton_count(BATON_HANDLES, 1);
	}
	handle->acquired++;
	return 0;
}

int baton_handle_watch(struct baton_peer *peer, u64 id, bool watch, u64 cookie)
{
	struct baton_handle *handle;
	struct baton_peer *owner;

	guard(mutex)(&peer->domain->lock);
	guard(baton_peer)(peer);
	handle = handle_find(peer, id);
	if (!handle)
		return -EBADR;
	if (list_empty(&handle->notice.link) != watch)
		return watch ? -EALREADY : -ENOENT;
	owner = handle->hold.node->owner;
	handle->notice.in.type = BATON_IN_DEATH;
	handle->notice.in.cookie = cookie;
	handle->notice.in.handle = id;
	handle->notice.in.sender = owner->id;
	if (!watch)
		list_del_init(&handle->notice.link);
	else if (owner->dead)
		baton_queue_notify(peer, &handle->notice);
	else
		list_add_tail(&handle->notice.link, &owner->watchers);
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
		list_del(&handle->notice.link);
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
		spin_lock(&peer->lock);
		id = peer->nr_handles ? index_key(peer->handles.rb_node) : 0;
		spin_unlock(&peer->lock);
		baton_handle_release(peer, id);
		cond_resched();
	} while (id);
}

void baton_handle_announce_death(struct baton_peer *owner)
{
	struct baton_handle *handle, *next;

	lockdep_assert_held(&owner->domain->lock);
	list_for_each_entry_safe(handle, next, &owner->watchers, notice.link) {
		struct baton_peer *peer = handle->holder;

		list_del(&handle->notice.link);
		scoped_guard(baton_peer, peer)
			baton_queue_notify(peer, &handle->notice);
		cond_resched();
	}
}
