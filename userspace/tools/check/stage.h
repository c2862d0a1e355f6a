/* SPDX-License-Identifier: MIT */
/*
 * A simulator with the app installed, on which moves are played.  A simulator
 * cannot be copied, so the way back to a state is to start again and replay.
 */
#ifndef CHECK_STAGE_H
#define CHECK_STAGE_H

#include "check/app.h"
#include "sim/sim.h"

#define PATH_MAX_MOVES 256

struct path {
	const struct move *moves[PATH_MAX_MOVES];
	u32 count;
};

/* The front task, as it was just before a command. */
struct front {
	const struct activity_info *top;
	const struct activity_info *root;
	const struct package *root_launched_from;
	u32 task_id;
};

struct stage {
	const struct app *app;
	u32 release;
	struct sim *sim;
	struct ams *ams;
	u32 flags; /* STEP_* parts to record, beyond the reasons as data */
	struct step step; /* of the latest command */
	struct front before; /* likewise */
	u64 work; /* commands played, ever */

	/* Optional: told of each command that a move plays, once it has been played. */
	void (*played)(struct stage *stage, const struct move *move);
};

/* Sets up a fresh system.  Only the --from scenario can make that fail. */
int stage_reset(struct stage *stage, struct error *err);
void stage_release(struct stage *stage);

/* Plays @move, after going home or to the other app if it needs that.  False if it failed. */
bool stage_play(struct stage *stage, const struct move *move);

/* A fresh system, and then all of @path. */
void stage_replay(struct stage *stage, const struct path *path);

/* The screen that is resumed; NULL if the app is not in front. */
struct screen *stage_resumed(const struct stage *stage);

/* Equal for two states from which all moves go the same way. */
u64 stage_hash(const struct stage *stage);

#endif
