/* SPDX-License-Identifier: MIT */
/*
 * The inside of a system.
 *
 *	system.c	its life, and the model's host functions
 *	packages.c	installing and removing
 *	launcher.c	the built-in package
 *	tracker.c	messages to and from each process: settling, and hangs
 *	backlog.c	a queue of such messages
 *	command.c	commands, and what they wait for
 *	journal.c	what a step records
 *	describe.c	how things stand at its end
 *	screen.c	the link to the screen, if there is one
 *	scene.c		what that is to show
 *	menu.c		what the launcher lists there, and the keys
 *	log.c		the event log
 *	exits.c		how processes ended
 */
#ifndef MANAGER_CORE_H
#define MANAGER_CORE_H

#include "manager/screen.h"
#include "protocol/observe.h"

struct core {
	struct system system;
	const struct system_host *host;
	void *ctx;
	u64 epoch;
	struct baton_parcel outgoing; /* for our own messages */

	u32 nr_unsettled; /* trackers */
	struct list awaited; /* trackers that owe progress, longest first */
	struct list stuck; /* those that have been reported for it */
	u64 last_ping;
	u64 traffic; /* a measure of all that apps have made us do */

	struct list jobs;
	struct screen_link screen;

	/* When the newer half is full, it takes the place of the older. */
	struct baton_parcel older_log;
	struct baton_parcel newer_log;
	u64 last_seq;
};

enum job_wait {
	WAIT_NOTHING,
	WAIT_SETTLING,
	WAIT_LAUNCH,
	WAIT_TIME,
	WAIT_SCREEN,
};

/* A command under way. */
struct job {
	struct command command;
	struct list node;
	struct order *order;
	u32 parts; /* the STEP_* that it records */
	struct strbuf errors;
	int status;
	bool app_failed;

	command_fn *next; /* NULL once it only waits to be answered */
	enum job_wait wait;
	u64 deadline; /* of a wait for a time or a launch */
	u64 max_traffic; /* of a wait for settling */
	size_t nr_activities; /* when it last ran */
	u64 screen_order; /* of a wait for the screen; 0 to wait for the next screen */
	bool looked; /* at the screen, for the step's pixels and picture */
};

static inline struct core *core_of(const struct system *system)
{
	return container_of(system, struct core, system);
}

static inline u64 core_now(const struct core *core)
{
	return core->host->now(core->ctx);
}

__printf(2, 3) void core_warn(struct core *core, const char *fmt, ...);
/* @parcel is on its way to an app, with whatever pending intents it holds. */
void core_note_lent(struct core *core, const struct baton_parcel *parcel);

/* Its activities are the launcher and the resolver, in that order. */
struct package *launcher_package_new(void);

void tracker_open(struct core *core, struct process *process);
void tracker_close(struct core *core, struct process *process);
int tracker_send(struct core *core, struct process *process, u32 code,
		 const struct baton_parcel *parcel);
int tracker_take_trace(struct core *core, struct process *process, struct baton_parcel *parcel);
bool tracker_is_congested(const struct process *process);
/* It is not settled until it has died. */
void tracker_expect_death(struct core *core, struct process *process);
/* The screen says so each second, of the program that @process wraps. */
void tracker_hear_silence(struct core *core, struct process *process, u32 seconds);
u64 trackers_run(struct core *core, u64 now); /* gives the next deadline */

bool jobs_run(struct core *core, u64 now); /* gives whether any did */
u64 jobs_deadline(const struct core *core, u64 now);
void jobs_launch_done(struct core *core, bool drawn);
void jobs_order_done(struct core *core, const struct screen_report *report, const void *picture,
		     size_t size);
void jobs_screen_changed(struct core *core);
bool jobs_want_callbacks(const struct core *core);

/* Each adds to the steps that ask for it. */
void journal_callback(struct core *core, const struct process *process,
		      const struct trace_callback *callback);
void journal_event(struct core *core, const struct log_entry *entry);
void journal_why(struct core *core, const struct why *why);
void journal_message(struct core *core, const struct process *process, u32 code,
		     const struct baton_parcel *parcel);
void journal_attach(struct core *core, const struct process *process);
/* Puts what came from several processes in the order in which it happened. */
void journal_sort(struct step *step);
/* Reads a message as its receiver would, into @arena.  @code must be known. */
void message_describe(const struct core *core, u32 code, const struct baton_parcel *parcel,
		      struct step_message *message, struct arena *arena);

void describe_held(const struct system *system, struct step *step);
void describe_probe(const struct system *system, const struct step_access *probe,
		    struct step *step);

void log_append(struct core *core, u64 time, s32 pid, const struct event *event);

#endif
