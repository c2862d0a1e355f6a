// SPDX-License-Identifier: MIT
#include "standin/action.h"

/* clang-format off */
static DEFINE_SCHEMA(action_schema, struct action,
	FIELD(struct action, kind),
	FIELD(struct action, code),
	FIELD(struct action, amount),
	FIELD(struct action, intent),
	FIELD(struct action, key),
	FIELD(struct action, value));

static DEFINE_SCHEMA(action_list_schema, struct action_list,
	FIELD_ARRAY(struct action_list, items, count, action_schema));

DEFINE_SCHEMA(rule_schema, struct rule,
	FIELD(struct rule, id),
	FIELD(struct rule, class_name),
	FIELD(struct rule, callback),
	FIELD(struct rule, once),
	FIELD_AS(struct rule, actions, action_list_schema));

DEFINE_SCHEMA(actions_call_schema, struct actions_call,
	FIELD(struct actions_call, token),
	FIELD_AS(struct actions_call, actions, action_list_schema));

DEFINE_SCHEMA(rules_call_schema, struct rules_call,
	FIELD_ARRAY(struct rules_call, rules, nr_rules, rule_schema));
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
};

const char *action_name(u32 kind)
{
	return kind < NR_ACTION_KINDS ? action_names[kind] : NULL;
}

void action_list_copy(struct action_list *to, const struct action_list *from)
{
	*to = (struct action_list){};
	for (u32 i = 0; i < from->count; i++) {
		struct action *action = array_push(to->items, to->count);

		*action = from->items[i];
		action->intent = baton_intent_copy(action->intent);
		action->key = xstrdup(action->key);
		action->value = xstrdup(action->value);
	}
}
