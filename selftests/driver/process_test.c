// SPDX-License-Identifier: GPL-2.0
/* Peers and their processes: fork, exec, exit, privilege and namespaces. */
#include <linux/io_uring.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>

#include "driver/fixture.h"

/* Sends the manager an object, and waits until that is being watched. */
static void report_in(struct peer *peer)
{
	struct baton_ioc_ref ref = OBJECT(COOKIE);
	struct baton_ioc_call call = { .out = { .refs = address_of(&ref),
						.nr_refs = 1 } };

	peer_open(peer);
	must_eq(0, call_wait(peer, &call));
}

static u64 watch_newcomer(const struct peer *manager)
{
	struct baton_ioc_in in;
	u64 handle;

	must_eq(0, peer_await(manager, &in));
	handle = refs_of(manager, &in)->id;
	must_eq(0, peer_acquire(manager, handle));
	must_eq(0, peer_watch(manager, handle, 0));
	must_eq(0, peer_reply(manager, in.id, 0));
	return handle;
}

static int await_type(const struct peer *peer)
{
	struct baton_ioc_in in;

	return peer_await(peer, &in) ?: in.type;
}

static void try_inherited(struct peer *peer)
{
	unsigned char resident;

	must(mincore((void *)peer->pool, 1, &resident) && errno == ENOMEM);
	must(mmap(NULL, 4096, PROT_READ, MAP_SHARED, peer->fd, 0) == MAP_FAILED);
	must_eq(EPERM, errno);
	must(!close(peer->fd));
}

TEST_F(baton, child_gets_no_mapping_and_cannot_kill_the_peer)
{
	IN_CHILD(try_inherited(&self->server));
	EXPECT_EQ(0, peer_send_code(&self->client, self->handle, 0));
}

TEST_F(baton, peer_dies_with_its_last_descriptor_whatever_remains)
{
	int copy = dup(self->server.fd);
	pid_t child = child_fork();

	if (!child)
		_exit(pause());
	ASSERT_EQ(0, peer_watch(&self->client, self->handle, 0));
	ASSERT_EQ(0, close(self->server.fd));
	self->server.fd = -1;
	EXPECT_TRUE(peer_is_idle(&self->client));
	ASSERT_EQ(0, close(copy));
	peer_take(&self->client, BATON_IN_DEATH);

	kill(child, SIGKILL);
	EXPECT_EQ(-SIGKILL, child_wait(child));
}

TEST_F(baton, close_ends_the_waits_of_other_threads)
{
	struct baton_ioc_in in;
	struct baton_ioc_recv recv = { .in = address_of(&in), .count = 1 };
	struct waiter waiter;

	waiter_start(&waiter, &self->server, BATON_IOC_RECV, &recv);
	peer_close(&self->server);
	EXPECT_EQ(-ESHUTDOWN, waiter_join(&waiter));
}

static void *exit_with_own_descriptors(void *unused)
{
	must(!unshare(CLONE_FILES));
	return NULL;
}

TEST_F(baton, peer_outlives_a_threads_copy_of_the_descriptors)
{
	pthread_t thread;

	ASSERT_EQ(0, pthread_create(&thread, NULL, exit_with_own_descriptors,
				    NULL));
	ASSERT_EQ(0, pthread_join(thread, NULL));

	/* Joining does not wait for the thread to close them. */
	while (read_field("/proc/self/status", "Threads:") > 1)
		usleep(500);
	EXPECT_EQ(0, peer_send_code(&self->client, self->handle, 0));
}

TEST_F(baton, peer_dies_with_its_process_though_a_child_lives)
{
	struct peer peer;
	int gate[2];
	pid_t child;

	ASSERT_EQ(0, pipe(gate));
	ASSERT_EQ(0, prctl(PR_SET_CHILD_SUBREAPER, 1));
	child = child_fork();
	if (!child) {
		close(gate[1]);
		report_in(&peer);
		_exit(fork() ? 0 : read(gate[0], &peer, 1));
	}
	watch_newcomer(&self->manager);
	EXPECT_EQ(BATON_IN_DEATH, await_type(&self->manager));
	EXPECT_EQ(0, child_wait(child));
	close(gate[1]);
	EXPECT_LT(0, wait(NULL));
}

static void *exit_when_told(void *gate)
{
	char byte;

	must_eq(1, read(*(int *)gate, &byte, 1));
	return NULL;
}

static void end_thread(pthread_t thread, int gate)
{
	must_eq(1, write(gate, "", 1));
	must(!pthread_join(thread, NULL));
	while (read_field("/proc/self/status", "Threads:") > 1)
		usleep(500);
}

TEST_F(baton, peer_lives_while_any_thread_has_a_descriptor)
{
	pthread_t thread;
	int gate[2];

	ASSERT_EQ(0, pipe(gate));
	ASSERT_EQ(0, peer_watch(&self->client, self->handle, 0));
	ASSERT_EQ(0, pthread_create(&thread, NULL, exit_when_told, gate));
	ASSERT_EQ(0, close_range(900, 999, CLOSE_RANGE_UNSHARE));
	/* The thread has the table in which all were opened, and now the only server. */
	ASSERT_EQ(0, close(self->server.fd));
	self->server.fd = -1;
	EXPECT_TRUE(peer_is_idle(&self->client));

	end_thread(thread, gate[1]);
	EXPECT_EQ(BATON_IN_DEATH, await_type(&self->client));
	EXPECT_EQ(0, peer_send_code(&self->client, MANAGER, 0));
}

TEST_F(baton, peer_dies_with_its_process_though_a_child_shares_its_descriptors)
{
	struct peer peer;
	int gate[2];

	ASSERT_EQ(0, pipe(gate));
	if (!child_fork()) {
		close(gate[1]);
		report_in(&peer);
		_exit(syscall(SYS_clone, CLONE_FILES | SIGCHLD, 0, 0, 0, 0) ?
			      0 :
			      read(gate[0], &peer, 1));
	}
	watch_newcomer(&self->manager);
	EXPECT_EQ(BATON_IN_DEATH, await_type(&self->manager));
	close(gate[1]);
	EXPECT_LT(0, wait(NULL));
}

static void *outlive_main_thread(void *peer)
{
	while (!strstr(read_file("/proc/self/stat"), ") Z "))
		usleep(500);
	usleep(100000);
	_exit(-peer_send_code(peer, MANAGER, 0));
}

static void leave_peer_to_thread(void)
{
	static struct peer peer;
	pthread_t thread;

	peer_open(&peer);
	must(!pthread_create(&thread, NULL, outlive_main_thread, &peer));
	syscall(SYS_exit, 0);
}

TEST_F(baton, peer_outlives_the_main_thread)
{
	IN_CHILD(leave_peer_to_thread());
}

/* These two give a descriptor that holds @fd. */
static int put_in_socket(int fd)
{
	union {
		struct cmsghdr header;
		u8 space[CMSG_SPACE(sizeof(fd))];
	} rights = { { .cmsg_len = CMSG_LEN(sizeof(fd)),
		       .cmsg_level = SOL_SOCKET,
		       .cmsg_type = SCM_RIGHTS } };
	struct msghdr message = { .msg_control = &rights,
				  .msg_controllen = sizeof(rights) };
	int ends[2];

	memcpy(CMSG_DATA(&rights.header), &fd, sizeof(fd));
	must(!socketpair(AF_UNIX, SOCK_DGRAM, 0, ends));
	must_eq(0, sendmsg(ends[0], &message, 0));
	return ends[1];
}

static int put_in_ring(int fd)
{
	struct io_uring_params params = {};
	int ring = syscall(SYS_io_uring_setup, 1, &params);

	must(!syscall(SYS_io_uring_register, ring, IORING_REGISTER_FILES, &fd,
		      1));
	return ring;
}

/* Leaves a peer in its own queue, with @witness, which is closed when the message goes. */
static __noreturn void exit_in_cycle(int (*wrap)(int fd), int witness,
				     bool own_table)
{
	struct peer peer;
	s32 fds[2];

	must(!unshare(CLONE_NEWNET));
	peer_open_manager(&peer);
	fds[0] = wrap(peer.fd);
	fds[1] = witness;
	must_eq(0, peer_send(&peer, OUT(.fds = address_of(fds), .nr_fds = 2)));
	close(witness);
	/* The child keeps the table in which the peer was opened, so nothing is closed. */
	if (!own_table && !syscall(SYS_clone, CLONE_FILES | SIGCHLD, 0, 0, 0, 0))
		_exit(sleep(PATIENCE_MS / 500));
	_exit(raise(SIGKILL));
}

TEST(cycle_of_descriptors_ends_with_its_process)
{
	for (int i = 0; i < 4; i++) {
		struct pollfd closed = {};
		int ends[2];

		ASSERT_EQ(0, pipe(ends));
		if (!child_fork()) {
			setpgid(0, 0);
			exit_in_cycle(i & 1 ? put_in_ring : put_in_socket,
				      ends[1], i & 2);
		}
		close(ends[1]);
		closed.fd = ends[0];
		EXPECT_EQ(1, poll(&closed, 1, PATIENCE_MS));
		kill(-wait(NULL), SIGKILL);
	}
}

TEST_F(baton, killed_caller_takes_its_queued_call_along)
{
	pid_t child = child_fork();
	struct pollfd queued = { .fd = self->manager.fd, .events = POLLIN };
	struct baton_ioc_call call = {};
	struct peer peer;

	if (!child) {
		peer_open(&peer);
		_exit(call_wait(&peer, &call));
	}
	ASSERT_EQ(1, poll(&queued, 1, PATIENCE_MS));
	kill(child, SIGKILL);
	EXPECT_EQ(-SIGKILL, child_wait(child));
	EXPECT_TRUE(peer_is_idle(&self->manager));
}

/* Becomes a program that finds the peer's descriptor open, as number 100. */
static void exec_with_peer(void)
{
	struct peer peer;

	peer_open(&peer);
	must_eq(100, dup2(peer.fd, 100));
	execl("/proc/self/exe", "after-exec", NULL);
	abort();
}

static void __attribute__((__constructor__)) after_exec(void)
{
	const struct peer inherited = { .fd = 100 };

	if (!str_eq(program_invocation_name, "after-exec"))
		return;
	must_eq(-EPERM, peer_send_code(&inherited, MANAGER, 0));
	must(mmap(NULL, 4096, PROT_READ, MAP_SHARED, inherited.fd, 0) ==
	     MAP_FAILED);
	_exit(0);
}

TEST_F(baton, new_program_cannot_use_the_old_ones_peer)
{
	IN_CHILD(exec_with_peer());
	EXPECT_TRUE(peer_is_idle(&self->manager));
}

static void send_as(uid_t uid, int manage_error)
{
	struct peer peer;

	become(uid);
	peer_open(&peer);
	must_eq(manage_error, peer_manage(&peer, 0));
	must_eq(0, peer_send_code(&peer, MANAGER, getpid()));
}

TEST_F(baton, anybody_may_send_and_is_named)
{
	struct baton_ioc_in in;

	IN_CHILD(send_as(UID_ALICE, -EACCES));
	in = peer_take(&self->manager, BATON_IN_ONEWAY);
	EXPECT_EQ(UID_ALICE, in.uid);
	EXPECT_EQ(in.code, in.pid);
}

TEST_F(baton, descriptors_of_root_and_of_the_same_user_are_not_foreign)
{
	struct peer alices;
	u64 handle;

	ASSERT_EQ(0, seteuid(UID_ALICE));
	peer_open(&alices);
	ASSERT_EQ(0, peer_config(&alices, BATON_CONFIG_NO_FOREIGN_FDS));
	handle = introduce(&self->manager, &alices, COOKIE, &self->client);
	EXPECT_EQ(0, peer_send_fd(&self->client, handle, STDERR_FILENO));
	ASSERT_EQ(0, seteuid(0));
	EXPECT_EQ(0, peer_send_fd(&self->client, handle, STDERR_FILENO));
	ASSERT_EQ(0, seteuid(UID_BOB));
	EXPECT_EQ(-EOPNOTSUPP,
		  peer_send_fd(&self->client, handle, STDERR_FILENO));
}

static void try_to_manage(void)
{
	struct peer opened_by_root, peer;

	peer_open(&opened_by_root);
	become(UID_ALICE);
	must_eq(-EACCES, peer_manage(&opened_by_root, 0));

	/* All capabilities, but over another user namespace than the domain's. */
	must(!unshare(CLONE_NEWUSER));
	peer_open(&peer);
	must_eq(-EACCES, peer_manage(&peer, 0));

	/* A network namespace of one's own changes nothing for the old peer. */
	must(!unshare(CLONE_NEWNET));
	must_eq(-EACCES, peer_manage(&peer, 0));
	peer_open_manager(&peer);
}

TEST_F(baton, managing_needs_privilege_over_the_domain)
{
	peer_close(&self->manager);
	IN_CHILD(try_to_manage());
	EXPECT_EQ(-ESRCH, peer_send_code(&self->client, MANAGER, 0));
}

TEST_F(baton, each_network_namespace_is_a_domain)
{
	struct peer manager, client;

	ASSERT_EQ(0, unshare(CLONE_NEWNET));
	peer_open(&client);
	EXPECT_EQ(-ESRCH, peer_send_code(&client, MANAGER, 0));
	EXPECT_EQ(-EBADR, peer_send_code(&client, self->handle, 0));
	peer_open_manager(&manager);

	/* A peer stays where it was opened, and keeps that namespace alive. */
	ASSERT_EQ(0, unshare(CLONE_NEWNET));
	ASSERT_EQ(0, peer_send_code(&client, MANAGER, 0));
	ASSERT_EQ(0, peer_send_code(&self->client, MANAGER, 0));
	EXPECT_EQ(client.id, peer_take(&manager, BATON_IN_ONEWAY).sender);
	EXPECT_EQ(self->client.id,
		  peer_take(&self->manager, BATON_IN_ONEWAY).sender);
	EXPECT_TRUE(peer_is_idle(&manager));
	EXPECT_TRUE(peer_is_idle(&self->manager));
}

static int enter_new_netns(void)
{
	must(!unshare(CLONE_NEWNET));
	return open("/proc/self/ns/net", O_RDONLY);
}

static int greet_from_new_peer(void)
{
	struct peer peer;
	int err;

	peer_open(&peer);
	err = peer_send_code(&peer, MANAGER, 0);
	peer_close(&peer);
	return err;
}

TEST_F(baton, admitted_namespace_joins_the_domain_until_that_is_revoked)
{
	int guest = enter_new_netns();
	struct peer before, admitted;

	peer_open(&before);
	ASSERT_EQ(0, peer_admit(&self->client, guest, 0));
	peer_close(&self->client);
	peer_open(&admitted);
	EXPECT_EQ(-ESRCH, peer_send_code(&before, MANAGER, 0));
	ASSERT_EQ(0, peer_send_code(&admitted, MANAGER, 0));
	EXPECT_EQ(admitted.id,
		  peer_take(&self->manager, BATON_IN_ONEWAY).sender);
	IN_CHILD(send_as(UID_ALICE, -EACCES));

	ASSERT_EQ(0, peer_admit(&self->manager, guest, BATON_ADMIT_REVOKE));
	EXPECT_EQ(-ESRCH, greet_from_new_peer());
	EXPECT_EQ(0, peer_send_code(&admitted, MANAGER, 0));
}

TEST_F(baton, admissions_form_no_cycle)
{
	int host = open("/proc/self/ns/net", O_RDONLY),
	    guest = enter_new_netns();
	struct peer before;

	peer_open(&before);
	EXPECT_EQ(0, peer_admit(&before, guest, 0));
	ASSERT_EQ(0, peer_admit(&self->manager, guest, 0));
	EXPECT_EQ(-ELOOP, peer_admit(&before, host, 0));
	EXPECT_EQ(-EBADF, peer_admit(&self->manager, -1, 0));
	EXPECT_EQ(-EINVAL, peer_admit(&self->manager, STDERR_FILENO, 0));
	EXPECT_EQ(0, greet_from_new_peer());
}

static void try_to_admit(void)
{
	int theirs = open("/proc/self/ns/net", O_RDONLY);
	struct peer outer, inner;
	int own;

	become(UID_ALICE);
	peer_open(&outer);
	must(!unshare(CLONE_NEWUSER));
	own = enter_new_netns();
	peer_open_manager(&inner);
	/* Neither let itself in, nor lure others' new peers away. */
	must_eq(-EACCES, peer_admit(&outer, own, 0));
	must_eq(-EACCES, peer_admit(&inner, theirs, 0));
	must_eq(-EACCES, peer_admit(&inner, theirs, BATON_ADMIT_REVOKE));
	must_eq(0, peer_admit(&inner, enter_new_netns(), 0));
}

TEST(admitting_needs_privilege_over_both_namespaces)
{
	IN_CHILD(try_to_admit());
}

/* Is process 1 and user 5 in its own namespaces, which do not know the manager. */
static void call_from_container(void)
{
	struct baton_ioc_call call = {};
	struct peer peer;

	must_eq(1, getpid());
	peer_open(&peer);
	must_eq(0, call_wait(&peer, &call));
	must_eq(0, call.in.pid);
	must_eq(read_field("/proc/sys/kernel/overflowuid", ""), call.in.uid);
	must_eq(0, call_wait(&peer, &call));
	must_eq(5, call.in.uid);
	_exit(0);
}

TEST_F(baton, credentials_are_in_the_receivers_namespaces)
{
	pid_t child = child_fork();
	struct baton_ioc_in in;

	if (!child) {
		become(UID_ALICE);
		must(!unshare(CLONE_NEWUSER | CLONE_NEWPID));
		write_file("/proc/self/uid_map", "5 1001 1");
		child = child_fork();
		if (!child)
			call_from_container();
		_exit(child_wait(child));
	}
	ASSERT_EQ(0, peer_await(&self->manager, &in));
	EXPECT_EQ(UID_ALICE, in.uid);
	EXPECT_LT(1, in.pid);
	EXPECT_EQ(getpgrp(), getpgid(in.pid));
	ASSERT_EQ(0, peer_reply(&self->manager, in.id, 0));

	ASSERT_EQ(0, peer_await(&self->manager, &in));
	ASSERT_EQ(0, seteuid(UID_ALICE));
	ASSERT_EQ(0, peer_reply(&self->manager, in.id, 0));
	EXPECT_EQ(0, child_wait(child));
}

static void wait_briefly(void)
{
	struct baton_ioc_in in;
	struct baton_ioc_recv recv = { .in = address_of(&in), .count = 1 };
	struct peer peer;

	peer_open(&peer);
	recv.deadline = after_ms(20);
	must_eq(-ETIMEDOUT, peer_ioctl(&peer, BATON_IOC_RECV, &recv));
	must(after_ms(0) >= recv.deadline);
}

TEST(deadlines_are_in_the_callers_time_namespace)
{
	ASSERT_EQ(0, unshare(CLONE_NEWTIME));
	write_file("/proc/self/timens_offsets", "monotonic 100000 0");
	IN_CHILD(wait_briefly());
}

TEST_HARNESS_MAIN
