// SPDX-License-Identifier: MIT
#include "protocol/calls.h"

#include "protocol/observe.h"

/* clang-format off */
DEFINE_SCHEMA(call_reply_schema, struct call_reply,
	FIELD(struct call_reply, status),
	FIELD(struct call_reply, value),
	FIELD(struct call_reply, error));

static DEFINE_SCHEMA(attach_schema, struct attach_call,
	FIELD(struct attach_call, process_id),
	FIELD(struct attach_call, thread));

static DEFINE_SCHEMA(token_schema, struct token_call,
	FIELD(struct token_call, token));

static DEFINE_SCHEMA(value_schema, struct value_call,
	FIELD(struct value_call, token),
	FIELD(struct value_call, value));

static DEFINE_SCHEMA(start_schema, struct start_call,
	FIELD(struct start_call, token),
	FIELD(struct start_call, intent),
	FIELD(struct start_call, request_code));

static DEFINE_SCHEMA(finish_schema, struct finish_call,
	FIELD(struct finish_call, token),
	FIELD(struct finish_call, result_code),
	FIELD(struct finish_call, data),
	FIELD(struct finish_call, mode));

static DEFINE_SCHEMA(stopped_schema, struct stopped_call,
	FIELD(struct stopped_call, token),
	FIELD(struct stopped_call, state),
	FIELD(struct stopped_call, persistent_state));

static DEFINE_SCHEMA(bind_schema, struct bind_call,
	FIELD(struct bind_call, package),
	FIELD(struct bind_call, process),
	FIELD(struct bind_call, target_sdk),
	FIELD_AS(struct bind_call, config, configuration_schema));

static DEFINE_SCHEMA(observe_schema, struct observe_call,
	FIELD(struct observe_call, on));
/* clang-format on */

static const struct call_info calls[] = {
	[CALL_ATTACH] = { "attachApplication", &attach_schema },
	[CALL_START_ACTIVITY] = { "startActivity", &start_schema },
	[CALL_FINISH] = { "finishActivity", &finish_schema },
	[CALL_FINISH_AFFINITY] = { "finishActivityAffinity", &token_schema },
	[CALL_FINISH_SUB] = { "finishSubActivity", &value_schema },
	[CALL_MOVE_TASK_TO_BACK] = { "moveActivityTaskToBack", &value_schema },
	[CALL_IS_TASK_ROOT] = { "getTaskForActivity", &token_schema },
	[CALL_PAUSED] = { "activityPaused", &token_schema },
	[CALL_TOP_RESUMED_LOST] = { "activityTopResumedStateLost", &token_schema },
	[CALL_SET_LOCK_TASK] = { "setLockTaskMode", &value_schema },

	[CALL_RESUMED] = { "activityResumed", &token_schema, true },
	[CALL_DRAWN] = { "activityDrawn", &token_schema, true },
	[CALL_IDLE] = { "activityIdle", &token_schema, true },
	[CALL_STOPPED] = { "activityStopped", &stopped_schema, true },
	[CALL_DESTROYED] = { "activityDestroyed", &token_schema, true },
	[CALL_RELAUNCHED] = { "activityRelaunched", &token_schema, true },
	[CALL_BACK_ON_TASK_ROOT] = { "onBackPressedOnTaskRoot", &token_schema, true },

	[CALL_BIND] = { "bindApplication", &bind_schema, true },
	[CALL_TRANSACTION] = { "scheduleTransaction", &client_transaction_schema, true },
	[CALL_CONFIGURATION] = { "configurationChanged", &configuration_item_schema, true },
	[CALL_BACK_PRESSED] = { "backPressed", &token_schema, true },
	[CALL_REQUEST_FINISH] = { "requestFinish", &token_schema, true },
	[CALL_CRASH] = { "scheduleCrash", NULL, true },

	[CALL_TRACE] = { "trace", &trace_entry_schema, true },
	[CALL_OBSERVE] = { "observe", &observe_schema, true },
	[CALL_PING] = { "ping", NULL, true },
	[CALL_ACTIONS] = { "actions", NULL, true },
	[CALL_RULES] = { "rules", NULL, true },
};

const struct call_info *call_lookup(u32 code)
{
	return code < ARRAY_SIZE(calls) && calls[code].name ? &calls[code] : NULL;
}
