/* SPDX-License-Identifier: MIT */
/*
 * How the manager sees what an app does.  All of it is one-way, and none of it
 * is for the model.
 *
 * An app tells its story in CALL_TRACE messages, each a run of entries.  They
 * go out before any report or call that follows from them, and a TRACE_PROGRESS
 * comes after those reports.  Traces of different processes are ordered by time.
 *
 * Progress counts the manager's messages, of whatever code, from CALL_BIND on.
 * An app sends it before it runs code that may hang, and before it waits, so
 * the first one that is not counted is the one that a hung app is stuck in.  A
 * process has settled if its latest progress is THREAD_HELD, or if that is
 * THREAD_IDLE and counts all that was sent.  Each message is thus its own
 * numbered ping; CALL_PING is for when there is nothing else to say.
 */
#ifndef PROTOCOL_OBSERVE_H
#define PROTOCOL_OBSERVE_H

#include "protocol/calls.h"
#include "protocol/event.h"

enum observe_code {
	/* App to manager. */
	CALL_TRACE = 128, /* one trace_entry after another */
	/* Only these three are answered. */
	CALL_NAME, /* the stand-in's */
	CALL_CHOOSE, /* the launcher's: see scene/scene.h, as for the next */
	CALL_WRAPPER,

	/* Manager to app. */
	CALL_OBSERVE = 192, /* observe_call; at first it is off */
	CALL_PING, /* empty */
	/* The payloads of these are the stand-in's affair, and any other app ignores them. */
	CALL_ACTIONS,
	CALL_RULES,
	CALL_MENU, /* for the launcher: see scene/scene.h */
};

enum callback {
	ON_CREATE,
	ON_RESTART,
	ON_START,
	ON_RESUME,
	ON_PAUSE,
	ON_STOP,
	ON_DESTROY,
	ON_NEW_INTENT,
	ON_ACTIVITY_RESULT,
	/* Scenarios count the nine above unasked. */
	ON_SAVE_INSTANCE_STATE,
	ON_RESTORE_INSTANCE_STATE,
	ON_POST_CREATE,
	ON_USER_LEAVE_HINT,
	ON_CONFIGURATION_CHANGED,
	ON_TOP_RESUMED_GAINED,
	ON_TOP_RESUMED_LOST,
	ON_MULTI_WINDOW_MODE_CHANGED,
	ON_PICTURE_IN_PICTURE_MODE_CHANGED,
	ON_BACK_PRESSED,
	ON_BACK_INVOKED,
	/* Only a fragment has these. */
	ON_ATTACH,
	ON_CREATE_VIEW,
	ON_ACTIVITY_CREATED,
	ON_DESTROY_VIEW,
	ON_DETACH,
	NR_CALLBACKS
};

const char *callback_name(u32 callback); /* "onCreate"; NULL if unknown */
int callback_lookup(const char *name); /* -1 if unknown */
bool callback_exists(enum callback callback, bool in_fragment);

enum trace_kind {
	TRACE_NONE, /* of a newer app: skip it */
	TRACE_PROGRESS,
	TRACE_EVENT,
	TRACE_CALLBACK, /* only while observation is on */
	TRACE_ERROR,
	TRACE_RULE_SPENT, /* a --once rule has fired */
};

enum thread_state {
	THREAD_RUNNING,
	THREAD_IDLE, /* or has nothing left but the messages of "busy" */
	THREAD_HELD, /* in "block"; a THREAD_RUNNING follows when that ends */
};

struct trace_progress {
	u64 handled;
	u32 state; /* enum thread_state */
};

/* A wm_on_*_called event, whose values are the fields after the tag.  Times are the host's. */
struct trace_event {
	u64 time;
	u32 tag;
	u64 instance;
	const char *class_name;
	const char *reason;
	u32 duration_ms;
};

struct trace_pair {
	const char *key;
	const char *value;
};

struct trace_callback {
	u64 time;
	u64 instance;
	const char *activity; /* the short component, by the name that was started */
	u32 callback; /* enum callback */
	const char *intent; /* that it got, or a result's data: by intent_print_full() */
	s32 request_code; /* these two for onActivityResult */
	s32 result_code;
	bool has_saved; /* onCreate got a state, with these strings in it */
	struct trace_pair *saved;
	u32 nr_saved;
	const char *fragment; /* whose callback it is; NULL for the activity's own */
};

/* An action failed, or the runtime is about to end the process for this reason. */
struct trace_error {
	const char *text; /* a sentence that names the activity */
	bool fatal;
};

struct trace_entry {
	u32 kind;
	union {
		struct trace_progress progress;
		struct trace_event event;
		struct trace_callback callback;
		struct trace_error error;
		u64 rule; /* its id */
	};
};

/*
 * Read while parcel_remaining(), and release each.  The strings point
 * into the parcel.  Coming from an app, any may be NULL and any number wrong.
 */
extern const struct schema trace_entry_schema;

/* As schema_write(), schema_read() and schema_clear() with that schema, but cheaper. */
void trace_entry_write(struct baton_parcel *parcel, const struct trace_entry *entry);
int trace_entry_read(struct baton_parcel *parcel, struct trace_entry *entry);
void trace_entry_release(struct trace_entry *entry);

struct observe_call {
	bool on;
};

#endif
