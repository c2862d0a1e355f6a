// SPDX-License-Identifier: MIT
#include "protocol/calls.h"

#include "protocol/observe.h"

/* clang-format off */
DEFINE_SCHEMA(call_reply_schema, struct call_reply,
	FIELD(struct call_reply, status),
	FIELD(struct call_reply, value),
	FIELD(struct call_reply, error),
	FIELD(struct call_reply, object));

static DEFINE_SCHEMA(attach_schema, struct attach_call,
	FIELD(struct attach_call, process_id),
	FIELD(struct attach_call, thread));

static DEFINE_SCHEMA(token_schema, struct token_call,
	FIELD(struct token_call, token));

static DEFINE_SCHEMA(value_schema, struct value_call,
	FIELD(struct value_call, token),
	FIELD(struct value_call, value));

DEFINE_SCHEMA(start_options_schema, struct start_options,
	FIELD(struct start_options, on_display),
	FIELD(struct start_options, display),
	FIELD(struct start_options, share_identity),
	FIELD(struct start_options, chooser));

static DEFINE_SCHEMA(start_schema, struct start_call,
	FIELD(struct start_call, token),
	FIELD(struct start_call, intent),
	FIELD(struct start_call, request_code),
	FIELD_AS(struct start_call, options, start_options_schema));

static DEFINE_SCHEMA(starts_schema, struct starts_call,
	FIELD(struct starts_call, token),
	FIELD_AS(struct starts_call, intents, intent_list_schema),
	FIELD(struct starts_call, parent_stack));

static DEFINE_SCHEMA(up_schema, struct up_call,
	FIELD(struct up_call, token),
	FIELD(struct up_call, intent),
	FIELD(struct up_call, result_code),
	FIELD(struct up_call, data));

static DEFINE_SCHEMA(pending_schema, struct pending_call,
	FIELD(struct pending_call, token),
	FIELD_AS(struct pending_call, intents, intent_list_schema),
	FIELD(struct pending_call, request_code),
	FIELD_AS(struct pending_call, flags, flags_schema),
	FIELD(struct pending_call, lending));

static DEFINE_SCHEMA(send_schema, struct send_call,
	FIELD(struct send_call, token),
	FIELD(struct send_call, pending),
	FIELD(struct send_call, fill_in),
	FIELD(struct send_call, request_code),
	FIELD(struct send_call, lending));

static DEFINE_SCHEMA(notify_schema, struct notify_call,
	FIELD(struct notify_call, token),
	FIELD(struct notify_call, pending),
	FIELD(struct notify_call, name),
	FIELD(struct notify_call, title));

static DEFINE_SCHEMA(uri_schema, struct uri_call,
	FIELD(struct uri_call, token),
	FIELD(struct uri_call, operation),
	FIELD(struct uri_call, uri),
	FIELD_AS(struct uri_call, flags, flags_schema),
	FIELD(struct uri_call, package));

static DEFINE_SCHEMA(receive_schema, struct receive_call,
	FIELD(struct receive_call, intent));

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
	[CALL_START_ACTIVITIES] = { "startActivities", &starts_schema },
	[CALL_NAVIGATE_UP] = { "navigateUpTo", &up_schema },
	[CALL_GET_PENDING] = { "getIntentSender", &pending_schema },
	[CALL_SEND_PENDING] = { "sendIntentSender", &send_schema },
	[CALL_CANCEL_PENDING] = { "cancelIntentSender", &send_schema },
	[CALL_NOTIFY] = { "enqueueNotification", &notify_schema },
	[CALL_URI] = { "uriPermission", &uri_schema },
	[CALL_ENTER_PIP] = { "enterPictureInPictureMode", &token_schema },
	[CALL_SET_AUTO_PIP] = { "setPictureInPictureParams", &value_schema },
	[CALL_STORE_STATE] = { "storeState", &stopped_schema },
	[CALL_WINDOW] = { "addWindow", &value_schema },
	[CALL_GET_TASK] = { "getTaskId", &token_schema },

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
	[CALL_RECEIVE] = { "scheduleReceiver", &receive_schema, true },

	[CALL_TRACE] = { "trace", &trace_entry_schema, true },
	[CALL_NAME] = { "name", NULL },
	[CALL_CHOOSE] = { "choose", NULL },
	[CALL_WRAPPER] = { "wrapper", NULL },
	[CALL_OBSERVE] = { "observe", &observe_schema, true },
	[CALL_PING] = { "ping", NULL, true },
	[CALL_ACTIONS] = { "actions", NULL, true },
	[CALL_RULES] = { "rules", NULL, true },
	[CALL_MENU] = { "menu", NULL, true },
};

const struct call_info *call_lookup(u32 code)
{
	return code < ARRAY_SIZE(calls) && calls[code].name ? &calls[code] : NULL;
}
