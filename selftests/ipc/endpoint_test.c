// SPDX-License-Identifier: MIT
/* What <baton/endpoint.h> promises beyond the driver's own ABI. */
#include <baton/endpoint.h>
#include <pthread.h>

#include "driver/harness.h"

#define WAIT_MS 20000

enum method {
	ECHO,
	REFUSE,
	CALL_BACK,
	BAD_REPLY
};

FIXTURE(endpoint)
{
	struct baton_endpoint *server, *client;
	struct baton_parcel *parcel;
};

FIXTURE_SETUP(endpoint)
{
	must_eq(0, baton_endpoint_open(&self->server));
	must_eq(0, baton_endpoint_become_manager(self->server, MANAGER_COOKIE));
	must_eq(0, baton_endpoint_open(&self->client));
	self->parcel = baton_parcel_new();
}

FIXTURE_TEARDOWN(endpoint)
{
	baton_parcel_free(self->parcel);
	baton_endpoint_close(self->client);
	baton_endpoint_close(self->server);
}

static struct baton_message *next(struct baton_endpoint *endpoint)
{
	struct baton_message *message;

	must_eq(0, baton_endpoint_receive(endpoint, WAIT_MS, &message));
	return message;
}

static void write_object(struct baton_parcel *parcel, u64 cookie)
{
	struct baton_ref ref = { .kind = BATON_REF_OBJECT, .id = cookie };

	baton_parcel_write_ref(parcel, ref);
}

static int serve_one(struct baton_endpoint *server,
		     struct baton_message **message)
{
	struct baton_parcel *body = baton_message_parcel(*message);
	struct baton_message *call = *message, *reply;
	struct baton_parcel *bad;

	switch (baton_message_code(call)) {
	case ECHO:
		return baton_message_reply_and_receive(call, 0, body,
						       BATON_FOREVER, message);
	case CALL_BACK:
		must_eq(0,
			baton_message_call(call, baton_parcel_read_ref(body).id,
					   5, NULL, WAIT_MS, &reply));
		must_eq(0, baton_message_reply(call, baton_message_code(reply),
					       NULL));
		baton_message_free(reply);
		break;
	case BAD_REPLY:
		bad = baton_parcel_new();
		baton_parcel_write_fd(bad, -1);
		must_eq(-EBADF, baton_message_reply_and_receive(call, 0, bad, 0,
								message));
		baton_parcel_free(bad);
		break;
	default:
		baton_message_free(call);
	}
	return baton_endpoint_receive(server, BATON_FOREVER, message);
}

static void *serve(void *server)
{
	struct baton_message *message;
	int err = baton_endpoint_receive(server, BATON_FOREVER, &message);

	while (!err)
		err = serve_one(server, &message);
	must_eq(-ESHUTDOWN, err);
	return NULL;
}

static pthread_t start(void *(*fn)(void *), void *data)
{
	pthread_t thread;

	must_eq(0, pthread_create(&thread, NULL, fn, data));
	return thread;
}

static void stop(struct baton_endpoint *server, pthread_t thread)
{
	must_eq(0, baton_endpoint_shutdown(server));
	must_eq(0, pthread_join(thread, NULL));
}

static int call(struct baton_endpoint *client, enum method method,
		int timeout_ms)
{
	return baton_endpoint_call(client, BATON_MANAGER, method, NULL,
				   timeout_ms, NULL);
}

TEST_F(endpoint, a_message_says_who_sent_what_to_whom)
{
	struct baton_message *message;

	ASSERT_EQ(-EAGAIN, baton_endpoint_receive(self->server, 0, &message));
	ASSERT_EQ(-ETIMEDOUT, baton_endpoint_receive(self->server, 1, &message));
	baton_parcel_write_string(self->parcel, "hello");
	ASSERT_EQ(0, baton_endpoint_send(self->client, BATON_MANAGER, 9,
					 self->parcel));
	message = next(self->server);
	EXPECT_EQ(BATON_MESSAGE_ONEWAY, baton_message_type(message));
	EXPECT_EQ(9, baton_message_code(message));
	EXPECT_EQ(MANAGER_COOKIE, baton_message_cookie(message));
	EXPECT_EQ(baton_endpoint_id(self->client),
		  baton_message_sender(message));
	EXPECT_EQ(getpid(), baton_message_pid(message));
	EXPECT_EQ(geteuid(), baton_message_uid(message));
	EXPECT_STREQ("hello",
		     baton_parcel_read_string(baton_message_parcel(message)));
	baton_message_free(message);
}

TEST_F(endpoint, a_failed_call_says_whether_it_was_delivered)
{
	pthread_t thread;

	EXPECT_EQ(-ETIMEDOUT, call(self->client, ECHO, 10));
	EXPECT_FALSE(baton_call_was_delivered());
	thread = start(serve, self->server);
	EXPECT_EQ(-ENOMSG, call(self->client, REFUSE, WAIT_MS));
	EXPECT_TRUE(baton_call_was_delivered());
	EXPECT_EQ(-ENOMSG, call(self->client, BAD_REPLY, WAIT_MS));
	stop(self->server, thread);
	EXPECT_EQ(-ESRCH, call(self->client, ECHO, WAIT_MS));
	EXPECT_FALSE(baton_call_was_delivered());
}

static void *interrupt_then_answer(void *server)
{
	struct baton_message *request = next(server);

	for (int i = 0; i < 3; i++) {
		await_sleep(getpid());
		must_eq(0, tgkill(getpid(), getpid(), SIGUSR1));
	}
	must_eq(0, baton_message_reply(request, 0, NULL));
	return NULL;
}

TEST_F(endpoint, signals_neither_end_nor_repeat_a_call)
{
	pthread_t thread;
	struct baton_message *message;

	catch_signal(SIGUSR1, 0);
	thread = start(interrupt_then_answer, self->server);
	EXPECT_EQ(0, call(self->client, ECHO, WAIT_MS));
	ASSERT_EQ(0, pthread_join(thread, NULL));
	EXPECT_EQ(-EAGAIN, baton_endpoint_receive(self->server, 0, &message));
}

TEST_F(endpoint, a_handle_goes_with_its_message_unless_it_is_kept)
{
	struct baton_message *message;
	u64 lent, kept;

	write_object(self->parcel, 1);
	write_object(self->parcel, 2);
	ASSERT_EQ(0, baton_endpoint_send(self->client, BATON_MANAGER, 0,
					 self->parcel));
	message = next(self->server);
	lent = baton_parcel_read_ref(baton_message_parcel(message)).id;
	kept = baton_parcel_read_ref(baton_message_parcel(message)).id;
	ASSERT_EQ(0, baton_endpoint_keep(self->server, kept));
	baton_message_free(message);
	ASSERT_EQ(-EAGAIN, baton_endpoint_receive(self->server, 0, &message));
	EXPECT_EQ(-EBADR, baton_endpoint_send(self->server, lent, 0, NULL));
	ASSERT_EQ(0, baton_endpoint_drop(self->server, kept));
	for (int cookie = 1; cookie <= 2; cookie++) {
		message = next(self->client);
		EXPECT_EQ(BATON_MESSAGE_RELEASED, baton_message_type(message));
		EXPECT_EQ(cookie, baton_message_cookie(message));
		baton_message_free(message);
	}
}

TEST_F(endpoint, a_descriptor_goes_with_its_message_unless_it_is_taken)
{
	pthread_t thread = start(serve, self->server);
	int unused = lowest_free_fd(), lent, taken;
	struct baton_message *reply;

	baton_parcel_write_fd(self->parcel, STDERR_FILENO);
	baton_parcel_write_fd(self->parcel, STDERR_FILENO);
	ASSERT_EQ(0, baton_endpoint_call(self->client, BATON_MANAGER, ECHO,
					 self->parcel, WAIT_MS, &reply));
	stop(self->server, thread);
	lent = baton_parcel_read_fd(baton_message_parcel(reply));
	taken = baton_parcel_read_fd(baton_message_parcel(reply));
	EXPECT_EQ(0, baton_message_take_fd(reply, taken));
	EXPECT_EQ(-EBADF, baton_message_take_fd(reply, taken));
	baton_message_free(reply);
	EXPECT_EQ(-1, fcntl(lent, F_GETFD));
	EXPECT_EQ(0, close(taken));
	EXPECT_EQ(unused, lowest_free_fd());
}

TEST_F(endpoint, descriptors_without_room_fail_the_parcel)
{
	struct baton_message *message;

	baton_parcel_write_fd(self->parcel, STDERR_FILENO);
	ASSERT_EQ(0, baton_endpoint_send(self->client, BATON_MANAGER, 0,
					 self->parcel));
	limit_fds(lowest_free_fd());
	message = next(self->server);
	EXPECT_EQ(-1, baton_parcel_read_fd(baton_message_parcel(message)));
	EXPECT_EQ(-EMFILE, baton_parcel_error(baton_message_parcel(message)));
	baton_message_free(message);
}

TEST_F(endpoint, descriptors_of_other_users_can_be_refused)
{
	struct baton_parcel *parcel = self->parcel;

	baton_parcel_write_fd(parcel, STDERR_FILENO);
	ASSERT_EQ(0, seteuid(UID_ALICE));
	EXPECT_EQ(0,
		  baton_endpoint_send(self->client, BATON_MANAGER, 0, parcel));
	ASSERT_EQ(0, baton_endpoint_refuse_foreign_fds(self->server));
	EXPECT_EQ(-EOPNOTSUPP,
		  baton_endpoint_send(self->client, BATON_MANAGER, 0, parcel));
	EXPECT_EQ(0, baton_endpoint_send(self->client, BATON_MANAGER, 0, NULL));
	ASSERT_EQ(0, seteuid(0));
	EXPECT_EQ(0,
		  baton_endpoint_send(self->client, BATON_MANAGER, 0, parcel));
}

TEST_F(endpoint, a_batch_keeps_its_order_and_stops_at_a_failure)
{
	struct baton_message *messages[100];
	struct baton_oneway batch[100] = {};
	int got = 0;

	for (int i = 0; i < 100; i++)
		batch[i].code = i;
	batch[70].handle = UINT64_MAX;
	ASSERT_EQ(70, baton_endpoint_send_many(self->client, batch, 100));
	ASSERT_EQ(-EBADR,
		  baton_endpoint_send_many(self->client, batch + 70, 30));
	while (got < 70) {
		int count = baton_endpoint_receive_many(self->server, 0,
							messages + got,
							100 - got);

		ASSERT_GT(count, 0);
		got += count;
	}
	for (int i = 0; i < got; i++) {
		EXPECT_EQ(i, baton_message_code(messages[i]));
		baton_message_free(messages[i]);
	}
	EXPECT_EQ(-EAGAIN,
		  baton_endpoint_receive_many(self->server, 0, messages, 100));
}

static void answer_nested(struct baton_message *message, void *thread)
{
	must(pthread_equal(pthread_self(), *(pthread_t *)thread));
	must_eq(0, baton_message_reply(message, baton_message_code(message) + 1,
				       NULL));
}

TEST_F(endpoint, a_nested_call_runs_on_the_thread_that_waits)
{
	pthread_t thread = start(serve, self->server), waiter = pthread_self();
	struct baton_message *reply;

	baton_endpoint_set_nested_handler(self->client, answer_nested, &waiter);
	write_object(self->parcel, 1);
	ASSERT_EQ(0, baton_endpoint_call(self->client, BATON_MANAGER, CALL_BACK,
					 self->parcel, WAIT_MS, &reply));
	EXPECT_EQ(6, baton_message_code(reply));
	baton_message_free(reply);
	stop(self->server, thread);
}

TEST_F(endpoint, each_manager_in_turn_can_be_watched)
{
	EXPECT_EQ(-ENOENT, baton_endpoint_unwatch(self->client, BATON_MANAGER));
	for (int cookie = 1; cookie <= 2; cookie++) {
		struct baton_message *notice;

		ASSERT_EQ(0,
			  baton_endpoint_watch(self->client, BATON_MANAGER, 0));
		EXPECT_EQ(-EALREADY,
			  baton_endpoint_watch(self->client, BATON_MANAGER, 0));
		ASSERT_EQ(0,
			  baton_endpoint_unwatch(self->client, BATON_MANAGER));
		ASSERT_EQ(0, baton_endpoint_watch(self->client, BATON_MANAGER,
						  cookie));
		baton_endpoint_close(self->server);
		notice = next(self->client);
		EXPECT_EQ(BATON_MESSAGE_DEATH, baton_message_type(notice));
		EXPECT_EQ(cookie, baton_message_cookie(notice));
		baton_message_free(notice);
		EXPECT_EQ(-ESRCH,
			  baton_endpoint_watch(self->client, BATON_MANAGER, 0));
		ASSERT_EQ(0, baton_endpoint_open(&self->server));
		ASSERT_EQ(0, baton_endpoint_become_manager(self->server, 0));
	}
}

/* More calls than the quota has room for, unless every reply is really freed. */
static void *call_many(void *client)
{
	static const char padding[16000];
	struct baton_parcel *parcel = baton_parcel_new();
	struct baton_message *reply;

	for (u64 i = (u64)gettid() << 32; (u32)i < 150; i++) {
		baton_parcel_reset(parcel);
		baton_parcel_write_u64(parcel, i);
		baton_parcel_write_bytes(parcel, padding, sizeof(padding));
		must_eq(0, baton_endpoint_call(client, BATON_MANAGER, ECHO,
					       parcel, WAIT_MS, &reply));
		must(baton_parcel_read_u64(baton_message_parcel(reply)) == i);
		baton_message_free(reply);
	}
	baton_parcel_free(parcel);
	return NULL;
}

TEST_F(endpoint, threads_share_an_endpoint)
{
	pthread_t servers[2], clients[3];

	for (size_t i = 0; i < ARRAY_SIZE(servers); i++)
		servers[i] = start(serve, self->server);
	for (size_t i = 0; i < ARRAY_SIZE(clients); i++)
		clients[i] = start(call_many, self->client);
	for (size_t i = 0; i < ARRAY_SIZE(clients); i++)
		ASSERT_EQ(0, pthread_join(clients[i], NULL));
	stop(self->server, servers[0]);
	ASSERT_EQ(0, pthread_join(servers[1], NULL));
}

TEST_F(endpoint, a_release_is_withdrawn_if_the_object_was_sent_since)
{
	struct baton_message *batch[2], *held;

	write_object(self->parcel, COOKIE);
	ASSERT_EQ(0, baton_endpoint_send(self->server, BATON_MANAGER, 0,
					 self->parcel));
	held = next(self->server);
	ASSERT_EQ(0, baton_endpoint_send(self->client, BATON_MANAGER, 0, NULL));
	baton_message_free(held);
	ASSERT_EQ(2, baton_endpoint_receive_many(self->server, 0, batch, 2));

	/* Serving the request sends the object again. */
	ASSERT_EQ(BATON_MESSAGE_ONEWAY, baton_message_type(batch[0]));
	ASSERT_EQ(0, baton_endpoint_send(self->server, BATON_MANAGER, 0,
					 self->parcel));
	EXPECT_EQ(BATON_MESSAGE_WITHDRAWN, baton_message_type(batch[1]));
	baton_message_free(batch[0]);
	baton_message_free(batch[1]);

	baton_message_free(next(self->server));
	held = next(self->server);
	EXPECT_EQ(BATON_MESSAGE_RELEASED, baton_message_type(held));
	EXPECT_EQ(BATON_MESSAGE_RELEASED, baton_message_type(held));
	EXPECT_EQ(COOKIE, baton_message_cookie(held));
	baton_message_free(held);
}

TEST_F(endpoint, buffers_arrive_as_the_last_bytes_of_a_parcel)
{
	const struct iovec buffers[] = { { "one, ", 5 }, { "two", 4 } };
	struct baton_message *message;

	baton_parcel_write_u32(self->parcel, 7);
	baton_parcel_end_with_buffers(self->parcel, buffers, 2);
	EXPECT_EQ(17, baton_parcel_size(self->parcel));
	ASSERT_EQ(0, baton_endpoint_send(self->client, BATON_MANAGER, 0,
					 self->parcel));
	message = next(self->server);
	EXPECT_EQ(7, baton_parcel_read_u32(baton_message_parcel(message)));
	EXPECT_STREQ("one, two",
		     baton_parcel_read_string(baton_message_parcel(message)));
	baton_message_free(message);

	baton_parcel_write_u32(self->parcel, 8);
	EXPECT_EQ(-EROFS, baton_parcel_error(self->parcel));
	baton_parcel_reset(self->parcel);
	EXPECT_EQ(0, baton_parcel_size(self->parcel));
	baton_parcel_end_with_buffers(self->parcel,
				      &(struct iovec){ NULL, SIZE_MAX }, 1);
	EXPECT_EQ(-EMSGSIZE, baton_parcel_error(self->parcel));
}

TEST_F(endpoint, options_add_up)
{
	struct pollfd room = { baton_endpoint_fd(self->client), POLLOUT };
	struct baton_message *message;

	EXPECT_EQ(-EINVAL, baton_endpoint_enable(self->client, 0));
	EXPECT_EQ(-EINVAL, baton_endpoint_set_spin(self->client, 1001));
	ASSERT_EQ(0, baton_endpoint_send(self->client, BATON_MANAGER, 0, NULL));
	ASSERT_EQ(0, baton_endpoint_enable(self->server,
					   BATON_OPTION_CREDENTIALS));
	ASSERT_EQ(0, baton_endpoint_refuse_foreign_fds(self->server));
	ASSERT_EQ(0,
		  baton_endpoint_enable(self->client, BATON_OPTION_POLL_QUOTA));
	ASSERT_EQ(0, baton_endpoint_set_spin(self->client, 10));
	ASSERT_EQ(0, setegid(77));
	while (!baton_endpoint_send(self->client, BATON_MANAGER, 0, NULL))
		;
	EXPECT_EQ(0, poll(&room, 1, 0));

	message = next(self->server);
	EXPECT_EQ((gid_t)-1, baton_message_gid(message));
	EXPECT_EQ(NULL, baton_message_label(message));
	baton_message_free(message);
	message = next(self->server);
	EXPECT_EQ(77, baton_message_gid(message));
	baton_message_free(message);
	EXPECT_EQ(1, poll(&room, 1, 0));
}

TEST_F(endpoint, another_network_namespace_can_be_admitted)
{
	struct baton_endpoint *guest;

	ASSERT_EQ(0, unshare(CLONE_NEWNET));
	ASSERT_EQ(0, baton_endpoint_admit(self->server,
					  open("/proc/self/ns/net", O_RDONLY),
					  true));
	ASSERT_EQ(0, baton_endpoint_open(&guest));
	EXPECT_EQ(0, baton_endpoint_send(guest, BATON_MANAGER, 0, NULL));
	baton_endpoint_close(guest);
}

TEST_HARNESS_MAIN
