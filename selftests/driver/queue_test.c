// SPDX-License-Identifier: GPL-2.0
/* Sending, receiving and freeing: order, batches, waiting and waking. */
#include <sys/eventfd.h>

#include <sys/resource.h>

#include "driver/fixture.h"

#define RECV(array, ...)                                      \
	((struct baton_ioc_recv){ .in = address_of(array),    \
				  .count = ARRAY_SIZE(array), \
				  __VA_ARGS__ })

static int send_batch(const struct peer *peer, const struct baton_ioc_out *out,
		      u32 count)
{
	struct baton_ioc_send send = { address_of(out), count };

	return peer_ioctl(peer, BATON_IOC_SEND, &send);
}

static int free_batch(const struct peer *peer, const u64 *ids, u32 count)
{
	struct baton_ioc_free arg = { address_of(ids), count };

	return peer_ioctl(peer, BATON_IOC_FREE, &arg);
}

TEST_F(baton, bad_targets_have_distinct_errors)
{
	struct peer *client = &self->client;

	EXPECT_EQ(-EBADR, peer_send_code(client, NO_SUCH_ID, 0));
	EXPECT_EQ(-EBADR,
		  peer_send_code(client, self->handle + (1ULL << 32), 0));
	EXPECT_EQ(-EBADR, peer_send_code(&self->manager, self->handle, 0));
	peer_close(&self->manager);
	EXPECT_EQ(-ESRCH, peer_send_code(client, MANAGER, 0));
	peer_close(&self->server);
	EXPECT_EQ(-EPIPE, peer_send_code(client, self->handle, 0));
}

TEST_F(baton, full_batches_keep_their_order)
{
	struct baton_ioc_out out[BATON_MAX_BATCH];
	struct baton_ioc_in in[BATON_MAX_BATCH];
	struct baton_ioc_recv recv = RECV(in);
	u64 ids[BATON_MAX_BATCH];

	for (u32 i = 0; i < BATON_MAX_BATCH; i++)
		out[i] = *OUT(self->handle, address_of(&out[i].code), .size = 4,
			      .code = i);
	ASSERT_EQ(BATON_MAX_BATCH,
		  send_batch(&self->client, out, BATON_MAX_BATCH));
	ASSERT_EQ(BATON_MAX_BATCH,
		  peer_ioctl(&self->server, BATON_IOC_RECV, &recv));
	for (u32 i = 0; i < BATON_MAX_BATCH; i++) {
		ASSERT_EQ(i, in[i].code);
		ASSERT_EQ(i, *(const u32 *)payload_of(&self->server, &in[i]));
		ids[i] = in[i].id;
	}
	EXPECT_EQ(0, free_batch(&self->server, ids, BATON_MAX_BATCH));
	EXPECT_TRUE(peer_is_idle(&self->server));
}

TEST_F(baton, batch_reaches_several_receivers_and_stops_at_a_failure)
{
	struct baton_ioc_out out[] = {
		{ self->handle, .code = 1 },
		{ MANAGER, .code = 2 },
		{ self->handle, .code = 3 },
		{ NO_SUCH_ID },
		{ self->handle },
	};

	EXPECT_EQ(3, send_batch(&self->client, out, 5));
	EXPECT_EQ(-EBADR, send_batch(&self->client, out + 3, 2));
	EXPECT_EQ(1, peer_take(&self->server, BATON_IN_ONEWAY).code);
	EXPECT_EQ(2, peer_take(&self->manager, BATON_IN_ONEWAY).code);
	EXPECT_EQ(3, peer_take(&self->server, BATON_IN_ONEWAY).code);
	EXPECT_TRUE(peer_is_idle(&self->server));
}

TEST_F(baton, batch_sizes_and_addresses_are_checked)
{
	struct baton_ioc_recv recv = { .deadline = 1 };
	struct peer *peer = &self->client;

	EXPECT_EQ(-EINVAL, send_batch(peer, OUT(), 0));
	EXPECT_EQ(-EINVAL, send_batch(peer, OUT(), BATON_MAX_BATCH + 1));
	EXPECT_EQ(-EFAULT, send_batch(peer, NULL, 1));
	EXPECT_EQ(0, free_batch(peer, NULL, 0));
	EXPECT_EQ(-EINVAL, free_batch(peer, NULL, BATON_MAX_BATCH + 1));
	EXPECT_EQ(-EFAULT, free_batch(peer, NULL, 1));
	EXPECT_EQ(-EINVAL, peer_ioctl(peer, BATON_IOC_RECV, &recv));
	recv.count = BATON_MAX_BATCH + 1;
	EXPECT_EQ(-EINVAL, peer_ioctl(peer, BATON_IOC_RECV, &recv));
	recv.count = 1;
	recv.free.count = BATON_MAX_BATCH + 1;
	EXPECT_EQ(-EINVAL, peer_ioctl(peer, BATON_IOC_RECV, &recv));
	recv.free.count = 1;
	EXPECT_EQ(-EFAULT, peer_ioctl(peer, BATON_IOC_RECV, &recv));
}

TEST_F(baton, calls_do_not_overtake_oneway_messages)
{
	u64 second = introduce(&self->manager, &self->server, 2, &self->client);
	struct baton_ioc_call call = { .out = { self->handle, .code = 3 } };

	ASSERT_EQ(0, peer_send_code(&self->client, self->handle, 1));
	ASSERT_EQ(0, peer_send_code(&self->client, second, 2));
	ASSERT_EQ(0, call_begin(&self->client, &call));
	ASSERT_EQ(0, peer_send_code(&self->client, self->handle, 4));
	EXPECT_EQ(1, peer_take(&self->server, BATON_IN_ONEWAY).code);
	EXPECT_EQ(2, peer_take(&self->server, BATON_IN_ONEWAY).code);
	EXPECT_EQ(3, peer_take(&self->server, BATON_IN_CALL).code);
	EXPECT_EQ(4, peer_take(&self->server, BATON_IN_ONEWAY).code);
}

TEST_F(baton, only_held_messages_can_be_freed)
{
	u64 ids[3] = { 0, NO_SUCH_ID };

	for (int i = 0; i < 3; i++)
		ASSERT_EQ(0, peer_send_code(&self->client, self->handle, i));
	ids[0] = peer_take(&self->server, BATON_IN_ONEWAY).id;
	ids[2] = peer_take(&self->server, BATON_IN_ONEWAY).id;
	EXPECT_EQ(-ENOENT, peer_free(&self->client, ids[0]));
	EXPECT_EQ(-ENOENT, peer_free(&self->server, 0));
	/* A guess at the id of the one that is still queued. */
	EXPECT_EQ(-ENOENT, peer_free(&self->server, 2 * ids[2] - ids[0]));
	EXPECT_EQ(-ENOENT, peer_reply(&self->server, ids[0], 0));

	EXPECT_EQ(-ENOENT, free_batch(&self->server, ids, 3));
	EXPECT_EQ(-ENOENT, peer_free(&self->server, ids[0]));
	EXPECT_EQ(-ENOENT, peer_free(&self->server, ids[2]));
	EXPECT_EQ(2, peer_take(&self->server, BATON_IN_ONEWAY).code);
}

TEST_F(baton, message_ids_are_never_reused)
{
	u64 ids[50];

	for (size_t i = 0; i < ARRAY_SIZE(ids); i++) {
		ASSERT_EQ(0, peer_send_code(&self->client, self->handle, 0));
		ids[i] = peer_take(&self->server, BATON_IN_ONEWAY).id;
		if (i)
			ASSERT_EQ(-ENOENT, free_batch(&self->server, ids, i));
		ASSERT_EQ(0, peer_free(&self->server, ids[i]));
	}
}

TEST_F(baton, empty_queue_ends_the_wait_as_asked)
{
	struct baton_ioc_in in[1];
	struct baton_ioc_recv recv = RECV(in, .deadline = after_ms(20));

	EXPECT_EQ(-ETIMEDOUT, peer_ioctl(&self->server, BATON_IOC_RECV, &recv));
	EXPECT_GE(after_ms(0), recv.deadline);

	/* What is queued is returned, however late. */
	ASSERT_EQ(0, peer_send_code(&self->client, self->handle, 0));
	EXPECT_EQ(1, peer_ioctl(&self->server, BATON_IOC_RECV, &recv));

	recv = RECV(in, .flags = BATON_RECV_NONBLOCK);
	EXPECT_EQ(-EAGAIN, peer_ioctl(&self->server, BATON_IOC_RECV, &recv));
	recv = RECV(in);
	ASSERT_EQ(0, fcntl(self->server.fd, F_SETFL, O_NONBLOCK));
	EXPECT_EQ(-EAGAIN, peer_ioctl(&self->server, BATON_IOC_RECV, &recv));
}

TEST_F(baton, farthest_deadline_is_not_in_the_past)
{
	struct baton_ioc_in in[1];
	struct baton_ioc_recv recv = RECV(in, .deadline = UINT64_MAX);
	struct baton_ioc_call call = { .out.target = MANAGER,
				       .deadline = UINT64_MAX };
	struct waiter waiter;

	EXPECT_EQ(0, call_begin(&self->client, &call));
	waiter_start(&waiter, &self->server, BATON_IOC_RECV, &recv);
	ASSERT_EQ(0, peer_send_code(&self->client, self->handle, 0));
	EXPECT_EQ(1, waiter_join(&waiter));
}

/* Makes @recv free one message and answer one call before it waits. */
static void give_work(FIXTURE_DATA(baton) * self, struct baton_ioc_recv *recv,
		      struct baton_ioc_call *call, u64 *id)
{
	*call = (struct baton_ioc_call){ .out.target = self->handle };
	must_eq(0, peer_send_code(&self->client, self->handle, 0));
	must_eq(0, call_begin(&self->client, call));
	*id = peer_take(&self->server, BATON_IN_ONEWAY).id;
	recv->free = (struct baton_ioc_free){ address_of(id), 1 };
	recv->reply = *OUT(peer_take(&self->server, BATON_IN_CALL).id,
			   .code = 5);
}

TEST_F(baton, interrupted_receive_says_what_is_done)
{
	struct baton_ioc_in in[1];
	struct baton_ioc_recv recv = RECV(in);
	struct baton_ioc_call call;
	struct waiter waiter;
	u64 id;

	give_work(self, &recv, &call, &id);
	catch_signal(SIGUSR1, 0);
	waiter_start(&waiter, &self->server, BATON_IOC_RECV, &recv);
	pthread_kill(waiter.thread, SIGUSR1);
	EXPECT_EQ(-EINTR, waiter_join(&waiter));
	EXPECT_EQ(0, recv.free.count);
	EXPECT_EQ(0, recv.reply.target);
	EXPECT_EQ(-ENOENT, peer_free(&self->server, id));
	ASSERT_EQ(0, call_wait(&self->client, &call));
	EXPECT_EQ(5, call.in.code);
}

TEST_F(baton, restarted_receive_repeats_nothing)
{
	struct baton_ioc_in in[1] = {};
	struct baton_ioc_recv recv = RECV(in);
	struct baton_ioc_call call;
	struct waiter waiter;
	u64 id;

	give_work(self, &recv, &call, &id);
	catch_signal(SIGUSR1, SA_RESTART);
	waiter_start(&waiter, &self->server, BATON_IOC_RECV, &recv);
	for (int i = 0; i < 3; i++) {
		pthread_kill(waiter.thread, SIGUSR1);
		await_sleep(waiter.tid);
	}
	ASSERT_EQ(0, peer_send_code(&self->client, self->handle, 9));
	EXPECT_EQ(1, waiter_join(&waiter));
	EXPECT_EQ(9, in[0].code);
}

TEST_F(baton, receive_reports_bad_ids_but_not_a_caller_that_left)
{
	struct baton_ioc_in in[1];
	struct baton_ioc_recv recv = RECV(in, .reply.target = NO_SUCH_ID);
	struct baton_ioc_call call;
	u64 id = NO_SUCH_ID;

	EXPECT_EQ(-ENOENT, peer_ioctl(&self->server, BATON_IOC_RECV, &recv));
	recv = RECV(in, .free = { address_of(&id), 1 });
	EXPECT_EQ(-ENOENT, peer_ioctl(&self->server, BATON_IOC_RECV, &recv));

	give_work(self, &recv, &call, &id);
	ASSERT_EQ(-ETIMEDOUT, call_cancel(&self->client, &call));
	ASSERT_EQ(0, peer_send_code(&self->client, self->handle, 0));
	EXPECT_EQ(1, peer_ioctl(&self->server, BATON_IOC_RECV, &recv));
}

TEST_F(baton, unwritable_array_loses_no_message_and_installs_no_descriptor)
{
	struct baton_ioc_in *last = guarded_page(PROT_READ | PROT_WRITE) +
				    getpagesize();
	struct baton_ioc_recv recv = { .in = address_of(last--), .count = 3 };
	int fd = eventfd(0, 0), next_fd = lowest_free_fd();
	struct baton_ioc_in in;

	ASSERT_EQ(0, peer_send_code(&self->client, self->handle, 1));
	ASSERT_EQ(0, peer_send_fd(&self->client, self->handle, fd));
	ASSERT_EQ(0, peer_send_code(&self->client, self->handle, 3));
	EXPECT_EQ(-EFAULT, peer_ioctl(&self->server, BATON_IOC_RECV, &recv));

	recv.in = address_of(last);
	ASSERT_EQ(1, peer_ioctl(&self->server, BATON_IOC_RECV, &recv));
	EXPECT_EQ(1, last->code);
	EXPECT_EQ(-EFAULT, peer_receive(&self->server, NULL));
	EXPECT_EQ(next_fd, lowest_free_fd());

	in = peer_take(&self->server, BATON_IN_ONEWAY);
	EXPECT_EQ(next_fd, *fds_of(&self->server, &in));
	EXPECT_EQ(3, peer_take(&self->server, BATON_IN_ONEWAY).code);
}

TEST_F(baton, unwritable_array_loses_no_notice)
{
	ASSERT_EQ(0, peer_send_ref(&self->client, self->handle, OBJECT(7)));
	ASSERT_EQ(0, peer_free(&self->server,
			       peer_take(&self->server, BATON_IN_ONEWAY).id));
	ASSERT_EQ(0, peer_watch(&self->client, self->handle, 8));
	peer_close(&self->server);

	EXPECT_EQ(-EFAULT, peer_receive(&self->client, NULL));
	EXPECT_EQ(7, peer_take(&self->client, BATON_IN_RELEASED).cookie);
	EXPECT_EQ(-EFAULT, peer_receive(&self->client, NULL));
	EXPECT_EQ(8, peer_take(&self->client, BATON_IN_DEATH).cookie);
}

#define THREADS 4

struct pool {
	struct waiter waiters[THREADS];
	struct baton_ioc_recv recv[THREADS];
	struct baton_ioc_in in[THREADS][1];
};

static void pool_start(struct pool *pool, const struct peer *peer)
{
	for (int i = 0; i < THREADS; i++) {
		pool->recv[i] = RECV(pool->in[i]);
		waiter_start(&pool->waiters[i], peer, BATON_IOC_RECV,
			     &pool->recv[i]);
	}
}

static u64 times_slept(const struct waiter *waiter)
{
	char path[64];

	snprintf(path, sizeof(path), "/proc/%d/status", waiter->tid);
	return read_field(path, "voluntary_ctxt_switches:");
}

TEST_F(baton, one_thread_is_woken_for_each_message)
{
	int woken = 0, undisturbed = 0;
	u64 slept[THREADS];
	struct pool pool;

	pool_start(&pool, &self->server);
	for (int i = 0; i < THREADS; i++)
		slept[i] = times_slept(&pool.waiters[i]);
	ASSERT_EQ(0, peer_send_code(&self->client, self->handle, 0));
	for (int i = 0; i < THREADS; i++) {
		await_sleep(pool.waiters[i].tid);
		if (pool.waiters[i].done)
			woken++;
		else
			undisturbed += times_slept(&pool.waiters[i]) ==
				       slept[i];
	}
	EXPECT_EQ(1, woken);
	EXPECT_EQ(THREADS - 1, undisturbed);

	ASSERT_EQ(0, peer_ioctl(&self->server, BATON_IOC_SHUTDOWN, NULL));
	for (int i = 0; i < THREADS; i++)
		waiter_join(&pool.waiters[i]);
}

TEST_F(baton, batch_wakes_a_thread_for_each_message)
{
	struct baton_ioc_out out[THREADS];
	struct pool pool;
	u32 seen = 0;

	pool_start(&pool, &self->server);
	for (int i = 0; i < THREADS; i++)
		out[i] = *OUT(self->handle, .code = BIT(i));
	ASSERT_EQ(THREADS, send_batch(&self->client, out, THREADS));
	for (int i = 0; i < THREADS; i++) {
		ASSERT_EQ(1, waiter_join(&pool.waiters[i]));
		seen |= pool.in[i][0].code;
	}
	EXPECT_EQ(BIT(THREADS) - 1, seen);
}

TEST_F(baton, thread_that_faults_passes_its_wakeup_on)
{
	struct baton_ioc_recv bad = { .in = BAD_ADDRESS, .count = 1 },
			      bad2 = bad;
	struct baton_ioc_in in[1];
	struct baton_ioc_recv good = RECV(in);
	struct waiter waiters[3];

	/* Whichever end the driver wakes from, a faulting thread is first. */
	waiter_start(&waiters[0], &self->server, BATON_IOC_RECV, &bad);
	waiter_start(&waiters[1], &self->server, BATON_IOC_RECV, &good);
	waiter_start(&waiters[2], &self->server, BATON_IOC_RECV, &bad2);
	ASSERT_EQ(0, peer_send_code(&self->client, self->handle, 0));
	EXPECT_EQ(1, waiter_join(&waiters[1]));

	ASSERT_EQ(0, peer_ioctl(&self->server, BATON_IOC_SHUTDOWN, NULL));
	EXPECT_GT(0, waiter_join(&waiters[0]));
	EXPECT_GT(0, waiter_join(&waiters[2]));
}

/* Waits for nothing for @ms, and gives whether that took a sleep. */
static bool wait_sleeps(const struct peer *peer, u64 ms)
{
	struct baton_ioc_in in;
	struct baton_ioc_recv recv = { .in = address_of(&in), .count = 1 };
	struct rusage before, after;

	getrusage(RUSAGE_THREAD, &before);
	recv.deadline = after_ms(ms);
	must_eq(-ETIMEDOUT, peer_ioctl(peer, BATON_IOC_RECV, &recv));
	getrusage(RUSAGE_THREAD, &after);
	return after.ru_nvcsw > before.ru_nvcsw;
}

/* A busy host can make any one wait miss its deadline before it has begun. */
static int count_sleeps(const struct peer *peer, u64 ms)
{
	int sleeps = 0;

	for (int i = 0; i < 50; i++)
		sleeps += wait_sleeps(peer, ms);
	return sleeps;
}

TEST_F(baton, spin_is_bounded_and_only_for_an_idle_cpu)
{
	pid_t hog;

	use_cpu(0);
	EXPECT_LT(25, count_sleeps(&self->server, 1));
	ASSERT_EQ(0, peer_spin(&self->server, 1000));
	EXPECT_GT(25, count_sleeps(&self->server, 1));
	EXPECT_LT(25, count_sleeps(&self->server, 10));

	hog = child_fork();
	if (!hog)
		for (;;)
			;
	EXPECT_LT(25, count_sleeps(&self->server, 1));
	kill(hog, SIGKILL);
	child_wait(hog);
}

TEST_HARNESS_MAIN
