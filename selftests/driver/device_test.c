// SPDX-License-Identifier: GPL-2.0
/* The file itself, and what all ioctls have in common. */
#include <sys/epoll.h>
#include <sys/ioctl.h>

#include "driver/fixture.h"

static const unsigned long commands[] = {
	BATON_IOC_MANAGE,  BATON_IOC_CALL,    BATON_IOC_SEND,
	BATON_IOC_RECV,	   BATON_IOC_REPLY,   BATON_IOC_FREE,
	BATON_IOC_ACQUIRE, BATON_IOC_RELEASE, BATON_IOC_WATCH,
	BATON_IOC_UNWATCH, BATON_IOC_CONFIG,  BATON_IOC_ADMIT,
	BATON_IOC_FORGET,
};

TEST_F(baton, info_describes_the_driver)
{
	struct baton_ioc_info info;

	memset(&info, 0xff, sizeof(info));
	ASSERT_EQ(0, peer_ioctl(&self->client, BATON_IOC_INFO, &info));
	EXPECT_EQ(BATON_ABI_VERSION, info.version);
	EXPECT_EQ(BATON_POOL_SIZE, info.pool_size);
	EXPECT_EQ(2 * BATON_FEATURE_INLINE - 1, info.features);
	EXPECT_EQ(0, info.reserved);
}

TEST_F(baton, peer_ids_are_never_reused)
{
	u64 old = self->client.id;

	EXPECT_NE(0, self->manager.id);
	peer_close(&self->client);
	peer_open(&self->client);
	EXPECT_NE(old, self->client.id);
	EXPECT_NE(self->server.id, self->client.id);
	EXPECT_NE(self->manager.id, self->client.id);
}

TEST_F(baton, unknown_ioctls_are_refused)
{
	struct baton_ioc_call room = {};

	EXPECT_EQ(-ENOTTY,
		  peer_ioctl(&self->client, _IO(BATON_IOC_MAGIC, 15), NULL));
	EXPECT_EQ(-ENOTTY,
		  peer_ioctl(&self->client, _IO(BATON_IOC_MAGIC, 255), NULL));
	EXPECT_EQ(-ENOTTY, peer_ioctl(&self->client, TCGETS, &room));
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		unsigned long longer = commands[i] + (8 << _IOC_SIZESHIFT);
		unsigned long foreign = commands[i] + (1 << _IOC_TYPESHIFT);

		EXPECT_EQ(-ENOTTY, peer_ioctl(&self->client, longer, &room));
		EXPECT_EQ(-ENOTTY, peer_ioctl(&self->client, foreign, &room));
	}
}

TEST_F(baton, unreadable_arguments_fault)
{
	char *end = guarded_page(PROT_READ | PROT_WRITE) + getpagesize();

	EXPECT_EQ(-EFAULT, peer_ioctl(&self->client, BATON_IOC_INFO, NULL));
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		EXPECT_EQ(-EFAULT, peer_ioctl(&self->client, commands[i], NULL));
		EXPECT_EQ(-EFAULT,
			  peer_ioctl(&self->client, commands[i], end - 4));
	}
}

#define refuses(peer, cmd, type, ...) \
	(peer_ioctl(peer, cmd, &(struct type){ __VA_ARGS__ }) == -EINVAL)

TEST_F(baton, flags_and_reserved_fields_must_be_zero)
{
	struct baton_ioc_in in;
	u64 room = address_of(&in);
	struct peer *peer = &self->client;

	EXPECT_TRUE(refuses(peer, BATON_IOC_MANAGE, baton_ioc_manage,
			    .flags = 1));
	EXPECT_TRUE(refuses(peer, BATON_IOC_MANAGE, baton_ioc_manage,
			    .reserved = 1));
	EXPECT_TRUE(refuses(peer, BATON_IOC_FREE, baton_ioc_free,
			    .reserved = 1));
	EXPECT_TRUE(refuses(peer, BATON_IOC_CALL, baton_ioc_call,
			    .flags = 2 * BATON_CALL_INLINE));
	EXPECT_TRUE(refuses(peer, BATON_IOC_CALL, baton_ioc_call,
			    .free.reserved = 1));
	EXPECT_TRUE(refuses(peer, BATON_IOC_SEND, baton_ioc_send,
			    address_of(OUT()), 1, 1));
	EXPECT_TRUE(refuses(peer, BATON_IOC_RECV, baton_ioc_recv, .in = room,
			    .count = 1, .flags = 2));
	EXPECT_TRUE(refuses(peer, BATON_IOC_RECV, baton_ioc_recv, .in = room,
			    .count = 1, .deadline = 1, .free.reserved = 1));
	EXPECT_TRUE(refuses(peer, BATON_IOC_CONFIG, baton_ioc_config,
			    .flags = 2 * BATON_CONFIG_FORGET));
	EXPECT_TRUE(refuses(peer, BATON_IOC_CONFIG, baton_ioc_config,
			    .flags = BATON_CONFIG_SPIN));
	EXPECT_TRUE(refuses(peer, BATON_IOC_CONFIG, baton_ioc_config,
			    .flags = BATON_CONFIG_SPIN,
			    .spin_us = BATON_MAX_SPIN_US + 1));
	EXPECT_TRUE(refuses(peer, BATON_IOC_ADMIT, baton_ioc_admit, .flags = 2));
	EXPECT_TRUE(refuses(peer, BATON_IOC_CONFIG, baton_ioc_config,
			    .reserved = 1));
	EXPECT_EQ(-EINVAL, peer_ioctl(peer, BATON_IOC_SHUTDOWN, &in));

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		unsigned long cmd = commands[i];

		if (_IOC_SIZE(cmd) != sizeof(struct baton_ioc_handle))
			continue;
		EXPECT_TRUE(refuses(peer, cmd, baton_ioc_handle, self->handle,
				    .flags = 1));
		EXPECT_TRUE(refuses(peer, cmd, baton_ioc_handle, self->handle,
				    .reserved = 1));
		EXPECT_EQ(cmd != BATON_IOC_WATCH,
			  refuses(peer, cmd, baton_ioc_handle, self->handle,
				  .cookie = 1));
	}
	EXPECT_TRUE(peer_is_idle(&self->manager));
}

TEST_F(baton, shut_down_peer_refuses_all_but_info)
{
	struct baton_ioc_call room = {};

	ASSERT_EQ(0, peer_ioctl(&self->client, BATON_IOC_SHUTDOWN, NULL));
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		EXPECT_EQ(-ESHUTDOWN,
			  peer_ioctl(&self->client, commands[i], &room));
	EXPECT_EQ(-ESHUTDOWN,
		  peer_ioctl(&self->client, BATON_IOC_SHUTDOWN, NULL));
	EXPECT_EQ(0, peer_ioctl(&self->client, BATON_IOC_INFO, &room));
	EXPECT_EQ(POLLHUP, peer_poll(&self->client));
}

TEST_F(baton, inherited_peer_refuses_everything)
{
	struct baton_ioc_call room = {};
	pid_t child = child_fork();

	if (!child) {
		for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
			must_eq(-EPERM,
				peer_ioctl(&self->client, commands[i], &room));
		must_eq(-EPERM,
			peer_ioctl(&self->client, BATON_IOC_INFO, &room));
		must_eq(-EPERM,
			peer_ioctl(&self->client, BATON_IOC_SHUTDOWN, NULL));
		_exit(0);
	}
	EXPECT_EQ(0, child_wait(child));
	EXPECT_EQ(0, peer_send_code(&self->client, self->handle, 1));
}

TEST_F(baton, shutdown_wakes_every_waiter)
{
	struct baton_ioc_call call = { .out.target = self->handle };
	struct baton_ioc_in in;
	struct baton_ioc_recv recv = { .in = address_of(&in), .count = 1 };
	struct baton_ioc_recv recv2 = recv;
	struct waiter waiters[3];

	waiter_start(&waiters[0], &self->client, BATON_IOC_CALL, &call);
	waiter_start(&waiters[1], &self->client, BATON_IOC_RECV, &recv);
	waiter_start(&waiters[2], &self->client, BATON_IOC_RECV, &recv2);
	in = peer_take(&self->server, BATON_IN_CALL);
	ASSERT_EQ(0, peer_ioctl(&self->client, BATON_IOC_SHUTDOWN, NULL));
	for (size_t i = 0; i < ARRAY_SIZE(waiters); i++)
		EXPECT_EQ(-ESHUTDOWN, waiter_join(&waiters[i]));
	EXPECT_EQ(1, call.delivered);
	EXPECT_EQ(-ECANCELED, peer_reply(&self->server, in.id, 0));
}

TEST_F(baton, messages_stay_readable_after_shutdown)
{
	struct baton_ioc_in in;

	ASSERT_EQ(0,
		  peer_send(&self->client,
			    OUT(self->handle, address_of("kept"), .size = 5)));
	in = peer_take(&self->server, BATON_IN_ONEWAY);
	ASSERT_EQ(0, peer_ioctl(&self->server, BATON_IOC_SHUTDOWN, NULL));
	EXPECT_STREQ("kept", payload_of(&self->server, &in));
	EXPECT_EQ(-EPIPE, peer_send_code(&self->client, self->handle, 0));
}

static int try_mmap(const struct peer *peer, size_t size, int prot, int flags,
		    off_t offset)
{
	void *area = mmap(NULL, size, prot, flags, peer->fd, offset);

	return area == MAP_FAILED ? -errno : munmap(area, size);
}

TEST_F(baton, pool_is_read_only)
{
	const int writable = PROT_READ | PROT_WRITE;
	void *pool = (void *)self->server.pool;
	int memory = open("/proc/self/mem", O_RDWR);

	EXPECT_EQ(-EPERM,
		  try_mmap(&self->server, 4096, writable, MAP_SHARED, 0));
	EXPECT_EQ(-EPERM,
		  try_mmap(&self->server, 4096, writable, MAP_PRIVATE, 0));
	EXPECT_EQ(-EPERM,
		  try_mmap(&self->server, 4096, PROT_EXEC, MAP_SHARED, 0));
	EXPECT_EQ(-1, mprotect(pool, 4096, writable));
	EXPECT_EQ(-1, mprotect(pool, 4096, PROT_EXEC));

	/* Not even with a debugger's powers. */
	ASSERT_EQ(0, peer_send(&self->client,
			       OUT(self->handle, address_of("a"), .size = 1)));
	pool += peer_take(&self->server, BATON_IN_ONEWAY).offset;
	ASSERT_EQ('a', *(char *)pool);
	ASSERT_LE(0, memory);
	EXPECT_EQ(-1, pwrite64(memory, "b", 1, address_of(pool)));
	EXPECT_EQ('a', *(char *)pool);
}

TEST_F(baton, mapping_stays_within_the_pool)
{
	struct peer *peer = &self->server;

	EXPECT_EQ(0, try_mmap(peer, 4096, PROT_READ, MAP_SHARED, 0));
	EXPECT_EQ(-EINVAL, try_mmap(peer, 4096, PROT_READ, MAP_SHARED, 4096));
	EXPECT_EQ(-EINVAL, try_mmap(peer, BATON_POOL_SIZE + 4096, PROT_READ,
				    MAP_SHARED, 0));
	EXPECT_EQ(MAP_FAILED, mremap((void *)peer->pool, BATON_POOL_SIZE,
				     2 * BATON_POOL_SIZE, MREMAP_MAYMOVE));
}

TEST_F_SIGNAL(baton, unused_pool_has_no_pages, SIGBUS)
{
	EXPECT_EQ(0, self->server.pool[BATON_POOL_SIZE - 1]);
}

TEST_F(baton, messages_do_not_need_a_mapping)
{
	struct peer *server = &self->server;
	struct baton_ioc_in in;

	ASSERT_EQ(0, munmap((void *)server->pool, BATON_POOL_SIZE));
	ASSERT_EQ(0,
		  peer_send(&self->client,
			    OUT(self->handle, address_of("later"), .size = 6)));
	in = peer_take(server, BATON_IN_ONEWAY);
	server->pool = mmap(NULL, BATON_POOL_SIZE, PROT_READ, MAP_PRIVATE,
			    server->fd, 0);
	ASSERT_NE(MAP_FAILED, server->pool);
	EXPECT_STREQ("later", payload_of(server, &in));
}

TEST_F(baton, pool_shows_no_kernel_memory)
{
	struct baton_ioc_in in;
	const u8 *page;
	int set = 0;

	ASSERT_EQ(0, peer_send(&self->client,
			       OUT(self->handle, address_of("x"), .size = 1)));
	in = peer_take(&self->server, BATON_IN_ONEWAY);
	page = self->server.pool + (in.offset & ~4095U);
	for (int i = 0; i < 4096; i++)
		set += page[i] != 0;
	EXPECT_EQ(1, set);
}

TEST_F(baton, poll_follows_the_queue)
{
	EXPECT_EQ(POLLOUT, peer_poll(&self->server));
	ASSERT_EQ(0, peer_send_code(&self->client, self->handle, 1));
	EXPECT_EQ(POLLIN | POLLOUT, peer_poll(&self->server));
	peer_take(&self->server, BATON_IN_ONEWAY);
	EXPECT_EQ(POLLOUT, peer_poll(&self->server));
	ASSERT_EQ(0, peer_release(&self->client, self->handle));
	peer_close(&self->client);
	EXPECT_FALSE(peer_poll(&self->server) & POLLHUP);
}

TEST_F(baton, epoll_gets_an_edge_for_each_arrival_and_for_death)
{
	struct epoll_event event = { .events = EPOLLIN | EPOLLET };
	int epoll = epoll_create1(0);

	ASSERT_EQ(0, epoll_ctl(epoll, EPOLL_CTL_ADD, self->server.fd, &event));
	for (int i = 0; i < 3; i++) {
		EXPECT_EQ(0, epoll_wait(epoll, &event, 1, 0));
		ASSERT_EQ(0, peer_send_code(&self->client, self->handle, i));
		EXPECT_EQ(1, epoll_wait(epoll, &event, 1, 0));
	}
	ASSERT_EQ(0, peer_ioctl(&self->server, BATON_IOC_SHUTDOWN, NULL));
	ASSERT_EQ(1, epoll_wait(epoll, &event, 1, 0));
	EXPECT_EQ(EPOLLHUP, event.events);

	/* The epoll instance outlives the peer whose queue it hung on. */
	peer_close(&self->server);
	EXPECT_EQ(0, epoll_wait(epoll, &event, 1, 0));
	EXPECT_EQ(0, close(epoll));
}

TEST_HARNESS_MAIN
