/* SPDX-License-Identifier: MIT */
/*
 * A node is a method with the values of its arguments, and what was found by
 * following it with those.  So a helper that is given three classes is three
 * nodes, and each caller learns only of its own.  A node is evaluated again
 * when a field that it read, or a node that it called, has changed.
 */
#ifndef STARTS_NODE_H
#define STARTS_NODE_H

#include "starts/analysis.h"

enum event_kind {
	EVENT_CALL,
	EVENT_CALLBACK, /* @callee may run later, on the object @subject */
	EVENT_DELIVERY, /* @callee gets the pending intent @subject */
	EVENT_START, /* of the intent @subject, by the context @context; @number is the request code */
	EVENT_LINK, /* a start of @subject when the user taps a preference or a menu's item */
	EVENT_PENDING, /* @subject is made; @number is 1 if it is for an activity */
	EVENT_NOTIFY, /* with the id @subject */
	EVENT_NAME, /* an intent is made or an activity is named, and may be used where that is not seen */
	EVENT_SET_RESULT,
	EVENT_FINISH, /* of @context */
	EVENT_READ_EXTRAS, /* the key @subject, or any; of its own intent, here and below */
	EVENT_READ_DATA,
	EVENT_ALTER,
	EVENT_LISTEN, /* for new intents */
	EVENT_BACK_CALLBACK,
};

struct event {
	enum event_kind kind;
	u32 pc;
	u32 guards;
	struct node *callee;
	const struct value *subject, *context, *number;
};

/* The nodes to evaluate again when something changes. */
struct readers {
	struct node **nodes;
	u32 count;
};

#define MAX_WALKS 8

struct node {
	const struct dex_method *method;
	const struct value **arguments; /* by register, so a long has two */
	u32 nr_arguments;
	bool personal; /* one of them is, or leads */
	u8 depth; /* the deepest of theirs */

	const struct value *result;
	const struct value *
		*changed; /* the arguments, as it leaves them; NULL if none can change */
	const struct value *notifications; /* the ids that it or its callees post */
	u32 finishes; /* GUARD_FINISHES and GUARD_MAY_FINISH */
	struct event *events;
	u32 nr_events;

	u8 nr_evaluations;
	bool running;
	struct readers readers;
	struct list queued;
	struct hash_node by_arguments;

	/* For gathering. */
	bool fruitful; /* it leads to an event that is no call */
	u8 nr_walks;
	const struct host *walker;
	u32 walks[MAX_WALKS]; /* the guards with which @walker has come here */
};

/* Finds or makes the node.  A new one is queued. */
struct node *node_get(struct analysis *analysis, const struct dex_method *method,
		      const struct value *const *arguments, u32 count);
/* The same for a callback on @object, which gets what Android would give it.  NULL with no code. */
struct node *node_for_callback(struct analysis *analysis, const struct dex_method *method,
			       const struct value *object, const struct value *intent);

/* Evaluates it if it is queued, unless that would nest too deeply. */
void node_update(struct analysis *analysis, struct node *node);
/* Until nothing changes.  False if the limit on work was reached first. */
bool nodes_settle(struct analysis *analysis);
bool nodes_exhausted(const struct analysis *analysis);

void nodes_mark_fruitful(struct analysis *analysis);
/* Forgets them all, and the fields too. */
void nodes_release(struct analysis *analysis);

void readers_add(struct analysis *analysis, struct readers *readers, struct node *node);
void readers_wake(struct analysis *analysis, struct readers *readers);

/* Counts a pair of things.  Gives how often it was counted before; with @add false, just that. */
u32 analysis_count(struct analysis *analysis, const void *thing, uintptr_t other, bool add);

/* Calls @each for the callbacks that matter of an object of @class. */
void list_callbacks(struct analysis *analysis, const struct dex_class *class,
		    void (*each)(const struct dex_method *method, void *data), void *data);

#endif
