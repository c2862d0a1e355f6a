// SPDX-License-Identifier: MIT
/*
 * usage: power SEED
 *
 * One boot of power-test.  It prints what it finds on /dev/vda, and then changes
 * that for ever, printing each change once it has been acknowledged.  All are
 * lines of "found NAME NUMBER" or "done NAME NUMBER", and the numbers only rise.
 */
#include <signal.h>
#include <stdio.h>
#include <sys/mount.h>

#include "base/io.h"
#include "base/random.h"
#include "kiosk/shop.h"

#define EXTRA "package:com.test.extra"

struct numbers {
	long count; /* the till's state */
	long version; /* of its package */
	long installed; /* the last of a series of packages */
	long removed; /* likewise */
};

static void require(struct rig *rig, bool condition, const char *what)
{
	if (condition)
		return;
	dprintf(STDOUT_FILENO, "failed: %s: %s\n", what,
		rig->step.errors ?: rig->err.text);
	dprintf(STDOUT_FILENO, "%s", rig_read(rig, "log"));
	exit(1);
}

static void tell(const char *how, const char *name, long number)
{
	dprintf(STDOUT_FILENO, "%s %s %ld\n", how, name, number);
}

static void make_kiosk(struct rig *rig)
{
	require(rig,
		!till_install(rig, "--env VERSION=0") &&
			!rig_install(rig, "extra1", "", NULL) &&
			!rig_run(rig, "launcher tap " TILL) &&
			!rig_run(rig, "am task lock " TILL_MAIN),
		"no kiosk");
}

static struct numbers find(struct rig *rig)
{
	struct numbers found = { .removed = INT32_MAX };

	require(rig, str_eq(rig_front(rig), TILL_MAIN),
		"the till is not locked in front");
	require(rig, !*rig_read(rig, "log"), "batond complains");
	found.count = till_number(rig, "count");
	found.version = till_number(rig, "sh echo $VERSION");
	rig_run(rig, "pm list packages");
	for (const char *at = rig->step.output; (at = strstr(at, EXTRA)); at++) {
		long number = strtol(at + strlen(EXTRA), NULL, 10);

		found.installed = max(found.installed, number);
		found.removed = min(found.removed, number - 1);
	}
	require(rig, found.installed,
		"a package that was never removed is gone");
	return found;
}

static void replace_extra(struct rig *rig, struct numbers *now)
{
	char name[32];

	snprintf(name, sizeof(name), "extra%ld", ++now->installed);
	require(rig, !rig_install(rig, name, "", NULL), "install");
	tell("done", "installed", now->installed);
	while (now->removed < now->installed - 1) {
		require(rig,
			!rig_run(rig, "pm uninstall com.test.extra%ld",
				 ++now->removed),
			"uninstall");
		tell("done", "removed", now->removed);
	}
}

static void change(struct rig *rig, struct numbers *now, u64 *seed)
{
	switch (random_below(seed, 8)) {
	case 0:
		require(rig,
			!till_install(rig, "--env VERSION=%ld", ++now->version),
			"update");
		tell("done", "version", now->version);
		break;
	case 1:
		replace_extra(rig, now);
		break;
	case 2:
		require(rig, !rig_run(rig, "am force-stop " TILL), "force-stop");
		break;
	case 3:
		require(rig, !rig_run(rig, "am crash " TILL), "crash");
		require(rig, till_await(rig, 0, 20), "no till");
		break;
	default:
		require(rig, till_number(rig, "store") == ++now->count, "store");
		tell("done", "count", now->count);
	}
}

int main(int argc, char **argv)
{
	u64 seed = argc == 2 ? strtoull(argv[1], NULL, 10) : 0;
	struct numbers now;
	struct rig rig;

	rig_init(&rig);
	tell("mounting", "disk", 0);
	require(&rig,
		!make_folders(rig_path(&rig, "state"), 0711) &&
			!mount("/dev/vda", rig_path(&rig, "state"), "ext4", 0,
			       NULL),
		"no disk");
	require(&rig, !rig_start(&rig), "no manager");
	if (!seed)
		make_kiosk(&rig);
	now = find(&rig);
	tell("found", "count", now.count);
	tell("found", "version", now.version);
	tell("found", "installed", now.installed);
	tell("found", "removed", now.removed);
	for (;;)
		change(&rig, &now, &seed);
}
