/* SPDX-License-Identifier: MIT */
/*
 * The stand-in app hosts the activities of a package that has no program, and
 * does what a scenario tells it to.  This is what it can be told.
 *
 *	parse.c		reads actions from the words of "app"
 *	director.c	sends them, and keeps each package's rules, in the manager
 *	program.c	the app
 */
#ifndef STANDIN_ACTION_H
#define STANDIN_ACTION_H

#include "protocol/observe.h"

enum action_kind {
	ACTION_NONE,
	ACTION_START, /* intent; code: the request code, or -1 */
	ACTION_SET_RESULT, /* code; intent or NULL */
	ACTION_FINISH,
	ACTION_FINISH_AFFINITY,
	ACTION_FINISH_AND_REMOVE_TASK,
	ACTION_FINISH_ACTIVITY, /* code */
	ACTION_MOVE_TASK_TO_BACK,
	ACTION_RECREATE,
	ACTION_SAVE, /* key, value */
	ACTION_SAVE_BYTES, /* key; amount, at most ACTION_MAX_BYTES */
	ACTION_BLOCK, /* amount: nanoseconds */
	ACTION_BUSY, /* likewise */
	ACTION_CRASH,
	ACTION_START_LOCK_TASK,
	ACTION_STOP_LOCK_TASK,
	NR_ACTION_KINDS
};

#define ACTION_MAX_BYTES (32U << 20)

struct action {
	u32 kind;
	s32 code;
	u64 amount;
	struct baton_intent *intent;
	char *key;
	char *value;
};

/* They run in one message of the main thread.  The first that fails is the last. */
struct action_list {
	struct action *items; /* grown by array_push() */
	u32 count;
};

/* The payload of CALL_ACTIONS. */
struct actions_call {
	struct baton_ref token;
	struct action_list actions;
};

struct rule {
	u64 id; /* not 0, and never reused */
	char *class_name; /* complete, as it is started: for an alias, the alias's */
	u32 callback; /* enum callback */
	bool once;
	struct action_list actions;
};

/* The payload of CALL_RULES: all of the package's, in order, to replace those it had. */
struct rules_call {
	struct rule *rules;
	u32 nr_rules;
};

/* schema_clear() frees what they hold. */
extern const struct schema rule_schema, actions_call_schema, rules_call_schema;

const char *action_name(u32 kind); /* "finish-affinity"; NULL if unknown */
void action_list_copy(struct action_list *to, const struct action_list *from);

#endif
