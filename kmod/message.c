// SPDX-License-Identifier: GPL-2.0
#include "call.h"
#include "domain.h"
#include "trace.h"

static noinline int message_add_spare(struct baton_pool *pool)
{
	struct baton_message *msg = baton_process_zalloc(pool->peer,
							 sizeof(*msg));

	if (!msg)
		return -ENOMEM;
	INIT_LIST_HEAD(&msg->item.link);
	msg->pool = pool;
	msg->to = pool->peer;
	llist_add(&msg->spare, &pool->spares);
	return 0;
}

/*
 * Gives NULL if the sender's account or a spare message must be allocated
 * first.
 */
static struct baton_message *message_try_reserve(struct baton_peer *from,
						 struct baton_pool *pool,
						 struct baton_usage need,
						 int *over)
{
	struct baton_account *account;
	struct baton_message *msg;

	guard(baton_peer)(pool->peer);
	if (pool->peer->dead)
		return ERR_PTR(-EPIPE);
	account = baton_quota_find(&pool->quota, from);
	if (!account || llist_empty(&pool->spares))
		return NULL;
	*over = baton_quota_check(&pool->quota, account, need);
	if (*over >= 0)
		return ERR_PTR(-EDQUOT);
	msg = llist_entry(llist_del_first(&pool->spares), struct baton_message,
			  spare);
	if (!baton_pool_alloc(pool, &msg->slice, need.bytes)) {
		llist_add(&msg->spare, &pool->spares);
		*over = BATON_RESOURCE_BYTES;
		return ERR_PTR(-EDQUOT);
	}
	baton_quota_add(account, need, 1);
	msg->account = account;
	baton_count(BATON_MESSAGES, 1);
	return msg;
}

/* Charges the sender, and gives a message that has its place in the pool. */
static struct baton_message *message_reserve(struct baton_peer *from,
					     struct baton_pool *pool,
					     struct baton_usage need)
{
	struct baton_peer *to = pool->peer;
	struct baton_message *msg;
	int over;

	while (!(msg = message_try_reserve(from, pool, need, &over))) {
		if (fatal_signal_pending(current))
			return ERR_PTR(-EINTR);
		if (llist_empty(&pool->spares) ?
			    message_add_spare(pool) :
			    baton_quota_open(to, &pool->quota, from))
			return ERR_PTR(-ENOMEM);
	}
	if (unlikely(msg == ERR_PTR(-EDQUOT))) {
		baton_netlink_quota(from, to, over);
		if (pool == &to->requests &&
		    baton_peer_wants(from, BATON_CONFIG_POLL_QUOTA))
			baton_quota_wish(from, to, need);
	}
	return msg;
}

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

/* Copies a message into the pool of @to, which the caller has pinned. */
struct baton_message *baton_message_new(struct baton_peer *from,
					struct baton_peer *to,
					const struct baton_ioc_out *out,
					u16 type)
{
	struct baton_pool *pool = type == BATON_IN_REPLY ? &to->replies :
							   &to->requests;
	struct baton_usage need = { out->size, 1, out->nr_refs, out->nr_fds };
	bool creds = baton_peer_wants(to, BATON_CONFIG_CREDS);
	bool cargo = creds || need.refs || need.fds;
	struct baton_message *msg;
	int err;

	if (out->flags != (out->nr_parts ? BATON_OUT_PARTS : 0))
		return ERR_PTR(-EINVAL);
	if (out->size > BATON_MAX_SIZE || out->nr_refs > BATON_MAX_REFS ||
	    out->nr_fds > BATON_MAX_FDS || out->nr_parts > BATON_MAX_PARTS)
		return ERR_PTR(-EMSGSIZE);
	if (unlikely(cargo))
		need.bytes = baton_cargo_measure(out, creds);
	need.bytes = ALIGN(need.bytes ?: 1, BATON_POOL_ALIGN);
	msg = message_reserve(from, pool, need);
	if (IS_ERR(msg))
		return msg;

	msg->entry.key = 0;
	msg->item.type = type;
	msg->in = (struct baton_ioc_in){ .type = type,
					 .nr_refs = need.refs,
					 .nr_fds = need.fds };
	msg->in.offset = pool->base + msg->slice.start;
	baton_message_describe(&msg->in, from, to, out);
	if (unlikely(out->flags))
		err = message_gather(msg, out);
	else
		err = baton_pool_write(pool, msg->slice.start,
				       u64_to_user_ptr(out->data), NULL,
				       out->size);
	if (!err && unlikely(cargo))
		err = baton_cargo_load(from, msg, out, creds);
	if (err)
		baton_message_discard(msg);
	return err ? ERR_PTR(err) : msg;
}

/* Queues the message, which is then the receiver's.  After an error it is not. */
int baton_message_commit(struct baton_peer *from, struct baton_message *msg,
			 struct baton_call *answered)
{
	struct baton_peer *to = msg->to;
	struct baton_queue *queue = &to->queue;
	struct baton_call *call = msg->call;
	struct task_struct *server = NULL;
	int err = 0;

	spin_lock(&to->lock);
	if (READ_ONCE(from->dead)) /* nothing may follow the notice of that */
		err = -ESHUTDOWN;
	else if (answered && (answered->settled || to->dead))
		err = -ECANCELED;
	else if (to->dead)
		err = -EPIPE;
	if (err)
		goto out;

	/* The commit point: nothing fails from here on. */
	if (unlikely(msg->refs))
		baton_cargo_publish(msg);
	if (answered) {
		WRITE_ONCE(answered->settled, true);
		queue = &answered->queue;
	} else if (call) {
		call->request = msg;
		if (unlikely(call->parent))
			queue = baton_call_route(call);
		if (unlikely(call->loan.offered))
			server = baton_queue_get_next_reader(to, queue);
	}
	msg->in.id = ++to->last_id;
	trace_baton_send(to, &msg->in);
	baton_count(BATON_SENT + msg->in.type - BATON_IN_CALL, 1);
	if (baton_queue_add(to, queue, &msg->item))
		WRITE_ONCE(from->woke, true);
out:
	spin_unlock(&to->lock);
	if (unlikely(server)) {
		baton_priority_lend(&call->loan, server);
		put_task_struct(server);
	}
	return err;
}

/* Sends a one-way message or, given a @call, the request of that. */
int baton_message_send(struct baton_peer *from, const struct baton_ioc_out *out,
		       struct baton_call *call)
{
	struct baton_node *target __free(baton_node) =
		baton_handle_resolve(from, out->target);
	struct baton_peer *to = IS_ERR(target) ? NULL : target->owner;
	int err = PTR_ERR_OR_ZERO(target);
	struct baton_message *msg;

	if (!err && call)
		err = baton_call_address(call, to);
	if (err)
		return baton_netlink_failed(from, to, out->code, out->size, err);
	msg = baton_message_new(from, to, out,
				call ? BATON_IN_CALL : BATON_IN_ONEWAY);
	if (IS_ERR(msg))
		return baton_netlink_failed(from, to, out->code, out->size,
					    PTR_ERR(msg));
	msg->in.cookie = target->entry.key;
	swap(msg->target, target);
	msg->call = call ? baton_call_get(call) : NULL;
	err = baton_message_commit(from, msg, NULL);
	if (err) {
		baton_netlink_failed(from, to, out->code, out->size, err);
		baton_message_discard(msg);
	}
	return err;
}

void baton_message_detach(struct baton_message *msg)
{
	struct baton_usage used = { msg->slice.end - msg->slice.start, 1,
				    msg->in.nr_refs, msg->in.nr_fds };

	lockdep_assert_held(&msg->to->lock);
	baton_quota_add(msg->account, used, -1);
	baton_pool_free(msg->pool, &msg->slice);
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
