// SPDX-License-Identifier: MIT
#include "standin/action.h"

/* clang-format off */
static DEFINE_SCHEMA(action_schema, struct action,
	FIELD(struct action, kind),
	FIELD(struct action, code),
	FIELD(struct action, amount),
	FIELD_AS(struct action, flags, flags_schema),
	FIELD(struct action, lending),
	FIELD(struct action, display),
	FIELD(struct action, negated),
	FIELD_AS(struct action, intents, intent_list_schema),
	FIELD(struct action, key),
	FIELD(struct action, value));

static DEFINE_SCHEMA(action_list_schema, struct action_list,
	FIELD_ARRAY(struct action_list, items, count, action_schema));

DEFINE_SCHEMA(rule_schema, struct rule,
	FIELD(struct rule, id),
	FIELD(struct rule, class_name),
	FIELD(struct rule, fragment),
	FIELD(struct rule, callback),
	FIELD(struct rule, once),
	FIELD_AS(struct rule, actions, action_list_schema));

DEFINE_SCHEMA(actions_call_schema, struct actions_call,
	FIELD(struct actions_call, token),
	FIELD_AS(struct actions_call, actions, action_list_schema));

DEFINE_SCHEMA(rules_call_schema, struct rules_call,
	FIELD_ARRAY(struct rules_call, rules, nr_rules, rule_schema));

DEFINE_SCHEMA(name_call_schema, struct name_call,
	FIELD(struct name_call, name),
	FIELD(struct name_call, bind),
	FIELD(struct name_call, pending));
/* clang-format on */

static const char *const action_names[NR_ACTION_KINDS] = {
	[ACTION_START] = "start",
	[ACTION_SET_RESULT] = "set-result",
	[ACTION_FINISH] = "finish",
	[ACTION_FINISH_AFFINITY] = "finish-affinity",
	[ACTION_FINISH_AND_REMOVE_TASK] = "finish-and-remove-task",
	[ACTION_FINISH_ACTIVITY] = "finish-activity",
	[ACTION_MOVE_TASK_TO_BACK] = "move-task-to-back",
	[ACTION_RECREATE] = "recreate",
	[ACTION_SAVE] = "save",
	[ACTION_SAVE_BYTES] = "save-bytes",
	[ACTION_BLOCK] = "block",
	[ACTION_BUSY] = "busy",
	[ACTION_CRASH] = "crash",
	[ACTION_START_LOCK_TASK] = "start-lock-task",
	[ACTION_STOP_LOCK_TASK] = "stop-lock-task",
	[ACTION_START_ACTIVITIES] = "start-activities",
	[ACTION_START_STACK] = "start-stack",
	[ACTION_NAVIGATE_UP] = "navigate-up",
	[ACTION_NAVIGATE_UP_TO] = "navigate-up-to",
	[ACTION_PENDING] = "pending",
	[ACTION_SEND] = "send",
	[ACTION_START_SENDER] = "start-sender",
	[ACTION_CANCEL] = "cancel",
	[ACTION_NOTIFY] = "notify",
	[ACTION_ACCEPT] = "accept",
	[ACTION_GRANT_URI] = "grant-uri",
	[ACTION_REVOKE_URI] = "revoke-uri",
	[ACTION_TAKE_URI] = "take-uri",
	[ACTION_RELEASE_URI] = "release-uri",
	[ACTION_ENTER_PIP] = "enter-pip",
	[ACTION_AUTO_PIP] = "auto-pip",
	[ACTION_BACK_CALLBACK] = "back-callback",
	[ACTION_ADD_FRAGMENT] = "add-fragment",
	[ACTION_RETAIN] = "retain",
	[ACTION_IF] = "if",
};

const char *action_name(u32 kind)
{
	return kind < NR_ACTION_KINDS ? action_names[kind] : NULL;
}

bool action_needs_activity(const struct action *action)
{
	switch (action->kind) {
	case ACTION_START:
		return action->code >= 0;
	case ACTION_START_ACTIVITIES:
	case ACTION_START_STACK:
	case ACTION_PENDING:
	case ACTION_SEND:
	case ACTION_CANCEL:
	case ACTION_NOTIFY:
	case ACTION_GRANT_URI ... ACTION_RELEASE_URI:
		return false;
	default:
		return true;
	}
}

void action_list_copy(struct action_list *to, const struct action_list *from)
{
	*to = (struct action_list){};
	for (u32 i = 0; i < from->count; i++) {
		struct action *action = array_push(to->items, to->count);

		*action = from->items[i];
		action->intents = (struct intent_list){};
		for (u32 j = 0; j < from->items[i].intents.count; j++)
			*array_push(action->intents.items, action->intents.count) =
				baton_intent_copy(from->items[i].intents.items[j]);
		action->key = xstrdup(action->key);
		action->value = xstrdup(action->value);
	}
}
