// SPDX-License-Identifier: GPL-2.0
/*
 * usage: fuzzer SEED SECONDS
 *
 * Runs rounds of two processes, one of them unprivileged, in a new domain each.
 * After each round nothing may be left in the driver.  The seed fixes every
 * thread's choices, but not how the threads interleave.
 */
#include <fcntl.h>
#include <inttypes.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/random.h"
#include "debug-kernel/fault.h"
#include "debug-kernel/fuzzer.h"
#include "driver/counters.h"
#include "lib/cgroup.h"

#define ROUND_MS 3000
#define REPORT_MS 30000

struct fuzz_totals *fuzz_totals;

static struct fuzz_thread threads[FUZZ_THREADS];
static pthread_barrier_t all_ready;

/* A signal frame is a user copy too, and failing that would kill the process. */
static void step_with_fault(struct fuzz_thread *thread)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGUSR1);
	sigaddset(&signals, SIGUSR2);
	pthread_sigmask(SIG_BLOCK, &signals, NULL);
	thread->faulting = true;
	fault_arm(thread->fault_fd, 1 + random_below(&thread->random, 12));
	fuzz_step(thread);
	fuzz_totals->faults += !fault_disarm(thread->fault_fd);
	thread->faulting = false;
	pthread_sigmask(SIG_UNBLOCK, &signals, NULL);
}

static void *run_thread(void *data)
{
	struct fuzz_thread *thread = data;

	thread->fault_fd = fault_open();
	genl_open(&thread->genl);
	pthread_barrier_wait(&all_ready);
	pthread_barrier_wait(&all_ready);
	for (;;) {
		if (random_below(&thread->random, 16))
			fuzz_step(thread);
		else
			step_with_fault(thread);
		fuzz_totals->operations++;
	}
	return NULL;
}

/* The signals end waits that nothing else would, and leave calls pending. */
static __noreturn void run_process(u64 seed, bool privileged)
{
	pthread_t ids[FUZZ_THREADS];

	catch_signal(SIGUSR1, 0);
	catch_signal(SIGUSR2, SA_RESTART);
	must_eq(0, cgroup_move(0, privileged ? "root" : "alice"));
	if (!privileged)
		become(UID_ALICE);
	pthread_barrier_init(&all_ready, NULL, FUZZ_THREADS + 1);
	for (int i = 0; i < FUZZ_THREADS; i++) {
		threads[i].random = random_next(&seed);
		must(!pthread_create(&ids[i], NULL, run_thread, &threads[i]));
	}
	pthread_barrier_wait(&all_ready);
	fuzz_prepare();
	pthread_barrier_wait(&all_ready);

	for (;;) {
		usleep(random_below(&seed, 8000));
		pthread_kill(ids[random_below(&seed, FUZZ_THREADS)],
			     random_below(&seed, 4) ? SIGUSR1 : SIGUSR2);
	}
}

/* For long enough that pools are trimmed, and calls find their receiver frozen. */
static void pause_round(void)
{
	write_file(CGROUP_ROOT "/alice/cgroup.freeze", "1");
	usleep(1000 * ROUND_MS);
	write_file(CGROUP_ROOT "/alice/cgroup.freeze", "0");
	usleep(1000 * ROUND_MS / 4);
}

static void run_round(u64 seed)
{
	pid_t pids[2];
	u32 first;

	must(!unshare(CLONE_NEWNET));
	for (size_t i = 0; i < ARRAY_SIZE(pids); i++) {
		u64 own = random_next(&seed);

		pids[i] = child_fork();
		if (!pids[i])
			run_process(own, i == 0);
	}
	usleep(1000 * (ROUND_MS / 2 + random_below(&seed, ROUND_MS)));
	if (!random_below(&seed, 8))
		pause_round();

	first = random_below(&seed, ARRAY_SIZE(pids));
	for (size_t i = 0; i < ARRAY_SIZE(pids); i++) {
		pid_t pid = pids[(first + i) % ARRAY_SIZE(pids)];

		kill(pid, SIGKILL);
		must_eq(-SIGKILL, child_wait(pid));
	}
	counters_must_be_zero();
}

static void report(u64 seed)
{
	const _Atomic u64 *received = fuzz_totals->received;

	printf("# up to seed %" PRIu64 ": %" PRIu64 " operations, %" PRIu64
	       " with a fault;",
	       seed, fuzz_totals->operations, fuzz_totals->faults);
	printf(" received %" PRIu64 " calls, %" PRIu64 " one-way, %" PRIu64
	       " replies,",
	       received[BATON_IN_CALL], received[BATON_IN_ONEWAY],
	       received[BATON_IN_REPLY]);
	printf(" %" PRIu64 " deaths, %" PRIu64 " releases\n",
	       received[BATON_IN_DEATH], received[BATON_IN_RELEASED]);
	fflush(stdout);
}

/* A fuzzer that no longer gets messages through would find nothing, and pass. */
static bool reached_every_type(void)
{
	for (int type = BATON_IN_CALL; type <= BATON_IN_RELEASED; type++)
		if (!fuzz_totals->received[type])
			return false;
	return true;
}

static bool parse(const char *text, u64 *number)
{
	char *end;

	*number = strtoull(text, &end, 10);
	return end != text && !*end;
}

int main(int argc, char **argv)
{
	u64 seed, seconds, end, next_report = after_ms(REPORT_MS);

	if (argc != 3 || !parse(argv[1], &seed) || !parse(argv[2], &seconds)) {
		fputs("usage: fuzzer SEED SECONDS\n", stderr);
		return 2;
	}
	fuzz_totals = mmap(NULL, sizeof(*fuzz_totals), PROT_READ | PROT_WRITE,
			   MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	must(fuzz_totals != MAP_FAILED);

	end = after_ms(1000 * seconds);
	for (;; seed++) {
		run_round(seed);
		if (after_ms(0) >= end && reached_every_type())
			break;
		must(after_ms(0) < end + 120 * NSEC_PER_SEC);
		if (after_ms(0) >= next_report) {
			report(seed);
			next_report = after_ms(REPORT_MS);
		}
	}
	report(seed);
	return 0;
}
