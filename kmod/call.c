// SPDX-License-Identifier: GPL-2.0
#include "call.h"
#include "compat.h"
#include "domain.h"
#include "trace.h"

/* The caller keeps the memory of one call, for its next. */
static void call_free(struct kref *kref)
{
	struct baton_call *call = container_of(kref, struct baton_call, kref);
	struct baton_peer *caller = call->caller;

	if (call->parent)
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
	kref_put(&call->kref, call_free);
}

/* Gives a call that @peer serves, or NULL if its caller has given up. */
static struct baton_call *call_find_served(struct baton_peer *peer, u64 id)
{
	struct baton_message *request;

	lockdep_assert_held(&peer->lock);
	request = index_find(&peer->messages, id, typeof(*request));
	if (!request || request->in.type != BATON_IN_CALL)
		return ERR_PTR(-ENOENT);
	return request->call;
}

/* Sets up @call and lists it as the peer's, if it may be made. */
static int call_admit(struct baton_peer *peer, struct baton_call *call,
		      const struct baton_ioc_call *args)
{
	struct baton_call *parent;

	guard(baton_peer)(peer);
	if (peer->nr_calls == BATON_MAX_CALLS)
		return -ENOSPC;
	parent = args->parent ? call_find_served(peer, args->parent) : NULL;
	if (IS_ERR(parent))
		return PTR_ERR(parent);
	if (parent && parent->depth + 1 == BATON_MAX_NESTING)
		return -ELOOP;

	kref_init(&call->kref);
	call->flags = args->flags;
	call->caller = baton_peer_get(peer);
	call->callee = NULL;
	call->parent = parent ? baton_call_get(parent) : NULL;
	call->code = args->out.code;
	call->size = args->out.size;
	call->may_inline = args->flags & BATON_CALL_INLINE;
	call->depth = parent ? parent->depth + 1 : 0;
	call->delivered = false;
	call->settled = false;
	call->awaited = true;
	call->id = ++peer->last_id;
	baton_queue_init(&call->queue);
	hlist_add_head(&call->link, &peer->calls);
	peer->nr_calls++;
	baton_count(BATON_CALLS, 1);
	return 0;
}

/* The caller has done with a call whose queue is empty. */
static void call_end(struct baton_call *call)
{
	scoped_guard(baton_peer, call->caller) {
		hlist_del(&call->link);
		call->caller->nr_calls--;
	}
	baton_call_put(call);
}

/* The request's target has been resolved, and nothing is copied yet. */
int baton_call_address(struct baton_call *call, struct baton_peer *callee)
{
	call->callee = baton_peer_get(callee);
	call->loan.offered = baton_peer_wants(callee, BATON_CONFIG_INHERIT);
	if (call->loan.offered)
		baton_priority_offer(&call->loan,
				     baton_peer_wants(callee,
						      BATON_CONFIG_INHERIT_RT));
	if (unlikely(call->flags & BATON_CALL_UNLESS_FROZEN) &&
	    !READ_ONCE(callee->dead) && baton_process_is_frozen(callee))
		return -EHOSTDOWN;
	return 0;
}

static struct baton_call *call_start(struct baton_peer *peer,
				     const struct baton_ioc_call *args,
				     ktime_t deadline)
{
	struct baton_call *call = xchg(&peer->spare_call, NULL);
	const struct baton_ioc_out *out = &args->out;
	int err = -ETIMEDOUT;

	call = call ?: kzalloc(sizeof(*call), GFP_KERNEL_ACCOUNT);
	if (!baton_deadline_passed(deadline))
		err = call ? call_admit(peer, call, args) : -ENOMEM;
	if (err) {
		kfree(call);
		return ERR_PTR(baton_netlink_failed(peer, NULL, out->code,
						    out->size, err));
	}
	err = baton_message_send(peer, out, call);
	if (err)
		call_end(call);
	return err ? ERR_PTR(err) : call;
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
	while (outer && !(outer->caller == to && !outer->settled &&
			  outer->flags & BATON_CALL_NESTED))
		outer = outer->parent;
	if (!outer)
		return &to->queue;
	list_for_each_entry_safe(item, next, &to->queue.items, link) {
		struct baton_message *msg = baton_message_of(item);

		if (msg && msg->in.sender == call->caller->id)
			list_move_tail(&item->link, &outer->queue.items);
	}
	return &outer->queue;
}

/*
 * Settles a call with an error or, given BATON_IN_REPLY, with its inline reply.
 */
static int call_settle(struct baton_call *call, int result)
{
	guard(baton_peer)(call->caller);
	if (result == BATON_IN_REPLY && READ_ONCE(call->callee->dead))
		return -ESHUTDOWN;
	if (call->settled || call->caller->dead)
		return -ECANCELED;
	WRITE_ONCE(call->settled, true);
	WRITE_ONCE(call->queue.result, result);
	if (result == BATON_IN_REPLY) {
		trace_baton_send(call->caller, &call->reply.in);
		baton_count(BATON_REPLIES, 1);
	}
	if (baton_queue_wake(&call->queue, true))
		WRITE_ONCE(call->callee->woke, true);
	return 0;
}

/* The request has ended, answered or not, and gives up its reference. */
void baton_call_served(struct baton_call *call)
{
	if (unlikely(!READ_ONCE(call->settled)))
		call_settle(call,
			    READ_ONCE(call->callee->dead) ? -EPIPE : -ENOMSG);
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
	if (call->settled && !call->queue.result) {
		reply = list_last_entry(left, struct baton_message, item.link);
		baton_message_detach(reply);
	}
	WRITE_ONCE(call->settled, true);
	/* Nested calls that have come are left to the peer's other threads. */
	if (!list_empty(left)) {
		list_splice_init(left, &peer->queue.items);
		wake_up_interruptible_all(&peer->queue.wait);
	}
	spin_unlock(&peer->lock);

	if (reply)
		baton_message_destroy(reply);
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
	struct baton_call *call;
	int ret = -ETIMEDOUT;

	call = args->pending ? call_resume(peer, args->pending) :
			       call_start(peer, args, deadline);
	if (IS_ERR(call))
		return PTR_ERR(call);
	/* No stream of nested calls may hold the caller past its deadline. */
	if (!args->pending || !baton_deadline_passed(deadline))
		ret = baton_queue_receive(peer, &call->queue, in, deadline);
	/*
	 * A reply that settles the call first wins, since its sender has been
	 * told so.
	 */
	if (ret == -ETIMEDOUT && call_settle(call, ret))
		ret = baton_queue_receive(peer, &call->queue, in, deadline);
	if (ret == BATON_IN_REPLY && call->queue.result) {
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
		baton_netlink_failed(peer, call->callee, call->code, call->size,
				     ret);
	}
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

/* Copies a reply to its caller.  Gives NULL if it went into the call itself. */
static struct baton_message *call_copy_reply(struct baton_call *call,
					     const struct baton_ioc_out *out)
{
	if (out->size > BATON_MAX_INLINE || out->nr_refs || out->nr_fds ||
	    out->flags || out->nr_parts ||
	    baton_peer_wants(call->caller, BATON_CONFIG_CREDS) ||
	    !xchg(&call->may_inline, 0))
		return baton_message_new(call->callee, call->caller, out,
					 BATON_IN_REPLY);
	baton_message_describe(&call->reply.in, call->callee, call->caller, out);
	call->reply.in.type = BATON_IN_REPLY;
	if (_copy_from_user(call->reply.data, u64_to_user_ptr(out->data),
			    out->size))
		return ERR_PTR(-EFAULT);
	return NULL;
}

static int call_answer(struct baton_call *call, const struct baton_ioc_out *out)
{
	struct baton_message *reply = call_copy_reply(call, out), *request;
	struct baton_peer *peer = call->callee;
	int err = PTR_ERR_OR_ZERO(reply);

	if (err) {
		baton_netlink_failed(peer, call->caller, out->code, out->size,
				     err);
		/*
		 * A caller can bring these about, so they are no error of the
		 * server's.
		 */
		if (err != -EPIPE && err != -EDQUOT && err != -ENOMEM)
			return err;
		call_settle(call, -ENOBUFS);
		baton_message_free(peer, out->target);
		return -ECANCELED;
	}
	/*
	 * The caller's quota is back before it wakes, and a borrowed priority
	 * after.
	 */
	request = baton_message_take(peer, out->target);
	if (!request) /* another thread has answered, freed or closed */
		err = READ_ONCE(peer->dead) ? -ESHUTDOWN : -ENOENT;
	else if (reply)
		err = baton_message_commit(peer, reply, call);
	else
		err = call_settle(call, BATON_IN_REPLY);
	if (err && reply)
		baton_message_discard(reply);
	if (request)
		baton_message_destroy(request);
	return err ? baton_netlink_failed(peer, call->caller, out->code,
					  out->size, err) :
		     0;
}

int baton_call_reply(struct baton_peer *peer, const struct baton_ioc_out *out)
{
	struct baton_call *call;
	int err;

	scoped_guard(baton_peer, peer) {
		call = call_find_served(peer, out->target);
		if (IS_ERR(call))
			return PTR_ERR(call);
		if (call)
			baton_call_get(call);
	}
	if (!call) {
		baton_message_free(peer, out->target);
		return baton_netlink_failed(peer, NULL, out->code, out->size,
					    -ECANCELED);
	}
	err = call_answer(call, out);
	baton_call_put(call);
	return err;
}
