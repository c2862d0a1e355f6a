// SPDX-License-Identifier: MIT
/* A real-time caller whose server, an ordinary process, shares its CPU with hogs. */
#include <baton/endpoint.h>
#include <sched.h>
#include <signal.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "bench/bench.h"

#define RT_HOGS 2
#define RT_CALLS 40
#define RT_PAUSE_US 1000

static u64 rt_cpu_time(void)
{
	struct timespec used;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
	return used.tv_sec * NSEC_PER_SEC + used.tv_nsec;
}

static __noreturn void rt_serve(bool inherit)
{
	struct baton_endpoint *endpoint;
	struct baton_message *call;
	int err = baton_endpoint_open(&endpoint);

	if (!err && inherit)
		err = baton_endpoint_enable(endpoint,
					    BATON_OPTION_INHERIT_REAL_TIME);
	err = err ?: baton_endpoint_become_manager(endpoint, 0);
	bench_assert(!err && !raise(SIGSTOP), "start the server");
	err = baton_endpoint_receive(endpoint, BATON_FOREVER, &call);
	while (!err) {
		for (u64 end = rt_cpu_time() + BENCH_WORK_NS;
		     rt_cpu_time() < end;)
			;
		err = baton_message_reply_and_receive(call, 0, NULL,
						      BATON_FOREVER, &call);
	}
	bench_die("serve");
}

static u64 rt_worst_call(void)
{
	struct baton_endpoint *endpoint;
	u64 worst = 0;

	bench_assert(!baton_endpoint_open(&endpoint) &&
			     !sched_setscheduler(0, SCHED_FIFO,
						 &(struct sched_param){ 50 }),
		     "become a real-time caller");
	for (int i = 0; i < RT_CALLS; i++) {
		u64 took;

		usleep(RT_PAUSE_US);
		took = bench_now();
		bench_assert(!baton_endpoint_call(endpoint, BATON_MANAGER, 0,
						  NULL, BATON_FOREVER, NULL),
			     "call");
		took = bench_now() - took;
		worst = max(worst, took);
	}
	sched_setscheduler(0, SCHED_OTHER, &(struct sched_param){});
	baton_endpoint_close(endpoint);
	return worst;
}

double bench_real_time_latency(bool inherit)
{
	pid_t pids[1 + RT_HOGS];
	int status;
	u64 worst;

	for (size_t i = 0; i < ARRAY_SIZE(pids); i++) {
		pids[i] = fork();
		bench_assert(pids[i] >= 0, "fork");
		if (!pids[i] && !i)
			rt_serve(inherit);
		if (!pids[i])
			for (;;)
				;
	}
	bench_assert(waitpid(pids[0], &status, WUNTRACED) > 0 &&
			     WIFSTOPPED(status),
		     "await the server");
	kill(pids[0], SIGCONT);
	worst = rt_worst_call();
	for (size_t i = 0; i < ARRAY_SIZE(pids); i++) {
		kill(pids[i], SIGKILL);
		waitpid(pids[i], NULL, 0);
	}
	return worst;
}
