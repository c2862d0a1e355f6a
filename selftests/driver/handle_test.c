// SPDX-License-Identifier: GPL-2.0
/* Objects and handles: identity, lifetime, notices, and the manager. */
#include "driver/fixture.h"

/* Sends an object to the manager, which holds the message. */
static u64 lend(FIXTURE_DATA(baton) * self, u64 cookie, u64 *message)
{
	struct baton_ioc_in in;

	must_eq(0, peer_send_ref(&self->server, MANAGER, OBJECT(cookie)));
	in = peer_take(&self->manager, BATON_IN_ONEWAY);
	*message = in.id;
	return refs_of(&self->manager, &in)->id;
}

TEST_F(baton, object_has_one_handle_everywhere)
{
	u64 message;

	EXPECT_NE(MANAGER, self->handle);
	EXPECT_EQ(self->handle, lend(self, COOKIE, &message));
	EXPECT_NE(self->handle, lend(self, COOKIE ^ (1ULL << 63), &message));
	EXPECT_NE(self->handle, introduce(&self->manager, &self->client, COOKIE,
					  &self->manager));
}

TEST_F(baton, every_cookie_is_usable)
{
	static const u64 cookies[] = { 0, 1, 1ULL << 32, UINT64_MAX };

	for (size_t i = 0; i < ARRAY_SIZE(cookies); i++) {
		u64 message, handle = lend(self, cookies[i], &message);

		ASSERT_EQ(0, peer_send_code(&self->manager, handle, 0));
		EXPECT_EQ(cookies[i],
			  peer_take(&self->server, BATON_IN_ONEWAY).cookie);
	}
}

TEST_F(baton, handle_lasts_as_long_as_its_messages)
{
	u64 first, second, handle = lend(self, 7, &first);
	struct baton_ioc_in notice;

	ASSERT_EQ(handle, lend(self, 7, &second));
	ASSERT_EQ(0, peer_free(&self->manager, first));
	EXPECT_TRUE(peer_is_idle(&self->server));
	EXPECT_EQ(-EBADR, peer_release(&self->manager, handle));
	EXPECT_EQ(-EBADR, peer_watch(&self->manager, handle, 0));
	EXPECT_EQ(-EBADR, peer_unwatch(&self->manager, handle));
	ASSERT_EQ(0, peer_free(&self->manager, second));
	EXPECT_EQ(-EBADR, peer_send_code(&self->manager, handle, 0));
	EXPECT_EQ(-EBADR, peer_acquire(&self->manager, handle));

	notice = peer_take(&self->server, BATON_IN_RELEASED);
	EXPECT_EQ(7, notice.cookie);
	EXPECT_EQ(0, notice.id);
	EXPECT_TRUE(peer_is_idle(&self->server));
	EXPECT_NE(handle, lend(self, 7, &first));
}

TEST_F(baton, acquires_are_counted)
{
	ASSERT_EQ(0, peer_acquire(&self->client, self->handle));
	ASSERT_EQ(0, peer_release(&self->client, self->handle));
	EXPECT_TRUE(peer_is_idle(&self->server));
	ASSERT_EQ(0, peer_release(&self->client, self->handle));
	EXPECT_EQ(-EBADR, peer_release(&self->client, self->handle));
	EXPECT_EQ(COOKIE, peer_take(&self->server, BATON_IN_RELEASED).cookie);
}

TEST_F(baton, knowing_the_number_gives_no_handle)
{
	const u64 guesses[] = { self->handle, NO_SUCH_ID };

	for (size_t i = 0; i < ARRAY_SIZE(guesses); i++) {
		EXPECT_EQ(-EBADR, peer_acquire(&self->manager, guesses[i]));
		EXPECT_EQ(-EBADR, peer_release(&self->manager, guesses[i]));
		EXPECT_EQ(-EBADR, peer_watch(&self->manager, guesses[i], 0));
		EXPECT_EQ(-EBADR, peer_unwatch(&self->manager, guesses[i]));
	}
}

TEST_F(baton, release_waits_for_messages_to_the_object)
{
	struct baton_ioc_in in;

	ASSERT_EQ(0, peer_send_code(&self->client, self->handle, 0));
	ASSERT_EQ(0, peer_release(&self->client, self->handle));
	in = peer_take(&self->server, BATON_IN_ONEWAY);
	EXPECT_TRUE(peer_is_idle(&self->server));
	ASSERT_EQ(0, peer_free(&self->server, in.id));
	peer_take(&self->server, BATON_IN_RELEASED);
}

TEST_F(baton, release_waits_for_the_last_holder)
{
	introduce(&self->manager, &self->server, COOKIE, &self->manager);
	peer_close(&self->client);
	EXPECT_TRUE(peer_is_idle(&self->server));
	peer_close(&self->manager);
	EXPECT_EQ(COOKIE, peer_take(&self->server, BATON_IN_RELEASED).cookie);
}

TEST_F(baton, sending_again_withdraws_the_release)
{
	u64 message;

	ASSERT_EQ(0, peer_release(&self->client, self->handle));
	EXPECT_TRUE(peer_poll(&self->server) & POLLIN);
	lend(self, COOKIE, &message);
	EXPECT_TRUE(peer_is_idle(&self->server));
	ASSERT_EQ(0, peer_free(&self->manager, message));
	peer_take(&self->server, BATON_IN_RELEASED);
	EXPECT_TRUE(peer_is_idle(&self->server));
}

TEST_F(baton, failed_send_does_not_swallow_the_release)
{
	struct baton_ioc_ref refs[] = { OBJECT(COOKIE), HANDLE(NO_SUCH_ID) };

	ASSERT_EQ(0, peer_release(&self->client, self->handle));
	ASSERT_EQ(-EBADR, peer_send(&self->server, OUT(.refs = address_of(refs),
						       .nr_refs = 2)));
	EXPECT_EQ(COOKIE, peer_take(&self->server, BATON_IN_RELEASED).cookie);
	EXPECT_TRUE(peer_is_idle(&self->server));
}

TEST_F(baton, death_notice_comes_once_and_last)
{
	u64 back = introduce(&self->manager, &self->client, 9, &self->server);
	struct baton_ioc_in notice;

	ASSERT_EQ(0, peer_watch(&self->client, self->handle, UINT64_MAX));
	EXPECT_EQ(-EALREADY, peer_watch(&self->client, self->handle, 0));
	ASSERT_EQ(0, peer_send_code(&self->server, back, 1));
	peer_close(&self->server);

	EXPECT_EQ(self->server.id,
		  peer_take(&self->client, BATON_IN_ONEWAY).sender);
	notice = peer_take(&self->client, BATON_IN_DEATH);
	EXPECT_EQ(0, notice.id);
	EXPECT_EQ(UINT64_MAX, notice.cookie);
	EXPECT_EQ(self->handle, notice.handle);
	EXPECT_EQ(self->server.id, notice.sender);
	EXPECT_TRUE(peer_is_idle(&self->client));
	EXPECT_EQ(-ENOENT, peer_unwatch(&self->client, self->handle));
}

TEST_F(baton, death_wakes_every_watcher)
{
	struct baton_ioc_in in;
	struct baton_ioc_recv recv = { .in = address_of(&in), .count = 1 };
	struct waiter watcher;

	introduce(&self->manager, &self->server, COOKIE, &self->manager);
	ASSERT_EQ(0, peer_watch(&self->client, self->handle, 1));
	ASSERT_EQ(0, peer_watch(&self->manager, self->handle, 2));
	waiter_start(&watcher, &self->client, BATON_IOC_RECV, &recv);
	peer_close(&self->server);
	ASSERT_EQ(1, waiter_join(&watcher));
	EXPECT_EQ(1, in.cookie);
	EXPECT_EQ(2, peer_take(&self->manager, BATON_IN_DEATH).cookie);
}

TEST_F(baton, watching_the_dead_notifies_at_once)
{
	peer_close(&self->server);
	EXPECT_TRUE(peer_is_idle(&self->client));
	for (u64 cookie = 1; cookie <= 2; cookie++) {
		ASSERT_EQ(0, peer_watch(&self->client, self->handle, cookie));
		EXPECT_EQ(-EALREADY, peer_watch(&self->client, self->handle, 0));
		EXPECT_EQ(cookie,
			  peer_take(&self->client, BATON_IN_DEATH).cookie);
	}
}

TEST_F(baton, unwatching_or_releasing_withdraws_the_notice)
{
	EXPECT_EQ(-ENOENT, peer_unwatch(&self->client, self->handle));
	ASSERT_EQ(0, peer_watch(&self->client, self->handle, 1));
	ASSERT_EQ(0, peer_unwatch(&self->client, self->handle));
	peer_close(&self->server);
	EXPECT_TRUE(peer_is_idle(&self->client));

	ASSERT_EQ(0, peer_watch(&self->client, self->handle, 2));
	ASSERT_EQ(0, peer_unwatch(&self->client, self->handle));
	EXPECT_TRUE(peer_is_idle(&self->client));

	ASSERT_EQ(0, peer_watch(&self->client, self->handle, 3));
	ASSERT_EQ(0, peer_release(&self->client, self->handle));
	EXPECT_TRUE(peer_is_idle(&self->client));
}

TEST_F(baton, dead_objects_can_be_passed_on)
{
	struct baton_ioc_in in;

	peer_close(&self->server);
	ASSERT_EQ(0,
		  peer_send_ref(&self->client, MANAGER, HANDLE(self->handle)));
	in = peer_take(&self->manager, BATON_IN_ONEWAY);
	EXPECT_EQ(self->handle, refs_of(&self->manager, &in)->id);
	EXPECT_EQ(-EPIPE, peer_send_code(&self->manager, self->handle, 0));
}

TEST_F(baton, domain_has_one_manager)
{
	EXPECT_EQ(-EBUSY, peer_manage(&self->client, 1));
	EXPECT_EQ(-EBUSY, peer_manage(&self->manager, 1));
	ASSERT_EQ(0, peer_send_code(&self->client, MANAGER, 0));
	EXPECT_EQ(MANAGER_COOKIE,
		  peer_take(&self->manager, BATON_IN_ONEWAY).cookie);
}

TEST_F(baton, managers_object_is_never_released)
{
	struct baton_ioc_handle old = { MANAGER };

	ASSERT_EQ(0, peer_ioctl(&self->client, BATON_IOC_ACQUIRE, &old));
	ASSERT_EQ(0, peer_release(&self->client, old.handle));
	EXPECT_TRUE(peer_is_idle(&self->manager));
}

TEST_F(baton, unwritable_acquire_keeps_nothing)
{
	struct baton_ioc_handle known = { MANAGER };

	ASSERT_EQ(0, peer_ioctl(&self->server, BATON_IOC_ACQUIRE, &known));
	EXPECT_EQ(-EFAULT, peer_ioctl(&self->client, BATON_IOC_ACQUIRE,
				      guarded_page(PROT_READ)));
	EXPECT_EQ(-EBADR, peer_release(&self->client, known.handle));
}

TEST_F(baton, manager_dies_and_is_replaced)
{
	struct baton_ioc_handle old = { MANAGER }, new = { MANAGER };

	ASSERT_EQ(0, peer_ioctl(&self->client, BATON_IOC_ACQUIRE, &old));
	ASSERT_NE(MANAGER, old.handle);
	ASSERT_EQ(0, peer_watch(&self->client, old.handle, 1));
	peer_close(&self->manager);
	EXPECT_EQ(old.handle, peer_take(&self->client, BATON_IN_DEATH).handle);
	EXPECT_EQ(-ESRCH, peer_acquire(&self->client, MANAGER));

	/* The new one may bring an object that is known already. */
	ASSERT_EQ(0, peer_manage(&self->server, COOKIE));
	ASSERT_EQ(0, peer_ioctl(&self->client, BATON_IOC_ACQUIRE, &new));
	EXPECT_EQ(self->handle, new.handle);
	EXPECT_EQ(-EPIPE, peer_send_code(&self->client, old.handle, 0));
	ASSERT_EQ(0, peer_send_code(&self->client, MANAGER, 0));
	EXPECT_EQ(COOKIE, peer_take(&self->server, BATON_IN_ONEWAY).cookie);
}

/* The batch holds a request for the object, and then the notice that nobody has it. */
static void race_with_release(FIXTURE_DATA(baton) * self,
			      struct baton_ioc_in *in)
{
	struct baton_ioc_recv recv = { .in = address_of(in), .count = 2 };
	u64 first, second,
		other = introduce(&self->manager, &self->server, 8,
				  &self->client);

	lend(self, 7, &first);
	lend(self, 7, &second);
	must_eq(0, peer_send_code(&self->client, other, 0));
	must_eq(0, peer_free(&self->manager, first));
	must_eq(0, peer_free(&self->manager, second));
	must_eq(2, peer_ioctl(&self->server, BATON_IOC_RECV, &recv));
	must(in[1].type == BATON_IN_RELEASED && in[1].cookie == 7);
}

TEST_F(baton, release_says_how_many_sends_it_covers)
{
	struct baton_ioc_in in[2];
	u64 third;

	race_with_release(self, in);
	lend(self, 7, &third);
	EXPECT_EQ(2, in[1].code);
	ASSERT_EQ(0, peer_free(&self->manager, third));
	EXPECT_EQ(1, peer_take(&self->server, BATON_IN_RELEASED).code);
}

TEST_F(baton, only_the_owners_sends_that_got_through_are_counted)
{
	struct baton_ioc_ref refs[] = { OBJECT(COOKIE), OBJECT(COOKIE),
					HANDLE(NO_SUCH_ID) };
	struct baton_ioc_call call = { .out = { .refs = address_of(refs),
						.nr_refs = 3 } };

	ASSERT_EQ(-EBADR, peer_send(&self->server, &call.out));
	call.out.nr_refs = 2;
	ASSERT_EQ(0, call_begin(&self->server, &call));
	ASSERT_EQ(-ETIMEDOUT, call_cancel(&self->server, &call));
	ASSERT_EQ(0,
		  peer_send_ref(&self->client, MANAGER, HANDLE(self->handle)));
	ASSERT_EQ(0, peer_free(&self->manager,
			       peer_take(&self->manager, BATON_IN_ONEWAY).id));

	call.deadline = 0;
	ASSERT_EQ(0, call_begin(&self->server, &call));
	ASSERT_EQ(0, peer_free(&self->manager,
			       peer_take(&self->manager, BATON_IN_CALL).id));
	ASSERT_EQ(0, peer_release(&self->client, self->handle));
	/* The fixture's one, and the two of the call that was delivered. */
	EXPECT_EQ(3, peer_take(&self->server, BATON_IN_RELEASED).code);
}

TEST_F(baton, forgetting_tells_whether_a_release_still_holds)
{
	struct baton_ioc_in in[2];
	u64 third;

	ASSERT_EQ(0, peer_config(&self->server, BATON_CONFIG_FORGET));
	race_with_release(self, in);
	lend(self, 7, &third);
	EXPECT_EQ(-EBUSY, peer_forget(&self->server, 7));
	ASSERT_EQ(0, peer_free(&self->manager, third));
	EXPECT_EQ(1, peer_take(&self->server, BATON_IN_RELEASED).code);
	EXPECT_EQ(0, peer_forget(&self->server, 7));
	EXPECT_EQ(-ENOENT, peer_forget(&self->server, 7));

	/* An unread notice goes too. */
	ASSERT_EQ(0, peer_release(&self->client, self->handle));
	EXPECT_EQ(0, peer_forget(&self->server, COOKIE));
	EXPECT_TRUE(peer_is_idle(&self->server));
}

TEST_HARNESS_MAIN
