// SPDX-License-Identifier: MIT
#include <baton/endpoint.h>
#include <baton/notify.h>
#include <sys/socket.h>

#include "driver/harness.h"

FIXTURE(notify)
{
	struct baton_endpoint *manager;
	struct baton_notify *publisher, *listener;
};

FIXTURE_SETUP(notify)
{
	must_eq(0, baton_endpoint_open(&self->manager));
	must_eq(0, baton_endpoint_become_manager(self->manager, 0));
	must_eq(0, baton_notify_open(&self->publisher, 0));
	must_eq(0, baton_notify_publish(self->publisher, "unheard", 7));
	must_eq(0, baton_notify_open(&self->listener,
				     BATON_NOTIFY_DRIVER |
					     BATON_NOTIFY_LIFECYCLE));
}

FIXTURE_TEARDOWN(notify)
{
	baton_notify_close(self->listener);
	baton_notify_close(self->publisher);
	baton_endpoint_close(self->manager);
}

static const struct baton_event *next(struct baton_notify *listener,
				      enum baton_event_type type)
{
	const struct baton_event *event;

	must_eq(0, baton_notify_next(listener, 0, &event));
	must_eq(type, event->type);
	return event;
}

TEST_F(notify, payloads_of_every_size_arrive_in_order)
{
	static const size_t sizes[] = { 0, 1, 4097, BATON_NOTIFY_MAX_PAYLOAD };
	static char payload[BATON_NOTIFY_MAX_PAYLOAD + 1];
	const struct baton_event *event;
	u64 seq = 0;

	memset(payload, 'x', sizeof(payload));
	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		ASSERT_EQ(0, baton_notify_publish(self->publisher, payload,
						  sizes[i]));
		event = next(self->listener, BATON_EVENT_LIFECYCLE);
		ASSERT_EQ(sizes[i], event->size);
		EXPECT_EQ(0, memcmp(payload, event->payload, event->size));
		EXPECT_EQ(baton_endpoint_id(self->manager), event->peer);
		EXPECT_TRUE(!i || event->seq == seq + 1);
		seq = event->seq;
	}
	EXPECT_EQ(-EMSGSIZE, baton_notify_publish(self->publisher, payload,
						  sizeof(payload)));
	EXPECT_EQ(-EAGAIN, baton_notify_next(self->listener, 0, &event));
	EXPECT_EQ(-ETIMEDOUT, baton_notify_next(self->listener, 1, &event));
}

TEST_F(notify, the_driver_tells_of_peers_failures_and_quotas)
{
	const struct baton_event *event;
	struct baton_endpoint *peer;
	u64 id;

	ASSERT_EQ(0, baton_endpoint_open(&peer));
	id = baton_endpoint_id(peer);
	while (!baton_endpoint_send(peer, BATON_MANAGER, 7, NULL))
		;
	baton_endpoint_close(peer);

	event = next(self->listener, BATON_EVENT_PEER_NEW);
	EXPECT_EQ(id, event->peer);
	EXPECT_EQ(getpid(), event->pid);
	event = next(self->listener, BATON_EVENT_QUOTA);
	EXPECT_STREQ("messages", event->resource);
	event = next(self->listener, BATON_EVENT_FAILED);
	EXPECT_EQ(-EDQUOT, event->error);
	EXPECT_EQ(7, event->code);
	EXPECT_EQ(baton_endpoint_id(self->manager), event->target);
	EXPECT_EQ(id, next(self->listener, BATON_EVENT_PEER_GONE)->peer);
}

/* No event follows the last that is lost, so no number gives the gap away. */
TEST_F(notify, a_slow_listener_is_told_how_much_it_missed)
{
	static const char payload[BATON_NOTIFY_MAX_PAYLOAD];
	const struct baton_event *event;
	u64 heard = 0, missed = 0;

	for (int i = 0; i < 100; i++)
		ASSERT_EQ(0, baton_notify_publish(self->publisher, payload,
						  sizeof(payload)));
	while (!baton_notify_next(self->listener, 0, &event)) {
		EXPECT_EQ(BATON_NOTIFY_LIFECYCLE, event->group);
		heard += event->type == BATON_EVENT_LIFECYCLE;
		missed += event->missed;
	}
	EXPECT_GT(missed, 0);
	EXPECT_EQ(100, heard + missed);
	ASSERT_EQ(0, baton_notify_publish(self->publisher, "", 0));
	next(self->listener, BATON_EVENT_LIFECYCLE);
}

static void count_peer(const struct baton_event *peer, void *count)
{
	must_eq(getpid(), peer->pid);
	++*(int *)count;
}

TEST_F(notify, the_living_peers_can_be_listed)
{
	struct baton_endpoint *peers[500];

	for (size_t i = 0; i < ARRAY_SIZE(peers); i++)
		ASSERT_EQ(0, baton_endpoint_open(&peers[i]));
	for (size_t closed = 0; closed < 2; closed++) {
		int count = 0;

		ASSERT_EQ(0, baton_notify_list_peers(self->publisher,
						     count_peer, &count));
		EXPECT_EQ(ARRAY_SIZE(peers) + 1 - closed, count);
		baton_endpoint_close(peers[closed]);
	}
	EXPECT_EQ(0, baton_notify_publish(self->publisher, "", 0));
}

TEST_F(notify, others_may_neither_listen_nor_publish)
{
	pid_t child = child_fork();
	struct baton_notify *notify;

	if (!child) {
		become(UID_ALICE);
		must_eq(-EPERM, baton_notify_open(&notify, BATON_NOTIFY_DRIVER));
		must_eq(-EPERM,
			baton_notify_open(&notify, BATON_NOTIFY_LIFECYCLE));
		must_eq(0, baton_notify_open(&notify, 0));
		must_eq(-EPERM, baton_notify_publish(notify, "", 0));
		must_eq(-EPERM, baton_notify_publish(notify, "", 0));
		must_eq(-EPERM,
			baton_notify_list_peers(notify, count_peer, NULL));
		_exit(0);
	}
	EXPECT_EQ(0, child_wait(child));
}

TEST_F(notify, a_listeners_buffer_is_not_capped_by_rmem_max)
{
	socklen_t len = sizeof(int);
	struct baton_notify *notify;
	int size = 0;

	ASSERT_EQ(0, baton_notify_open(&notify, BATON_NOTIFY_DRIVER));
	ASSERT_EQ(0, getsockopt(baton_notify_fd(notify), SOL_SOCKET, SO_RCVBUF,
				&size, &len));
	EXPECT_LE(1 << 20, size);
	baton_notify_close(notify);
}

TEST_HARNESS_MAIN
