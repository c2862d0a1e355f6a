/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A call is the caller's side of a request: a place to wait for the reply.  It
 * belongs to the calling peer and not to a thread, so it outlives a signal: the
 * thread leaves with its id, and comes back to it.  A nested call names its
 * parent, and finds the thread that waits by following that chain.
 *
 * It is settled exactly once, under the caller's lock: by a reply in its queue,
 * a small reply in the call itself, or an error.  So caller and callee always
 * agree on whether it was answered.  A caller that gives up cuts it from the
 * request, so that no callee can keep it alive.
 */
#ifndef BATON_CALL_H
#define BATON_CALL_H

#include <uapi/linux/sched/types.h>

#include "message.h"

#define BATON_CONFIG_INHERIT \
	(BATON_CONFIG_INHERIT_NICE | BATON_CONFIG_INHERIT_RT)

/* The result of a call that holds its reply itself, and not in its queue. */
#define BATON_INLINE_REPLY INT_MAX

/* The priority that a call lends to the thread that serves it. */
struct baton_loan {
	bool offered; /* and not ended; once queued, all is under priority_lock */
	struct sched_attr level;
	struct task_struct *task; /* that has it, pinned; or NULL */
	struct sched_attr own; /* what that thread has without any loan */
	struct hlist_node link;
};

struct baton_call {
	struct kref kref; /* the caller, the request, and nested calls */
	u32 flags; /* BATON_CALL_* */
	struct baton_peer *caller, *callee; /* pinned */
	struct baton_call *parent; /* pinned */
	struct baton_ioc_out out; /* its code and size, to report a failure */
	u32 may_inline; /* the one replier that clears this may write @reply */
	u8 depth;
	bool awaited; /* by a thread in the ioctl; under the caller's lock */

	/* Under the callee's lock. */
	bool delivered;
	struct baton_message *request; /* while it is queued or held */

	/* Under the caller's lock. */
	u64 id;
	struct hlist_node link;
	struct baton_queue queue; /* with a result once it is settled */

	struct baton_loan loan;
	struct {
		struct baton_ioc_in in;
		u8 data[BATON_MAX_INLINE];
	} reply;
};

int baton_call_run(struct baton_peer *peer, struct baton_ioc_call *args,
		   struct baton_ioc_in __user *in, ktime_t deadline);
void baton_call_cancel(struct baton_peer *peer, u64 id);
void baton_call_abort_all(struct baton_peer *peer);
int baton_call_reply(struct baton_peer *peer, const struct baton_ioc_out *out);
struct baton_queue *baton_call_route(struct baton_call *call);
void baton_call_served(struct baton_call *call);
void baton_call_put(struct baton_call *call);

void baton_priority_offer(struct baton_loan *loan, struct baton_peer *to);
void baton_priority_lend(struct baton_loan *loan, struct task_struct *task);
void baton_priority_end(struct baton_loan *loan);

static inline struct baton_call *baton_call_get(struct baton_call *call)
{
	if (call)
		kref_get(&call->kref);
	return call;
}

#endif
