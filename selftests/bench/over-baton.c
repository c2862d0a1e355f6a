// SPDX-License-Identifier: MIT
/* baton, through its public library alone. */
#include <baton/endpoint.h>

#include "bench/bench.h"

#define SERVICE_COOKIE 1
#define CROWD_PART 250 /* objects in one reply */

static struct baton_endpoint *endpoint;
static struct baton_parcel *request;
static struct baton_oneway burst[BENCH_BURST];
static u64 other; /* the handle that came with BENCH_HELLO */

static struct baton_parcel *parcel_of_size(u32 size)
{
	struct baton_parcel *parcel = baton_parcel_new();

	bench_assert(parcel, "make a parcel");
	if (size)
		baton_parcel_write_bytes(parcel,
					 (const u8 *)bench_payload(size) +
						 sizeof(u32),
					 size - sizeof(u32));
	return parcel;
}

static void write_object(struct baton_parcel *parcel, u64 cookie)
{
	baton_parcel_write_ref(parcel,
			       (struct baton_ref){ .kind = BATON_REF_OBJECT,
						   .id = cookie });
}

static u64 keep_object(struct baton_message *message)
{
	u64 handle = baton_parcel_read_ref(baton_message_parcel(message)).id;

	bench_assert(handle && !baton_endpoint_keep(endpoint, handle),
		     "keep a handle");
	return handle;
}

static struct baton_parcel *check_payload(const struct bench_case *c,
					  struct baton_message *message)
{
	struct baton_parcel *parcel = baton_message_parcel(message);
	size_t size;
	const u8 *data = baton_parcel_read_bytes(parcel, &size);

	bench_assert(data, "read a payload");
	bench_check_payload(c, data - sizeof(u32), size + sizeof(u32));
	return parcel;
}

static void open_endpoint(const struct bench_case *c)
{
	bench_assert(!baton_endpoint_open(&endpoint), "open /dev/baton");
	if (c->spin_us)
		bench_assert(!baton_endpoint_set_spin(endpoint, c->spin_us),
			     "spin");
}

static void over_baton_listen(const struct bench_case *c)
{
	open_endpoint(c);
	bench_assert(!baton_endpoint_become_manager(endpoint, 0),
		     "become the manager");
}

/* All that is not measured. */
static void serve_other(struct baton_message *message)
{
	static u64 last_cookie = SERVICE_COOKIE;
	struct baton_parcel *reply;

	if (baton_message_type(message) != BATON_MESSAGE_CALL) {
		baton_message_free(message);
		return;
	}
	reply = parcel_of_size(0);
	if (baton_message_code(message) == BENCH_HELLO) {
		other = keep_object(message);
		write_object(reply, SERVICE_COOKIE);
	} else {
		for (int i = 0; i < CROWD_PART; i++)
			write_object(reply, ++last_cookie);
	}
	bench_assert(!baton_message_reply(message, 0, reply), "reply");
	baton_parcel_free(reply);
}

static void serve_calls(const struct bench_case *c,
			const struct baton_parcel *reply)
{
	struct baton_message *message;
	int err = baton_endpoint_receive(endpoint, BATON_FOREVER, &message);

	while (!err) {
		struct baton_parcel *parcel;

		if (baton_message_code(message) != BENCH_WORK) {
			serve_other(message);
			err = baton_endpoint_receive(endpoint, BATON_FOREVER,
						     &message);
			continue;
		}
		parcel = check_payload(c, message);
		if (c->kind == BENCH_HANDLE)
			bench_assert(baton_parcel_read_ref(parcel).id == other,
				     "get a handle");
		else if (c->kind == BENCH_FD)
			bench_assert(baton_parcel_read_fd(parcel) >= 0,
				     "get a descriptor");
		err = baton_message_reply_and_receive(message, 0, reply,
						      BATON_FOREVER, &message);
	}
}

static void serve_bursts(const struct bench_case *c,
			 const struct baton_parcel *ack)
{
	struct baton_message *messages[BENCH_BURST];
	unsigned int received = 0;
	int count;

	while ((count = baton_endpoint_receive_many(endpoint, BATON_FOREVER,
						    messages, BENCH_BURST)) >
	       0) {
		for (int i = 0; i < count; i++) {
			if (baton_message_code(messages[i]) != BENCH_WORK) {
				serve_other(messages[i]);
				continue;
			}
			check_payload(c, messages[i]);
			baton_message_free(messages[i]);
			if (++received % BENCH_BURST == 0)
				bench_assert(!baton_endpoint_send(endpoint,
								  other,
								  BENCH_WORK,
								  ack),
					     "acknowledge");
		}
	}
}

static void over_baton_serve(const struct bench_case *c)
{
	struct baton_parcel *answer = parcel_of_size(c->size);

	if (c->kind == BENCH_ONEWAY)
		serve_bursts(c, answer);
	else
		serve_calls(c, answer);
	bench_die("receive");
}

/* Fills this client's table of handles, and the server's of objects and of senders. */
static void gather_crowd(void)
{
	struct baton_message *reply;

	for (int kept = 0; kept < BENCH_CROWD_HANDLES; kept += CROWD_PART) {
		bench_assert(!baton_endpoint_call(endpoint, BATON_MANAGER,
						  BENCH_CROWD, NULL,
						  BATON_FOREVER, &reply),
			     "get objects");
		for (int i = 0; i < CROWD_PART; i++)
			keep_object(reply);
		baton_message_free(reply);
	}
	for (int i = 0; i < BENCH_CROWD_PEERS; i++) {
		struct baton_endpoint *peer;

		bench_assert(!baton_endpoint_open(&peer), "open a peer");
		bench_assert(!baton_endpoint_send(peer, BATON_MANAGER,
						  BENCH_CROWD, NULL),
			     "send");
	}
}

static void over_baton_connect(const struct bench_case *c)
{
	struct baton_parcel *hello = parcel_of_size(0);
	struct baton_message *reply;

	open_endpoint(c);
	if (c->crowded)
		gather_crowd();
	write_object(hello, SERVICE_COOKIE);
	bench_assert(!baton_endpoint_call(endpoint, BATON_MANAGER, BENCH_HELLO,
					  hello, BATON_FOREVER, &reply),
		     "say hello");
	other = keep_object(reply);
	baton_message_free(reply);
	baton_parcel_free(hello);

	request = parcel_of_size(c->size);
	if (c->kind == BENCH_HANDLE)
		write_object(request, SERVICE_COOKIE);
	else if (c->kind == BENCH_FD)
		baton_parcel_write_fd(request, bench_fd());
	for (int i = 0; i < BENCH_BURST; i++)
		burst[i] = (struct baton_oneway){ other, request, BENCH_WORK,
						  0 };
}

static void over_baton_operate(const struct bench_case *c)
{
	struct baton_message *answer;
	int err;

	if (c->kind == BENCH_ONEWAY) {
		bench_assert(baton_endpoint_send_many(endpoint, burst,
						      BENCH_BURST) ==
				     BENCH_BURST,
			     "send a burst");
		err = baton_endpoint_receive(endpoint, BATON_FOREVER, &answer);
	} else {
		err = baton_endpoint_call(endpoint, other, BENCH_WORK, request,
					  BATON_FOREVER, &answer);
	}
	bench_assert(!err, "get an answer");
	check_payload(c, answer);
	baton_message_free(answer);
}

const struct bench_transport bench_baton = {
	.listen = over_baton_listen,
	.serve = over_baton_serve,
	.connect = over_baton_connect,
	.operate = over_baton_operate,
};
