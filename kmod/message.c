// SPDX-License-Identifier: GPL-2.0
#include "call.h"
#include "domain.h"
#include "trace.h"

static noinline int message_gather(struct baton_message *msg,
				   const struct baton_ioc_out *out)
{
	const struct baton_ioc_part __user *parts = u64_to_user_ptr(out->data);
	struct baton_ioc_part part;
	u32 done = 0;
	int err;

	for (u32 i = 0; i < out->nr_parts; i++, done += part.size) {
		if (copy_from_user(&part, parts + i, sizeof(part)))
			return -EFAULT;
		if (part.size > out->size - done)
			return -EINVAL;
		err = baton_pool_write(msg->pool, msg->slice.start + done,
				       u64_to_user_ptr(part.data), NULL,
				       part.size);
		if (err)
			return err;
	}
	return done == out->size ? 0 : -EINVAL;
}

/* Copies a message into @pool, whose peer the caller has pinned. */
struct baton_message *baton_message_new(struct baton_peer *from,
					struct baton_pool *pool,
					const struct baton_ioc_out *out)
{
	struct baton_usage need = { out->size, 1, out->nr_refs, out->nr_fds };
	bool creds = baton_peer_wants(pool->peer, BATON_CONFIG_CREDS);
	const void __user *data = u64_to_user_ptr(out->data);
	bool cargo = creds || need.refs || need.fds;
	struct baton_message *msg;
	int err;

	if (out->flags != (out->nr_parts ? BATON_OUT_PARTS : 0))
		return ERR_PTR(-EINVAL);
	if (out->size > BATON_MAX_SIZE || out->nr_refs > BATON_MAX_REFS ||
	    out->nr_fds > BATON_MAX_FDS || out->nr_parts > BATON_MAX_PARTS)
		return ERR_PTR(-EMSGSIZE);
	if (unlikely(cargo))
		need.bytes = baton_cargo_offset(out->size, need.refs, need.fds) +
			     (creds ? sizeof(struct baton_ioc_creds) : 0);
	need.bytes = ALIGN(need.bytes ?: 1, BATON_POOL_ALIGN);
	msg = baton_pool_reserve(pool, from, &need);
	if (IS_ERR(msg))
		return msg;
	baton_count(BATON_MESSAGES, 1);

	msg->entry.key = 0;
	baton_message_describe(&msg->item.in, from, msg->to, out);
	msg->item.in.offset = pool->base + msg->slice.start;
	if (unlikely(out->flags))
		err = message_gather(msg, out);
	else
		err = baton_pool_write(pool, msg->slice.start, data, NULL,
				       out->size);
	if (!err && unlikely(cargo))
		err = baton_cargo_load(from, msg, out, creds);
	if (err)
		baton_message_discard(msg);
	return err ? ERR_PTR(err) : msg;
}

/* Queues a request, and may give a reference to the thread that will serve it. */
static int message_commit(struct baton_peer *from, struct baton_message *msg,
			  struct task_struct **server)
{
	struct baton_queue *queue = &msg->to->queue;
	struct baton_call *call = msg->call;
	struct baton_peer *to = msg->to;

	guard(baton_peer)(to);
	if (READ_ONCE(from->dead)) /* nothing may follow the notice of that */
		return -ESHUTDOWN;
	if (to->dead)
		return -EPIPE;

	/* The commit point: nothing fails from here on. */
	if (call) {
		call->request = msg;
		if (unlikely(call->parent))
			queue = baton_call_route(call);
		if (unlikely(call->loan.offered))
			*server = baton_queue_get_next_reader(to, queue);
	}
	msg->item.in.type = call ? BATON_IN_CALL : BATON_IN_ONEWAY;
	msg->item.in.id = ++to->last_id;
	trace_baton_send(to, &msg->item.in);
	baton_count(call ? BATON_REQUESTS : BATON_ONEWAYS, 1);
	list_add_tail(&msg->item.link, &queue->items);
	baton_queue_wake(queue, from, call);
	return 0;
}

/* Sends a one-way message or, given a @call, the request of that. */
int baton_message_send(struct baton_peer *from, const struct baton_ioc_out *out,
		       struct baton_call *call)
{
	struct baton_node *target = baton_handle_resolve(from, out->target);
	struct task_struct *server = NULL;
	struct baton_message *msg;
	struct baton_peer *to;
	int err;

	if (IS_ERR(target))
		return baton_netlink_failed(from, NULL, out, PTR_ERR(target));
	to = target->owner;
	if (call) {
		call->callee = baton_peer_get(to);
		call->loan.offered = baton_peer_wants(to, BATON_CONFIG_INHERIT);
		if (call->loan.offered)
			baton_priority_offer(&call->loan, to);
	}
	if (call && unlikely(call->flags & BATON_CALL_UNLESS_FROZEN) &&
	    baton_process_is_frozen(to))
		msg = ERR_PTR(-EHOSTDOWN);
	else
		msg = baton_message_new(from, &to->requests, out);
	if (IS_ERR(msg)) {
		err = baton_netlink_failed(from, to, out, PTR_ERR(msg));
		baton_node_put(target);
		return err;
	}
	msg->item.in.cookie = target->entry.key;
	msg->target = target;
	msg->call = baton_call_get(call);
	err = message_commit(from, msg, &server);
	if (err) {
		baton_netlink_failed(from, to, out, err);
		baton_message_discard(msg);
	} else if (server) {
		baton_priority_lend(&call->loan, server);
		put_task_struct(server);
	}
	return err;
}

inline void baton_message_detach(struct baton_message *msg)
{
	lockdep_assert_held(&msg->to->lock);
	baton_pool_free(msg);
	if (msg->call)
		msg->call->request = NULL;
	if (msg->entry.key)
		rb_erase(&msg->entry.rb, &msg->to->messages);
	else
		list_del_init(&msg->item.link);
	if (unlikely(msg->refs))
		baton_cargo_detach(msg);
}

/* Detaches a held message, for the caller to destroy; or gives NULL. */
struct baton_message *baton_message_take(struct baton_peer *peer, u64 id)
{
	struct baton_message *msg;

	guard(baton_peer)(peer);
	msg = index_find(&peer->messages, id, typeof(*msg));
	if (msg)
		baton_message_detach(msg);
	return msg;
}

int baton_message_free(struct baton_peer *peer, u64 id)
{
	struct baton_message *msg = baton_message_take(peer, id);

	if (msg)
		baton_message_destroy(msg);
	return msg ? 0 : -ENOENT;
}

/* Ends a message that only the calling thread has. */
void baton_message_discard(struct baton_message *msg)
{
	scoped_guard(baton_peer, msg->to)
		baton_message_detach(msg);
	baton_message_destroy(msg);
}

void baton_message_destroy(struct baton_message *msg)
{
	struct baton_node *target = msg->target;
	struct baton_call *call = msg->call;

	if (unlikely(msg->refs || msg->files))
		baton_cargo_destroy(msg);
	if (unlikely(!list_empty(&msg->to->wishes)))
		baton_quota_grant(msg->to);
	msg->target = NULL;
	msg->call = NULL;
	llist_add(&msg->spare, &msg->pool->spares);
	baton_count(BATON_MESSAGES, -1);

	/* The receiver, and the spare with it, may go at either of these. */
	baton_node_put(target);
	if (call)
		baton_call_served(call);
}
