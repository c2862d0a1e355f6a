// SPDX-License-Identifier: MIT
#include "protocol/observe.h"

#include "protocol/schema_inline.h"

/* clang-format off */
static DEFINE_SCHEMA(progress_schema, struct trace_progress,
	FIELD(struct trace_progress, handled),
	FIELD(struct trace_progress, state));

static DEFINE_SCHEMA(event_schema, struct trace_event,
	FIELD(struct trace_event, time),
	FIELD(struct trace_event, tag),
	FIELD(struct trace_event, instance),
	FIELD(struct trace_event, class_name),
	FIELD(struct trace_event, reason),
	FIELD(struct trace_event, duration_ms));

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
	FIELD_ARRAY(struct trace_callback, saved, nr_saved, pair_schema),
	FIELD(struct trace_callback, fragment));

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

/* Most of what an app sends is entries of these three kinds. */
void trace_entry_write(struct baton_parcel *parcel, const struct trace_entry *entry)
{
	size_t start = begin_writing(parcel);

	parcel_put(parcel, &entry->kind, sizeof(entry->kind));
	if (entry->kind == TRACE_PROGRESS)
		write_struct_unrolled(parcel, &progress_schema, &entry->progress);
	else if (entry->kind == TRACE_EVENT)
		write_struct_unrolled(parcel, &event_schema, &entry->event);
	else if (entry->kind == TRACE_CALLBACK)
		write_struct_unrolled(parcel, &callback_schema, &entry->callback);
	else if (entry->kind != TRACE_NONE)
		write_field(parcel, &trace_entry_schema.fields[entry->kind], entry);
	end_writing(parcel, start);
}

int trace_entry_read(struct baton_parcel *parcel, struct trace_entry *entry)
{
	size_t outer_size = begin_reading(parcel);
	u32 kind;

	memset(entry, 0, sizeof(*entry));
	kind = read_kind(parcel, &trace_entry_schema, entry);
	if (!parcel_remaining(parcel))
		kind = TRACE_NONE;
	if (kind == TRACE_PROGRESS)
		read_struct_unrolled(parcel, &progress_schema, &entry->progress);
	else if (kind == TRACE_EVENT)
		read_struct_unrolled(parcel, &event_schema, &entry->event);
	else if (kind == TRACE_CALLBACK)
		read_struct_unrolled(parcel, &callback_schema, &entry->callback);
	else if (kind != TRACE_NONE)
		read_field(parcel, &trace_entry_schema.fields[kind], entry);
	end_reading(parcel, outer_size);
	if (!parcel->error)
		return 0;
	schema_clear(&trace_entry_schema, entry);
	return -EBADMSG;
}

void trace_entry_release(struct trace_entry *entry)
{
	if (entry->kind == TRACE_CALLBACK)
		free_struct_unrolled(&callback_schema, &entry->callback);
}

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
	[ON_MULTI_WINDOW_MODE_CHANGED] = "onMultiWindowModeChanged",
	[ON_PICTURE_IN_PICTURE_MODE_CHANGED] = "onPictureInPictureModeChanged",
	[ON_BACK_PRESSED] = "onBackPressed",
	[ON_BACK_INVOKED] = "onBackInvoked",
	[ON_ATTACH] = "onAttach",
	[ON_CREATE_VIEW] = "onCreateView",
	[ON_ACTIVITY_CREATED] = "onActivityCreated",
	[ON_DESTROY_VIEW] = "onDestroyView",
	[ON_DETACH] = "onDetach",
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

bool callback_exists(enum callback callback, bool in_fragment)
{
	if (callback >= ON_ATTACH)
		return in_fragment;
	return !in_fragment || (callback <= ON_DESTROY && callback != ON_RESTART);
}
