// SPDX-License-Identifier: MIT
/*
 * What a start costs up to its first frame, and who spends it.  It runs in a
 * guest whose clock counts instructions, so a thread's time on the CPU is its
 * instructions.  The rows are as selftests/bench/report.awk has them.
 */
#include <err.h>
#include <glob.h>
#include <sched.h>
#include <stdio.h>
#include <unistd.h>

#include <baton/manager.h>

#include "base/text.h"

#define ROUNDS 5
#define MAX_SHARE 10
#define MILLION 1e6

enum party {
	PARTY_BATON, /* and the launcher, which has to pause */
	PARTY_COMPOSITOR,
	PARTY_APP,
	NR_PARTIES
};

static struct baton_manager *manager;

static const char *run(unsigned int flags, const char *const *argv)
{
	const char *output;

	if (baton_manager_run(manager, argv, flags, &output))
		errx(1, "%s %s: %s%s", argv[0], argv[1], output,
		     baton_manager_error(manager));
	return output;
}

#define RUN(flags, ...) run(flags, (const char *[]){ __VA_ARGS__, NULL })

/* The number after @label in the file at @path. */
static double read_figure(const char *path, const char *label)
{
	struct strbuf text = {};
	struct error ignored;
	const char *at;
	double figure;

	file_read(path, 1 << 16, &text, &ignored);
	at = strstr(strbuf_str(&text), label);
	figure = at ? strtod(at + strlen(label), NULL) : 0;
	strbuf_release(&text);
	return figure;
}

/* Adds up a figure in each file that @pattern names, below all processes that run @program. */
static double sum_for(const char *program, const char *pattern,
		      const char *label)
{
	glob_t processes, files;
	double sum = 0;

	glob("/proc/[0-9]*/exe", 0, NULL, &processes);
	for (size_t i = 0; i < processes.gl_pathc; i++) {
		char exe[256] = "", *path = processes.gl_pathv[i], *wanted;

		if (readlink(path, exe, sizeof(exe) - 1) < 0 ||
		    !str_eq(basename(exe), program))
			continue;
		wanted = xasprintf("%.*s%s", (int)(basename(path) - path), path,
				   pattern);
		glob(wanted, 0, NULL, &files);
		for (size_t j = 0; j < files.gl_pathc; j++)
			sum += read_figure(files.gl_pathv[j], label);
		globfree(&files);
		free(wanted);
	}
	globfree(&processes);
	return sum;
}

/* Adds, or takes away, what each party has spent so far. */
static void sample(double spent[NR_PARTIES], double sign)
{
	static const struct {
		const char *program;
		enum party party;
	} members[] = {
		{ "batond", PARTY_BATON },	 { "zygote", PARTY_BATON },
		{ "baton-screen", PARTY_BATON }, { "gate", PARTY_BATON },
		{ "card", PARTY_BATON },	 { "sway", PARTY_COMPOSITOR },
		{ "foot", PARTY_APP },		 { "jotter", PARTY_APP },
	};

	for (size_t i = 0; i < ARRAY_SIZE(members); i++)
		spent[members[i].party] += sign * sum_for(members[i].program,
							  "task/*/schedstat",
							  "");
}

static void measure(const char *name, const char *package,
		    const char *component, int limit)
{
	double spent[NR_PARTIES] = {}, all;

	/* The first round only fills the caches. */
	for (int round = 0; round <= ROUNDS; round++) {
		double weight = round ? 1.0 / ROUNDS : 0;

		RUN(BATON_RUN_SETTLE, "am", "force-stop", package);
		sleep(1);
		sample(spent, -weight);
		if (!strstr(RUN(0, "am", "start", "-W", "-n", component),
			    "Status: ok"))
			errx(1, "%s was not drawn", component);
		sample(spent, weight);
		RUN(BATON_RUN_SETTLE, "sleep", "1");
	}
	all = spent[PARTY_BATON] + spent[PARTY_COMPOSITOR] + spent[PARTY_APP];
	printf("%s-first-frame M-instructions %.1f <= %d\n", name,
	       all / MILLION, limit);
	printf("%s-compositor M-instructions %.1f <= %d\n", name,
	       spent[PARTY_COMPOSITOR] / MILLION, 10);
	printf("%s-baton's-share percent %.1f <= %d\n", name,
	       100 * spent[PARTY_BATON] / all, MAX_SHARE);
}

static void print_memory(const char *name, const char *program, int limit)
{
	printf("%s-memory KiB %.0f <= %d\n", name,
	       sum_for(program, "smaps_rollup", "\nPss:"), limit);
}

int main(void)
{
	/* Nothing else runs while this does. */
	if (sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 }) ||
	    baton_manager_open(&manager))
		errx(1, "it takes root, and a manager");
	measure("jotter", "com.baton.jotter", "com.baton.jotter/.List", 500);
	RUN(BATON_RUN_SETTLE, "am", "force-stop", "com.baton.jotter");
	measure("foot", "org.example.foot", "org.example.foot/.Main", 50);
	print_memory("compositor", "sway", 16384);
	print_memory("screen", "baton-screen", 12288);
	print_memory("launcher", "card", 8192);
	print_memory("zygote-and-wrapper", "zygote", 1024);
	print_memory("keeper-and-two-gates", "gate", 1024);
	baton_manager_close(manager);
	return 0;
}
