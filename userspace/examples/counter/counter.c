// SPDX-License-Identifier: MIT
/*
 * Plain IPC, with no activities: a server hands out counters, and a client adds
 * to one.  It shows calls, one-way messages, an object that becomes a handle,
 * and the notices that an object is unused and that a peer has died.
 *
 *	cc counter.c $(pkg-config --cflags --libs baton-ipc) -o counter
 *	unshare -n ./counter 20 22
 *
 * The server is its domain's manager.  "unshare -n" gives it a domain of its own.
 */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <baton/endpoint.h>

enum method {
	FACTORY_NEW, /* call: gives a counter */
	COUNTER_ADD, /* one-way: takes a number */
	COUNTER_GET, /* call: gives the total */
};

/* The cookies of the server's objects. */
enum object {
	FACTORY,
	COUNTER,
};

#define TIMEOUT_MS 5000

static void check(int err, const char *what)
{
	if (err >= 0)
		return;
	fprintf(stderr, "counter: cannot %s: %s\n", what, strerror(-err));
	exit(1);
}

/* Deals with a call or a one-way message, and frees it. */
static void serve_message(struct baton_message *message, struct baton_parcel *results,
			  uint64_t *total)
{
	struct baton_ref counter = { .kind = BATON_REF_OBJECT, .id = COUNTER };
	uint32_t method = baton_message_code(message);
	uint64_t object = baton_message_cookie(message);

	baton_parcel_reset(results);
	if (object == FACTORY && method == FACTORY_NEW)
		baton_parcel_write_ref(results, counter);
	else if (object == COUNTER && method == COUNTER_ADD)
		*total += baton_parcel_read_u64(baton_message_parcel(message));
	else if (object == COUNTER && method == COUNTER_GET)
		baton_parcel_write_u64(results, *total);

	/* Freeing a call that we do not understand fails it. */
	if (baton_message_type(message) == BATON_MESSAGE_CALL && baton_parcel_size(results))
		baton_message_reply(message, 0, results);
	else
		baton_message_free(message);
}

/* Serves until nobody has the counter any more. */
static void serve(struct baton_endpoint *endpoint)
{
	struct baton_parcel *results = baton_parcel_new();
	struct baton_message *message;
	uint64_t total = 0;

	check(results ? 0 : -ENOMEM, "make a parcel");
	for (;;) {
		check(baton_endpoint_receive(endpoint, TIMEOUT_MS, &message), "receive");
		if (baton_message_type(message) == BATON_MESSAGE_RELEASED)
			break;
		serve_message(message, results, &total);
	}
	puts("server: the counter is no longer used");
	baton_message_free(message);
	baton_parcel_free(results);
}

static uint64_t open_counter(struct baton_endpoint *endpoint)
{
	struct baton_message *reply;
	struct baton_ref counter;

	check(baton_endpoint_call(endpoint, BATON_MANAGER, FACTORY_NEW, NULL, TIMEOUT_MS, &reply),
	      "get a counter");
	counter = baton_parcel_read_ref(baton_message_parcel(reply));
	check(counter.kind == BATON_REF_HANDLE ? 0 : -EBADMSG, "read the reply");
	/* Otherwise the handle would go away with the reply. */
	check(baton_endpoint_keep(endpoint, counter.id), "keep the counter");
	baton_message_free(reply);
	return counter.id;
}

static void count(struct baton_endpoint *endpoint, char **numbers)
{
	struct baton_parcel *arguments = baton_parcel_new();
	uint64_t counter = open_counter(endpoint);
	struct baton_message *message;

	check(arguments ? 0 : -ENOMEM, "make a parcel");
	check(baton_endpoint_watch(endpoint, BATON_MANAGER, 0), "watch the server");
	for (; *numbers; numbers++) {
		baton_parcel_reset(arguments);
		baton_parcel_write_u64(arguments, strtoull(*numbers, NULL, 10));
		check(baton_endpoint_send(endpoint, counter, COUNTER_ADD, arguments), "add");
	}
	baton_parcel_free(arguments);

	/* A call never overtakes the one-way messages before it. */
	check(baton_endpoint_call(endpoint, counter, COUNTER_GET, NULL, TIMEOUT_MS, &message),
	      "get the total");
	printf("client: the total is %" PRIu64 "\n",
	       baton_parcel_read_u64(baton_message_parcel(message)));
	baton_message_free(message);

	check(baton_endpoint_drop(endpoint, counter), "drop the counter");
	check(baton_endpoint_receive(endpoint, TIMEOUT_MS, &message), "wait for the server");
	if (baton_message_type(message) == BATON_MESSAGE_DEATH)
		puts("client: the server has gone");
	baton_message_free(message);
}

int main(int argc, char **argv)
{
	struct baton_endpoint *endpoint;
	int status = 0;
	pid_t client;

	for (int i = 1; i < argc; i++) {
		if (!*argv[i] || argv[i][strspn(argv[i], "0123456789")]) {
			fputs("usage: unshare -n counter [NUMBER]...\n", stderr);
			return 2;
		}
	}
	setvbuf(stdout, NULL, _IOLBF, 0);
	check(baton_endpoint_open(&endpoint), "open /dev/baton");
	check(baton_endpoint_become_manager(endpoint, FACTORY),
	      "become the manager (try \"unshare -n\", as root)");

	client = fork();
	check(client < 0 ? -errno : 0, "fork");
	if (client) {
		serve(endpoint);
		baton_endpoint_close(endpoint);
		waitpid(client, &status, 0);
		return status != 0;
	}
	/* An endpoint belongs to the process that opened it. */
	baton_endpoint_close(endpoint);
	check(baton_endpoint_open(&endpoint), "open /dev/baton");
	count(endpoint, argv + 1);
	baton_endpoint_close(endpoint);
	return 0;
}
