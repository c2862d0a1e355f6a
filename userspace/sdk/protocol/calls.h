/* SPDX-License-Identifier: MIT */
/*
 * What an app and the activity manager say to each other.  The enumerator is
 * the driver message's code, and the struct named beside it is the payload.
 * Everything that the manager sends is one-way, so no app can hold it up.
 * Numbers are for ever: add at the end of a range.
 */
#ifndef PROTOCOL_CALLS_H
#define PROTOCOL_CALLS_H

#include <baton/pending.h>

#include "protocol/transaction.h"

enum call_code {
	/* App to manager, answered with a call_reply. */
	CALL_ATTACH = 1, /* attach_call */
	CALL_START_ACTIVITY, /* start_call; the value is an enum start_result */
	CALL_FINISH, /* finish_call; the value is 1 if the activity is finishing */
	CALL_FINISH_AFFINITY, /* token_call; likewise */
	CALL_FINISH_SUB, /* value_call: the request code */
	CALL_MOVE_TASK_TO_BACK, /* value_call: 1 if not only a root may; 1 if it moved */
	CALL_IS_TASK_ROOT, /* token_call; 1 or 0 */
	CALL_PAUSED, /* token_call */
	CALL_TOP_RESUMED_LOST, /* token_call */
	CALL_SET_LOCK_TASK, /* value_call: 1 to enter, 0 to leave */
	CALL_START_ACTIVITIES, /* starts_call; the value is an enum start_result */
	/* For these, a negative value is the errno of an ordinary failure. */
	CALL_NAVIGATE_UP, /* up_call; 1 if it led to a parent */
	CALL_GET_PENDING, /* pending_call; the reply has the object, or none */
	CALL_SEND_PENDING, /* send_call */
	CALL_CANCEL_PENDING, /* send_call, of which only the object counts */
	CALL_NOTIFY, /* notify_call */
	CALL_URI, /* uri_call; for URI_CHECK, the modes */
	CALL_ENTER_PIP, /* token_call; 1 if it did */
	CALL_SET_AUTO_PIP, /* value_call: 1 or 0 */
	CALL_STORE_STATE, /* stopped_call with only the persistent state; answered from the disk */
	/*
	 * value_call: the activity has a window, made by the child with this pid
	 * or, with 0, known by its name.  Gives the claim's number, or 0 without a screen.
	 */
	CALL_WINDOW,
	CALL_GET_TASK, /* token_call; its id */

	/* App to manager, one-way. */
	CALL_RESUMED = 32, /* token_call */
	CALL_DRAWN, /* token_call: the messages that were queued at its resume are handled */
	CALL_IDLE, /* token_call */
	CALL_STOPPED, /* stopped_call */
	CALL_DESTROYED, /* token_call */
	CALL_RELAUNCHED, /* token_call */
	CALL_BACK_ON_TASK_ROOT, /* token_call; the answer may be CALL_REQUEST_FINISH */

	/* Manager to app, one-way. */
	CALL_BIND = 64, /* bind_call; always the first */
	CALL_TRANSACTION, /* client_transaction */
	CALL_CONFIGURATION, /* configuration_item: for the process as a whole */
	CALL_BACK_PRESSED, /* token_call */
	CALL_REQUEST_FINISH, /* token_call */
	CALL_CRASH, /* empty: "am crash" */
	CALL_RECEIVE, /* receive_call */

	/* 128 to 255 are observation (observe.h); 256 and up are the manager's control calls. */
};

/* Android's START_* values.  A negative one is a failure. */
enum start_result {
	START_CANCELED = -96,
	START_PERMISSION_DENIED = -94,
	START_FORWARD_AND_REQUEST_CONFLICT = -93,
	START_CLASS_NOT_FOUND = -92,
	START_INTENT_NOT_RESOLVED = -91,
	START_SUCCESS = 0,
	START_TASK_TO_FRONT = 2,
	START_DELIVERED_TO_TOP = 3,
	START_RETURN_LOCK_TASK_MODE_VIOLATION = 101,
	START_ABORTED = 102,
};

enum finish_mode {
	FINISH_ACTIVITY_ONLY,
	FINISH_TASK_WITH_ROOT, /* finishAndRemoveTask() */
	FINISH_TASK_WITH_ACTIVITY,
};

/* The record's number and the claim's follow, as in "4.1": a relaunch makes a new window. */
#define WINDOW_NAME_PREFIX "baton-activity-"

/* The most saved state that one activity may have, as parcelled. */
#define SAVED_STATE_LIMIT (512U << 10)

struct call_reply {
	s32 status; /* 0, or a negative errno if the call was refused */
	s32 value;
	char *error; /* for a person, when the call was refused or a start failed */
	struct baton_ref object;
};

struct attach_call {
	u64 process_id; /* from the request that spawned the process */
	struct baton_ref thread; /* the object that the manager sends to */
};

struct token_call {
	struct baton_ref token;
};

struct value_call {
	struct baton_ref token;
	s32 value;
};

struct start_options {
	bool on_display;
	u32 display;
	bool share_identity;
	bool chooser;
};

struct start_call {
	struct baton_ref token; /* the activity that starts, or none */
	struct baton_intent *intent;
	s32 request_code; /* negative: no result is wanted */
	struct start_options options;
};

/* The most intents that one call may start, or one pending intent hold, with their parents. */
#define START_MAX_INTENTS 64

struct starts_call {
	struct baton_ref token; /* as above */
	struct intent_list intents;
	bool parent_stack; /* there is one intent, and its parents go below it */
};

struct up_call {
	struct baton_ref token;
	struct baton_intent *intent; /* NULL: all that Up does, from the manifest */
	s32 result_code;
	struct baton_intent *data;
};

struct pending_call {
	struct baton_ref token; /* none */
	struct intent_list intents;
	s32 request_code;
	u32 flags; /* BATON_PENDING_* */
	u32 lending; /* enum baton_lending */
};

struct send_call {
	struct baton_ref token; /* the source activity of an intent sender, or none */
	struct baton_ref pending;
	struct baton_intent *fill_in;
	s32 request_code;
	u32 lending; /* enum baton_lending */
};

struct notify_call {
	struct baton_ref token; /* none */
	struct baton_ref pending; /* none takes the notification away */
	char *name;
	char *title;
};

enum uri_operation {
	URI_GRANT,
	URI_REVOKE,
	URI_TAKE,
	URI_RELEASE,
	URI_CHECK,
};

struct uri_call {
	struct baton_ref token; /* none */
	u32 operation;
	char *uri;
	u32 flags; /* BATON_FLAG_GRANT_* */
	char *package; /* that gets a grant, or is checked; NULL checks the caller */
};

struct receive_call {
	struct baton_intent *intent;
};

struct finish_call {
	struct baton_ref token;
	s32 result_code;
	struct baton_intent *data;
	u32 mode; /* enum finish_mode */
};

struct stopped_call {
	struct baton_ref token;
	struct baton_bundle *state;
	struct baton_bundle *persistent_state;
};

struct bind_call {
	char *package;
	char *process;
	u32 target_sdk;
	struct configuration config;
};

struct call_info {
	const char *name; /* Android's, where it has one: "activityPaused" */
	const struct schema *schema; /* of the payload; NULL if that is empty */
	bool one_way;
};

extern const struct schema call_reply_schema, start_options_schema;

/* NULL for an unknown code. */
const struct call_info *call_lookup(u32 code);

#endif
