// SPDX-License-Identifier: GPL-2.0
/* Who pays for memory and when it is given back; and frozen receivers. */
#include <sys/mount.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "driver/counters.h"
#include "driver/harness.h"
#include "lib/cgroup.h"

#define MIB (1 << 20)
#define SERVER CGROUP_ROOT "/baton-server/"
#define CLIENT CGROUP_ROOT "/baton-client/"

/* A cgroup's count is exact only to a few hundred KiB on each CPU. */
#define SLACK (3 * MIB / 2)

static u8 data[BATON_MAX_SIZE];

#define BYTES(target, count) OUT(target, address_of(data), .size = (count))

/* The test is the server, and the manager.  Its client is a child, in another cgroup. */
FIXTURE(cgroup)
{
	struct peer server;
	pid_t client;
};

FIXTURE_SETUP(cgroup)
{
	memset(data, 1, sizeof(data));
	mount_private("debugfs", DEBUGFS);
	mount_private("cgroup2", CGROUP_ROOT);
	/* The bill follows the process, and not the place where it opened its peer. */
	peer_open_manager(&self->server);
	must_eq(0, cgroup_move(0, "baton-server"));
}

FIXTURE_TEARDOWN(cgroup)
{
	if (self->client) {
		kill(self->client, SIGKILL);
		must_eq(-SIGKILL, child_wait(self->client));
	}
	peer_close(&self->server);
	must_eq(0, cgroup_move(0, "."));
	rmdir(CLIENT);
	must(!rmdir(SERVER));
}

/* The client stays when it has done, and then sends one more message, with the code 1. */
static pid_t start_client(void (*run)(struct peer *peer))
{
	pid_t pid = child_fork();
	struct peer peer;

	if (pid)
		return pid;
	must_eq(0, cgroup_move(0, "baton-client"));
	peer_open(&peer);
	run(&peer);
	peer_open(&peer);
	must_eq(0, peer_send_code(&peer, MANAGER, 1));
	for (;;)
		pause();
}

static u64 usage(const char *memory_current)
{
	return read_field(memory_current, "");
}

static struct baton_ioc_in next(const struct peer *peer)
{
	struct baton_ioc_in in;

	must_eq(0, peer_await(peer, &in));
	return in;
}

static void hoard_replies(struct peer *peer)
{
	for (int i = 0; i < 4; i++) {
		for (int n = 0; n < 4; n++)
			must_eq(0, call_wait(peer, &(struct baton_ioc_call){}));
		/* The mapping keeps the pages. */
		close(peer->fd);
		peer_open(peer);
	}
}

TEST_F(cgroup, caller_pays_for_the_replies_that_it_keeps)
{
	u64 before = usage(SERVER "memory.current");
	struct baton_ioc_in in;

	self->client = start_client(hoard_replies);
	while ((in = next(&self->server)).type == BATON_IN_CALL)
		ASSERT_EQ(0, peer_ioctl(&self->server, BATON_IOC_REPLY,
					BYTES(in.id, MIB)));
	EXPECT_GT(before + SLACK, usage(SERVER "memory.current"));
	EXPECT_LE(16 * MIB, usage(CLIENT "memory.current"));
}

static void subscribe(struct peer *peer)
{
	must_eq(0, peer_send_ref(peer, MANAGER, OBJECT(COOKIE)));
}

/* Gives a handle to the object of a client that never receives. */
static u64 start_subscriber(FIXTURE_DATA(cgroup) * self)
{
	struct baton_ioc_in in;

	self->client = start_client(subscribe);
	in = next(&self->server);
	must_eq(1, next(&self->server).code);
	return refs_of(&self->server, &in)->id;
}

TEST_F(cgroup, receiver_pays_for_all_that_it_leaves_unread)
{
	u64 handle = start_subscriber(self),
	    before = usage(SERVER "memory.current");
	struct baton_ioc_ref refs[2] = { HANDLE(handle), HANDLE(handle) };
	struct baton_ioc_out *out = BYTES(handle, 2000);

	out->refs = address_of(refs);
	out->nr_refs = ARRAY_SIZE(refs);
	for (int i = 0; i < BATON_QUOTA_MESSAGES / 4; i++)
		ASSERT_EQ(0, peer_send(&self->server, out));
	EXPECT_GT(before + SLACK / 2, usage(SERVER "memory.current"));
	EXPECT_LE(4 * MIB, usage(CLIENT "memory.current"));
}

TEST_F(cgroup, callee_cannot_keep_a_call_that_was_given_up)
{
	struct baton_ioc_call call = {};
	struct peer caller;
	u64 id;

	peer_open(&caller);
	ASSERT_EQ(0, call_begin(&caller, &call));
	id = next(&self->server).id;
	peer_close(&caller);
	EXPECT_EQ(0, read_field(COUNTERS, "live_calls"));
	EXPECT_EQ(1, read_field(COUNTERS, "live_peers"));
	EXPECT_EQ(-ECANCELED, peer_reply(&self->server, id, 0));
}

/* Lowers the limit of the client, which has nothing that could be reclaimed, to what it uses. */
static void fill_client(void)
{
	char limit[32];

	snprintf(limit, sizeof(limit), "%ju",
		 (uintmax_t)usage(CLIENT "memory.current"));
	write_file(CLIENT "memory.max", limit);
}

static void call_once(struct peer *peer)
{
	struct baton_ioc_call call = {};

	must_eq(-ENOBUFS, call_wait(peer, &call));
	must_eq(1, call.delivered);
}

TEST_F(cgroup, reply_to_a_full_cgroup_fails_the_call_and_kills_nobody)
{
	u64 id;

	self->client = start_client(call_once);
	id = next(&self->server).id;
	await_sleep(self->client);
	/* Frozen, it cannot run into the limit by itself. */
	write_file(CLIENT "cgroup.freeze", "1");
	fill_client();
	EXPECT_EQ(-ECANCELED,
		  peer_ioctl(&self->server, BATON_IOC_REPLY, BYTES(id, MIB)));
	EXPECT_EQ(0, read_field(CLIENT "memory.events", "oom_kill "));
	write_file(CLIENT "memory.max", "max");
	write_file(CLIENT "cgroup.freeze", "0");
	EXPECT_EQ(1, next(&self->server).code);
}

TEST_F(cgroup, message_to_a_full_cgroup_fails_and_kills_nobody)
{
	u64 handle = start_subscriber(self);

	await_sleep(self->client);
	fill_client();
	EXPECT_EQ(-ENOMEM, peer_send(&self->server, BYTES(handle, MIB)));
	EXPECT_EQ(0, read_field(CLIENT "memory.events", "oom_kill "));
}

TEST_F(cgroup, floods_fill_at_most_half_of_a_receivers_limit)
{
	u64 handle = start_subscriber(self);
	int sent = 0;

	write_file(CLIENT "memory.max", "12M");
	for (uid_t uid = UID_ALICE; uid < UID_ALICE + 24; uid++) {
		struct baton_ioc_in in;
		struct peer peer;
		int err;

		ASSERT_EQ(0, seteuid(uid));
		peer_open(&peer);
		ASSERT_EQ(0, seteuid(0));
		ASSERT_EQ(0, peer_send_ref(&self->server,
					   introduce(&self->server, &peer, 1,
						     &self->server),
					   HANDLE(handle)));
		in = peer_take(&peer, BATON_IN_ONEWAY);
		while (!(err = peer_send(&peer, BYTES(refs_of(&peer, &in)->id,
						      MIB / 16))))
			sent += MIB / 16;
		ASSERT_EQ(-EDQUOT, err);
	}
	EXPECT_GE(6 * MIB, sent);
	EXPECT_LE(5 * MIB, sent);
}

TEST_F(cgroup, passing_senders_leave_few_accounts)
{
	struct peer peer;

	for (int i = 0; i < 1200; i++) {
		peer.fd = open(DEVICE, O_RDWR);
		ASSERT_EQ(-EFAULT, peer_send(&peer, OUT(.data = BAD_ADDRESS,
							.size = 1)));
		close(peer.fd);
	}
	EXPECT_GT(1100, read_field(COUNTERS, "live_accounts"));
}

static void await_pages(u64 count)
{
	u64 deadline = after_ms(PATIENCE_MS);

	while (read_field(COUNTERS, "live_pages") > count &&
	       after_ms(0) < deadline)
		usleep(20000);
	must_eq(count, read_field(COUNTERS, "live_pages"));
}

/* Sends itself a message, and reads it, so that its pages are mapped. */
static struct baton_ioc_in echo(const struct peer *peer, u32 size)
{
	struct baton_ioc_in in;

	must_eq(0, peer_send(peer, BYTES(MANAGER, size)));
	in = peer_take(peer, BATON_IN_ONEWAY);
	must(!memcmp(data, payload_of(peer, &in), size));
	return in;
}

TEST_F(cgroup, held_messages_keep_only_their_own_pages)
{
	u64 before = usage(SERVER "memory.current");
	struct baton_ioc_in in[6];

	for (size_t i = 0; i < ARRAY_SIZE(in); i++)
		in[i] = echo(&self->server, i % 2 ? 8 : MIB);
	EXPECT_LE(3 * MIB, usage(SERVER "memory.current"));
	for (size_t i = 0; i < ARRAY_SIZE(in); i += 2)
		ASSERT_EQ(0, peer_free(&self->server, in[i].id));
	await_pages(3);
	EXPECT_GT(before + SLACK, usage(SERVER "memory.current"));
	for (size_t i = 1; i < ARRAY_SIZE(in); i += 2)
		EXPECT_EQ(0, memcmp(data, payload_of(&self->server, &in[i]), 8));

	/* No old page is still mapped where a new one goes. */
	memset(data, 2, sizeof(data));
	echo(&self->server, MIB);
}

TEST_F(cgroup, pool_that_was_trimmed_too_soon_keeps_its_pages_longer)
{
	ASSERT_EQ(0, peer_free(&self->server, echo(&self->server, MIB).id));
	await_pages(0);
	EXPECT_EQ(0, read_field(COUNTERS, "live_accounts"));
	ASSERT_EQ(0, peer_free(&self->server, echo(&self->server, MIB).id));
	sleep(4);
	EXPECT_EQ(MIB / getpagesize(), read_field(COUNTERS, "live_pages"));
}

TEST_F(cgroup, steady_traffic_keeps_the_pages_that_it_uses_and_no_more)
{
	u64 deadline = after_ms(PATIENCE_MS), faults;
	struct rusage used;

	ASSERT_EQ(0, peer_free(&self->server, echo(&self->server, MIB).id));
	read_field(COUNTERS, "live_pages");
	getrusage(RUSAGE_SELF, &used);
	faults = used.ru_minflt;
	while (read_field(COUNTERS, "live_pages") > MIB / 4 / getpagesize() &&
	       after_ms(0) < deadline) {
		ASSERT_EQ(0, peer_free(&self->server,
				       echo(&self->server, MIB / 4).id));
		usleep(20000);
	}
	getrusage(RUSAGE_SELF, &used);
	EXPECT_EQ(MIB / 4 / getpagesize(), read_field(COUNTERS, "live_pages"));
	EXPECT_GT(faults + 16, used.ru_minflt);
}

static void check_freezer(const struct peer *caller, u64 handle,
			  const char *file, const char *frozen,
			  const char *thawed)
{
	struct baton_ioc_call call = { .out.target = handle,
				       .flags = BATON_CALL_UNLESS_FROZEN };
	struct baton_ioc_call plain = { .out.target = handle };

	write_file(file, frozen);
	must_eq(-EHOSTDOWN, call_begin(caller, &call));
	must_eq(0, call.delivered);
	must_eq(0, call_begin(caller, &plain));
	must_eq(0, peer_send_code(caller, handle, 0));
	write_file(file, thawed);
	must_eq(0, call_begin(caller, &call));
}

TEST_F(cgroup, call_to_a_frozen_cgroup_can_fail_at_once)
{
	u64 handle = start_subscriber(self);

	check_freezer(&self->server, handle, CLIENT "cgroup.freeze", "1", "0");

	/* A cgroup is also frozen by one above it. */
	ASSERT_EQ(0, mkdir(CLIENT "below", 0755));
	ASSERT_EQ(0, cgroup_move(self->client, "baton-client/below"));
	check_freezer(&self->server, handle, CLIENT "cgroup.freeze", "1", "0");
	ASSERT_EQ(0, cgroup_move(self->client, "baton-client"));
	EXPECT_EQ(0, rmdir(CLIENT "below"));
}

TEST_F(cgroup, freezer_of_cgroup_v1_counts_too)
{
	u64 handle = start_subscriber(self);
	char pid[16];

	if (mount("none", "/tmp", "cgroup", 0, "freezer"))
		SKIP(return, "this kernel has no freezer for cgroup v1");
	ASSERT_EQ(0, mkdir("/tmp/baton", 0755));
	snprintf(pid, sizeof(pid), "%d", self->client);
	write_file("/tmp/baton/cgroup.procs", pid);
	check_freezer(&self->server, handle, "/tmp/baton/freezer.state",
		      "FROZEN", "THAWED");
	write_file("/tmp/cgroup.procs", pid);
	EXPECT_EQ(0, rmdir("/tmp/baton"));
}

TEST_HARNESS_MAIN
