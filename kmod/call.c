// SPDX-License-Identifier: GPL-2.0
#include "call.h"
#include "domain.h"
#include "trace.h"

/* The caller keeps the memory of one call, for its next. */
static void call_free(struct kref *kref)
{
	struct baton_call *call = container_of(kref, struct baton_call, kref);
	struct baton_peer *caller = call->caller;

	baton_call_put(call->parent);
	if (call->callee)
		baton_peer_put(call->callee);
	if (cmpxchg(&caller->spare_call, NULL, call))
		kfree(call);
	baton_count(BATON_CALLS, -1);
	baton_peer_put(caller);
}

void baton_call_put(struct baton_call *call)
{
	if (call)
		kref_put(&call->kref, call_free);
}

/* Gives a call that @peer serves, or NULL if its caller has given up. */
static struct baton_call *call_find_served(struct baton_peer *peer, u64 id)
{
	struct baton_message *request;

	lockdep_assert_held(&peer->lock);
	request = index_find(&peer->messages, id, typeof(*request));
	if (!request || request->item.in.type != BATON_IN_CALL)
		return ERR_PTR(-ENOENT);
	return request->call;
}

/* Makes a call and lists it as the peer's, if it may be made. */
static struct baton_call *call_new(struct baton_peer *peer,
				   const struct baton_ioc_call *args)
{
	struct baton_call *call __free(kfree) = xchg(&peer->spare_call, NULL);
	struct baton_call *parent;

	if (unlikely(!call)) {
		call = kzalloc(sizeof(*call), GFP_KERNEL_ACCOUNT);
		if (!call)
			return ERR_PTR(-ENOMEM);
		baton_queue_init(&call->queue);
	}
	guard(baton_peer)(peer);
	if (peer->nr_calls == BATON_MAX_CALLS)
		return ERR_PTR(-ENOSPC);
	parent = args->parent ? call_find_served(peer, args->parent) : NULL;
	if (IS_ERR(parent))
		return parent;
	call->depth = parent ? parent->depth + 1 : 0;
	if (call->depth == BATON_MAX_NESTING)
		return ERR_PTR(-ELOOP);

	kref_init(&call->kref);
	call->flags = args->flags;
	call->caller = baton_peer_get(peer);
	call->callee = NULL;
	call->parent = baton_call_get(parent);
	call->out.code = args->out.code;
	call->out.size = args->out.size;
	call->may_inline = args->flags & BATON_CALL_INLINE;
	call->delivered = false;
	call->awaited = true;
	call->id = ++peer->last_id;
	call->queue.result = 0;
	hlist_add_head(&call->link, &peer->calls);
	peer->nr_calls++;
	baton_count(BATON_CALLS, 1);
	return_ptr(call);
}

/* The caller has done with a call whose queue is empty. */
static inline void call_end(struct baton_call *call)
{
	scoped_guard(baton_peer, call->caller) {
		hlist_del(&call->link);
		call->caller->nr_calls--;
	}
	baton_call_put(call);
}

/*
 * Gives the queue of the innermost call of the chain for which the receiver
 * waits, or else the receiver's own.  What the sender has queued before goes
 * along, or this call would overtake it.
 */
struct baton_queue *baton_call_route(struct baton_call *call)
{
	struct baton_call *outer = call->parent;
	struct baton_peer *to = call->callee;
	struct baton_item *item, *next;

	lockdep_assert_held(&to->lock);
	while (outer && !(outer->caller == to && !outer->queue.result &&
			  outer->flags & BATON_CALL_NESTED))
		outer = outer->parent;
	if (!outer)
		return &to->queue;
	list_for_each_entry_safe(item, next, &to->queue.items, link)
		if (item->in.sender == call->caller->id)
			list_move_tail(&item->link, &outer->queue.items);
	return &outer->queue;
}

/* Settles a call: with an error, an inline reply, or a @reply for its queue. */
static int call_settle(struct baton_call *call, int result,
		       struct baton_item *reply)
{
	struct baton_ioc_in *in = reply ? &reply->in : &call->reply.in;
	struct baton_peer *to = call->caller;

	guard(baton_peer)(to);
	if (result > 0 && READ_ONCE(call->callee->dead))
		return -ESHUTDOWN;
	if (call->queue.result || to->dead)
		return -ECANCELED;
	if (reply) {
		in->id = ++to->last_id;
		list_add_tail(&reply->link, &call->queue.items);
	}
	if (result > 0) {
		in->type = BATON_IN_REPLY;
		trace_baton_send(to, in);
		baton_count(BATON_REPLIES, 1);
	}
	/* Pairs with queue_take(): the reply is complete first. */
	smp_store_release(&call->queue.result, result);
	baton_queue_wake(&call->queue, call->callee, true);
	return 0;
}

/* The request has ended, answered or not, and gives up its reference. */
void baton_call_served(struct baton_call *call)
{
	if (unlikely(!READ_ONCE(call->queue.result)))
		call_settle(call,
			    READ_ONCE(call->callee->dead) ? -EPIPE : -ENOMSG,
			    NULL);
	if (unlikely(call->loan.offered))
		baton_priority_end(&call->loan);
	baton_call_put(call);
}

/* Cuts a call from its request, which is freed if it has not been received. */
static void call_withdraw(struct baton_call *call)
{
	struct baton_message *request;

	scoped_guard(baton_peer, call->callee) {
		request = call->request;
		if (!request)
			return;
		if (call->delivered)
			request->call = NULL;
		else
			baton_message_detach(request);
	}
	if (call->delivered)
		baton_call_served(call);
	else
		baton_message_destroy(request);
}

/* Settles a call that has not got its reply, and empties its queue. */
static void call_abandon(struct baton_call *call)
{
	struct list_head *left = &call->queue.items;
	struct baton_peer *peer = call->caller;
	struct baton_message *reply = NULL;

	spin_lock(&peer->lock);
	if (call->queue.result == BATON_IN_REPLY) {
		reply = list_last_entry(left, struct baton_message, item.link);
		baton_message_detach(reply);
	}
	WRITE_ONCE(call->queue.result, -ECANCELED);
	/* Nested calls that have come are left to the peer's other threads. */
	if (!list_empty(left)) {
		list_splice_init(left, &peer->queue.items);
		wake_up_interruptible_all(&peer->queue.wait);
	}
	spin_unlock(&peer->lock);

	if (reply)
		baton_message_destroy(reply);
	if (call->callee)
		call_withdraw(call);
	if (READ_ONCE(peer->dead))
		baton_queue_purge(peer);
}

/* Makes a pending call the calling thread's again; with an @id of 0, any. */
static struct baton_call *call_resume(struct baton_peer *peer, u64 id)
{
	struct baton_call *call;

	guard(baton_peer)(peer);
	hlist_for_each_entry(call, &peer->calls, link) {
		if (id ? call->id != id : call->awaited)
			continue;
		if (call->awaited)
			return ERR_PTR(-EBUSY);
		call->awaited = true;
		return call;
	}
	return ERR_PTR(-ENOENT);
}

/* Starts or resumes a call and waits.  Sets @args->pending and ->delivered. */
int baton_call_run(struct baton_peer *peer, struct baton_ioc_call *args,
		   struct baton_ioc_in __user *in, ktime_t deadline)
{
	const struct baton_ioc_out *out = &args->out;
	struct baton_call *call;
	int ret = -ETIMEDOUT;

	call = args->pending ? call_resume(peer, args->pending) :
			       call_new(peer, args);
	if (IS_ERR(call) && !args->pending)
		baton_netlink_failed(peer, NULL, out, PTR_ERR(call));
	if (IS_ERR(call))
		return PTR_ERR(call);
	/* No stream of nested calls may hold the caller past its deadline. */
	if (!baton_deadline_passed(deadline)) {
		ret = args->pending ? 0 : baton_message_send(peer, out, call);
		if (ret)
			goto end;
		ret = baton_queue_receive(peer, &call->queue, in, deadline);
	}
	/* A reply that settles it first wins, as its sender has been told. */
	if (ret == -ETIMEDOUT && call_settle(call, ret, NULL))
		ret = baton_queue_receive(peer, &call->queue, in, deadline);
	if (ret == BATON_INLINE_REPLY) {
		trace_baton_receive(peer, &call->reply.in);
		if (copy_to_user(in, &call->reply, sizeof(call->reply)))
			ret = -EFAULT;
	}

	if (ret == -ERESTARTSYS || ret == BATON_IN_CALL ||
	    ret == BATON_IN_ONEWAY) {
		args->pending = call->id;
		args->delivered = READ_ONCE(call->delivered);
		guard(baton_peer)(peer);
		/* No later ioctl would come to end a dead peer's call. */
		call->awaited = peer->dead;
		if (!peer->dead)
			return min(ret, 0);
		ret = -ESHUTDOWN;
	}
	if (ret < 0) {
		call_abandon(call);
		args->delivered = call->delivered;
		baton_netlink_failed(peer, call->callee, &call->out, ret);
	}
end:
	args->pending = 0;
	call_end(call);
	return min(ret, 0);
}

/* Ends a pending call; with an @id of 0, all that no thread waits for. */
void baton_call_cancel(struct baton_peer *peer, u64 id)
{
	struct baton_call *call;

	while (!IS_ERR(call = call_resume(peer, id))) {
		call_abandon(call);
		call_end(call);
	}
}

/* A thread that waits finds its peer dead, and ends its own call. */
void baton_call_abort_all(struct baton_peer *peer)
{
	struct baton_call *call;

	scoped_guard(baton_peer, peer)
		hlist_for_each_entry(call, &peer->calls, link)
			wake_up_interruptible(&call->queue.wait);
	baton_call_cancel(peer, 0);
}

/* Whether the reply can go into the call itself, and is the one that does. */
static bool call_claim_inline(struct baton_call *call,
			      const struct baton_ioc_out *out)
{
	return out->size <= BATON_MAX_INLINE && !out->nr_refs && !out->nr_fds &&
	       !out->flags && !out->nr_parts &&
	       !baton_peer_wants(call->caller, BATON_CONFIG_CREDS) &&
	       xchg(&call->may_inline, 0);
}

static int call_answer(struct baton_call *call, const struct baton_ioc_out *out)
{
	struct baton_peer *peer = call->callee, *to = call->caller;
	const void __user *data = u64_to_user_ptr(out->data);
	struct baton_message *reply = NULL, *request;
	int err;

	if (call_claim_inline(call, out)) {
		baton_message_describe(&call->reply.in, peer, to, out);
		if (_copy_from_user(call->reply.data, data, out->size))
			return -EFAULT;
	} else {
		reply = baton_message_new(peer, &to->replies, out);
		if (IS_ERR(reply))
			return PTR_ERR(reply);
	}
	/* The caller has its quota back before it wakes, its priority after. */
	request = baton_message_take(peer, out->target);
	if (!request) /* another thread has answered, freed or closed */
		err = READ_ONCE(peer->dead) ? -ESHUTDOWN : -ENOENT;
	else if (reply)
		err = call_settle(call, BATON_IN_REPLY, &reply->item);
	else
		err = call_settle(call, BATON_INLINE_REPLY, NULL);
	if (err && reply)
		baton_message_discard(reply);
	if (request)
		baton_message_destroy(request);
	return err;
}

int baton_call_reply(struct baton_peer *peer, const struct baton_ioc_out *out)
{
	struct baton_call *call;
	int err;

	scoped_guard(baton_peer, peer) {
		call = call_find_served(peer, out->target);
		if (IS_ERR(call))
			return PTR_ERR(call);
		baton_call_get(call);
	}
	err = call ? call_answer(call, out) : -ECANCELED;
	if (unlikely(err)) {
		baton_netlink_failed(peer, call ? call->caller : NULL, out, err);
		/* A caller can cause these, so the server is not at fault. */
		if (err == -EPIPE || err == -EDQUOT || err == -ENOMEM) {
			call_settle(call, -ENOBUFS, NULL);
			err = -ECANCELED;
		}
		if (err == -ECANCELED)
			baton_message_free(peer, out->target);
	}
	baton_call_put(call);
	return err;
}
