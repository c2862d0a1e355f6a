/* SPDX-License-Identifier: MIT */
/*
 * The activity manager as a model: Android's rules for tasks, activities,
 * processes and displays.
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
 *	call/, *.c	the ways in: for apps, and for all others
 */
#ifndef AMS_AMS_H
#define AMS_AMS_H

#include "ams/policy/access.h"
#include "ams/policy/geometry.h"
#include "ams/policy/recents.h"
#include "ams/record/activity.h"
#include "ams/record/grant.h"
#include "ams/record/notification.h"
#include "ams/record/pending.h"
#include "ams/record/process.h"
#include "ams/record/stack.h"
#include "package/resolve.h"

/*
 * @registry and @host must outlive the model, which keeps what lasts among the
 * registry's settings.  Its owner may set ->limits, ->release, ->resolver,
 * ->asks_which, ->has_screen and ->has_lock_screen at any time.
 */
struct ams *ams_new(struct registry *registry, const struct ams_host *host, void *ctx);
void ams_free(struct ams *ams); /* releases each process, and kills none */

/* Makes @info home unless another was chosen, and starts home unless a task is locked. */
void ams_set_home(struct ams *ams, const struct activity_info *info);
/* After a change of the packages or of SETTING_HOME.  It counts from the next Home on. */
void ams_update_home(struct ams *ams);

/*
 * Handles one app-to-manager message of calls.h, from anybody.  @reply is NULL
 * for a one-way message; otherwise it always gets a struct call_reply.  Gives
 * 0, or for a refused message, which changes nothing, a negative errno and @err.
 */
int ams_handle_call(struct ams *ams, const struct ams_caller *caller, u32 code,
		    struct baton_parcel *parcel, struct baton_parcel *reply, struct error *err);

/* Both ignore an id that the model no longer knows. */
void ams_process_spawned(struct ams *ams, u64 process_id, s32 pid);
void ams_process_died(struct ams *ams, u64 process_id, const struct ending *ending);
/* Its activities come back as after any death. */
void ams_kill_hung(struct ams *ams, struct process *process, const char *text);

/* When ams_run_timers() next has work: maybe now, maybe AMS_NEVER.  Ask after each entry. */
u64 ams_next_deadline(const struct ams *ams);
void ams_run_timers(struct ams *ams);

/* Starts with no source activity, as the shell does.  Gives 0 unless that failed.  @options may be NULL. */
int ams_start(struct ams *ams, const struct baton_intent *intent,
	      const struct start_options *options, struct ams_start_outcome *outcome,
	      struct error *err);

/* Starts on behalf of @source, as if it had called startActivity(). */
int ams_start_from(struct ams *ams, struct activity *source, const struct baton_intent *intent,
		   struct ams_start_outcome *outcome, struct error *err);

/* Gives the id of the package's main process, which has perhaps just been started. */
u64 ams_start_process(struct ams *ams, const struct package *package);

/* A tap on a notification: System UI sends the pending intent.  -EIDRM if that has gone. */
int ams_tap(struct ams *ams, u64 pending, struct error *err);

/* The frontmost resolver or chooser, or NULL; what it offers, for the caller to free; and a pick. */
struct activity *ams_find_resolver(const struct ams *ams);
u32 ams_list_offers(const struct ams *ams, const struct activity *resolver,
		    struct resolve_info **offers);
int ams_pick(struct ams *ams, const struct activity_info *info, bool always, struct error *err);

/* The screen's news of an activity that has claimed a window. */
void ams_frame_shown(struct ams *ams, struct activity *activity);
/* It has had no window for too long.  Its own program is ended, and failing that its process. */
void ams_give_up_on_window(struct ams *ams, struct activity *activity);
/* The screen that @process was started for is not the one that there is now. */
void ams_kill_for_screen(struct ams *ams, struct process *process);

/* The keys. */
bool ams_takes_keys(const struct ams *ams);
void ams_press_back(struct ams *ams);
void ams_press_home(struct ams *ams);
/* Ends the 500 ms after Home, in which no app may start anything, ahead of their time. */
void ams_end_switch_delay(struct ams *ams);
void ams_set_sleeping(struct ams *ams, bool sleeping);
/* Puts all to sleep for good.  The second tells when each activity has saved its state. */
void ams_shut_down(struct ams *ams);
bool ams_is_at_rest(const struct ams *ams);
void ams_dismiss_lock_screen(struct ams *ams);

/* The settings.  The main display's size is in pixels, at rotation 0. */
void ams_set_user_rotation(struct ams *ams, u32 rotation);
void ams_set_night(struct ams *ams, bool night);
void ams_set_font_scale(struct ams *ams, u32 thousandths);
void ams_set_geometry(struct ams *ams, u32 width, u32 height, u32 density);
/* The CONFIG_* parts in @changes get new values, whatever they are. */
int ams_change_configuration(struct ams *ams, u32 changes, struct error *err);
void ams_set_always_finish(struct ams *ams, bool always_finish);

struct display_size {
	u32 width;
	u32 height;
	u32 density;
};

/* Replaces all displays but the main one. */
void ams_set_displays(struct ams *ams, const struct display_size *sizes, u32 count);

/* What a touch does. */
int ams_focus_task(struct ams *ams, u32 task_id, struct error *err);
/*
 * A task enters split screen in two steps, between which the apps may settle.
 * If there is no split, the first puts another task in the other half.  Once it
 * has succeeded the second must follow.
 */
int ams_open_split(struct ams *ams, u32 task_id, enum window_mode half, struct error *err);
int ams_move_to_half(struct ams *ams, u32 task_id, enum window_mode half, struct error *err);
int ams_exit_split(struct ams *ams, u32 task_id, struct error *err);
/* The two buttons of the small window. */
int ams_leave_pip(struct ams *ams, bool expand, struct error *err);
/* As between two rounds of "am start -R". */
void ams_finish_top(struct ams *ams);

/* The recents list. */
int ams_resume_task(struct ams *ams, u32 task_id, struct error *err);
int ams_remove_task(struct ams *ams, u32 task_id, struct error *err);

/* The task comes to the front and cannot be left.  Both fail in a kiosk that is configured. */
int ams_lock_task(struct ams *ams, u32 task_id, struct error *err);
int ams_unlock_task(struct ams *ams, struct error *err);
/*
 * Locks the task of an activity, or with a NULL @class_name of the package's
 * launcher activity, and opens one if need be.  Until that is installed, nothing
 * is shown.  A NULL @package ends the kiosk.
 */
void ams_set_kiosk(struct ams *ams, const char *package, const char *class_name, bool configured);
/* Once a package is ready to run, after it was installed or cleared. */
void ams_reopen_kiosk(struct ams *ams);
/* Says what the lock that has just been restored stands for. */
void ams_name_kiosk(struct ams *ams, const char *package, const char *class_name, bool configured);
/* For the locked task, if it cannot be restored now.  Takes what @memento holds. */
void ams_restore_vacancy(struct ams *ams, u32 id, struct task_memento *memento);
/* Locks a restored task again; @by is the package that had locked it, or NULL. */
void ams_restore_lock(struct ams *ams, struct task *task, const struct package *by);

/* "am force-stop", "am kill" and "am crash"; the last fails if no process runs. */
void ams_force_stop(struct ams *ams, const struct package *package);
void ams_kill_background(struct ams *ams, const struct package *package); /* NULL: "am kill-all" */
int ams_crash(struct ams *ams, const struct package *package);

/* Revoking what was granted here kills the processes, whose activities may come back. */
void ams_set_permission(struct ams *ams, const struct package *package, const char *permission,
			bool granted);

/* Of one activity, or with a NULL @info of the package.  If that is a change, @kill kills. */
void ams_set_enabled(struct ams *ams, const struct package *package,
		     const struct activity_info *info, bool enabled, bool kill);

/*
 * "pm clear", or @for_good an uninstall: the tasks that @package began go, with
 * other apps' activities in them, and so do the grants that were taken.
 */
void ams_clear_package(struct ams *ams, const struct package *package, bool for_good);

/* Call before @package leaves the registry: afterwards nothing here points into it. */
void ams_forget_package(struct ams *ams, const struct package *package);

/*
 * Brings back a stored task, behind all others and last in recents, so restore
 * the most recent first.  Its activities stay without a process until the task
 * is resumed.  Fails if the id is taken, or the task's own activity is gone.
 */
int ams_restore_task(struct ams *ams, u32 id, const struct task_memento *memento);

/* Checks that the records agree with each other: for tests and the monkey. */
int ams_check_invariants(const struct ams *ams, struct error *err);

#endif
