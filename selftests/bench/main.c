// SPDX-License-Identifier: MIT
/* Runs in the guest, and prints rows for report.awk. */
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "bench/bench.h"

/* Many time slices long: how two processes share a CPU takes some to settle. */
#define COUNTED_MS 25
#define COUNTED_ROUNDS 3
#define COUNTED_AGREEMENT 0.01
#define COUNTED_ATTEMPTS 8
#define SPARSE_GAP_MS 1500
#define SPARSE_CALLS 15
/* What a single wake-up costs varies with the scheduler's averages. */
#define SPARSE_AGREEMENT 0.03
/* Longer than a pool keeps any page. */
#define TRIMMED_GAP_MS 60000
/* baton's cost over Binder's, which keeps its pages, as reached on Linux 6.1. */
#define TRIMMED_REACHED 1.18
#define SPIN_US 200
#define TIMED_MS 150
#define TIMED_RUNS 21

static const struct bench_transport *const transports[] = {
	&bench_baton,
	&bench_binder,
	&bench_socket,
};

#define CASE(name, kind, size, limit, ...)                 \
	{                                                  \
		name, kind, size, limit, 1, 1, __VA_ARGS__ \
	}

static const struct bench_case counted[] = {
	CASE("call-64", BENCH_CALL, 64, 0.42, .reached = 0.400),
	CASE("call-64-cgroups", BENCH_CALL, 64, 0.45, .reached = 0.426,
	     .cgroups = true),
	CASE("call-64-sparse", BENCH_CALL, 64, 0.60, .reached = 0.414,
	     .cgroups = true, .gap_ms = SPARSE_GAP_MS),
	CASE("call-1024", BENCH_CALL, 1024, 0.50, .reached = 0.435),
	CASE("call-16384", BENCH_CALL, 16384, 0.55, .reached = 0.477),
	CASE("call-131072", BENCH_CALL, 131072, 0.65, .reached = 0.533),
	CASE("call-131072-sparse", BENCH_CALL, 131072, 0.70, .reached = 0.542,
	     .cgroups = true, .gap_ms = SPARSE_GAP_MS),
	CASE("oneway-64", BENCH_ONEWAY, 64, 0.50, .reached = 0.220),
	CASE("call-handle", BENCH_HANDLE, 64, 0.60, .reached = 0.399),
	CASE("call-fd", BENCH_FD, 64, 0.60, .reached = 0.440),
};

static const struct bench_case timed[] = {
	CASE("call-64", BENCH_CALL, 64, 0.80),
	{ "call-64-8clients", BENCH_CALL, 64, 0.80, 8, 2 },
	CASE("call-64-spin", BENCH_CALL, 64, 0.20, .spin_us = SPIN_US,
	     .cpus = BENCH_OWN_CPUS),
};

static void print_row(const struct bench_case *c, const char *unit,
		      const double *costs)
{
	printf("%s %s %.0f %.0f %.0f %.2f %.3f\n", c->name, unit, costs[0],
	       costs[1], costs[2], c->limit, c->reached);
}

/* The clock counts all that the guest does, so repeat until two runs agree. */
static double count_instructions(const struct bench_transport *transport,
				 const struct bench_case *c)
{
	double former = 0;

	for (int i = 0; i < COUNTED_ATTEMPTS; i++) {
		double cost = c->gap_ms ?
				      bench_run(transport, c, 0, SPARSE_CALLS) :
				      bench_run(transport, c, COUNTED_MS,
						COUNTED_ROUNDS);

		if (max(cost, former) - min(cost, former) <=
		    cost * (c->gap_ms ? SPARSE_AGREEMENT : COUNTED_AGREEMENT))
			return (cost + former) / 2;
		former = cost;
	}
	bench_die("no two runs agree");
}

static void measure_trimmed_pool(void)
{
	const struct bench_case c = CASE("call-131072-trimmed", BENCH_CALL,
					 131072, 0, .cgroups = true,
					 .gap_ms = TRIMMED_GAP_MS);
	double cost = count_instructions(&bench_baton, &c);

	printf("%s instructions %.0f <= %.0f\n", c.name, cost,
	       1.05 * TRIMMED_REACHED * count_instructions(&bench_binder, &c));
}

static void measure_instructions(void)
{
	struct bench_case crowd = counted[0], spinning = counted[0];
	double alone, crowded, unaided;

	for (size_t i = 0; i < ARRAY_SIZE(counted); i++) {
		double costs[ARRAY_SIZE(transports)];

		for (size_t t = 0; t < ARRAY_SIZE(transports); t++)
			costs[t] = count_instructions(transports[t],
						      &counted[i]);
		print_row(&counted[i], "instructions", costs);
	}
	measure_trimmed_pool();
	printf("idle-peer KiB %.1f <= 64\n", bench_idle_peer() / 1024);

	alone = count_instructions(&bench_baton, &crowd);
	crowd.crowded = true;
	crowded = count_instructions(&bench_baton, &crowd);
	printf("call-64-1000peers-100000handles instructions %.0f <= %.0f\n",
	       crowded, 1.1 * alone);
	spinning.spin_us = SPIN_US;
	printf("call-64-spin-one-cpu instructions %.0f <= %.0f\n",
	       count_instructions(&bench_baton, &spinning), 1.1 * alone);

	/* Unless the hogs do delay the first, the second shows nothing. */
	unaided = bench_real_time_latency(false);
	printf("real-time-caller-beside-hogs instructions %.0f >= %d\n",
	       unaided, 2 * BENCH_WORK_NS);
	printf("real-time-caller-inherited instructions %.0f <= %.0f\n",
	       bench_real_time_latency(true), 1.1 * BENCH_WORK_NS);
}

/* The transports take turns, so that the host's load falls on all alike. */
static void measure_time(const struct bench_case *c)
{
	double runs[ARRAY_SIZE(transports)][TIMED_RUNS],
		costs[ARRAY_SIZE(transports)];

	for (int run = 0; run < TIMED_RUNS; run++)
		for (size_t t = 0; t < ARRAY_SIZE(transports); t++)
			runs[t][run] = bench_run(transports[t], c, TIMED_MS, 1);
	for (size_t t = 0; t < ARRAY_SIZE(transports); t++)
		costs[t] = bench_median(runs[t], TIMED_RUNS);
	print_row(c, "ns", costs);
}

static void measure_spin_on_one_cpu(void)
{
	struct bench_case c = CASE("call-64", BENCH_CALL, 64, 0,
				   .cpus = BENCH_ONE_CPU);
	double ratios[TIMED_RUNS];

	for (int run = 0; run < TIMED_RUNS; run++) {
		c.spin_us = SPIN_US;
		ratios[run] = bench_run(&bench_baton, &c, TIMED_MS, 1);
		c.spin_us = 0;
		ratios[run] /= bench_run(&bench_baton, &c, TIMED_MS, 1);
	}
	printf("call-64-spin-one-cpu times %.2f <= 1.10\n",
	       bench_median(ratios, TIMED_RUNS));
}

int main(int argc, char **argv)
{
	const struct rlimit files = { 2UL * BENCH_CROWD_PEERS,
				      2UL * BENCH_CROWD_PEERS };

	if (argc != 2 ||
	    (!str_eq(argv[1], "instructions") && !str_eq(argv[1], "ns"))) {
		fputs("usage: ipc-bench instructions|ns\n", stderr);
		return 2;
	}
	setvbuf(stdout, NULL, _IOLBF, 0);
	bench_assert(!setrlimit(RLIMIT_NOFILE, &files),
		     "raise the limit on descriptors");
	/* Let the work of booting end. */
	sleep(1);

	if (str_eq(argv[1], "instructions")) {
		measure_instructions();
		return 0;
	}
	for (size_t i = 0; i < ARRAY_SIZE(timed); i++)
		measure_time(&timed[i]);
	measure_spin_on_one_cpu();
	return 0;
}
