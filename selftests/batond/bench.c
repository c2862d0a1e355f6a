// SPDX-License-Identifier: MIT
/*
 * The manager's rows of "make bench".  Documentation/performance.rst has the
 * method.  "manager-bench vm EXAMPLE" runs in a guest whose clock counts
 * instructions, and "manager-bench sim BATON SCENARIO" on the host.
 */
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>

#include "base/io.h"
#include "batond/rig.h"
#include "lib/cgroup.h"
#include "sim/sim.h"

#define ROUNDS 100
#define SIM_ROUNDS 10000
#define NR_OTHER_APPS 9
#define SCENARIO_RUNS 21

#define START_NEXT "app start -n com.test.a/.Next"

static FILE *rows;

static __noreturn void fail(const char *what, const char *why)
{
	fprintf(stderr, "manager-bench: %s: %s\n", what, why);
	exit(1);
}

/* A command line that is split beforehand, so that only playing it is measured. */
struct line {
	char text[128];
	char *argv[8];
	struct request request;
	const char *resumed; /* what must follow */
};

static void line_init(struct line *line, u32 flags, const char *text,
		      const char *resumed)
{
	char *rest = line->text;

	*line = (struct line){ .request = { flags, 0, line->argv },
			       .resumed = resumed };
	snprintf(line->text, sizeof(line->text), "%s", text);
	while (rest)
		line->argv[line->request.argc++] = strsep(&rest, " ");
}

static void play(struct rig *rig, const struct line *line)
{
	if (control_play(rig->control, &line->request, &rig->step, &rig->err))
		fail(line->text, rig->err.text);
	if (rig->step.status)
		fail(line->text, rig->step.errors);
	if ((line->request.flags & STEP_TASKS) &&
	    !str_eq(rig->step.resumed, line->resumed))
		fail(line->text, "the wrong activity is resumed");
}

static u64 count_instructions(struct rig *rig, const struct line *line)
{
	u64 start = clock_read(CLOCK_MONOTONIC);

	play(rig, line);
	return clock_read(CLOCK_MONOTONIC) - start;
}

static void run(struct rig *rig, const char *text)
{
	struct line line;

	line_init(&line, STEP_SETTLE, text, NULL);
	play(rig, &line);
}

static void install(struct rig *rig, const char *name, const char *exec)
{
	if (rig_install(rig, name, "", exec))
		fail("pm install", rig->step.errors);
}

static u64 measure_cold_start(struct rig *rig)
{
	struct line start;
	u64 total = 0;

	line_init(&start, STEP_SETTLE, "am start -n com.test.a/.Main", NULL);
	for (int round = 0; round < ROUNDS; round++) {
		run(rig, "am force-stop com.test.a");
		run(rig, "sleep 0.1");
		total += count_instructions(rig, &start);
	}
	return total / ROUNDS;
}

static u32 count_activities(struct rig *rig)
{
	u32 count = 0;

	rig_run(rig, "sleep 0");
	for (u32 i = 0; i < rig->step.nr_tasks; i++)
		count += rig->step.tasks[i].nr_activities;
	return count;
}

struct costs {
	u64 start;
	u64 back;
};

static struct costs measure_start_and_back(struct rig *rig)
{
	struct costs total = {};
	u32 before = count_activities(rig);
	struct line start, back;

	line_init(&start, STEP_SETTLE, START_NEXT, NULL);
	line_init(&back, STEP_SETTLE, "input keyevent BACK", NULL);
	run(rig, "sleep 1");
	for (int round = 0; round < ROUNDS; round++) {
		total.start += count_instructions(rig, &start);
		total.back += count_instructions(rig, &back);
	}
	play(rig, &start);
	if (count_activities(rig) != before + 1)
		fail("start and Back", "they did not do their work");
	play(rig, &back);
	return (struct costs){ total.start / ROUNDS, total.back / ROUNDS };
}

/* Half go to new tasks of the other apps, and half on top of the task that is measured. */
static void grow_to(struct rig *rig, u32 total)
{
	u32 count = count_activities(rig);
	u32 each = (total - count) / 2 / NR_OTHER_APPS;
	char text[128];

	for (int app = 0; app < NR_OTHER_APPS; app++) {
		for (u32 i = 0; i < each; i++, count++) {
			snprintf(text, sizeof(text),
				 "%s start -n com.test.other%d/.Next -f %s",
				 i ? "app" : "am", app,
				 i ? "0" : "MULTIPLE_TASK");
			run(rig, text);
		}
	}
	run(rig, "am start -n com.test.a/.Main");
	for (; count < total; count++)
		run(rig, START_NEXT);
	if (count_activities(rig) != total)
		fail("growing", "activities were lost");
}

static long pss_of(struct rig *rig, pid_t pid)
{
	const char *line = strstr(rig_read(rig, "/proc/%d/smaps_rollup", pid),
				  "\nPss:");

	if (!line)
		fail("smaps_rollup", "it has no Pss");
	return strtol(line + strlen("\nPss:"), NULL, 10);
}

static void measure_idle_apps(struct rig *rig, const char *example)
{
	fprintf(rows, "idle-stand-in-pss KiB %ld <= 1024\n",
		pss_of(rig, rig_pid(rig, "a")));
	if (rig_run(rig, "pm install --exec %s %s.xml", example, example) ||
	    rig_run(rig, "launcher tap com.baton.example"))
		fail(example, rig->step.errors);
	fprintf(rows, "idle-example-pss KiB %ld <= 1024\n",
		pss_of(rig, rig_pid(rig, "example")));
	run(rig, "pm uninstall com.baton.example");
}

static void bench_vm(struct rig *rig, const char *example)
{
	struct costs few, many;
	char name[16];

	if (rig_start(rig))
		fail("batond", rig->err.text);
	install(rig, "a", NULL);
	for (int app = 0; app < NR_OTHER_APPS; app++) {
		snprintf(name, sizeof(name), "other%d", app);
		install(rig, name, NULL);
	}
	run(rig, "sleep 3");
	fprintf(rows, "cold-start instructions %.0f <= 5000000\n",
		(double)measure_cold_start(rig));
	measure_idle_apps(rig, example);

	grow_to(rig, 10);
	few = measure_start_and_back(rig);
	fprintf(rows, "warm-start instructions %.0f <= 400000\n",
		(double)few.start);
	fprintf(rows, "back instructions %.0f <= 400000\n", (double)few.back);
	grow_to(rig, 1000);
	fprintf(rows, "manager-1000-pss KiB %ld <= 16384\n",
		pss_of(rig, rig->step.manager_pid));
	grow_to(rig, 10000);
	many = measure_start_and_back(rig);
	fprintf(rows, "start-10000/10 ratio %.2f <= 2\n",
		(double)many.start / few.start);
	fprintf(rows, "back-10000/10 ratio %.2f <= 2\n",
		(double)many.back / few.back);
}

static void move(pid_t pid, const char *cgroup)
{
	int err = cgroup_move(pid, cgroup);

	if (err)
		fail(cgroup, strerror(-err));
}

/* As under a service manager: the client and batond each have a memory cgroup, as the apps do. */
static void bench_vm_in_cgroups(struct rig *rig)
{
	move(0, "batond");
	if (rig_start(rig))
		fail("batond", rig->err.text);
	move(0, "client");
	install(rig, "a", NULL);
	run(rig, "sleep 3");
	fprintf(rows, "cold-start-cgroups instructions %.0f <= 5000000\n",
		(double)measure_cold_start(rig));
	fprintf(rows, "warm-start-cgroups instructions %.0f <= 400000\n",
		(double)measure_start_and_back(rig).start);
}

/* Each step records all that "baton run" shows. */
static void measure_sim_commands(struct rig *rig)
{
	static const char *const tour[][2] = {
		{ "launcher tap com.test.a", "com.test.a/.Main" },
		{ START_NEXT, "com.test.a/.Next" },
		{ "input keyevent BACK", "com.test.a/.Main" },
		{ "input keyevent HOME", LAUNCHER_PACKAGE "/.Launcher" },
	};
	struct line lines[ARRAY_SIZE(tour)];
	const size_t count = SIM_ROUNDS * ARRAY_SIZE(tour);
	u64 start, spent;

	rig->control = sim_control(sim_new());
	install(rig, "a", NULL);
	for (size_t i = 0; i < ARRAY_SIZE(tour); i++)
		line_init(&lines[i], STEP_SCENARIO, tour[i][0], tour[i][1]);
	start = clock_read(CLOCK_PROCESS_CPUTIME_ID);
	for (size_t i = 0; i < count; i++)
		play(rig, &lines[i % ARRAY_SIZE(tour)]);
	spent = clock_read(CLOCK_PROCESS_CPUTIME_ID) - start;
	fprintf(rows, "sim-speed commands/s %.0f >= 50000\n",
		1e9 * count / spent);
	control_close(rig->control);
}

static int compare_times(const void *a, const void *b)
{
	return (*(const u64 *)a > *(const u64 *)b) -
	       (*(const u64 *)a < *(const u64 *)b);
}

static void measure_sim_scenario(char *baton, char *scenario)
{
	char *argv[] = { baton, "run", "--sim", scenario, NULL };
	posix_spawn_file_actions_t actions;
	u64 times[SCENARIO_RUNS], median;
	int status;
	pid_t pid;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null",
					 O_WRONLY, 0);
	for (int i = 0; i < SCENARIO_RUNS; i++) {
		u64 start = clock_read(CLOCK_MONOTONIC);

		if (posix_spawn(&pid, baton, &actions, NULL, argv, environ) ||
		    waitpid(pid, &status, 0) != pid || status)
			fail(scenario, "it did not pass");
		times[i] = clock_read(CLOCK_MONOTONIC) - start;
	}
	posix_spawn_file_actions_destroy(&actions);
	qsort(times, SCENARIO_RUNS, sizeof(*times), compare_times);
	median = times[SCENARIO_RUNS / 2];
	fprintf(rows, "sim-scenario ms %.1f <= 20\n",
		(double)median / NSEC_PER_MSEC);
}

/* The apps inherit our standard output, and what they print is not a row. */
static void open_rows(void)
{
	rows = fdopen(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 10), "w");
	if (!rows || !freopen("/dev/null", "w", stdout)) {
		perror("manager-bench: standard output");
		exit(1);
	}
}

int main(int argc, char **argv)
{
	struct rig rig;

	open_rows();
	setlinebuf(rows);
	rig_init(&rig);
	if (argc == 3 && str_eq(argv[1], "vm")) {
		bench_vm(&rig, argv[2]);
		rig_release(&rig);
		rig_init(&rig);
		bench_vm_in_cgroups(&rig);
	} else if (argc == 4 && str_eq(argv[1], "sim")) {
		measure_sim_commands(&rig);
		measure_sim_scenario(argv[2], argv[3]);
	} else {
		fail("usage", "manager-bench vm EXAMPLE | sim BATON SCENARIO");
	}
	rig_release(&rig);
	return 0;
}
