/* SPDX-License-Identifier: MIT */
/*
 * The stand-in app hosts the activities of a package that has no program, and
 * does what a scenario tells it to.  This is what it can be told.
 *
 *	parse.c		reads actions from the words of "app"
 *	director.c	sends them, and keeps each package's rules, in the manager
 *	program.c	the app
 *	act.c		what it does for each action
 */
#ifndef STANDIN_ACTION_H
#define STANDIN_ACTION_H

#include "protocol/observe.h"

enum action_kind {
	ACTION_NONE,
	ACTION_START, /* intents: one; code: the request code, or -1; display; flags; key: to hand on */
	ACTION_SET_RESULT, /* code; intents: one or none; key: likewise */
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
	ACTION_START_ACTIVITIES, /* intents */
	ACTION_START_STACK, /* intents: one, as for the next */
	ACTION_NAVIGATE_UP,
	ACTION_NAVIGATE_UP_TO,
	ACTION_PENDING, /* key: its name; intents; code; flags; lending */
	ACTION_SEND, /* key; intents: one to fill in, or none; lending */
	ACTION_START_SENDER, /* the same, and code */
	ACTION_CANCEL, /* key */
	ACTION_NOTIFY, /* key; value: the title */
	ACTION_ACCEPT, /* key: of the pending intent that it got, and its name from now on */
	ACTION_GRANT_URI, /* key: the package; value: the URI; flags */
	ACTION_REVOKE_URI, /* these three: value; flags */
	ACTION_TAKE_URI,
	ACTION_RELEASE_URI,
	ACTION_ENTER_PIP,
	ACTION_AUTO_PIP, /* code: 1 or 0 */
	ACTION_BACK_CALLBACK, /* likewise */
	ACTION_ADD_FRAGMENT, /* key; code: 1 for the platform's */
	ACTION_RETAIN, /* value */
	ACTION_IF, /* code: an enum condition; negated; key or flags */
	NR_ACTION_KINDS
};

enum condition {
	IF_TASK_ROOT,
	IF_RESTORED,
	IF_FINISHING,
	IF_ACTION,
	IF_CATEGORY,
	IF_FLAG,
	IF_EXTRA,
	IF_REFERRER,
	IF_RETAINED,
};

#define ACTION_MAX_BYTES (32U << 20)

struct action {
	u32 kind;
	s32 code;
	u64 amount;
	u32 flags;
	u32 lending;
	s32 display;
	bool negated;
	struct intent_list intents;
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
	struct baton_ref token; /* none: the process does them, with no activity */
	struct action_list actions;
};

struct rule {
	u64 id; /* not 0, and never reused */
	char *class_name; /* complete, as it is started: for an alias, the alias's */
	char *fragment; /* whose callback it is; NULL for the activity's own */
	u32 callback; /* enum callback */
	bool once;
	struct action_list actions;
};

/* The payload of CALL_RULES: all of the package's, in order, to replace those it had. */
struct rules_call {
	struct rule *rules;
	u32 nr_rules;
};

/*
 * The payload of CALL_NAME.  A scenario's names for pending intents are kept in
 * the manager, so that every app can use them.  The reply has the object.
 */
struct name_call {
	char *name;
	bool bind;
	struct baton_ref pending; /* to bind it to; may be none */
};

/* schema_clear() frees what they hold. */
extern const struct schema rule_schema, actions_call_schema, rules_call_schema, name_call_schema;

const char *action_name(u32 kind); /* "finish-affinity"; NULL if unknown */
bool action_needs_activity(const struct action *action);
void action_list_copy(struct action_list *to, const struct action_list *from);

#endif
