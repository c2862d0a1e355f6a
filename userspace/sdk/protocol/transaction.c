// SPDX-License-Identifier: MIT
#include "protocol/transaction.h"

/* clang-format off */
DEFINE_SCHEMA(configuration_schema, struct configuration,
	FIELD(struct configuration, width_dp),
	FIELD(struct configuration, height_dp),
	FIELD(struct configuration, rotation),
	FIELD(struct configuration, night),
	FIELD(struct configuration, density),
	FIELD(struct configuration, font_scale),
	FIELD(struct configuration, mode),
	FIELD(struct configuration, display),
	FIELD(struct configuration, serial));

static DEFINE_SCHEMA(result_info_schema, struct result_info,
	FIELD(struct result_info, request_code),
	FIELD(struct result_info, result_code),
	FIELD(struct result_info, data));

DEFINE_SCHEMA(result_list_schema, struct result_list,
	FIELD_ARRAY(struct result_list, items, count, result_info_schema));

DEFINE_SCHEMA(intent_list_schema, struct intent_list,
	FIELD_ARRAY(struct intent_list, items, count, intent_schema));

DEFINE_SCHEMA(launch_item_schema, struct launch_item,
	FIELD(struct launch_item, instance),
	FIELD(struct launch_item, intent),
	FIELD(struct launch_item, class_name),
	FIELD_AS(struct launch_item, config, configuration_schema),
	FIELD_AS(struct launch_item, handled_changes, flags_schema),
	FIELD(struct launch_item, no_display),
	FIELD(struct launch_item, persistable),
	FIELD(struct launch_item, state),
	FIELD(struct launch_item, persistent_state),
	FIELD_AS(struct launch_item, results, result_list_schema),
	FIELD_AS(struct launch_item, new_intents, intent_list_schema),
	FIELD(struct launch_item, back_callback),
	FIELD(struct launch_item, calling_package),
	FIELD(struct launch_item, launched_from),
	FIELD(struct launch_item, window_style));

static DEFINE_SCHEMA(relaunch_schema, struct relaunch_item,
	FIELD_AS(struct relaunch_item, config, configuration_schema),
	FIELD_AS(struct relaunch_item, changes, flags_schema),
	FIELD_AS(struct relaunch_item, results, result_list_schema),
	FIELD_AS(struct relaunch_item, new_intents, intent_list_schema));

static DEFINE_SCHEMA(new_intent_schema, struct new_intent_item,
	FIELD_AS(struct new_intent_item, intents, intent_list_schema),
	FIELD(struct new_intent_item, resume));

static DEFINE_SCHEMA(result_schema, struct result_item,
	FIELD_AS(struct result_item, results, result_list_schema));

static DEFINE_SCHEMA(top_resumed_schema, struct top_resumed_item,
	FIELD(struct top_resumed_item, on_top));

DEFINE_SCHEMA(configuration_item_schema, struct configuration_item,
	FIELD_AS(struct configuration_item, config, configuration_schema),
	FIELD_AS(struct configuration_item, other_changes, flags_schema));

static DEFINE_SCHEMA(pause_schema, struct pause_item,
	FIELD(struct pause_item, finished),
	FIELD(struct pause_item, user_leaving),
	FIELD(struct pause_item, dont_report));

static DEFINE_SCHEMA(destroy_schema, struct destroy_item,
	FIELD(struct destroy_item, finished));

#define ITEM(name, member, schema) CASE(name, struct transaction_item, member, schema)

static DEFINE_VARIANT(item_schema, struct transaction_item,
	[ITEM_NONE] = EMPTY_CASE("none"),
	[ITEM_LAUNCH] = ITEM("LaunchActivityItem", launch, launch_item_schema),
	[ITEM_RELAUNCH] = ITEM("ActivityRelaunchItem", relaunch, relaunch_schema),
	[ITEM_NEW_INTENT] = ITEM("NewIntentItem", new_intent, new_intent_schema),
	[ITEM_RESULT] = ITEM("ActivityResultItem", result, result_schema),
	[ITEM_TOP_RESUMED] = ITEM("TopResumedActivityChangeItem", top_resumed, top_resumed_schema),
	[ITEM_CONFIGURATION] = ITEM("ActivityConfigurationChangeItem", configuration,
				    configuration_item_schema),
	[ITEM_START] = EMPTY_CASE("StartActivityItem"),
	[ITEM_RESUME] = EMPTY_CASE("ResumeActivityItem"),
	[ITEM_PAUSE] = ITEM("PauseActivityItem", pause, pause_schema),
	[ITEM_STOP] = EMPTY_CASE("StopActivityItem"),
	[ITEM_DESTROY] = ITEM("DestroyActivityItem", destroy, destroy_schema));

DEFINE_SCHEMA(client_transaction_schema, struct client_transaction,
	FIELD(struct client_transaction, token),
	FIELD_ARRAY(struct client_transaction, callbacks, nr_callbacks, item_schema),
	FIELD_AS(struct client_transaction, final, item_schema));
/* clang-format on */

const char *item_kind_name(enum item_kind kind)
{
	return item_schema.fields[kind < NR_ITEM_KINDS ? kind : ITEM_NONE].name;
}
