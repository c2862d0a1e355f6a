/* SPDX-License-Identifier: MIT */
/*
 * The benchmark of the driver: the same work over baton, Binder and a socket.
 *
 * A run is one case on one transport, with a fresh server process and fresh
 * client processes.  Every payload is a 32-bit length and then that many bytes,
 * and whoever receives one checks its size and its last byte.
 */
#ifndef BENCH_BENCH_H
#define BENCH_BENCH_H

#include "base/util.h"

#define BENCH_BURST 32
#define BENCH_MAX_CLIENTS 8
#define BENCH_MAX_SIZE 131072
#define BENCH_FILL 0x5a

/* What a real-time caller's server computes for each call. */
#define BENCH_WORK_NS 1000000

#define BENCH_CROWD_PEERS 1000
#define BENCH_CROWD_HANDLES 100000

enum bench_kind {
	BENCH_CALL, /* the same payload each way */
	BENCH_HANDLE, /* the request also has an object of the client's */
	BENCH_FD, /* or a descriptor, which the server closes */
	BENCH_ONEWAY, /* a burst, which the server acknowledges with one message */
};

/* The codes of messages. */
enum bench_method {
	BENCH_HELLO =
		1, /* client and server exchange an object each, and keep them */
	BENCH_WORK,
	BENCH_CROWD, /* asks for many objects */
};

enum bench_cpus {
	BENCH_ANY_CPU,
	BENCH_OWN_CPUS, /* the clients on one, the server on another */
	BENCH_ONE_CPU,
};

struct bench_case {
	const char *name;
	enum bench_kind kind;
	u32 size;
	double limit; /* the target for baton's cost over Binder's */
	int clients, threads; /* processes, and threads of the server */
	bool crowded;
	bool cgroups; /* the clients in one memory cgroup, the server in another */
	int gap_ms; /* if not 0, single calls are timed, this far apart */
	int spin_us; /* of baton's endpoints */
	enum bench_cpus cpus;
	double reached; /* the ratio on Linux 6.1, which the tests hold */
};

/* Each runs in a process of its own, and so may keep its state in globals. */
struct bench_transport {
	void (*listen)(const struct bench_case *c);
	void (*serve)(const struct bench_case *c); /* one thread, for ever */
	void (*connect)(const struct bench_case *c);
	void (*operate)(const struct bench_case *c); /* one call, or one burst */
	bool thread_per_client;
};

extern const struct bench_transport bench_baton, bench_binder, bench_socket;

/* The nanoseconds for each call or message: the median of @rounds of @round_ms each. */
double bench_run(const struct bench_transport *transport,
		 const struct bench_case *c, int round_ms, int rounds);
double bench_median(double *values, int count);

/* The kernel's memory for each peer that has had the largest message, in bytes. */
double bench_idle_peer(void);

/* The worst latency of a real-time caller whose server competes with CPU hogs. */
double bench_real_time_latency(bool inherit);

u64 bench_now(void);
const void *bench_payload(u32 size);
int bench_fd(void);
__noreturn void bench_die(const char *what);

static inline void bench_assert(bool holds, const char *what)
{
	if (!holds)
		bench_die(what);
}

static inline void bench_check_payload(const struct bench_case *c,
				       const void *data, size_t size)
{
	bench_assert(size == c->size &&
			     ((const u8 *)data)[size - 1] == BENCH_FILL,
		     "payload");
}

#endif
