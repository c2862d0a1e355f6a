/* SPDX-License-Identifier: MIT */
/*
 * The activity manager as a model: Android 13's rules for tasks, activities
 * and processes on one full-screen display.
 *
 * It makes no system call and has no globals.  Calls, deaths and the passing
 * of time come in through the functions below; transactions, requests for
 * processes, events and reasons go out through struct ams_host.  No host
 * function may call back into the model, and none may block on an app.
 *
 * There are four layers, and no file calls one above it, or one that calls it:
 *
 *	record/		activities, tasks, displays and processes
 *	policy/		reads the records, and decides
 *	step/		changes the records, and sends the transactions
 *	*.c		the ways in
 */
#ifndef AMS_AMS_H
#define AMS_AMS_H

#include "ams/policy/recents.h"
#include "ams/record/activity.h"
#include "ams/record/process.h"
#include "ams/record/stack.h"

/* @registry and @host must outlive the model.  @ams->limits may be changed at any time. */
struct ams *ams_new(const struct registry *registry, const struct ams_host *host, void *ctx);
void ams_free(struct ams *ams); /* releases each process, and kills none */

/* Makes @info the home activity, and starts it unless a task is locked. */
void ams_set_home(struct ams *ams, const struct activity_info *info);

/*
 * Handles one app-to-manager message of calls.h, from anybody.  @reply is NULL
 * for a one-way message; otherwise it always gets a struct call_reply.  Gives
 * 0, or for a refused message, which changes nothing, a negative errno and @err.
 */
int ams_handle_call(struct ams *ams, const struct ams_caller *caller, u32 code,
		    struct baton_parcel *parcel, struct baton_parcel *reply, struct error *err);

/* Both ignore an id that the model no longer knows. */
void ams_process_spawned(struct ams *ams, u64 process_id, s32 pid);
void ams_process_died(struct ams *ams, u64 process_id, bool crashed);

/* When ams_run_timers() next has work: maybe now, maybe AMS_NEVER.  Ask after each entry. */
u64 ams_next_deadline(const struct ams *ams);
void ams_run_timers(struct ams *ams);

/* Starts with no source activity, as the shell does.  Gives 0 unless the start failed. */
int ams_start(struct ams *ams, const struct baton_intent *intent, struct ams_start_outcome *outcome,
	      struct error *err);

/* Starts on behalf of @source, as if it had called startActivity(). */
int ams_start_from(struct ams *ams, struct activity *source, const struct baton_intent *intent,
		   struct ams_start_outcome *outcome, struct error *err);

/* The keys and the settings. */
void ams_press_back(struct ams *ams);
void ams_press_home(struct ams *ams);
void ams_set_sleeping(struct ams *ams, bool sleeping);
void ams_set_user_rotation(struct ams *ams, u32 rotation);
void ams_set_night(struct ams *ams, bool night);
void ams_set_always_finish(struct ams *ams, bool always_finish);

/* The recents list. */
int ams_resume_task(struct ams *ams, u32 task_id, struct error *err);
int ams_remove_task(struct ams *ams, u32 task_id, struct error *err);

/* Kiosk mode: the task comes to the front and cannot be left. */
int ams_lock_task(struct ams *ams, u32 task_id, struct error *err);
void ams_unlock_task(struct ams *ams);
/* Locks a restored task again; @by is the package that had locked it, or NULL. */
void ams_restore_lock(struct ams *ams, struct task *task, const struct package *by);

/* "am force-stop", "am kill" and "am crash"; the last fails if no process runs. */
void ams_force_stop(struct ams *ams, const struct package *package);
void ams_kill_background(struct ams *ams, const struct package *package);
int ams_crash(struct ams *ams, const struct package *package);

/* For an uninstall: the tasks that @package began go, with other apps' activities in them. */
void ams_remove_package_tasks(struct ams *ams, const struct package *package);

/* Call before @package leaves the registry: afterwards nothing here points into it. */
void ams_forget_package(struct ams *ams, const struct package *package);

/*
 * Brings back a stored task, behind all others and last in recents, so restore
 * the most recent first.  @affinity and @intent are copied.  Its activities
 * follow root first, and stay without a process until the task is resumed.
 * ams_restore_task() gives NULL if the id is taken.
 */
struct task *ams_restore_task(struct ams *ams, u32 id, const struct activity_info *root,
			      const struct baton_intent *intent, const char *affinity);
void ams_restore_activity(struct ams *ams, struct task *task, const struct activity_info *info,
			  const struct baton_intent *intent,
			  const struct baton_bundle *persistent_state);

/* Checks that the records agree with each other: for tests and the monkey. */
int ams_check_invariants(const struct ams *ams, struct error *err);

#endif
