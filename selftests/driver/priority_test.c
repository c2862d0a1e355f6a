// SPDX-License-Identifier: GPL-2.0
/* A thread that serves a call has its caller's priority, and gives it back. */
#include <sys/resource.h>
#include <sys/syscall.h>

#include "driver/fixture.h"

/* A level is a nice value, FIFO() of a real-time priority, or for a caller DEADLINE. */
#define FIFO(priority) (-100 - (priority))
#define DEADLINE (-1000)
#define OWN 3

static void use_deadline_policy(void)
{
	/* The kernel's struct sched_attr, which not every C library declares. */
	struct {
		u32 size, policy;
		u64 flags, priorities, runtime, deadline, period;
	} attr = { .policy = SCHED_DEADLINE,
		   .runtime = 50 * NSEC_PER_MSEC,
		   .deadline = 100 * NSEC_PER_MSEC };

	must(!syscall(SYS_sched_setattr, 0, &attr, 0));
}

static void set_level(int level)
{
	struct sched_param param = { max(-100 - level, 0) };

	must(!sched_setscheduler(0,
				 param.sched_priority ? SCHED_FIFO : SCHED_OTHER,
				 &param));
	must(!setpriority(PRIO_PROCESS, 0, param.sched_priority ? 0 : level));
}

static int level_of(pid_t tid)
{
	struct sched_param param;

	must(!sched_getparam(tid, &param));
	return param.sched_priority ? FIFO(param.sched_priority) :
				      getpriority(PRIO_PROCESS, tid);
}

/* A pending call that another thread has made at some level. */
struct caller {
	const struct peer *peer;
	struct baton_ioc_call call;
	int level;
};

static void *caller_run(void *data)
{
	struct caller *caller = data;

	if (caller->level == DEADLINE)
		use_deadline_policy();
	else
		set_level(caller->level);
	must_eq(0, call_begin(caller->peer, &caller->call));
	return NULL;
}

static void call_at(struct caller *caller, const struct peer *peer, u64 target,
		    int level)
{
	pthread_t thread;

	*caller = (struct caller){ peer, { .out.target = target }, level };
	must(!pthread_create(&thread, NULL, caller_run, caller));
	must(!pthread_join(thread, NULL));
}

static void inherit(const struct peer *server, u32 flags)
{
	set_level(OWN);
	must_eq(0, peer_config(server, flags));
}

/* The client calls at @level, and this thread receives that.  Gives the message's id. */
static u64 serve_at(FIXTURE_DATA(baton) * self, struct caller *caller, int level)
{
	call_at(caller, &self->client, self->handle, level);
	return peer_take(&self->server, BATON_IN_CALL).id;
}

TEST_F(baton, server_chooses_what_it_inherits)
{
	static const struct {
		u32 flags;
		int caller, server;
	} cases[] = {
		{ 0, -10, OWN },
		{ 0, FIFO(20), OWN },
		{ BATON_CONFIG_INHERIT_NICE, -10, -10 },
		{ BATON_CONFIG_INHERIT_NICE, 10, OWN },
		{ BATON_CONFIG_INHERIT_NICE, FIFO(20), 0 },
		{ BATON_CONFIG_INHERIT_RT, -10, -10 },
		{ BATON_CONFIG_INHERIT_RT, FIFO(20), FIFO(20) },
		{ BATON_CONFIG_INHERIT_RT, DEADLINE, FIFO(99) },
	};
	struct caller caller;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		u64 id;

		inherit(&self->server, cases[i].flags);
		id = serve_at(self, &caller, cases[i].caller);
		EXPECT_EQ(cases[i].server, level_of(0));
		ASSERT_EQ(0, peer_reply(&self->server, id, 0));
		EXPECT_EQ(OWN, level_of(0));
		EXPECT_EQ(SCHED_OTHER, sched_getscheduler(0));
	}
}

TEST_F(baton, priority_goes_back_on_every_way_out)
{
	struct caller caller;
	u64 id;

	inherit(&self->server, BATON_CONFIG_INHERIT_RT);
	id = serve_at(self, &caller, FIFO(20));
	ASSERT_EQ(-EFAULT, peer_ioctl(&self->server, BATON_IOC_REPLY,
				      OUT(id, BAD_ADDRESS, .size = 1)));
	EXPECT_EQ(FIFO(20), level_of(0));
	ASSERT_EQ(0, peer_free(&self->server, id));
	EXPECT_EQ(OWN, level_of(0));

	serve_at(self, &caller, FIFO(20));
	ASSERT_EQ(-ETIMEDOUT, call_cancel(&self->client, &caller.call));
	EXPECT_EQ(OWN, level_of(0));

	/* Withdrawn before it was received. */
	call_at(&caller, &self->client, self->handle, FIFO(20));
	EXPECT_EQ(FIFO(20), level_of(0));
	ASSERT_EQ(-ETIMEDOUT, call_cancel(&self->client, &caller.call));
	EXPECT_EQ(OWN, level_of(0));

	serve_at(self, &caller, FIFO(20));
	peer_close(&self->client);
	EXPECT_EQ(OWN, level_of(0));

	inherit(&self->manager, BATON_CONFIG_INHERIT_RT);
	call_at(&caller, &self->server, MANAGER, FIFO(20));
	peer_take(&self->manager, BATON_IN_CALL);
	EXPECT_EQ(FIFO(20), level_of(0));
	peer_close(&self->manager);
	EXPECT_EQ(OWN, level_of(0));
}

TEST_F(baton, most_urgent_of_all_peers_calls_counts)
{
	struct caller callers[3];
	u64 low, middle, high;

	inherit(&self->server, BATON_CONFIG_INHERIT_RT);
	inherit(&self->manager, BATON_CONFIG_INHERIT_RT);
	middle = serve_at(self, &callers[0], -15);
	call_at(&callers[1], &self->client, MANAGER, FIFO(30));
	high = peer_take(&self->manager, BATON_IN_CALL).id;
	low = serve_at(self, &callers[2], -5);
	EXPECT_EQ(FIFO(30), level_of(0));
	ASSERT_EQ(0, peer_reply(&self->server, middle, 0));
	EXPECT_EQ(FIFO(30), level_of(0));
	ASSERT_EQ(0, peer_reply(&self->manager, high, 0));
	EXPECT_EQ(-5, level_of(0));
	ASSERT_EQ(0, peer_reply(&self->server, low, 0));
	EXPECT_EQ(OWN, level_of(0));
}

/* A thread that receives one call, and then waits to be looked at. */
struct worker {
	const struct peer *peer;
	struct baton_ioc_in in;
	pthread_barrier_t seen;
	pthread_t thread;
	atomic_int tid;
};

static void *worker_run(void *data)
{
	struct worker *worker = data;

	set_level(OWN);
	worker->tid = gettid();
	must_eq(0, peer_await(worker->peer, &worker->in));
	pthread_barrier_wait(&worker->seen);
	pthread_barrier_wait(&worker->seen);
	return NULL;
}

static void worker_start(struct worker *worker, const struct peer *peer)
{
	*worker = (struct worker){ .peer = peer };
	pthread_barrier_init(&worker->seen, NULL, 2);
	must(!pthread_create(&worker->thread, NULL, worker_run, worker));
	while (!worker->tid)
		usleep(500);
	await_sleep(worker->tid);
}

static void worker_end(struct worker *worker)
{
	pthread_barrier_wait(&worker->seen);
	must(!pthread_join(worker->thread, NULL));
}

TEST_F(baton, priority_passes_through_a_nested_call)
{
	struct baton_ioc_call nested = {};
	struct worker worker;
	struct caller caller;

	inherit(&self->server, BATON_CONFIG_INHERIT_RT);
	inherit(&self->manager, BATON_CONFIG_INHERIT_RT);
	worker_start(&worker, &self->manager);
	nested.parent = serve_at(self, &caller, FIFO(20));
	ASSERT_EQ(0, call_begin(&self->server, &nested));
	pthread_barrier_wait(&worker.seen);
	EXPECT_EQ(FIFO(20), level_of(worker.tid));

	/* Any thread may answer. */
	ASSERT_EQ(0, peer_reply(&self->manager, worker.in.id, 0));
	EXPECT_EQ(OWN, level_of(worker.tid));
	EXPECT_EQ(FIFO(20), level_of(0));
	worker_end(&worker);
}

TEST_F(baton, priority_moves_to_the_thread_that_receives_and_may_outlive_it)
{
	struct worker worker;
	struct caller caller;

	inherit(&self->server, BATON_CONFIG_INHERIT_NICE);
	call_at(&caller, &self->client, self->handle, -10);
	EXPECT_EQ(-10, level_of(0));
	worker_start(&worker, &self->server);
	pthread_barrier_wait(&worker.seen);
	EXPECT_EQ(OWN, level_of(0));
	EXPECT_EQ(-10, level_of(worker.tid));

	worker_end(&worker);
	EXPECT_EQ(0, peer_reply(&self->server, worker.in.id, 0));
}

TEST_F(baton, borrower_cannot_keep_a_part_of_the_loan)
{
	struct caller caller;
	u64 id;

	inherit(&self->server, BATON_CONFIG_INHERIT_RT);
	id = serve_at(self, &caller, FIFO(20));
	EXPECT_EQ(0, child_wait(child_fork() ?: (_exit(level_of(0)), 0)));
	set_level(FIFO(19));
	ASSERT_EQ(0, peer_reply(&self->server, id, 0));
	EXPECT_EQ(OWN, level_of(0));
}

TEST_F(baton, change_beyond_the_loan_stays)
{
	const int levels[] = { OWN + 1, -11 };
	struct caller caller;

	for (size_t i = 0; i < ARRAY_SIZE(levels); i++) {
		u64 id;

		inherit(&self->server, BATON_CONFIG_INHERIT_NICE);
		id = serve_at(self, &caller, -10);
		set_level(levels[i]);
		ASSERT_EQ(0, peer_reply(&self->server, id, 0));
		EXPECT_EQ(levels[i], level_of(0));
	}
}

static __noreturn void serve_for_ever(bool by_poll)
{
	struct baton_ioc_in in;
	struct peer peer;

	peer_open_manager(&peer);
	inherit(&peer, BATON_CONFIG_INHERIT_RT);
	become(UID_ALICE);
	raise(SIGSTOP);
	for (;;) {
		if (by_poll)
			poll(&(struct pollfd){ peer.fd, POLLIN }, 1, -1);
		must_eq(0, peer_await(&peer, &in));
		must_eq(0, peer_reply(&peer, in.id, 0));
	}
}

/* Counts on one CPU.  Below the caller and above the server, it runs only if they are inverted. */
static __noreturn void hog(atomic_ulong *turns)
{
	set_level(FIFO(10));
	for (;;)
		++*turns;
}

TEST(real_time_hog_does_not_come_between_caller_and_server)
{
	atomic_ulong *turns = mmap(NULL, sizeof(*turns), PROT_READ | PROT_WRITE,
				   MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	struct peer client;

	use_cpu(0);
	peer_open(&client);
	for (int by_poll = 0; by_poll < 2; by_poll++) {
		struct baton_ioc_call call = {};
		pid_t pids[2];
		u64 before;

		pids[0] = child_fork();
		if (!pids[0])
			serve_for_ever(by_poll);
		ASSERT_EQ(pids[0], waitpid(pids[0], NULL, WUNTRACED));
		kill(pids[0], SIGCONT);
		await_sleep(pids[0]);
		set_level(FIFO(20));
		before = *turns;
		pids[1] = child_fork();
		if (!pids[1])
			hog(turns);
		while (*turns == before)
			usleep(1000);

		before = *turns;
		EXPECT_EQ(0, call_wait(&client, &call));
		EXPECT_EQ(before, atomic_load(turns));
		for (int i = 1; i >= 0; i--) {
			kill(pids[i], SIGKILL);
			child_wait(pids[i]);
		}
		set_level(0);
	}
}

TEST_HARNESS_MAIN
