/* SPDX-License-Identifier: MIT */
/*
 * The inside of an app.  A transaction travels through these files in turn:
 *
 *	thread.c		takes it from the host, and queues it
 *	executor.c		runs its items, and walks the path between states
 *	lifecycle.c		takes an activity through one step of that path
 *	instrumentation.c	enters the app's own code
 *	report.c		tells the manager
 *
 * fragment.c takes fragments along.  activity.c, application.c, start.c and
 * rights.c are the public functions, and native.c is the host over the driver.
 *
 * A host function may never return (host.h), so no allocation is held by the
 * stack alone across one.
 */
#ifndef APP_THREAD_H
#define APP_THREAD_H

#include <baton/app.h>

#include "app/host.h"
#include "app/report.h"
#include "base/error.h"
#include "base/hash.h"
#include "ipc/looper.h"

/* The target SDKs at which Android's behaviour changes. */
#define SDK_SAVES_AFTER_PAUSE 11
#define SDK_NO_DISPLAY_MUST_FINISH 23
#define SDK_LARGE_STATE_IS_FATAL 24
#define SDK_STARTS_WITHOUT_NEW_TASK 24
#define SDK_NEEDS_NEW_TASK_AGAIN 28
#define SDK_SAVES_AFTER_STOP 28
#define SDK_RESULT_BEFORE_RESUME 32

/* A callback, with the argument that it may have. */
struct invocation {
	enum callback callback;
	const struct baton_intent *intent;
	const struct result_info *result;
	const char *fragment; /* whose it is; NULL for the activity's own */
};

/* What the stand-in has that other apps do not. */
struct app_builtin {
	size_t data_size; /* of its baton_app_data() */
	/* Inside each callback, before the class's function.  Gives whether it has code for it. */
	bool (*enter)(struct baton_activity *activity, const struct invocation *call);
	/* The schema of CALL_ACTIONS and those after it, and what handles one.  It may take from it. */
	const struct schema *(*schema_of)(u32 code);
	void (*handle)(struct app_thread *thread, u32 code, void *payload);
	/* These two free what it holds, however the instance or the process ends. */
	void (*release_instance)(struct baton_activity *activity);
	void (*release)(struct app_thread *thread);
};

struct app_program {
	const struct baton_activity_class *classes; /* ends with a NULL name */
	const struct baton_activity_class *any_class; /* for all other names; optional */
	struct baton_application application;
	const struct app_builtin *builtin; /* NULL for an app with its own binary */
};

/* In the order in which an activity's life passes through them. */
enum lifecycle {
	LIFECYCLE_NEW,
	LIFECYCLE_CREATED,
	LIFECYCLE_STARTED,
	LIFECYCLE_RESUMED,
	LIFECYCLE_PAUSED,
	LIFECYCLE_STOPPED,
	LIFECYCLE_DESTROYED,
	LIFECYCLE_RESTARTING, /* only passed through */
};

enum fragment_level {
	FRAGMENT_DETACHED,
	FRAGMENT_CREATED,
	FRAGMENT_HAS_VIEW,
	FRAGMENT_STARTED,
	FRAGMENT_RESUMED,
};

struct fragment {
	char *name;
	bool platform;
	enum fragment_level level;
};

/* What a relaunch throws away. */
struct instance {
	void *data;
	s32 result_code;
	struct baton_intent *result_data;
	char *window_name; /* NULL until it is asked for */
	struct fragment *fragments;
	u32 nr_fragments;
	u8 fragment_level[2]; /* that those of androidx and of the platform are to have */
	bool takes_back;
	bool finished;
	bool stopped; /* onStop was called, and onRestart not since */
	bool fresh; /* onPostCreate is still to come */
	bool launching; /* in the transaction that created it */
	bool relaunching;
};

/* Android's ActivityClientRecord, with its Activity inside. */
struct baton_activity {
	struct app_thread *thread;
	struct baton_ref token; /* kept */
	struct hash_node by_token;
	struct list node;
	struct list idle_node; /* while an idle report is owed */
	struct looper_message drawn;
	struct looper_message recreate;
	struct looper_message commit; /* of fragments */

	const struct baton_activity_class *class;
	char *name; /* the class name that was started */
	char *component; /* the same as a short component */
	/* As it came; then with the latest intent, states, and things to deliver. */
	struct launch_item launch;
	struct baton_bundle *launch_state; /* see keep_launch_state() */

	enum lifecycle state;
	bool on_top; /* as the manager says */
	bool told_on_top; /* as the instance last heard */
	void *retained;
	void (*release_retained)(void *object);
	struct instance instance;
};

struct baton_pending_intent {
	struct app_thread *thread;
	struct list node;
	struct baton_ref ref; /* kept */
};

/* A pending intent that came in an intent, kept for as long as the activity that got it. */
struct held_handle {
	u64 token;
	u64 handle;
};

/* A message from the manager, or a transaction of the app's own making. */
struct incoming {
	struct looper_message message;
	struct app_thread *thread;
	struct list node;
	struct hash_node by_token; /* a transaction's, until it begins */
	u32 code; /* 0 if it could not be read */
	const struct schema *schema; /* of the payload, if there is one */
	bool local;
	bool doomed; /* a DestroyActivityItem for its token has arrived */
	union {
		struct bind_call bind;
		struct client_transaction transaction;
		struct configuration_item configuration;
		struct token_call token;
		struct observe_call observe;
		struct receive_call receive;
	};
};

/* An observer or a start hook; zeroed once it is removed. */
struct listener {
	s64 id;
	baton_observer_fn *observer;
	baton_start_hook_fn *start_hook;
	void *data;
};

struct baton_app {
	struct bind_call bound; /* with the latest configuration */
	void *data;
	struct listener *listeners;
	u32 nr_listeners;
	u32 calling_listeners; /* so the array must keep its order */
	s64 last_listener;
	struct error error;
};

struct app_thread {
	struct baton_app app;
	const struct app_program *program;
	const struct app_host *host;
	void *ctx;
	pthread_t main_thread;

	struct baton_looper *looper; /* @host_looper, unless app_thread_use_looper() */
	struct baton_looper host_looper;
	struct list inbox;
	struct hash_table waiting; /* transactions, by token */

	struct list activities;
	struct hash_table by_token;
	struct list owe_idle;
	struct looper_message idler;

	struct list pending_intents;
	struct held_handle *held;
	u32 nr_held;
	struct intent_list leaving; /* copies, for the call that is being made */

	struct outbox outbox;
	bool observed;
	struct strbuf text; /* scratch */
	struct trace_pair *pairs; /* likewise */
};

static inline struct app_thread *thread_of(const struct baton_app *app)
{
	return container_of(app, struct app_thread, app);
}

static inline u32 target_sdk(const struct baton_activity *activity)
{
	return activity->thread->app.bound.target_sdk;
}

/* thread.c */

/* Takes a public looper, whose maker calls app_thread_receive() when there is input. */
void app_thread_use_looper(struct app_thread *thread, struct baton_looper *looper);
int app_thread_attach(struct app_thread *thread, u64 process_id);
/* Queues all that has arrived, waiting until @deadline for the first. */
void app_thread_receive(struct app_thread *thread, u64 deadline);
/* Both take what @item holds.  One queues it; the other runs it, and then @final, at once. */
void app_thread_post_item(struct baton_activity *activity, const struct transaction_item *item);
void app_thread_run_item(struct baton_activity *activity, const struct transaction_item *item,
			 const struct transaction_item *final);
struct baton_activity *app_thread_find(struct app_thread *thread, struct baton_ref token);

/* application.c: as baton_app_new(), for the programs that come with the screen. */
int app_new_with(struct baton_app **app, const struct app_program *program);

/* executor.c */

#define MAX_PATH_STEPS 6

/* Gives the number of steps from @from to @to, which is the last of them. */
u32 lifecycle_path(enum lifecycle from, enum lifecycle to, enum lifecycle path[MAX_PATH_STEPS]);
/* As soon as it arrives, which is ahead of the messages that wait. */
void transaction_pre_execute(struct incoming *incoming);
void transaction_execute(struct incoming *incoming);

/* lifecycle.c; the reasons are for the event log. */

/* Takes what @launch holds. */
struct baton_activity *perform_launch(struct app_thread *thread, struct baton_ref token,
				      struct launch_item *launch);
void perform_start(struct baton_activity *activity);
void perform_restart(struct baton_activity *activity);
void perform_resume(struct baton_activity *activity, bool doomed, const char *reason);
void perform_pause(struct baton_activity *activity, bool finished, bool user_leaving);
void perform_stop(struct baton_activity *activity, const char *reason);
/* Frees @activity. */
void perform_destroy(struct baton_activity *activity, bool finished);
void perform_relaunch(struct baton_activity *activity, struct relaunch_item *relaunch);
void perform_new_intents(struct baton_activity *activity, const struct intent_list *intents);
void perform_results(struct baton_activity *activity, const struct result_list *results);
void perform_set_on_top(struct baton_activity *activity, bool on_top);
void perform_configure(struct baton_activity *activity, const struct configuration_item *item);
void perform_end_transaction(struct baton_activity *activity);
void perform_back(struct baton_activity *activity);
/* The run() of thread->idler. */
void perform_report_idle(struct looper_message *message);
/* With no callback and no report. */
void perform_forget(struct baton_activity *activity);
/* Moves the results and intents to the ends of the first two lists. */
void deliveries_move(struct result_list *results, struct intent_list *intents,
		     struct relaunch_item *from);

/* instrumentation.c */

/* @reason is NULL for a callback that is not logged. */
void instrumentation_call(struct baton_activity *activity, enum callback callback,
			  const char *reason);
void instrumentation_new_intent(struct baton_activity *activity, const struct baton_intent *intent);
void instrumentation_result(struct baton_activity *activity, const struct result_info *result,
			    const char *reason);
/* Gives whether the app has dealt with the key. */
bool instrumentation_back(struct baton_activity *activity);
void instrumentation_fragment(struct baton_activity *activity, const char *name,
			      enum callback callback);

/* fragment.c */

/* Around a callback of the activity's. */
enum moment {
	MOMENT_BEFORE,
	MOMENT_IN_SUPER, /* it has been entered, and the app's own code is yet to run */
	MOMENT_AFTER,
};

void fragments_follow(struct baton_activity *activity, enum callback callback, enum moment moment);
/* The run() of activity->commit. */
void fragments_commit(struct looper_message *message);
void fragments_save(const struct baton_activity *activity, struct baton_bundle *state);
void fragments_restore(struct baton_activity *activity, const struct baton_bundle *state);
void fragments_release(struct baton_activity *activity);

/* start.c */

/* Makes thread->leaving the @count intents as they are to leave the app.  Gives 0 or an error. */
int intents_prepare(struct app_thread *thread, const struct baton_intent *const *intents,
		    size_t count);

/* rights.c */

/* Keeps @ref, of the message last received, in a new object. */
struct baton_pending_intent *pending_adopt(struct app_thread *thread, struct baton_ref ref);
/* Keep one, or all that a transaction brings, until the activity of @token is destroyed. */
void pending_hold(struct app_thread *thread, struct baton_ref token, u64 handle);
void pending_hold_all(struct app_thread *thread, struct baton_ref token,
		      const struct baton_parcel *parcel);
void pending_drop_all(struct app_thread *thread, struct baton_ref token);

#endif
