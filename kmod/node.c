// SPDX-License-Identifier: GPL-2.0
#include "node.h"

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
		node->notice.type = BATON_IN_RELEASED;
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
void baton_node_free(struct baton_node *node)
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

	if (node->published && !owner->dead)
		baton_queue_add(owner, &owner->queue, &node->notice);
	else
		baton_node_free(node);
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

int baton_node_forget(struct baton_peer *owner, u64 cookie)
{
	struct baton_node *node;

	guard(baton_peer)(owner);
	node = index_find(&owner->nodes, cookie, typeof(*node));
	if (!node || kref_read(&node->kref))
		return node ? -EBUSY : -ENOENT;
	baton_node_free(node);
	return 0;
}
