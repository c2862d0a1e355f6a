/* SPDX-License-Identifier: MIT */
/*
 * A request is a shell command for the manager to run, and a step is the
 * record of what came of it.  Both are the same in the simulator and over the
 * driver.  The manager records only the parts that the request asks for.
 *
 * Times are nanoseconds since 1970; the simulator's clock always starts on the
 * same day.  Activities are named by short component: "com.example/.Edit".
 */
#ifndef CLIENT_STEP_H
#define CLIENT_STEP_H

#include "base/arena.h"
#include "client/log.h"

/* Answer only when the system has settled.  Without it, only the output is of use. */
#define STEP_SETTLE BIT(0)
#define STEP_CALLS BIT(1)
#define STEP_EVENTS BIT(2)
#define STEP_WHYS BIT(3)
#define STEP_TASKS BIT(4)
#define STEP_MESSAGES BIT(5)
#define STEP_WHY_DATA BIT(6) /* in the simulator only */
#define STEP_HELD BIT(7) /* recents, pending intents, notifications and grants */
#define STEP_HEARTBEAT BIT(8) /* see wire.h */
#define STEP_PICTURE BIT(9) /* of the main display, if there is a screen */
#define STEP_SCENARIO (STEP_SETTLE | STEP_CALLS | STEP_EVENTS | STEP_WHYS | STEP_TASKS | STEP_HELD)

struct why;

/* What a package may do with a content URI. */
struct step_access {
	const char *package;
	const char *uri;
	const char *modes; /* "r", "w", "rw" or "none"; NULL if there is no such package */
};

/* A place on the screen, and the colour that it is awaited to have, as 0xRRGGBB. */
struct step_pixel {
	u32 display;
	u32 x;
	u32 y;
	u32 wanted;
	u32 seen;
};

#define MAX_COORDINATE 65535
#define PIXEL_UNSEEN UINT32_MAX /* there is no such place */

/* It borrows all that it points to. */
struct request {
	u32 flags; /* STEP_* */
	u32 argc;
	char **argv;
	const void *payload; /* what the client read for the command: a parcelled package */
	size_t payload_size;
	struct step_access *probes; /* to be answered after the command; without their modes */
	u32 nr_probes;
	struct step_pixel *pixels; /* likewise */
	u32 nr_pixels;
};

struct step_pair {
	const char *key;
	const char *value;
};

/* A callback that was entered. */
struct step_call {
	u64 time;
	u64 instance;
	const char *activity;
	const char *callback; /* "onCreate" */
	const char *process;
	s32 pid;
	s32 request_code; /* these two for onActivityResult */
	s32 result_code;
	bool has_saved; /* onCreate got a saved state, with these strings in it */
	struct step_pair *saved;
	u32 nr_saved;
	/* Or a result's data: as printed, then the extras as KEY=VALUE.  NULL if it got none. */
	const char *intent;
	const char *fragment; /* whose callback it is; NULL for the activity's own */
};

/* A message of protocol/calls.h between the manager and a process. */
struct step_message {
	u64 time; /* when the manager sent it or took it */
	const char *process;
	s32 pid;
	bool to_manager;
	bool one_way;
	const char *name; /* "activityPaused" */
	const char *activity; /* NULL if it is about none */
	u64 instance;
	/* A transaction's, the final one last: "LaunchActivityItem". */
	const char **items;
	u32 nr_items;
	const char *text; /* the payload, printed */
	u32 size; /* of the payload */
};

struct step_activity {
	const char *activity;
	u64 instance;
	const char *state; /* "RESUMED" */
	s32 pid; /* 0 without a process */
	bool finishing;
	const char *orientation; /* "portrait" or "landscape"; NULL before its first launch */
	const char *caller; /* what getLaunchedFromPackage() gives; may be NULL */
};

struct step_task {
	u32 id;
	bool home;
	const char *affinity; /* may be NULL */
	struct step_activity *activities; /* root first */
	u32 nr_activities;
	u32 display;
	const char *mode; /* "fullscreen", "pinned", "top" or "bottom" */
};

/* A scenario's name for a pending intent. */
struct step_pending {
	const char *name;
	u64 id; /* 0 if it is bound to null */
	const char *creator; /* these two are NULL then, and once it is cancelled */
	const char *intent; /* the last that it starts */
};

struct step_notification {
	const char *package;
	const char *name;
	const char *title;
};

/* A zeroed step is ready.  It may be played into again and again, and released once. */
struct step {
	s32 status; /* as a program's: 0, 1 for a failure, 2 for bad usage */
	const char *output; /* all that was printed, the errors last; never NULL */
	const char *errors; /* that end of @output */
	u64 start_time;
	u64 end_time;
	s32 manager_pid;
	u32 android; /* the release that the system behaves as */

	struct step_call *calls; /* STEP_CALLS */
	u32 nr_calls;
	struct log_entry *events; /* STEP_EVENTS */
	u32 nr_events;
	const char **whys; /* STEP_WHYS */
	u32 nr_whys;
	struct why *why_data; /* STEP_WHY_DATA; good while their packages are installed */
	u32 nr_why_data;
	struct step_message *messages; /* STEP_MESSAGES */
	u32 nr_messages;
	struct step_task *tasks; /* STEP_TASKS: by display, front first, with the home task */
	u32 nr_tasks;
	const char *resumed; /* STEP_TASKS: the one with the top position; may be NULL */
	u64 resumed_instance;
	const char **recents; /* STEP_HELD, as are the next three: what began each, latest first */
	u32 nr_recents;
	struct step_pending *pending;
	u32 nr_pending;
	struct step_notification *notifications;
	u32 nr_notifications;
	struct step_access *grants;
	u32 nr_grants;
	struct step_access *probes; /* the request's, answered */
	u32 nr_probes;
	struct step_pixel *pixels; /* likewise, if there is a screen */
	u32 nr_pixels;
	const void *picture; /* a PNG file: that of "screencap", or for STEP_PICTURE */
	size_t picture_size;

	struct arena arena; /* holds all of the above */
};

/* Empties @step, but keeps some memory for the next. */
void step_reset(struct step *step);
void step_release(struct step *step);

/* Reading gives 0 or -EBADMSG. */
void step_write(struct baton_parcel *parcel, const struct step *step);
int step_read(struct baton_parcel *parcel, struct step *step);
void request_write(struct baton_parcel *parcel, const struct request *request);
/* What @request points to is allocated from @arena. */
int request_read(struct baton_parcel *parcel, struct request *request, struct arena *arena);

#endif
