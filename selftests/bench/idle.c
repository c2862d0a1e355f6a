// SPDX-License-Identifier: MIT
/*
 * What an idle peer costs, at worst: after it has filled and read both its pools.
 * It does so twice, with a pause, since a pool that was trimmed too soon waits longer.
 */
#include <baton/endpoint.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

#include "bench/bench.h"

#define IDLE_PEERS 100
#define IDLE_SIZE ((1 << 20) - 8)
#define IDLE_SETTLE_S 60
#define IDLE_PAUSE_S 5

/* Free pages, with those that wait on the CPUs' own lists. */
static long idle_free_pages(void)
{
	FILE *file = fopen("/proc/zoneinfo", "re");
	static const char *const keys[] = { "pages free", "count:" };
	char line[256];
	long total = 0;

	bench_assert(file, "open /proc/zoneinfo");
	while (fgets(line, sizeof(line), file))
		for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
			if (strstr(line, keys[i]))
				total += strtol(strstr(line, keys[i]) +
							strlen(keys[i]),
						NULL, 10);
	fclose(file);
	return total;
}

static void idle_read(struct baton_message *message)
{
	size_t size;
	const u8 *data = baton_parcel_read_bytes(baton_message_parcel(message),
						 &size);

	bench_assert(size == IDLE_SIZE && !memchr(data, 1, size), "payload");
}

/* Sends each call's body back twice: one way to the object in it, and as the reply. */
static void *idle_echo(void *manager)
{
	struct baton_message *call;

	while (!baton_endpoint_receive(manager, BATON_FOREVER, &call)) {
		struct baton_parcel *body = baton_message_parcel(call);

		idle_read(call);
		bench_assert(!baton_endpoint_send(manager,
						  baton_parcel_read_ref(body).id,
						  0, body),
			     "send");
		bench_assert(!baton_message_reply(call, 0, body), "reply");
	}
	return NULL;
}

static void idle_use(struct baton_endpoint *peer,
		     const struct baton_parcel *body)
{
	struct baton_message *reply, *echo;

	bench_assert(!baton_endpoint_call(peer, BATON_MANAGER, 0, body,
					  BATON_FOREVER, &reply),
		     "call");
	bench_assert(!baton_endpoint_receive(peer, 0, &echo), "receive");
	idle_read(reply);
	idle_read(echo);
	baton_message_free(reply);
	baton_message_free(echo);
}

static void idle_settle(struct baton_endpoint **peers, int count,
			const struct baton_parcel *body)
{
	for (int i = 0; i < count; i++) {
		bench_assert(!baton_endpoint_open(&peers[i]), "open a peer");
		idle_use(peers[i], body);
	}
	sleep(IDLE_PAUSE_S);
	for (int i = 0; i < count; i++)
		idle_use(peers[i], body);
	sleep(IDLE_SETTLE_S);
}

double bench_idle_peer(void)
{
	struct baton_endpoint *manager, *peers[IDLE_PEERS + 1];
	struct baton_parcel *body = baton_parcel_new();
	void *zeros = xzalloc(IDLE_SIZE);
	pthread_t thread;
	long used = 0;

	baton_parcel_write_bytes(body, zeros, IDLE_SIZE);
	baton_parcel_write_ref(body,
			       (struct baton_ref){ .kind = BATON_REF_OBJECT });
	bench_assert(!baton_endpoint_open(&manager) &&
			     !baton_endpoint_become_manager(manager, 0) &&
			     !pthread_create(&thread, NULL, idle_echo, manager),
		     "start the manager");

	/* The first peer bears the costs that come only once. */
	idle_settle(peers, 1, body);
	used += idle_free_pages();
	idle_settle(peers + 1, IDLE_PEERS, body);
	used -= idle_free_pages();

	for (int i = 0; i <= IDLE_PEERS; i++)
		baton_endpoint_close(peers[i]);
	baton_endpoint_shutdown(manager);
	pthread_join(thread, NULL);
	baton_endpoint_close(manager);
	baton_parcel_free(body);
	free(zeros);
	return (double)(used * getpagesize()) / IDLE_PEERS;
}
