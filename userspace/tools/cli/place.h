/* SPDX-License-Identifier: MIT */
/*
 * The places where "baton run" plays.  Each takes all the plays, gives each a
 * fresh system, and brings every file to a verdict, in order, whatever happens.
 */
#ifndef CLI_PLACE_H
#define CLI_PLACE_H

#include "scenario/player.h"
#include "vm/vm.h"

struct playlist {
	struct play *plays;
	u32 count;
};

/* What a real system is to have besides the manager. */
struct fittings {
	bool screen;
	char **additions; /* for a guest, as vm_add_named() takes them */
	u32 nr_additions;
};

void play_in_simulator(struct player *player, const struct playlist *list);

/* On this machine's /dev/baton. */
void play_natively(struct player *player, const struct playlist *list, bool screen);

/*
 * In one boot, or more if a guest is lost.  Gives false if a guest failed
 * after its last file, as with a kernel warning.  What its programs print goes
 * to stderr; with @quiet, only after a failure.
 */
bool play_in_vm(struct player *player, const struct playlist *list, const struct vm_config *config,
		const struct fittings *fittings, bool quiet);

#endif
