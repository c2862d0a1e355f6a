// SPDX-License-Identifier: MIT
#include "protocol/observe.h"

/* clang-format off */
static DEFINE_SCHEMA(progress_schema, struct trace_progress,
	FIELD(struct trace_progress, handled),
	FIELD(struct trace_progress, state));

static DEFINE_SCHEMA(event_schema, struct trace_event,
	FIELD(struct trace_event, time),
	FIELD(struct trace_event, tag),
	FIELD(struct trace_event, instance),
	FIELD(struct trace_event, class_name),
	FIELD(struct trace_event, reason));

static DEFINE_SCHEMA(pair_schema, struct trace_pair,
	FIELD(struct trace_pair, key),
	FIELD(struct trace_pair, value));

static DEFINE_SCHEMA(callback_schema, struct trace_callback,
	FIELD(struct trace_callback, time),
	FIELD(struct trace_callback, instance),
	FIELD(struct trace_callback, activity),
	FIELD(struct trace_callback, callback),
	FIELD(struct trace_callback, intent),
	FIELD(struct trace_callback, request_code),
	FIELD(struct trace_callback, result_code),
	FIELD(struct trace_callback, has_saved),
	FIELD_ARRAY(struct trace_callback, saved, nr_saved, pair_schema));

static DEFINE_SCHEMA(error_schema, struct trace_error,
	FIELD(struct trace_error, text),
	FIELD(struct trace_error, fatal));

DEFINE_VARIANT(trace_entry_schema, struct trace_entry,
	[TRACE_NONE] = EMPTY_CASE("none"),
	[TRACE_PROGRESS] = CASE("progress", struct trace_entry, progress, progress_schema),
	[TRACE_EVENT] = CASE("event", struct trace_entry, event, event_schema),
	[TRACE_CALLBACK] = CASE("callback", struct trace_entry, callback, callback_schema),
	[TRACE_ERROR] = CASE("error", struct trace_entry, error, error_schema),
	[TRACE_RULE_SPENT] = CASE("ruleSpent", struct trace_entry, rule, u64_schema));
/* clang-format on */

static const char *const callback_names[NR_CALLBACKS] = {
	[ON_CREATE] = "onCreate",
	[ON_RESTART] = "onRestart",
	[ON_START] = "onStart",
	[ON_RESUME] = "onResume",
	[ON_PAUSE] = "onPause",
	[ON_STOP] = "onStop",
	[ON_DESTROY] = "onDestroy",
	[ON_NEW_INTENT] = "onNewIntent",
	[ON_ACTIVITY_RESULT] = "onActivityResult",
	[ON_SAVE_INSTANCE_STATE] = "onSaveInstanceState",
	[ON_RESTORE_INSTANCE_STATE] = "onRestoreInstanceState",
	[ON_POST_CREATE] = "onPostCreate",
	[ON_USER_LEAVE_HINT] = "onUserLeaveHint",
	[ON_CONFIGURATION_CHANGED] = "onConfigurationChanged",
	[ON_TOP_RESUMED_GAINED] = "onTopResumedGained",
	[ON_TOP_RESUMED_LOST] = "onTopResumedLost",
};

const char *callback_name(u32 callback)
{
	return callback < NR_CALLBACKS ? callback_names[callback] : NULL;
}

int callback_lookup(const char *name)
{
	for (int i = 0; i < NR_CALLBACKS; i++)
		if (!strcmp(callback_names[i], name))
			return i;
	return -1;
}
