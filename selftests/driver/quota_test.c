// SPDX-License-Identifier: GPL-2.0
/* What a sender may fill of a receiver, and how it waits for room. */
#include <sys/epoll.h>

#include "driver/fixture.h"

#define MIB (1 << 20)

static u8 data[BATON_MAX_SIZE];

#define BYTES(count) OUT(MANAGER, address_of(data), .size = (count))

/* Sends copies of a message until the quota is reached, and gives their number. */
static int fill(const struct peer *peer, const struct baton_ioc_out *out)
{
	struct baton_ioc_out batch[BATON_MAX_BATCH];
	struct baton_ioc_send send = { address_of(batch), BATON_MAX_BATCH };
	int sent = 0, ret;

	for (int i = 0; i < BATON_MAX_BATCH; i++)
		batch[i] = *out;
	while ((ret = peer_ioctl(peer, BATON_IOC_SEND, &send)) > 0)
		sent += ret;
	must_eq(-EDQUOT, ret);
	return sent;
}

static void open_as(struct peer *peer, uid_t uid)
{
	must(!seteuid(uid));
	peer_open(peer);
	must(!seteuid(0));
}

TEST_F(baton, lone_sender_gets_a_quarter_of_the_bytes)
{
	struct baton_ioc_call call = { .out.target = MANAGER };
	u64 id;

	EXPECT_EQ(BATON_QUOTA_BYTES / 4 / MIB, fill(&self->client, BYTES(MIB)));
	EXPECT_EQ(-EDQUOT, peer_send(&self->client, BYTES(1)));
	EXPECT_EQ(-EDQUOT, call_wait(&self->client, &call));
	EXPECT_EQ(0, call.delivered);

	/* The quota is for each receiver, and comes back by freeing alone. */
	EXPECT_EQ(0, peer_send_code(&self->client, self->handle, 0));
	id = peer_take(&self->manager, BATON_IN_ONEWAY).id;
	EXPECT_EQ(0, fill(&self->client, BYTES(1)));
	ASSERT_EQ(0, peer_free(&self->manager, id));
	EXPECT_EQ(1, fill(&self->client, BYTES(MIB)));
}

TEST_F(baton, lone_sender_gets_a_quarter_of_the_messages)
{
	EXPECT_EQ(BATON_QUOTA_MESSAGES / 4, fill(&self->client, BYTES(0)));
	EXPECT_EQ(0, peer_send_code(&self->server, MANAGER, 0));
}

TEST_F(baton, lone_sender_gets_a_quarter_of_the_references)
{
	struct baton_ioc_ref refs[BATON_MAX_REFS];

	for (int i = 0; i < BATON_MAX_REFS; i++)
		refs[i] = HANDLE(self->handle);
	EXPECT_EQ(BATON_QUOTA_REFS / 4 / BATON_MAX_REFS,
		  fill(&self->client, OUT(.refs = address_of(refs),
					  .nr_refs = BATON_MAX_REFS)));
	EXPECT_EQ(-EDQUOT, peer_send_ref(&self->client, MANAGER, OBJECT(1)));
	EXPECT_EQ(0, peer_send_code(&self->client, MANAGER, 0));
}

TEST_F(baton, lone_sender_gets_a_quarter_of_the_descriptors)
{
	s32 fds[BATON_MAX_FDS];

	for (int i = 0; i < BATON_MAX_FDS; i++)
		fds[i] = STDERR_FILENO;
	EXPECT_EQ(BATON_QUOTA_FDS / 4 / BATON_MAX_FDS,
		  fill(&self->client,
		       OUT(.fds = address_of(fds), .nr_fds = BATON_MAX_FDS)));
	EXPECT_EQ(-EDQUOT, peer_send_fd(&self->client, MANAGER, STDERR_FILENO));
	EXPECT_EQ(0, peer_send_code(&self->client, MANAGER, 0));
}

TEST_F(baton, more_peers_gain_a_user_no_more_than_half)
{
	const int unit = BATON_QUOTA_BYTES / 32;
	struct peer peer;

	/* The peers are closed, but their messages still count. */
	for (int share = 8; share; share /= 2) {
		open_as(&peer, UID_ALICE);
		EXPECT_EQ(share, fill(&peer, BYTES(unit)));
		peer_close(&peer);
	}
	open_as(&peer, UID_ALICE);
	EXPECT_EQ(0, fill(&peer, BYTES(unit)));
	peer_close(&peer);

	open_as(&peer, UID_BOB);
	EXPECT_EQ((32 - 15) / 4, fill(&peer, BYTES(unit)));
	peer_close(&peer);
}

TEST_F(baton, refused_and_withdrawn_messages_cost_nothing)
{
	for (int i = 0; i < 2; i++) {
		struct baton_ioc_call call = { .out = *BYTES(MIB) };

		ASSERT_EQ(-EFAULT,
			  peer_send(&self->client,
				    OUT(.data = BAD_ADDRESS, .size = MIB)));
		ASSERT_EQ(0, call_begin(&self->client, &call));
		ASSERT_EQ(-ETIMEDOUT, call_cancel(&self->client, &call));
	}
	EXPECT_EQ(BATON_QUOTA_BYTES / 4 / MIB, fill(&self->client, BYTES(MIB)));
}

/* The manager calls the server, which answers with 1 MiB. */
static int fetch(FIXTURE_DATA(baton) * self, u64 *reply)
{
	struct baton_ioc_call call = { .out.target = self->handle };
	struct baton_ioc_out *out = BYTES(MIB);
	int answered, ret;

	must_eq(0, call_begin(&self->manager, &call));
	out->target = peer_take(&self->server, BATON_IN_CALL).id;
	answered = peer_ioctl(&self->server, BATON_IOC_REPLY, out);
	ret = call_wait(&self->manager, &call);
	must_eq(ret ? -ECANCELED : 0, answered);
	must(!ret || call.delivered);
	if (!ret)
		*reply = call.in.id;
	return ret;
}

TEST_F(baton, only_unfreed_replies_starve_a_reply)
{
	u64 reply;

	introduce(&self->manager, &self->server, COOKIE, &self->manager);
	fill(&self->client, BYTES(MIB));
	fill(&self->server, BYTES(MIB));
	for (int i = 0; i < BATON_QUOTA_BYTES / 4 / MIB; i++)
		ASSERT_EQ(0, fetch(self, &reply));
	EXPECT_EQ(-ENOBUFS, fetch(self, &reply));
	ASSERT_EQ(0, peer_free(&self->manager, reply));
	EXPECT_EQ(0, fetch(self, &reply));
}

/* Leaves a small message just below each MiB of the pool, if the driver puts it there. */
static void scatter(const struct peer *peer)
{
	const int pins = BATON_QUOTA_BYTES / MIB;

	for (int i = 0; i < pins; i++) {
		struct baton_ioc_call call = {
			.out = *BYTES(MIB - (pins - i) * BATON_POOL_ALIGN)
		};

		must_eq(0, call_begin(peer, &call));
		must_eq(0, peer_send_code(peer, MANAGER, 0));
		must_eq(-ETIMEDOUT, call_cancel(peer, &call));
	}
}

TEST_F(baton, few_small_messages_keep_no_large_one_out)
{
	scatter(&self->client);
	EXPECT_EQ(0, peer_send(&self->server, BYTES(MIB)));
}

TEST_F(baton, pollout_waits_until_the_refused_message_fits)
{
	struct epoll_event event = { .events = EPOLLOUT };
	int epoll = epoll_create1(0);

	ASSERT_EQ(0, peer_send(&self->client, BYTES(1)));
	fill(&self->client, BYTES(MIB - BATON_POOL_ALIGN));
	EXPECT_EQ(POLLOUT, peer_poll(&self->client));
	ASSERT_EQ(0, peer_config(&self->client, BATON_CONFIG_POLL_QUOTA));
	ASSERT_EQ(-EDQUOT, peer_send(&self->client, BYTES(MIB)));
	ASSERT_EQ(0, epoll_ctl(epoll, EPOLL_CTL_ADD, self->client.fd, &event));

	ASSERT_EQ(0, peer_free(&self->manager,
			       peer_take(&self->manager, BATON_IN_ONEWAY).id));
	EXPECT_EQ(0, epoll_wait(epoll, &event, 1, 0));
	ASSERT_EQ(0, peer_free(&self->manager,
			       peer_take(&self->manager, BATON_IN_ONEWAY).id));
	EXPECT_EQ(1, epoll_wait(epoll, &event, 1, 0));
	EXPECT_EQ(0, peer_send(&self->client, BYTES(MIB)));
}

TEST_F(baton, pollout_follows_room_that_other_peers_make)
{
	struct peer peers[3];

	for (size_t i = 0; i < ARRAY_SIZE(peers); i++) {
		peer_open(&peers[i]);
		fill(&peers[i], BYTES(MIB));
	}
	ASSERT_EQ(0, peer_config(&self->client, BATON_CONFIG_POLL_QUOTA));
	ASSERT_EQ(0, fill(&self->client, BYTES(MIB)));
	EXPECT_EQ(0, peer_poll(&self->client));
	ASSERT_EQ(0, peer_free(&self->manager,
			       peer_take(&self->manager, BATON_IN_ONEWAY).id));
	EXPECT_EQ(POLLOUT, peer_poll(&self->client));
}

TEST_F(baton, pollout_is_about_the_last_refusal_and_comes_with_death)
{
	ASSERT_EQ(0, peer_config(&self->client, BATON_CONFIG_POLL_QUOTA));
	ASSERT_EQ(0, peer_config(&self->server, BATON_CONFIG_POLL_QUOTA));
	fill(&self->client, BYTES(0));
	fill(&self->client, OUT(self->handle));
	/* The server dies while it waits for room itself. */
	fill(&self->server, BYTES(0));
	ASSERT_EQ(0, peer_free(&self->manager,
			       peer_take(&self->manager, BATON_IN_ONEWAY).id));
	EXPECT_EQ(0, peer_poll(&self->client));
	fill(&self->server, BYTES(0));
	peer_close(&self->server);
	EXPECT_EQ(POLLOUT, peer_poll(&self->client));
	EXPECT_EQ(-EPIPE, peer_send_code(&self->client, self->handle, 0));
}

TEST_HARNESS_MAIN
