/* SPDX-License-Identifier: MIT */
/*
 * An app is a table of activity classes and a one-line main():
 *
 *	static const struct baton_activity_class activities[] = {
 *		{ .name = ".Main", .on_resume = show_main },
 *		{ 0 }
 *	};
 *
 *	int main(void)
 *	{
 *		return baton_app_main(activities, NULL);
 *	}
 *
 * The manager starts the program when one of its activities is wanted, and may
 * kill it without notice whenever none is visible.
 *
 * Lifecycle callbacks run on the main thread, one at a time, and never inside a
 * function of this library.  All functions here are for that thread alone, but
 * for baton_app_looper(); a worker uses baton_looper_post() to get there.  One
 * that would talk to the manager from another thread aborts the process.
 *
 * Functions that return int give a negative errno value on failure, and then
 * baton_app_error() has a sentence.  -EPIPE means that the manager has died.
 * The library aborts when memory runs out.
 */
#ifndef BATON_APP_H
#define BATON_APP_H

#include <baton/intent.h>
#include <baton/looper.h>

#ifdef __cplusplus
extern "C" {
#endif

/* One instance of an activity: good from its on_create until its on_destroy returns. */
struct baton_activity;
/* This process. */
struct baton_app;
/* A start that is about to be made: good while the hook runs. */
struct baton_start;

/**
 * struct baton_activity_class - the code behind one <activity> of the manifest
 * @name: as in the manifest: "com.example.notes.Edit", or just ".Edit"
 * @data_size: of the zeroed memory that each instance gets as baton_activity_data()
 * @on_create: @saved is what an earlier instance saved, or NULL for a fresh start
 * @on_restart: it was stopped, and is about to be started again
 * @on_start: it is visible
 * @on_restore_instance_state: after the first @on_start, if there is a state
 * @on_post_create: start-up is complete
 * @on_resume: it is in front
 * @on_top_resumed_changed: it has, or has lost, the person's input
 * @on_user_leave_hint: the pause that follows is the person's choice
 * @on_pause: it is leaving the front; the next activity waits for this
 * @on_stop: it is out of sight; from now on the process may be killed
 * @on_save_instance_state: put in @state what a later instance needs: 512 KiB
 *	at most, together with the persistent state, or the process is ended
 * @on_save_persistent_state: the same for what is to outlive the manager, if
 *	the manifest says persistableMode="persistAcrossReboots"
 * @on_destroy: free what the instance holds.  A killed process never gets here.
 * @on_new_intent: a start came to this instance, in place of making a new one
 * @on_activity_result: the answer to baton_activity_start_for_result(); @data
 *	may be NULL
 * @on_configuration_changed: for the changes that android:configChanges names;
 *	any other destroys the instance and creates a new one
 * @on_back_pressed: gives true if it dealt with the key, and false for
 *	baton_activity_navigate_back()
 *
 * Every callback is optional, and comes when Android 13's of that name would.
 * Bundles and intents are lent for the call.  Members are only added at the end.
 */
struct baton_activity_class {
	const char *name;
	size_t data_size;
	void (*on_create)(struct baton_activity *activity, const struct baton_bundle *saved);
	void (*on_restart)(struct baton_activity *activity);
	void (*on_start)(struct baton_activity *activity);
	void (*on_restore_instance_state)(struct baton_activity *activity,
					  const struct baton_bundle *saved);
	void (*on_post_create)(struct baton_activity *activity);
	void (*on_resume)(struct baton_activity *activity);
	void (*on_top_resumed_changed)(struct baton_activity *activity, bool on_top);
	void (*on_user_leave_hint)(struct baton_activity *activity);
	void (*on_pause)(struct baton_activity *activity);
	void (*on_stop)(struct baton_activity *activity);
	void (*on_save_instance_state)(struct baton_activity *activity, struct baton_bundle *state);
	void (*on_save_persistent_state)(struct baton_activity *activity,
					 struct baton_bundle *state);
	void (*on_destroy)(struct baton_activity *activity);
	void (*on_new_intent)(struct baton_activity *activity, const struct baton_intent *intent);
	void (*on_activity_result)(struct baton_activity *activity, int request_code,
				   int result_code, const struct baton_intent *data);
	void (*on_configuration_changed)(struct baton_activity *activity);
	bool (*on_back_pressed)(struct baton_activity *activity);
};

/**
 * struct baton_application - the callbacks of the process as a whole; all optional
 * @on_create: before any activity is created
 * @on_configuration_changed: the display turned, or the night mode changed
 * @on_terminate: the main loop has quit.  A killed process never gets here, and
 *	the manager's death may kill it.
 */
struct baton_application {
	void (*on_create)(struct baton_app *app);
	void (*on_configuration_changed)(struct baton_app *app);
	void (*on_terminate)(struct baton_app *app);
};

/**
 * baton_app_main() - be the app, until the manager dies or the looper quits
 * @classes: a table that ends with a NULL name
 * @application: or NULL
 *
 * Return: the status for main(): that of baton_looper_quit(), or 1 after an
 * error, which it has explained on standard error.
 */
#define baton_app_main(classes, application)                                            \
	baton_app_main_sized(classes, sizeof(struct baton_activity_class), application, \
			     sizeof(struct baton_application))

/**
 * baton_app_new() - attach to the manager, for a program with its own main loop
 * @app: gets the app
 * @classes: as for baton_app_main(); the table is copied, but not the names
 * @application: likewise
 *
 * The calling thread is the main thread.  It is to poll baton_looper_fd() and
 * call baton_looper_dispatch() until that fails, and then baton_app_free().
 *
 * Return: 0, -ENXIO if the manager did not start this process, or an error of
 * baton_endpoint_open() or of the call.
 */
#define baton_app_new(app, classes, application)                                            \
	baton_app_new_sized(app, classes, sizeof(struct baton_activity_class), application, \
			    sizeof(struct baton_application))

/* Through the sizes, a program keeps working with a library whose structs have grown. */
int baton_app_main_sized(const struct baton_activity_class *classes, size_t class_size,
			 const struct baton_application *application, size_t application_size);
int baton_app_new_sized(struct baton_app **app, const struct baton_activity_class *classes,
			size_t class_size, const struct baton_application *application,
			size_t application_size);
/* Takes NULL.  Calls on_terminate, and no activity's callback.  Not from a callback. */
void baton_app_free(struct baton_app *app);

/* The main loop, for timers, descriptors and worker threads.  The app owns it. */
struct baton_looper *baton_app_looper(const struct baton_app *app);
/* These two are NULL until the application's on_create. */
const char *baton_app_package(const struct baton_app *app);
const char *baton_app_process_name(const struct baton_app *app);
/* The package's private folder, which is also the working directory; NULL if it has none. */
const char *baton_app_data_dir(const struct baton_app *app);
/* Why the last function that failed did so. */
const char *baton_app_error(const struct baton_app *app);
void baton_app_set_data(struct baton_app *app, void *data);
void *baton_app_data(const struct baton_app *app);

/* A start with no source activity; -EINVAL unless @intent has BATON_FLAG_NEW_TASK. */
int baton_app_start_activity(struct baton_app *app, const struct baton_intent *intent);

/* The rotation is in quarter turns, and night is 0 or 1. */
enum baton_config {
	BATON_CONFIG_WIDTH_DP,
	BATON_CONFIG_HEIGHT_DP,
	BATON_CONFIG_ROTATION,
	BATON_CONFIG_NIGHT,
};

/* Both give 0 for a key that this library does not know. */
uint32_t baton_app_config(const struct baton_app *app, enum baton_config key);
uint32_t baton_activity_config(const struct baton_activity *activity, enum baton_config key);

struct baton_app *baton_activity_app(const struct baton_activity *activity);
/* The class's data_size bytes, freed after on_destroy; NULL if that is 0. */
void *baton_activity_data(const struct baton_activity *activity);
/* The complete class name that was started: for an alias, the alias's. */
const char *baton_activity_name(const struct baton_activity *activity);
/* The intent that created it.  A new intent replaces it only if it is set, as a copy. */
const struct baton_intent *baton_activity_intent(const struct baton_activity *activity);
void baton_activity_set_intent(struct baton_activity *activity, const struct baton_intent *intent);
/* What on_save_persistent_state left, or NULL.  It is there until on_resume returns. */
const struct baton_bundle *baton_activity_persistent_state(const struct baton_activity *activity);
bool baton_activity_is_finishing(const struct baton_activity *activity);
/* Whether it is being destroyed only to be created again at once. */
bool baton_activity_is_changing_configurations(const struct baton_activity *activity);
/* 1 or 0. */
int baton_activity_is_task_root(struct baton_activity *activity);

/**
 * baton_activity_start_for_result() - start an activity, and hear how it ends
 * @activity: the source
 * @intent: what to start; it stays the caller's
 * @request_code: for on_activity_result; if negative, no result comes
 *
 * Return: 0, -ENOENT if no one activity matches, -EACCES if it is not exported
 * or needs a permission, -EBUSY if lock-task mode forbids it, -EMSGSIZE for an
 * intent over the limit, or -EINVAL for flags that conflict.
 */
int baton_activity_start_for_result(struct baton_activity *activity,
				    const struct baton_intent *intent, int request_code);
/* The same, with no result. */
int baton_activity_start(struct baton_activity *activity, const struct baton_intent *intent);

/* What finishing will send; at first BATON_RESULT_CANCELED.  @data is copied, or NULL. */
void baton_activity_set_result(struct baton_activity *activity, int result_code,
			       const struct baton_intent *data);

/* The callbacks follow later.  All three give -EBUSY for the last activity of a locked task. */
int baton_activity_finish(struct baton_activity *activity);
/* If it is the root, its whole task goes too, from recents as well. */
int baton_activity_finish_and_remove_task(struct baton_activity *activity);
/* So do those right below it that have its affinity.  -EINVAL if it has set a result. */
int baton_activity_finish_affinity(struct baton_activity *activity);
/* Finishes what @activity started with @request_code. */
int baton_activity_finish_activity(struct baton_activity *activity, int request_code);

/* What Back does: it finishes, unless it is a launcher's root, whose task moves to the back. */
int baton_activity_navigate_back(struct baton_activity *activity);
/* Only for a task's root, unless @non_root.  Gives 1 if the task moved, and 0 if not. */
int baton_activity_move_task_to_back(struct baton_activity *activity, bool non_root);
/* After this callback, a new instance takes over with the saved state. */
void baton_activity_recreate(struct baton_activity *activity);

/*
 * Kiosk mode: its task cannot be left, nor its last activity finished.  Gives
 * -EINVAL unless it is in front, and -EPERM if another package holds the lock
 * or the manifest does not use the permission com.baton.permission.LOCK_TASK.
 */
int baton_activity_start_lock_task(struct baton_activity *activity);
int baton_activity_stop_lock_task(struct baton_activity *activity);

/* An observer is to skip those that it does not know. */
enum baton_callback {
	BATON_ON_CREATE,
	BATON_ON_RESTART,
	BATON_ON_START,
	BATON_ON_RESUME,
	BATON_ON_PAUSE,
	BATON_ON_STOP,
	BATON_ON_DESTROY,
	BATON_ON_NEW_INTENT,
	BATON_ON_ACTIVITY_RESULT,
	BATON_ON_SAVE_INSTANCE_STATE,
	BATON_ON_RESTORE_INSTANCE_STATE,
	BATON_ON_POST_CREATE,
	BATON_ON_USER_LEAVE_HINT,
	BATON_ON_CONFIGURATION_CHANGED,
	BATON_ON_TOP_RESUMED_GAINED,
	BATON_ON_TOP_RESUMED_LOST,
};

enum baton_phase {
	BATON_BEFORE,
	BATON_AFTER,
};

/* Android's name: "onCreate".  NULL if there is no such callback. */
const char *baton_callback_name(enum baton_callback callback);

typedef void baton_observer_fn(struct baton_activity *activity, enum baton_callback callback,
			       enum baton_phase phase, void *data);
typedef void baton_start_hook_fn(struct baton_start *start, void *data);

/*
 * An observer is called before and after each callback of each activity, even
 * one that the class leaves out.  A hook is called inside each start that this
 * process makes, before the manager hears of it.  Both kinds are called in the
 * order added, and may be added and removed at any time.  Adding gives an id.
 */
int64_t baton_app_add_observer(struct baton_app *app, baton_observer_fn *fn, void *data);
int64_t baton_app_add_start_hook(struct baton_app *app, baton_start_hook_fn *fn, void *data);
/* Gives 0 or -ENOENT. */
int baton_app_remove_listener(struct baton_app *app, int64_t id);

/* NULL for baton_app_start_activity(). */
struct baton_activity *baton_start_source(const struct baton_start *start);
/* A copy, which the hook may change to redirect the start. */
struct baton_intent *baton_start_intent(struct baton_start *start);
int baton_start_request_code(const struct baton_start *start);

/**
 * baton_start_intercept() - keep a start from happening
 * @start: the start, which succeeds without reaching later hooks or the manager
 * @result_code: what the source gets in on_activity_result, if it asked for one
 * @data: likewise; copied, or NULL
 */
void baton_start_intercept(struct baton_start *start, int result_code,
			   const struct baton_intent *data);

#ifdef __cplusplus
}
#endif

#endif
