// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "bench/bench.h"
#include "lib/cgroup.h"

#define RUN_MAX_ROUNDS 15

/* Operations between two looks at the clock. */
#define RUN_STRIDE 50

/* Shared by the processes of a run. */
struct run {
	const struct bench_transport *transport;
	const struct bench_case *c;
	u64 round_ns;
	int rounds;
	pthread_barrier_t round;
	u64 began[RUN_MAX_ROUNDS][BENCH_MAX_CLIENTS];
	u64 ended[RUN_MAX_ROUNDS][BENCH_MAX_CLIENTS];
	int done[RUN_MAX_ROUNDS][BENCH_MAX_CLIENTS];
};

void bench_die(const char *what)
{
	fprintf(stderr, "bench: failed: %s (errno: %s)\n", what,
		strerror(errno));
	exit(1);
}

const void *bench_payload(u32 size)
{
	static u8 payload[BENCH_MAX_SIZE] __attribute__((aligned(4096)));
	u32 length = size - sizeof(length);

	memset(payload, BENCH_FILL, size);
	memcpy(payload, &length, sizeof(length));
	return payload;
}

int bench_fd(void)
{
	int fd = open("/dev/null", O_RDONLY | O_CLOEXEC);

	bench_assert(fd >= 0, "open /dev/null");
	return fd;
}

static int compare_values(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
	       (*(const double *)a < *(const double *)b);
}

double bench_median(double *values, int count)
{
	qsort(values, count, sizeof(*values), compare_values);
	return values[count / 2];
}

u64 bench_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

static void run_place(const struct bench_case *c, bool server)
{
	cpu_set_t cpus;

	if (c->cgroups)
		bench_assert(!cgroup_move(0, server ? "server" : "client"),
			     "enter a cgroup");
	if (c->cpus == BENCH_ANY_CPU)
		return;
	CPU_ZERO(&cpus);
	CPU_SET(server && c->cpus == BENCH_OWN_CPUS, &cpus);
	bench_assert(!sched_setaffinity(0, sizeof(cpus), &cpus), "choose a CPU");
}

static void *run_server_thread(void *data)
{
	struct run *run = data;

	run->transport->serve(run->c);
	return NULL;
}

static pid_t run_start_server(struct run *run)
{
	int threads = run->transport->thread_per_client ? run->c->clients :
							  run->c->threads;
	pthread_t thread;
	int ready[2];
	char byte = 0;
	pid_t pid;

	bench_assert(!pipe2(ready, O_CLOEXEC), "pipe");
	pid = fork();
	bench_assert(pid >= 0, "fork");
	if (!pid) {
		run_place(run->c, true);
		run->transport->listen(run->c);
		while (--threads)
			bench_assert(!pthread_create(&thread, NULL,
						     run_server_thread, run),
				     "thread");
		bench_assert(write(ready[1], &byte, 1) == 1, "write");
		run_server_thread(run);
		_exit(0);
	}
	close(ready[1]);
	bench_assert(read(ready[0], &byte, 1) == 1, "start the server");
	close(ready[0]);
	return pid;
}

static void run_client(struct run *run, int client)
{
	int stride = run->c->gap_ms ? 1 : RUN_STRIDE;

	run_place(run->c, false);
	run->transport->connect(run->c);
	for (int i = 0; i < RUN_STRIDE; i++)
		run->transport->operate(run->c);

	for (int round = 0; round < run->rounds; round++) {
		u64 began, now;
		int done = 0;

		pthread_barrier_wait(&run->round);
		if (run->c->gap_ms)
			usleep(run->c->gap_ms * 1000);
		began = bench_now();
		do {
			for (int i = 0; i < stride; i++)
				run->transport->operate(run->c);
			done += stride;
			now = bench_now();
		} while (now - began < run->round_ns);
		run->began[round][client] = began;
		run->ended[round][client] = now;
		run->done[round][client] = done;
	}
	/* One client's exit is no part of another's time. */
	pthread_barrier_wait(&run->round);
}

static double run_cost(const struct run *run, int round)
{
	int each = run->c->kind == BENCH_ONEWAY ? BENCH_BURST : 1;
	u64 began = UINT64_MAX, ended = 0;
	int done = 0;

	for (int i = 0; i < run->c->clients; i++) {
		began = min(began, run->began[round][i]);
		ended = max(ended, run->ended[round][i]);
		done += run->done[round][i];
	}
	return (double)(ended - began) / (done * each);
}

double bench_run(const struct bench_transport *transport,
		 const struct bench_case *c, int round_ms, int rounds)
{
	struct run *run = mmap(NULL, sizeof(*run), PROT_READ | PROT_WRITE,
			       MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	double costs[RUN_MAX_ROUNDS];
	pthread_barrierattr_t shared;
	pid_t server;
	int status;

	bench_assert(run != MAP_FAILED && rounds <= RUN_MAX_ROUNDS,
		     "set up a run");
	*run = (struct run){ .transport = transport,
			     .c = c,
			     .round_ns = round_ms * NSEC_PER_MSEC,
			     .rounds = rounds };
	pthread_barrierattr_init(&shared);
	pthread_barrierattr_setpshared(&shared, PTHREAD_PROCESS_SHARED);
	pthread_barrier_init(&run->round, &shared, c->clients);

	server = run_start_server(run);
	for (int i = 0; i < c->clients; i++) {
		pid_t pid = fork();

		bench_assert(pid >= 0, "fork");
		if (!pid) {
			run_client(run, i);
			_exit(0);
		}
	}
	for (int i = 0; i < c->clients; i++)
		bench_assert(wait(&status) != server && !status, c->name);
	kill(server, SIGKILL);
	waitpid(server, NULL, 0);

	for (int round = 0; round < rounds; round++)
		costs[round] = run_cost(run, round);
	munmap(run, sizeof(*run));
	return bench_median(costs, rounds);
}
