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
#include <baton/pending.h>

#ifdef __cplusplus
extern "C" {
#endif

/* One instance of an activity: good from its on_create until its on_destroy returns. */
struct baton_activity;
/* This process. */
struct baton_app;
/* A start that is about to be made: good while the hook runs. */
struct baton_start;

/* An observer or a fragment is to skip those that it does not know. */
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
	BATON_ON_MULTI_WINDOW_MODE_CHANGED,
	BATON_ON_PICTURE_IN_PICTURE_MODE_CHANGED,
	BATON_ON_BACK_PRESSED,
	BATON_ON_BACK_INVOKED,
	/* Only a fragment has these. */
	BATON_ON_ATTACH,
	BATON_ON_CREATE_VIEW,
	BATON_ON_ACTIVITY_CREATED,
	BATON_ON_DESTROY_VIEW,
	BATON_ON_DETACH,
};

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
 *	baton_activity_navigate_back().  Not with enableOnBackInvokedCallback.
 * @on_back_invoked: Back, with that attribute and baton_activity_take_back()
 * @on_multi_window_mode_changed: it has, or no longer has, the whole display
 * @on_picture_in_picture_mode_changed: likewise for the small window
 * @on_fragment: a callback of the fragment @name: see baton_activity_add_fragment()
 *
 * Every callback is optional, and comes when Android's of that name would.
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
	void (*on_back_invoked)(struct baton_activity *activity);
	void (*on_multi_window_mode_changed)(struct baton_activity *activity, bool shared);
	void (*on_picture_in_picture_mode_changed)(struct baton_activity *activity, bool pinned);
	void (*on_fragment)(struct baton_activity *activity, const char *name,
			    enum baton_callback callback);
};

/**
 * struct baton_application - the callbacks of the process as a whole; all optional
 * @on_create: before any activity is created
 * @on_configuration_changed: that of the main display has changed
 * @on_terminate: the main loop has quit.  A killed process never gets here, and
 *	the manager's death may kill it.
 * @on_receive: one of its pending intents with BATON_PENDING_BROADCAST was sent
 */
struct baton_application {
	void (*on_create)(struct baton_app *app);
	void (*on_configuration_changed)(struct baton_app *app);
	void (*on_terminate)(struct baton_app *app);
	void (*on_receive)(struct baton_app *app, const struct baton_intent *intent);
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
 * baton_endpoint_open() or of the call.  It has explained those on standard error.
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

/*
 * Starts with no source activity.  They give -EINVAL if the first intent lacks
 * BATON_FLAG_NEW_TASK, but for a single start in an app that targets 24 to 27.
 * The rest is as for the functions of an activity below.
 */
int baton_app_start_activity(struct baton_app *app, const struct baton_intent *intent);
int baton_app_start_with(struct baton_app *app, const struct baton_intent *intent, int display,
			 uint32_t options);
int baton_app_start_activities(struct baton_app *app, const struct baton_intent *const *intents,
			       size_t count);
/* TaskStackBuilder: the app's task is cleared, and gets @intent's activity on top of its parents. */
int baton_app_start_stack(struct baton_app *app, const struct baton_intent *intent);

/*
 * Access to the URIs of a manifest's <provider>.  The manager only keeps track:
 * to serve the content is up to the apps.  @flags are BATON_FLAG_GRANT_*.  They
 * give -EACCES where Android would throw, and -ENOSPC at the app's budget.
 */
int baton_app_grant_uri(struct baton_app *app, const char *package, const char *uri,
			uint32_t flags);
/* At @uri and below.  The provider's app revokes for all; any other, for itself. */
int baton_app_revoke_uri(struct baton_app *app, const char *uri, uint32_t flags);
/* A persistable grant that is taken outlives its activity and the manager. */
int baton_app_take_uri(struct baton_app *app, const char *uri, uint32_t flags);
int baton_app_release_uri(struct baton_app *app, const char *uri, uint32_t flags);
/* The READ and WRITE flags that @package, or with NULL this app, has for @uri now. */
int baton_app_uri_access(struct baton_app *app, const char *package, const char *uri);

enum baton_config {
	BATON_CONFIG_WIDTH_DP,
	BATON_CONFIG_HEIGHT_DP,
	BATON_CONFIG_ROTATION, /* in quarter turns */
	BATON_CONFIG_NIGHT, /* 0 or 1 */
	BATON_CONFIG_DENSITY, /* in dots per inch */
	BATON_CONFIG_FONT_SCALE, /* in thousandths */
	BATON_CONFIG_WINDOW, /* an enum baton_window */
	BATON_CONFIG_DISPLAY, /* its id */
};

enum baton_window {
	BATON_WINDOW_FULLSCREEN,
	BATON_WINDOW_PINNED,
	BATON_WINDOW_TOP, /* or left */
	BATON_WINDOW_BOTTOM,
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

/**
 * baton_activity_store_state() - store a persistent state now, and not only at the next stop
 * @activity: which has persistableMode="persistAcrossReboots", as have all below it
 * @state: what a later instance is to get; it stays the caller's
 *
 * It waits for the disk, so call it when something has happened that must not be lost.
 *
 * Return: 0 once a power cut can no longer undo it; -EINVAL if @activity would not
 * be restored; -EMSGSIZE; or the disk's error, after which the manager keeps trying.
 */
int baton_activity_store_state(struct baton_activity *activity, const struct baton_bundle *state);

bool baton_activity_is_finishing(const struct baton_activity *activity);
/* Whether it is being destroyed only to be created again at once. */
bool baton_activity_is_changing_configurations(const struct baton_activity *activity);
/* 1 or 0. */
int baton_activity_is_task_root(struct baton_activity *activity);
/* The package that waits for its result, or NULL.  See also baton_intent_referrer(). */
const char *baton_activity_calling_package(const struct baton_activity *activity);
/* From Android 14, the package that started it, if that is its own or chose to say; or NULL. */
const char *baton_activity_launched_from(const struct baton_activity *activity);

/**
 * baton_activity_window_name() - tie a toolkit's window to an activity
 * @activity: best in its on_create
 *
 * Give the name to a window of this process, as its title or its app id, before
 * showing it; afterwards the title is free again.  The screen then shows that
 * window wherever the activity is, and the activity counts as drawn at its first
 * frame.  Destroy the window in on_destroy.  A window with no such name is never
 * shown, and further ones with the same name are dialogs over the first.
 *
 * Return: the name, which lasts as long as @activity; or NULL if there is no
 * screen.  When one comes, the process is ended and its activities are restored.
 */
const char *baton_activity_window_name(struct baton_activity *activity);

/*
 * Keeps @object for the instance that follows a relaunch, as a ViewModel is
 * kept.  @release, which may be NULL, gets it when it is replaced, or after the
 * last on_destroy.  It does not outlive the process.
 */
void baton_activity_retain(struct baton_activity *activity, void *object,
			   void (*release)(void *object));
void *baton_activity_retained(const struct baton_activity *activity);

/**
 * baton_activity_start_for_result() - start an activity, and hear how it ends
 * @activity: the source
 * @intent: what to start; it stays the caller's
 * @request_code: for on_activity_result; if negative, no result comes
 *
 * Return: 0, -ENOENT if no one activity matches, -EACCES if it is not exported,
 * needs a permission or would get a URI that the app cannot grant, -EBUSY if
 * lock-task mode forbids it, -ECANCELED at a limit, or -EINVAL for flags that
 * conflict.  As on Android, a start that is blocked in the background gives 0.
 */
int baton_activity_start_for_result(struct baton_activity *activity,
				    const struct baton_intent *intent, int request_code);
/* The same, with no result. */
int baton_activity_start(struct baton_activity *activity, const struct baton_intent *intent);

#define BATON_ANY_DISPLAY (-1)
#define BATON_START_SHARE_IDENTITY 0x1U /* from Android 14: see baton_activity_launched_from() */
#define BATON_START_CHOOSER 0x2U /* the person picks among the matches */

int baton_activity_start_with(struct baton_activity *activity, const struct baton_intent *intent,
			      int request_code, int display, uint32_t options);
/* Up to 64, in order, of which only the last is created now.  The first failure ends the run. */
int baton_activity_start_activities(struct baton_activity *activity,
				    const struct baton_intent *const *intents, size_t count);

/* What Up does, by parentActivityName.  Gives 1, or 0 if it has no parent. */
int baton_activity_navigate_up(struct baton_activity *activity);
/* Finishes down to @intent's activity and gives 1; if that is not below, only itself, and 0. */
int baton_activity_navigate_up_to(struct baton_activity *activity,
				  const struct baton_intent *intent);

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
/* Registers or removes on_back_invoked, which then stands in for that. */
void baton_activity_take_back(struct baton_activity *activity, bool take);
/* Only for a task's root, unless @non_root.  Gives 1 if the task moved, and 0 if not. */
int baton_activity_move_task_to_back(struct baton_activity *activity, bool non_root);
/* After this callback, a new instance takes over with the saved state. */
void baton_activity_recreate(struct baton_activity *activity);

/*
 * Both give -EINVAL without supportsPictureInPicture.  The first gives 1, or 0
 * if it may not enter now, and -EINVAL once it has stopped.  With the second it
 * enters whenever the person leaves it for another task.
 */
int baton_activity_enter_pip(struct baton_activity *activity);
int baton_activity_set_auto_pip(struct baton_activity *activity, bool automatic);

/**
 * baton_activity_add_fragment() - add a part that has a lifecycle of its own
 * @activity: whose on_fragment gets its callbacks
 * @name: what it goes by there
 * @platform: in the order of android.app.Fragment, and not in that of androidx
 *
 * It catches up with the activity after this callback.  It is part of the saved
 * state, so a new instance gets it back without adding it.
 *
 * Return: 0, -EINVAL while the activity is stopped, or -ENOSPC past 64.
 */
int baton_activity_add_fragment(struct baton_activity *activity, const char *name, bool platform);

/*
 * Kiosk mode: its task cannot be left, nor its last activity finished.  Gives
 * -EINVAL unless it is in front, and -EPERM if another package holds the lock
 * or the manifest does not use the permission com.baton.permission.LOCK_TASK.
 */
int baton_activity_start_lock_task(struct baton_activity *activity);
int baton_activity_stop_lock_task(struct baton_activity *activity);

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
