/* SPDX-License-Identifier: MIT */
/*
 * The player judges the steps of scenarios and tells its reporters.
 *
 * It does not fetch the steps but is handed them, one for each command, since
 * a guest plays its requests on its own and streams the steps back.  Where
 * there is a control to ask, player_play() does the handing.
 */
#ifndef SCENARIO_PLAYER_H
#define SCENARIO_PLAYER_H

#include "client/control.h"
#include "scenario/scenario.h"

/* In the order of their harm; the values are the exit statuses of "baton run". */
enum outcome {
	OUTCOME_PASSED,
	OUTCOME_FAILED, /* an expectation or a command */
	OUTCOME_BROKEN, /* the file could not be read, or the system not started */
};

/* One playing of a file, on a fresh system.  A file's plays follow each other. */
struct play {
	const struct scenario *scenario;
	u32 release; /* 0 to take the system as it starts */
	bool continues; /* another play of this file came before */
	bool has_sequel; /* another follows */
	bool unjudged; /* nothing is checked, and so no failure ends it */
};

struct failure {
	u32 line;
	const char *text; /* of that line */
	struct mismatch mismatch;
};

/* A command that was played and judged.  It lasts for one call of a reporter. */
struct turn {
	const struct scenario *scenario;
	const struct scenario_command *command;
	const struct step *step;
	const struct history *history;
	u32 nr_held; /* of the command's expectations, from the first */
	const struct failure *failure; /* NULL if all is well */
};

struct verdict {
	const char *name;
	enum outcome outcome;
	const char *message; /* lines that begin with the place; NULL if it passed */
	struct releases releases; /* on which it was played, if any was asked for */
	u64 duration; /* by the system's clock, in nanoseconds */
};

struct totals {
	u32 passed;
	u32 failed;
	enum outcome worst;
};

/*
 * Each play gets begin() and its turns.  Each file gets one end(), after its
 * last play or the first that fails.  An unreadable file gets begin() and end().
 * Those three may be NULL.
 */
struct reporter {
	u32 needs; /* the STEP_* parts that turn() looks at */
	void (*begin)(struct reporter *reporter, const char *name, u32 release /* or 0 */);
	void (*turn)(struct reporter *reporter, const struct turn *turn);
	void (*end)(struct reporter *reporter, const struct verdict *verdict);
	void (*finish)(struct reporter *reporter, const struct totals *totals); /* frees it */
	struct reporter *next;
};

/* A zeroed one is ready. */
struct player {
	struct reporter *reporters;
	u32 needs;
	struct totals totals;

	struct verdict verdict; /* of the latest file, so far */

	const struct play *play; /* NULL between plays */
	u32 nr_steps; /* that it has had */
	struct history history;
	struct failure failure;
	bool failed;
	u64 start_time, end_time;
};

void player_add_reporter(struct player *player, struct reporter *reporter);

/* One for each command, and before them one that sets the release, if there is one to set. */
u32 play_nr_requests(const struct play *play);
/* Whether the play goes on if request @index fails. */
bool play_may_fail(const struct play *play, u32 index);
/* What to ask the system: no more than will be looked at. */
struct request player_request(const struct player *player, const struct play *play, u32 index);

/* False if an earlier play of the file has failed.  The calls below then ignore @play. */
bool player_wants_play(const struct player *player, const struct play *play);

void player_begin(struct player *player, const struct play *play);
/* False once the file has failed or the play has no more requests. */
bool player_wants_step(const struct player *player);
void player_take_step(struct player *player, const struct step *step);
/* @trouble says how the system was lost; it is NULL if it was not. */
void player_end(struct player *player, const char *trouble);

/* The four above, against a fresh system. */
void player_play(struct player *player, const struct play *play, struct control *control);

/* Counts a file that cannot be played.  @message begins with its name. */
void player_refuse(struct player *player, const char *name, const char *message);

/* Finishes the reporters, and gives the worst outcome. */
enum outcome player_finish(struct player *player);

/*
 * Parses and plays @text with no report, for programs and tests.  Unless it
 * passes, @message gets what "baton run" would say.  There is one system, so
 * @text may name only one release.
 */
enum outcome play_text(const char *name, const char *text, struct control *control,
		       struct strbuf *message);

#endif
