/* SPDX-License-Identifier: MIT */
/*
 * A ClientTransaction is all that the manager says to an app about one
 * activity at one time: callback items, run in order, and then at most one
 * request for a final state.  The token is a driver object of the manager's,
 * so an app can only name an activity that it was given.
 */
#ifndef PROTOCOL_TRANSACTION_H
#define PROTOCOL_TRANSACTION_H

#include "protocol/configuration.h"
#include "protocol/intent.h"
#include "protocol/schema.h"

enum item_kind {
	ITEM_NONE,
	/* callbacks */
	ITEM_LAUNCH,
	ITEM_RELAUNCH,
	ITEM_NEW_INTENT,
	ITEM_RESULT,
	ITEM_TOP_RESUMED,
	ITEM_CONFIGURATION,
	/* final states */
	ITEM_START,
	ITEM_RESUME,
	ITEM_PAUSE,
	ITEM_STOP,
	ITEM_DESTROY,
	NR_ITEM_KINDS
};

struct result_info {
	s32 request_code;
	s32 result_code;
	struct baton_intent *data;
};

struct result_list {
	struct result_info *items;
	u32 count;
};

struct intent_list {
	struct baton_intent **items;
	u32 count;
};

enum window_style {
	STYLE_OPAQUE = false,
	STYLE_TRANSLUCENT = true,
	STYLE_DIALOG,
};

struct launch_item {
	u64 instance; /* the record's number in logs; unlike the token it grants nothing */
	struct baton_intent *intent; /* its component is the name started: maybe an alias */
	char *class_name; /* the class to create */
	struct configuration config;
	u32 handled_changes; /* android:configChanges */
	bool no_display;
	bool persistable;
	struct baton_bundle *state;
	struct baton_bundle *persistent_state;
	struct result_list results;
	struct intent_list new_intents;
	bool back_callback; /* Back goes to a registered callback, never to onBackPressed() */
	char *calling_package; /* that waits for a result */
	char *launched_from; /* the package that started it, if it may know */
	u32 window_style;
};

struct relaunch_item {
	struct configuration config;
	u32 changes;
	struct result_list results;
	struct intent_list new_intents;
	bool merged; /* not sent: the app folded it into an earlier one */
};

struct new_intent_item {
	struct intent_list intents;
	bool resume;
};

struct result_item {
	struct result_list results;
};

struct top_resumed_item {
	bool on_top;
};

struct configuration_item {
	struct configuration config;
	u32 other_changes; /* those that its serial stands for */
};

struct pause_item {
	bool finished;
	bool user_leaving;
	bool dont_report;
};

struct destroy_item {
	bool finished;
};

struct transaction_item {
	u32 kind;
	union {
		struct launch_item launch;
		struct relaunch_item relaunch;
		struct new_intent_item new_intent;
		struct result_item result;
		struct top_resumed_item top_resumed;
		struct configuration_item configuration;
		struct pause_item pause;
		struct destroy_item destroy;
	};
};

struct client_transaction {
	struct baton_ref token;
	struct transaction_item *callbacks;
	u32 nr_callbacks;
	struct transaction_item final; /* ITEM_NONE if there is no request */
};

extern const struct schema client_transaction_schema, configuration_schema,
	configuration_item_schema, launch_item_schema, result_list_schema, intent_list_schema;

const char *item_kind_name(enum item_kind kind); /* "LaunchActivityItem" */

#endif
