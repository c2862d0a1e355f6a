/* SPDX-License-Identifier: MIT */
/*
 * A system is all of the manager that does not depend on where it runs: the
 * installed packages, the activity manager's model, the launcher, the event
 * log and the commands under way.  Like the model, it makes no system call and
 * has no globals.  batond and the simulator are its two hosts (host.h).
 *
 * This header is the side that shell commands see.  They run inside the
 * manager, so none may block.  One that has to wait names the function that is
 * to go on, and returns:
 *
 *	ams_press_home(command->system->ams);
 *	return command_after_settling(command, tap_icon);
 */
#ifndef MANAGER_SYSTEM_H
#define MANAGER_SYSTEM_H

#include "ams/ams.h"
#include "client/step.h"
#include "manager/exits.h"
#include "scene/key.h"
#include "scene/scene.h"
#include "standin/director.h"

#define KIOSK_HANG_TIMEOUT (10 * NSEC_PER_SEC)

struct system {
	struct registry *registry;
	struct ams *ams;
	struct director director;
	const struct activity_info *launcher;
	struct exit_list exits;
	/* An app that is silent for so long is killed.  0 is for kiosks only, AMS_NEVER for none. */
	u64 hang_timeout;
	char *screen; /* the socket at which apps reach it; NULL if there is none */
	s32 pid; /* the manager's */
	bool simulated;
};

/* The simulator runs the stand-in app even for a package that has a program. */
static inline bool system_runs_standin(const struct system *system, const struct package *package)
{
	return !package->exec || system->simulated;
}

struct command {
	struct system *system;
	const struct request *request; /* lasts as long as the command */
	struct strbuf out; /* what it prints */

	/* The command's own.  @release, if set, gets @data however the command ends. */
	void *data;
	void (*release)(void *data);

	/* An action that fails in an app fails the command, unless this is set. */
	bool ignore_app_errors;

	/* Optional: hears of each callback that an app enters, until the command ends. */
	void (*observe)(struct command *command, const struct step_call *call);

	/* After command_after_launch(): whether the activity was drawn. */
	bool drawn;
};

/* Gives the exit status, or what a command_after_*() gave. */
typedef int command_fn(struct command *command);

/* Adds a line to the errors, and gives 1.  The command may return another status. */
__printf(2, 3) int command_fail(struct command *command, const char *fmt, ...);

/* No message is in flight, and every main thread is idle or is held by "block" or "busy". */
int command_after_settling(struct command *command, command_fn *next);
/* Only for an activity whose ams_start_outcome was pending. */
int command_after_launch(struct command *command, u64 activity, command_fn *next);
int command_after_delay(struct command *command, u64 nanoseconds, command_fn *next);
/* Fails without a screen.  What the order prints, and its picture, become the command's. */
int command_after_screen(struct command *command, struct screen_order *order, command_fn *next);

/* Drops what the step has recorded and records no more, but for the output and the tasks. */
void command_stop_recording(struct command *command);

/* The model's clock, and what to add to it for nanoseconds since 1970. */
u64 system_now(const struct system *system);
u64 system_epoch(const struct system *system);

/*
 * Takes a reference of its own.  A package of the same name is stopped and
 * replaced, and hands on its uid.  Both fail, changing nothing, for the
 * launcher, or if the change cannot be stored.
 */
int system_install(struct system *system, struct package *package, struct error *err);
int system_uninstall(struct system *system, struct package *package, struct error *err);
/* "pm clear": it is stopped, and loses its tasks, its data and what it was granted. */
int system_clear(struct system *system, struct package *package, struct error *err);

void system_press(struct system *system, enum system_key key);
/* What a touch on the icon of @info does.  The launcher must be in front. */
int system_tap_icon(struct system *system, const struct activity_info *info, struct error *err);

/* SIGKILL from outside: the model learns of the death as of any other. */
void system_kill(struct system *system, struct process *process);

/* The event log holds the latest 128 to 256 KiB.  @fn gets the oldest entry first. */
void system_read_log(struct system *system, void (*fn)(const struct log_entry *entry, void *data),
		     void *data);
void system_clear_log(struct system *system);

#endif
