/* SPDX-License-Identifier: MIT */
/*
 * What an app and the activity manager say to each other.  The enumerator is
 * the driver message's code, and the struct named beside it is the payload.
 * Everything that the manager sends is one-way, so no app can hold it up.
 * Numbers are for ever: add at the end of a range.
 */
#ifndef PROTOCOL_CALLS_H
#define PROTOCOL_CALLS_H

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

/* The most saved state that one activity may have, as parcelled. */
#define SAVED_STATE_LIMIT (512U << 10)

struct call_reply {
	s32 status; /* 0, or a negative errno if the call was refused */
	s32 value;
	char *error; /* for a person, when the call was refused or a start failed */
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

struct start_call {
	struct baton_ref token; /* the activity that starts, or none */
	struct baton_intent *intent;
	s32 request_code; /* negative: no result is wanted */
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

extern const struct schema call_reply_schema;

/* NULL for an unknown code. */
const struct call_info *call_lookup(u32 code);

#endif
