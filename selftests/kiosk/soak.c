// SPDX-License-Identifier: MIT
/*
 * usage: soak FAULTS SEED
 *
 * Runs a kiosk through random faults.  After each, the till must be back in time,
 * locked, with the count that it last stored.  For most of the run no fault ends
 * the manager, so that a leak in it would show.
 */
#include <dirent.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mount.h>

#include "base/io.h"
#include "base/random.h"
#include "kiosk/shop.h"

#define OPTIONS "--memory-max 4M --pids-max 12 --env VERSION=%u"
#define BACK_WITHIN_MS 1000
#define BACK_FROM_HANG_WITHIN_MS 12000
#define MEMORY_SLACK_KIB 16

struct soak {
	struct rig rig;
	u64 seed;
	u32 number; /* of the fault */
	const char *name;
	pid_t pid;
	long count; /* as stored */
};

static void require(struct soak *soak, bool condition, const char *what)
{
	if (condition)
		return;
	printf("not ok - fault %u, %s: %s\n", soak->number, soak->name, what);
	fflush(stdout);
	system(xasprintf("(tail %s/log; baton logcat -d -b events | tail -n 60) | sed 's/^/# /'",
			 soak->rig.folder));
	exit(1);
}

static void kill_app(struct soak *soak)
{
	kill(soak->pid, random_below(&soak->seed, 2) ? SIGKILL : SIGTERM);
}

static void crash(struct soak *soak)
{
	till_ask(&soak->rig, random_below(&soak->seed, 2) ? "crash" : "exit 7");
}

static void kill_zygote(struct soak *soak)
{
	char *children =
		xstrdup(rig_read(&soak->rig, "/proc/%d/task/%d/children",
				 soak->rig.manager, soak->rig.manager));
	pid_t pid, zygote = 0;

	for (char *at = children; (pid = (pid_t)strtol(at, &at, 10));) {
		if (str_eq(rig_read(&soak->rig, "/proc/%d/comm", pid),
			   "zygote\n"))
			zygote = pid;
	}
	free(children);
	require(soak, zygote, "there is no zygote");
	kill(zygote, SIGKILL);
	kill_app(soak);
}

static void hang(struct soak *soak)
{
	if (random_below(&soak->seed, 2))
		till_ask(&soak->rig, "hang");
	else
		kill(soak->pid, SIGSTOP);
}

static void hog(struct soak *soak)
{
	till_ask(&soak->rig, "hog");
}

static void leak_forks(struct soak *soak)
{
	require(soak, till_number(&soak->rig, "leak") == 11,
		"the limit on pids does not hold");
	crash(soak);
}

static void update(struct soak *soak)
{
	require(soak, !till_install(&soak->rig, OPTIONS, soak->number),
		"the update failed");
}

static void force_stop(struct soak *soak)
{
	rig_run(&soak->rig, "am force-stop " TILL);
}

static void restart_manager(struct soak *soak, int signal)
{
	rig_stop(&soak->rig, signal);
	require(soak, !rig_start(&soak->rig), soak->rig.err.text);
}

static void kill_manager(struct soak *soak)
{
	till_ask(&soak->rig, "bump");
	restart_manager(soak, SIGKILL);
}

static void stop_manager(struct soak *soak)
{
	soak->count = till_number(&soak->rig, "bump");
	restart_manager(soak, SIGTERM);
}

static void fill_disk(struct soak *soak)
{
	rig_fill_disk(&soak->rig);
	require(soak, str_has_prefix(till_ask(&soak->rig, "store"), "ENOSPC"),
		"a full disk took the state");
	require(soak, till_install(&soak->rig, OPTIONS, 0),
		"a full disk took an update");
}

/* The manager has the state that the disk refused. */
static void fill_disk_and_kill_app(struct soak *soak)
{
	fill_disk(soak);
	soak->count++;
	kill_app(soak);
}

static void fill_disk_and_kill_manager(struct soak *soak)
{
	fill_disk(soak);
	restart_manager(soak, SIGKILL);
}

#define NR_MANAGER_FAULTS 3 /* the last */

static struct fault {
	const char *name;
	void (*cause)(struct soak *soak);
	u32 count;
	u64 longest;
} faults[] = {
	{ "a kill of the app", kill_app },
	{ "a crash", crash },
	{ "a kill of the zygote and the app", kill_zygote },
	{ "a hang", hang },
	{ "a memory hog", hog },
	{ "a fork leak", leak_forks },
	{ "an update", update },
	{ "a force-stop", force_stop },
	{ "a full disk and a kill of the app", fill_disk_and_kill_app },
	{ "a full disk and a kill of the manager", fill_disk_and_kill_manager },
	{ "a kill of the manager", kill_manager },
	{ "a restart of the manager", stop_manager },
};

static void run_fault(struct soak *soak, struct fault *fault)
{
	struct rig *rig = &soak->rig;
	u64 took;

	soak->name = fault->name;
	require(soak, till_number(rig, "store") == ++soak->count,
		"the state was not stored");
	usleep(random_below(&soak->seed, 300000));
	took = now_ms();
	fault->cause(soak);
	soak->pid = till_await(rig, soak->pid, 30);
	took = now_ms() - took;
	require(soak, soak->pid, "the till did not come back");
	require(soak,
		took <= (fault->cause == hang ? BACK_FROM_HANG_WITHIN_MS :
						BACK_WITHIN_MS),
		"the till came back late");
	require(soak, till_number(rig, "count") == soak->count,
		"the till has another state");
	require(soak, str_eq(rig_front(rig), TILL_MAIN),
		"the till is not locked in front");
	rig_free_disk(rig);
	fault->count++;
	fault->longest = max(fault->longest, took);
}

struct footprint {
	long kib;
	long descriptors;
};

static struct footprint measure(struct soak *soak)
{
	struct footprint footprint = {};
	struct rig *rig = &soak->rig;
	const char *line;
	DIR *dir;

	sleep(3);
	line = strstr(rig_read(rig, "/proc/%d/smaps_rollup", rig->manager),
		      "Anonymous:");
	dir = opendir(rig_path(rig, "/proc/%d/fd", rig->manager));
	require(soak, line && dir, "the manager cannot be measured");
	footprint.kib = strtol(line + strlen("Anonymous:"), NULL, 10);
	for (const struct dirent *entry; (entry = readdir(dir));)
		footprint.descriptors += entry->d_name[0] != '.';
	closedir(dir);
	return footprint;
}

static void open_kiosk(struct soak *soak)
{
	struct rig *rig = &soak->rig;

	/* glibc's cache of free blocks fills for thousands of faults, just as a leak would. */
	setenv("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0", 1);
	rig_init(rig);
	rig->options = "--kiosk " TILL;
	require(soak,
		!make_folders(rig_path(rig, "state"), 0711) &&
			!mount("state", rig_path(rig, "state"), "tmpfs", 0,
			       "size=128k,mode=711") &&
			!rig_start(rig),
		"no manager");
	update(soak);
	soak->pid = till_await(rig, 0, 1);
}

int main(int argc, char **argv)
{
	struct soak soak = { .seed = argc == 3 ? strtoull(argv[2], NULL, 10) : 0,
			     .name = "none" };
	u32 total = argc == 3 ? strtoul(argv[1], NULL, 10) : 0;
	/* The event log takes some 200 faults to fill. */
	u32 calm = total / 4, warm = calm + max(total / 10, 250);
	struct footprint before = {}, after;

	if (total < 400) {
		fputs("usage: soak FAULTS SEED; with at least 400 faults\n",
		      stderr);
		return 2;
	}
	open_kiosk(&soak);
	for (soak.number = 1; soak.number <= total; soak.number++) {
		u32 kinds = ARRAY_SIZE(faults) -
			    (soak.number > calm ? NR_MANAGER_FAULTS : 0);

		run_fault(&soak, &faults[random_below(&soak.seed, kinds)]);
		if (soak.number == warm)
			before = measure(&soak);
		if (soak.number % 100 == 0)
			dprintf(STDOUT_FILENO, "# %u faults\n", soak.number);
	}
	after = measure(&soak);
	for (const struct fault *fault = faults;
	     fault < faults + ARRAY_SIZE(faults); fault++)
		printf("%s - %s, %u times: back within %ju ms\n",
		       fault->count ? "ok" : "not ok", fault->name,
		       fault->count, (uintmax_t)fault->longest);
	printf("%s - from fault %u on, the manager goes from %ld to %ld KiB, and from %ld to %ld descriptors\n",
	       after.kib <= before.kib + MEMORY_SLACK_KIB &&
			       after.descriptors == before.descriptors ?
		       "ok" :
		       "not ok",
	       warm, before.kib, after.kib, before.descriptors,
	       after.descriptors);
	rig_stop(&soak.rig, SIGTERM);
	return 0;
}
