/* SPDX-License-Identifier: MIT */
/*
 * The side of a system that its host sees: batond, or the simulator.  The host
 * brings messages, deaths and requests in, and calls system_run() after each
 * and at the deadline that it gives.  No host function may call back in.  When
 * no app has one of our objects any more, it tells ams_set_pending_lent().
 */
#ifndef MANAGER_HOST_H
#define MANAGER_HOST_H

#include "manager/system.h"

struct system_host {
	/* As in struct ams_host. */
	u64 (*now)(void *ctx);
	int (*send)(void *ctx, struct process *process, u32 code,
		    const struct baton_parcel *parcel);
	void (*spawn)(void *ctx, struct process *process);
	void (*kill)(void *ctx, struct process *process);

	/* The rest are optional. */
	void (*attached)(void *ctx, struct process *process);
	void (*release)(void *ctx, struct process *process);
	void (*set_adj)(void *ctx, struct process *process);

	/* @data is a new entry of the event log, as log_entry_write() has it. */
	void (*logged)(void *ctx, const void *data, size_t size);
	/* It has come, gone or moved, or something that is stored of it has changed. */
	void (*task_changed)(void *ctx, const struct task *task);
	/* A line for whoever runs the system: a refused message, an app that is stuck. */
	void (*warn)(void *ctx, const char *text);
	/* The latest entry of system->exits. */
	void (*exited)(void *ctx, const struct exit_info *info);
	/* Whether the activity controller allows a start or, without @intent, a resume. */
	bool (*allow)(void *ctx, const struct baton_intent *intent,
		      const struct activity_info *info);
	/* Queues a message for the screen.  Only a host that attaches one needs it. */
	int (*to_screen)(void *ctx, u32 code, const struct baton_parcel *parcel);

	/* Before the registry changes.  A package whose uid is 0 may be given one. */
	int (*store_package)(void *ctx, struct package *package, struct error *err);
	int (*erase_package)(void *ctx, const struct package *package, struct error *err);
	/* After the package's processes have been killed.  Storing it again makes a new folder. */
	void (*erase_data)(void *ctx, const struct package *package);
};

/* The host sets ->pid and the epoch, restores what it has stored, and then starts the launcher. */
struct system *system_new(const struct system_host *host, void *ctx);
void system_set_epoch(struct system *system, u64 epoch);
void system_start(struct system *system);
/* Releases each process, and kills none.  Cancel all commands first. */
void system_free(struct system *system);

/*
 * Handles a message of calls.h or observe.h, from anybody.  @reply is NULL for
 * a one-way message; otherwise it always gets a struct call_reply.
 */
void system_handle_message(struct system *system, const struct ams_caller *caller, u32 code,
			   struct baton_parcel *parcel, struct baton_parcel *reply);

/* The screen's hello, its reports and its end: see scene/scene.h. */
int system_attach_screen(struct system *system, struct baton_parcel *parcel, struct error *err);
void system_hear_screen(struct system *system, struct baton_parcel *parcel);
void system_lose_screen(struct system *system);

/* Fails the commands under way with @text, for a process that could not be started. */
void system_report_error(struct system *system, const char *text);

/* Does all that is due.  Gives the time when more will be, or AMS_NEVER. */
u64 system_run(struct system *system);

/* What a host asks for.  All that it points to must last until @done is called. */
struct order {
	command_fn *fn;
	void *data; /* for command->data */
	const struct request *request;
	struct step *step;
	void (*done)(struct order *order); /* optional; called with @step filled in */
	struct command *command; /* set while it is under way */
};

/* The command begins in the next system_run(). */
void system_submit(struct system *system, struct order *order);
/* Ends it where it is, without calling @done. */
void system_cancel(struct order *order);

/* Adds the tasks and the resumed activity to @step. */
void system_describe_tasks(const struct system *system, struct step *step);

/* The number that the next entry of the event log will have. */
u64 system_next_seq(const struct system *system);

#endif
