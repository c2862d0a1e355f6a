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
#include "starts/starts.h"

enum move_kind {
	MOVE_TAP,
	MOVE_OPEN, /* from another app */
	MOVE_START, /* from the resumed activity */
	MOVE_SEND, /* from a service, a receiver or a notification */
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
	const struct move *first; /* that prepares it, or NULL */
	struct transition *transition; /* that it takes; NULL for a start that is only supposed */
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

/* A start that the app makes: one line of the list of transitions, or one from its code. */
struct transition {
	struct screen *from; /* NULL if it comes from outside all screens */
	const struct move *move;
	const struct start *start; /* NULL for a line of the list that is from a screen */
	const char *place; /* "starts.txt:4", or the class and method */
	bool unsure; /* the code may do otherwise: its flags are computed, or it may finish */
	bool finishes; /* its source */
	bool taken[2]; /* in a task that the icon began; in any other */
	bool cleared; /* it was seen to clear or to reuse, so no cycle through it grows */
	bool in_cycle;
	struct transition *next; /* from the same screen */
};

/* An activity or an alias.  One that is disabled has no kind and no moves. */
struct screen {
	const struct activity_info *info;
	const struct host *host; /* for an alias, its target's */
	struct screen *first_of_kind;
	struct screen *next_of_kind;
	bool ordinary; /* an icon's, or of the plainest kind */
	bool has_icon; /* itself, or through an alias */
	bool has_alias;
	bool is_home; /* it can be the device's launcher */
	bool passes_on; /* it finishes in onCreate, so the user never stays on it */
	bool foreign; /* a library brings it, and only the library starts it */
	bool started; /* by a transition */
	bool open_ended; /* it makes a start that was not resolved */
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
	bool knows_starts; /* otherwise any activity may start any other */
	bool from_code; /* and not from a list */
	struct transition *sends; /* the transitions from outside all screens */
	struct releases releases; /* on which it can be installed, of those that were asked for */
	struct string_list accepted; /* see accept.h */
	struct package_source source;
	struct starts starts;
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
	const char *baseline;
	struct releases releases; /* none for all */
};

/* Release @app even on failure. */
int app_open(struct app *app, const struct app_options *options, struct error *err);
void app_release(struct app *app);

/* NULL for another package's activity. */
struct screen *app_screen(const struct app *app, const struct activity_info *info);

/* The shortest name by which a scenario can know @info. */
const char *app_name_of(const struct app *app, const struct activity_info *info);

/* Whether some of the manifest or of the code was not read.  A line of @assumed says what. */
bool app_is_partly_read(const struct app *app);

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
/* Adds a command to those that set the stage.  Takes @command. */
void app_add_rule(struct app *app, char *command);
void app_take_starts(struct app *app);
int app_read_transitions(struct app *app, const char *path, struct error *err);

#endif
