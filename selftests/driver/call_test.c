// SPDX-License-Identifier: GPL-2.0
/* Calls: every way that one can end, and nested calls. */
#include <sys/eventfd.h>

#include "driver/fixture.h"

#define CALL(target_, ...) \
	((struct baton_ioc_call){ .out.target = (target_), __VA_ARGS__ })

TEST_F(baton, call_and_reply_are_one_ioctl_each)
{
	struct baton_ioc_call call = CALL(self->handle, .out.code = 1);
	struct baton_ioc_in in;
	struct baton_ioc_recv recv = { .in = address_of(&in), .count = 1 };
	struct waiter caller, server;
	u64 first;

	waiter_start(&caller, &self->client, BATON_IOC_CALL, &call);
	recv.reply = *OUT(peer_take(&self->server, BATON_IN_CALL).id, .code = 2);
	waiter_start(&server, &self->server, BATON_IOC_RECV, &recv);
	ASSERT_EQ(0, waiter_join(&caller));
	EXPECT_EQ(2, call.in.code);
	EXPECT_EQ(0, call.pending);

	/* The next call frees that reply on its way. */
	first = call.in.id;
	call = CALL(self->handle, .out.code = 3,
		    .free = { address_of(&first), 1 });
	ASSERT_EQ(0, call_begin(&self->client, &call));
	ASSERT_EQ(1, waiter_join(&server));
	EXPECT_EQ(3, in.code);
	EXPECT_EQ(-ENOENT, peer_free(&self->client, first));
}

TEST_F(baton, refused_call_is_not_delivered)
{
	u64 id = NO_SUCH_ID;
	struct {
		int error;
		struct baton_ioc_call call;
	} cases[] = {
		{ -EBADR, CALL(NO_SUCH_ID) },
		{ -ESRCH, CALL(MANAGER) },
		{ -ENOENT, CALL(self->handle, .parent = NO_SUCH_ID) },
		{ -ENOENT, CALL(self->handle, .free = { address_of(&id), 1 }) },
		{ -EFAULT, CALL(self->handle, .free = { BAD_ADDRESS, 1 }) },
		{ -EINVAL,
		  CALL(self->handle, .free.count = BATON_MAX_BATCH + 1) },
		{ -ETIMEDOUT, CALL(self->handle, .deadline = 1) },
	};

	peer_close(&self->manager);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		cases[i].call.delivered = 1;
		EXPECT_EQ(cases[i].error,
			  call_wait(&self->client, &cases[i].call));
		EXPECT_EQ(0, cases[i].call.delivered);
		EXPECT_EQ(0, cases[i].call.pending);
		EXPECT_TRUE(peer_is_idle(&self->server));
	}
}

TEST_F(baton, calls_are_answered_in_any_order_and_once)
{
	struct baton_ioc_call calls[3];
	u64 ids[3];

	for (int i = 0; i < 3; i++) {
		calls[i] = CALL(self->handle);
		ASSERT_EQ(0, call_begin(&self->client, &calls[i]));
		ids[i] = peer_take(&self->server, BATON_IN_CALL).id;
	}
	EXPECT_EQ(-ENOENT, peer_reply(&self->manager, ids[0], 0));
	EXPECT_EQ(-ENOENT, peer_reply(&self->server, NO_SUCH_ID, 0));
	for (int i = 2; i >= 0; i--) {
		EXPECT_EQ(0, peer_reply(&self->server, ids[i], 10 + i));
		EXPECT_EQ(-ENOENT, peer_reply(&self->server, ids[i], 0));
		EXPECT_EQ(-ENOENT, peer_free(&self->server, ids[i]));
	}
	/* Replies go to their callers, never to the queue. */
	EXPECT_TRUE(peer_is_idle(&self->client));
	for (int i = 0; i < 3; i++) {
		ASSERT_EQ(0, call_wait(&self->client, &calls[i]));
		EXPECT_EQ(10 + i, calls[i].in.code);
		EXPECT_EQ(-ENOENT, peer_reply(&self->client, calls[i].in.id, 0));
	}
}

TEST_F(baton, deadline_withdraws_a_queued_call)
{
	struct baton_ioc_ref ref = OBJECT(7);
	struct baton_ioc_call call =
		CALL(self->handle, .out.refs = address_of(&ref),
		     .out.nr_refs = 1, .deadline = after_ms(20));

	EXPECT_EQ(-ETIMEDOUT, call_wait(&self->client, &call));
	EXPECT_GE(after_ms(0), call.deadline);
	EXPECT_EQ(0, call.delivered);
	EXPECT_EQ(0, call.pending);
	EXPECT_TRUE(peer_is_idle(&self->server));
	EXPECT_EQ(7, peer_take(&self->client, BATON_IN_RELEASED).cookie);
}

TEST_F(baton, late_reply_is_cancelled_and_reaches_no_other_call)
{
	struct baton_ioc_call call = CALL(self->handle), next = call;
	u64 late;

	ASSERT_EQ(0, call_begin(&self->client, &call));
	late = peer_take(&self->server, BATON_IN_CALL).id;
	EXPECT_EQ(-ETIMEDOUT, call_cancel(&self->client, &call));
	EXPECT_EQ(1, call.delivered);
	EXPECT_EQ(0, call.pending);

	ASSERT_EQ(0, call_begin(&self->client, &next));
	EXPECT_EQ(-ECANCELED, peer_reply(&self->server, late, 1));
	EXPECT_EQ(-ENOENT, peer_free(&self->server, late));
	EXPECT_EQ(0, peer_reply(&self->server,
				peer_take(&self->server, BATON_IN_CALL).id, 2));
	ASSERT_EQ(0, call_wait(&self->client, &next));
	EXPECT_EQ(2, next.in.code);
}

TEST_F(baton, reply_that_came_in_time_beats_the_deadline_and_death)
{
	struct baton_ioc_call call = CALL(self->handle);

	ASSERT_EQ(0, call_begin(&self->client, &call));
	ASSERT_EQ(0, peer_reply(&self->server,
				peer_take(&self->server, BATON_IN_CALL).id, 4));
	peer_close(&self->server);
	ASSERT_EQ(0, call_cancel(&self->client, &call));
	EXPECT_EQ(4, call.in.code);
}

TEST_F(baton, freeing_a_call_refuses_it)
{
	struct baton_ioc_call call = CALL(self->handle);
	struct waiter caller;

	waiter_start(&caller, &self->client, BATON_IOC_CALL, &call);
	ASSERT_EQ(0, peer_free(&self->server,
			       peer_take(&self->server, BATON_IN_CALL).id));
	EXPECT_EQ(-ENOMSG, waiter_join(&caller));
	EXPECT_EQ(1, call.delivered);
}

TEST_F(baton, death_of_the_receiver_says_what_was_delivered)
{
	struct baton_ioc_call held = CALL(self->handle), queued = held,
			      after = held;
	struct waiter callers[2];

	waiter_start(&callers[0], &self->client, BATON_IOC_CALL, &held);
	waiter_start(&callers[1], &self->client, BATON_IOC_CALL, &queued);
	peer_take(&self->server, BATON_IN_CALL);
	peer_close(&self->server);
	EXPECT_EQ(-EPIPE, waiter_join(&callers[0]));
	EXPECT_EQ(-EPIPE, waiter_join(&callers[1]));
	EXPECT_EQ(-EPIPE, call_wait(&self->client, &after));
	EXPECT_EQ(1, held.delivered);
	EXPECT_EQ(0, queued.delivered);
	EXPECT_EQ(0, after.delivered);
}

TEST_F(baton, death_of_the_caller_cancels_the_reply)
{
	struct baton_ioc_call call = CALL(self->handle);
	u64 id;

	ASSERT_EQ(0, call_begin(&self->client, &call));
	id = peer_take(&self->server, BATON_IN_CALL).id;
	peer_close(&self->client);
	EXPECT_EQ(-ECANCELED, peer_reply(&self->server, id, 0));
}

TEST_F(baton, interrupted_call_goes_on)
{
	struct baton_ioc_call call = CALL(self->handle);
	u64 id, pending;

	ASSERT_EQ(0, call_begin(&self->client, &call));
	EXPECT_EQ(0, call.delivered);
	pending = call.pending;
	id = peer_take(&self->server, BATON_IN_CALL).id;

	/* Waiting on looks at nothing that belongs to a new call. */
	call.out.target = NO_SUCH_ID;
	call.parent = NO_SUCH_ID;
	call.free = (struct baton_ioc_free){ BAD_ADDRESS, 1 };
	ASSERT_EQ(0, call_begin(&self->client, &call));
	EXPECT_EQ(1, call.delivered);
	EXPECT_EQ(pending, call.pending);
	EXPECT_TRUE(peer_is_idle(&self->server));

	ASSERT_EQ(0, peer_reply(&self->server, id, 0));
	EXPECT_EQ(0, call_wait(&self->client, &call));
	EXPECT_EQ(0, call.pending);
	call.pending = pending;
	EXPECT_EQ(-ENOENT, call_wait(&self->client, &call));
}

TEST_F(baton, restarted_call_is_sent_once)
{
	struct baton_ioc_call call = CALL(self->handle);
	struct waiter caller;
	u64 id;

	catch_signal(SIGUSR1, SA_RESTART);
	waiter_start(&caller, &self->client, BATON_IOC_CALL, &call);
	for (int i = 0; i < 3; i++) {
		pthread_kill(caller.thread, SIGUSR1);
		await_sleep(caller.tid);
	}
	id = peer_take(&self->server, BATON_IN_CALL).id;
	EXPECT_TRUE(peer_is_idle(&self->server));
	ASSERT_EQ(0, peer_reply(&self->server, id, 6));
	ASSERT_EQ(0, waiter_join(&caller));
	EXPECT_EQ(6, call.in.code);
	EXPECT_EQ(0, call.pending);
}

TEST_F(baton, pending_call_has_one_waiter_in_one_peer)
{
	struct baton_ioc_call call = CALL(self->handle), second, foreign;
	struct waiter caller;

	ASSERT_EQ(0, call_begin(&self->client, &call));
	second = call;
	foreign = call;
	waiter_start(&caller, &self->client, BATON_IOC_CALL, &call);
	EXPECT_EQ(-EBUSY, call_cancel(&self->client, &second));
	EXPECT_EQ(call.pending, second.pending);
	EXPECT_EQ(-ENOENT, call_cancel(&self->manager, &foreign));
	ASSERT_EQ(0, peer_reply(&self->server,
				peer_take(&self->server, BATON_IN_CALL).id, 0));
	EXPECT_EQ(0, waiter_join(&caller));
}

TEST_F(baton, unwritable_call_is_cancelled)
{
	struct baton_ioc_call *call = guarded_page(PROT_READ | PROT_WRITE);
	int fd = eventfd(0, 0), next_fd = lowest_free_fd();
	struct waiter caller;
	u64 id;

	*call = CALL(self->handle);
	ASSERT_EQ(0, mprotect(call, 1, PROT_READ));
	catch_signal(SIGUSR1, 0);
	waiter_start(&caller, &self->client, BATON_IOC_CALL, call);
	pthread_kill(caller.thread, SIGUSR1);
	EXPECT_EQ(-EFAULT, waiter_join(&caller));
	EXPECT_TRUE(peer_is_idle(&self->server));

	waiter_start(&caller, &self->client, BATON_IOC_CALL, call);
	id = peer_take(&self->server, BATON_IN_CALL).id;
	ASSERT_EQ(0, peer_ioctl(&self->server, BATON_IOC_REPLY,
				OUT(id, .fds = address_of(&fd), .nr_fds = 1)));
	EXPECT_EQ(-EFAULT, waiter_join(&caller));
	EXPECT_EQ(next_fd, lowest_free_fd());
}

TEST_F(baton, peer_can_call_itself)
{
	struct baton_ioc_call call = CALL(MANAGER);

	ASSERT_EQ(0, call_begin(&self->manager, &call));
	ASSERT_EQ(0, peer_reply(&self->manager,
				peer_take(&self->manager, BATON_IN_CALL).id, 3));
	ASSERT_EQ(0, call_wait(&self->manager, &call));
	EXPECT_EQ(3, call.in.code);
}

/* The client calls the server, which holds that call and can call back. */
struct nest {
	struct baton_ioc_call outer, inner;
	u64 back;
};

static void nest_begin(FIXTURE_DATA(baton) * self, struct nest *nest, u32 flags)
{
	nest->back = introduce(&self->manager, &self->client, 9, &self->server);
	nest->outer = CALL(self->handle, .flags = flags);
	must_eq(0, call_begin(&self->client, &nest->outer));
	nest->inner = CALL(nest->back, .out.code = 2,
			   .parent = peer_take(&self->server, BATON_IN_CALL).id);
}

TEST_F(baton, nested_call_comes_to_the_thread_that_waits)
{
	struct baton_ioc_in in;
	struct baton_ioc_recv recv = { .in = address_of(&in), .count = 1 };
	struct waiter caller, bystander;
	struct nest nest;

	nest_begin(self, &nest, BATON_CALL_NESTED);
	waiter_start(&caller, &self->client, BATON_IOC_CALL, &nest.outer);
	waiter_start(&bystander, &self->client, BATON_IOC_RECV, &recv);
	ASSERT_EQ(0, call_begin(&self->server, &nest.inner));
	ASSERT_EQ(0, waiter_join(&caller));
	EXPECT_EQ(BATON_IN_CALL, nest.outer.in.type);
	EXPECT_EQ(9, nest.outer.in.cookie);
	EXPECT_NE(0, nest.outer.pending);

	ASSERT_EQ(0, peer_reply(&self->client, nest.outer.in.id, 3));
	ASSERT_EQ(0, call_wait(&self->server, &nest.inner));
	EXPECT_EQ(3, nest.inner.in.code);
	ASSERT_EQ(0, peer_reply(&self->server, nest.inner.parent, 4));
	ASSERT_EQ(0, call_wait(&self->client, &nest.outer));
	EXPECT_EQ(BATON_IN_REPLY, nest.outer.in.type);
	EXPECT_EQ(4, nest.outer.in.code);

	ASSERT_EQ(0, peer_ioctl(&self->client, BATON_IOC_SHUTDOWN, NULL));
	EXPECT_EQ(-ESHUTDOWN, waiter_join(&bystander));
}

TEST_F(baton, nested_call_finds_its_way_through_a_third_peer)
{
	u64 back = introduce(&self->manager, &self->client, 8, &self->manager);
	struct baton_ioc_call last;
	struct nest nest;

	nest_begin(self, &nest, BATON_CALL_NESTED);
	nest.inner.out.target = MANAGER;
	ASSERT_EQ(0, call_begin(&self->server, &nest.inner));
	last = CALL(back, .parent = peer_take(&self->manager, BATON_IN_CALL).id);
	ASSERT_EQ(0, call_begin(&self->manager, &last));
	EXPECT_TRUE(peer_is_idle(&self->client));
	ASSERT_EQ(0, call_wait(&self->client, &nest.outer));
	EXPECT_EQ(8, nest.outer.in.cookie);
}

TEST_F(baton, call_back_is_queued_unless_nesting_was_asked_for)
{
	struct nest nest;

	nest_begin(self, &nest, 0);
	ASSERT_EQ(0, call_begin(&self->server, &nest.inner));
	EXPECT_EQ(2, peer_take(&self->client, BATON_IN_CALL).code);
}

TEST_F(baton, call_back_is_queued_once_the_caller_has_given_up)
{
	struct nest nest;

	nest_begin(self, &nest, BATON_CALL_NESTED);
	ASSERT_EQ(-ETIMEDOUT, call_cancel(&self->client, &nest.outer));
	ASSERT_EQ(0, call_begin(&self->server, &nest.inner));
	EXPECT_EQ(2, peer_take(&self->client, BATON_IN_CALL).code);
}

TEST_F(baton, nested_call_does_not_overtake)
{
	u64 back = introduce(&self->manager, &self->client, 8, &self->manager);
	struct nest nest;

	nest_begin(self, &nest, BATON_CALL_NESTED);
	ASSERT_EQ(0, peer_send_code(&self->manager, back, 100));
	ASSERT_EQ(0, peer_send_code(&self->server, nest.back, 1));
	ASSERT_EQ(0, call_begin(&self->server, &nest.inner));
	for (u32 code = 1; code <= 2; code++) {
		ASSERT_EQ(0, call_wait(&self->client, &nest.outer));
		EXPECT_EQ(code, nest.outer.in.code);
	}
	EXPECT_EQ(100, peer_take(&self->client, BATON_IN_ONEWAY).code);
}

TEST_F(baton, nested_call_outlives_the_call_that_it_was_routed_to)
{
	struct nest nest;

	nest_begin(self, &nest, BATON_CALL_NESTED);
	ASSERT_EQ(0, peer_send_code(&self->server, nest.back, 1));
	ASSERT_EQ(0, call_begin(&self->server, &nest.inner));
	ASSERT_EQ(0, peer_send_code(&self->server, nest.back, 3));
	ASSERT_EQ(0, peer_free(&self->server, nest.inner.parent));

	/* Each comes by one way or the other, once, and in order. */
	for (u32 code = 1; code <= 3; code++) {
		struct baton_ioc_in *in = &nest.outer.in;

		if (!nest.outer.pending ||
		    call_cancel(&self->client, &nest.outer))
			ASSERT_EQ(0, peer_receive(&self->client, in));
		EXPECT_EQ(code, in->code);
	}
	EXPECT_TRUE(peer_is_idle(&self->client));
}

TEST_F(baton, nested_calls_cannot_hold_a_caller_past_its_deadline)
{
	struct nest nest;

	nest_begin(self, &nest, BATON_CALL_NESTED);
	ASSERT_EQ(0, call_begin(&self->server, &nest.inner));
	EXPECT_EQ(-ETIMEDOUT, call_cancel(&self->client, &nest.outer));
	EXPECT_EQ(2, peer_take(&self->client, BATON_IN_CALL).code);
}

TEST_F(baton, nested_call_can_be_withdrawn)
{
	struct nest nest;

	nest_begin(self, &nest, BATON_CALL_NESTED);
	nest.inner.deadline = 1;
	EXPECT_EQ(-ETIMEDOUT, call_wait(&self->server, &nest.inner));
	EXPECT_EQ(0, nest.inner.delivered);
	EXPECT_EQ(-ETIMEDOUT, call_cancel(&self->client, &nest.outer));
	EXPECT_TRUE(peer_is_idle(&self->client));
}

TEST_F(baton, nested_call_fails_when_its_receiver_dies)
{
	struct nest nest;

	nest_begin(self, &nest, BATON_CALL_NESTED);
	ASSERT_EQ(0, call_begin(&self->server, &nest.inner));
	peer_close(&self->client);
	EXPECT_EQ(-EPIPE, call_wait(&self->server, &nest.inner));
	EXPECT_EQ(0, nest.inner.delivered);
}

TEST_F(baton, parent_must_be_an_unanswered_call)
{
	struct baton_ioc_call call = CALL(MANAGER);

	ASSERT_EQ(0, peer_send_code(&self->client, self->handle, 0));
	call.parent = peer_take(&self->server, BATON_IN_ONEWAY).id;
	EXPECT_EQ(-ENOENT, call_wait(&self->server, &call));
}

TEST_F(baton, nesting_is_bounded)
{
	struct baton_ioc_call call = CALL(MANAGER);

	for (int depth = 0; depth < BATON_MAX_NESTING; depth++) {
		ASSERT_EQ(0, call_begin(&self->manager, &call));
		call = CALL(MANAGER,
			    .parent =
				    peer_take(&self->manager, BATON_IN_CALL).id);
	}
	EXPECT_EQ(-ELOOP, call_begin(&self->manager, &call));
}

/* Makes a call with room for an inline reply, which the server answers with @reply. */
static int call_inline(FIXTURE_DATA(baton) * self,
		       struct baton_ioc_call_inline *call,
		       struct baton_ioc_out *reply)
{
	call->call = (struct baton_ioc_call){ .out.target = self->handle,
					      .flags = BATON_CALL_INLINE };
	must_eq(0, call_begin(&self->client, &call->call));
	reply->target = peer_take(&self->server, BATON_IN_CALL).id;
	return peer_ioctl(&self->server, BATON_IOC_REPLY, reply);
}

TEST_F(baton, small_reply_comes_inline_and_a_larger_one_in_the_pool)
{
	struct baton_ioc_call_inline call;
	struct baton_ioc_in *in = &call.call.in;
	u8 data[BATON_MAX_INLINE + 1];

	for (u32 size = 0; size <= sizeof(data); size++) {
		memset(data, size, size);
		ASSERT_EQ(0, call_inline(self, &call,
					 OUT(.data = address_of(data),
					     .size = size, .code = size)));
		ASSERT_EQ(0, call_wait(&self->client, &call.call));
		ASSERT_EQ(size > BATON_MAX_INLINE, in->id != 0);
		ASSERT_TRUE(in->type == BATON_IN_REPLY && in->size == size &&
			    in->code == size);
		ASSERT_TRUE(in->sender == self->server.id &&
			    in->pid == getpid());
		ASSERT_EQ(0, memcmp(data,
				    in->id ? payload_of(&self->client, in) :
					     call.data,
				    size));
	}
}

TEST_F(baton, reply_with_more_than_a_payload_is_not_inline)
{
	struct baton_ioc_ref ref = OBJECT(1);
	struct baton_ioc_call_inline call;

	ASSERT_EQ(0, call_inline(self, &call,
				 OUT(.refs = address_of(&ref), .nr_refs = 1)));
	ASSERT_EQ(0, call_wait(&self->client, &call.call));
	EXPECT_EQ(0, peer_free(&self->client, call.call.in.id));
	ASSERT_EQ(0, peer_config(&self->client, BATON_CONFIG_CREDS));
	peer_take(&self->server, BATON_IN_RELEASED);
	ASSERT_EQ(0, call_inline(self, &call, OUT()));
	ASSERT_EQ(0, call_wait(&self->client, &call.call));
	EXPECT_EQ(getegid(), creds_of(&self->client, &call.call.in)->gid);
}

TEST_F(baton, inline_reply_that_faults_can_be_repeated)
{
	struct baton_ioc_out *reply = OUT(.data = BAD_ADDRESS, .size = 3);
	struct baton_ioc_call_inline call;

	ASSERT_EQ(-EFAULT, call_inline(self, &call, reply));
	ASSERT_EQ(0, peer_reply(&self->server, reply->target, 7));
	ASSERT_EQ(0, call_wait(&self->client, &call.call));
	EXPECT_EQ(7, call.call.in.code);
}

TEST_F(baton, inline_reply_needs_its_room)
{
	void *end = guarded_page(PROT_READ | PROT_WRITE) + getpagesize();
	struct baton_ioc_call_inline *call = end - sizeof(call->call);

	ASSERT_EQ(0, call_inline(self, call, OUT()));
	EXPECT_EQ(-EFAULT, call_wait(&self->client, &call->call));
	EXPECT_EQ(0, call->call.pending);
}

TEST_HARNESS_MAIN
