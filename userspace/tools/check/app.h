/* SPDX-License-Identifier: MIT */
/*
 * The app under test, and every move that could be made on it.  A move is a
 * scenario's command, so what is searched is exactly what is written out.
 *
 * Activities that Android cannot tell apart are of one kind.  The search needs
 * only one unused activity of each kind, and what it learns holds for the rest.
 */
#ifndef CHECK_APP_H
#define CHECK_APP_H

#include "base/arena.h"
#include "package/filter.h"
#include "package/registry.h"
#include "readers/install.h"
#include "scenario/scenario.h"

enum move_kind {
	MOVE_TAP,
	MOVE_OPEN, /* from another app */
	MOVE_START, /* from the resumed activity */
	MOVE_BACK,
	MOVE_HOME,
	MOVE_RECENT,
	MOVE_ROTATE,
	MOVE_KILL, /* in the background */
	MOVE_RESTORE, /* the same, and then back by way of recents */
	MOVE_SETUP, /* not searched */
};

struct move {
	enum move_kind kind;
	struct screen *screen; /* that it aims at, if any */
	const char *label; /* "start Edit" */
	const char *text; /* the command */
	struct request request;
};

/* How another app gets at an activity, which tells what that app expects. */
enum door {
	DOOR_NONE,
	DOOR_MAIN, /* its only action is MAIN: it is meant for a launcher */
	DOOR_PICKER, /* for a result, so in the caller's task */
	DOOR_SHARE,
	DOOR_INTENT,
	DOOR_LINK,
};

/* One line of the list of transitions. */
struct transition {
	struct screen *from;
	const struct move *move;
	u32 line;
	bool finishes; /* its source */
	bool taken[2]; /* in a task that the icon began; in any other */
	bool cleared; /* it was seen to clear or to reuse, so no cycle through it grows */
	bool in_cycle;
	struct transition *next; /* from the same screen */
};

/* An activity or an alias.  One that is disabled has no kind and no moves. */
struct screen {
	const struct activity_info *info;
	struct screen *first_of_kind;
	struct screen *next_of_kind;
	bool ordinary; /* an icon's, or of the plainest kind */
	bool has_icon; /* itself, or through an alias */
	bool has_alias;
	bool in_use; /* scratch, for listing a state's moves */
	enum door door;
	const struct intent_filter *filter; /* of the door, if it has one */
	struct transition *transitions;
	/* Those that do not apply are NULL. */
	const struct move *tap, *open, *open_new_task, *start, *start_for_result, *recent, *restore;
};

struct app {
	struct package *package;
	struct package *caller; /* the other app */
	struct registry *registry; /* all that a stage installs, for names and resolution */
	struct screen *screens; /* as the package's activities; a disabled one has no @info */
	struct screen **kinds; /* the first of each */
	u32 nr_kinds;
	u32 nr_screens; /* that are enabled */
	const struct screen *splash; /* an icon's activity that seems only to prepare the app */
	const char *transitions_file; /* NULL if any activity may start any other */
	const struct move *back, *home, *rotate[2], *kill, *tap_caller;

	/* What comes before the first move: rules for the stand-in, and the --from scenario. */
	const struct move **rules;
	u32 nr_rules;
	struct scenario *from;
	struct strbuf install_text, caller_text, from_text;

	struct strbuf assumed; /* one line each */
	struct arena arena;
};

struct app_options {
	struct install_options install;
	const char *from;
	const char *transitions;
};

/* Release @app even on failure. */
int app_open(struct app *app, const struct app_options *options, struct error *err);
void app_release(struct app *app);

/* NULL for another package's activity. */
struct screen *app_screen(const struct app *app, const struct activity_info *info);

/* The shortest name by which a scenario can know @info. */
const char *app_name_of(const struct app *app, const struct activity_info *info);

/* Whether a command of the --from scenario is left out: PATH stands in for its own copy. */
bool app_skips_command(const struct app *app, const struct scenario_command *command);

/* For the files that build an app. */

/* Adds " WORD" to a command, quoted as need be. */
void add_word(struct strbuf *command, const char *word);
/* Takes @command, which is from malloc(). */
__printf(5, 6) struct move *app_add_move(struct app *app, enum move_kind kind,
					 struct screen *screen, char *command, const char *label,
					 ...);
int app_load(struct app *app, const struct app_options *options, struct error *err);
void app_find_door(struct app *app, struct screen *screen);
int app_read_transitions(struct app *app, const char *path, struct error *err);

#endif
