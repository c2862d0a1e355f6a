/* SPDX-License-Identifier: MIT */
/* The inside of the stand-in: what it remembers, and how it carries out actions. */
#ifndef STANDIN_ACT_H
#define STANDIN_ACT_H

#include "app/thread.h"
#include "standin/action.h"

struct standin {
	struct app_thread *thread;
	struct rules_call rules;
	u64 *spent; /* the --once rules that fired, which the manager may not know yet */
	u32 nr_spent;
	struct looper_message busy;
	u64 busy_until;
	struct baton_intent *handing; /* a copy that carries a pending intent, while it is sent */
};

/* The data of an instance. */
struct memory {
	struct baton_bundle *values; /* what "save" left, on top of what was restored */
	struct baton_intent *new_intent; /* these two: the latest, or NULL */
	struct baton_intent *result;
	bool restored;
};

/* @activity may be NULL, if none of @actions needs one.  A failure is reported to the manager. */
void act(struct app_thread *thread, struct baton_activity *activity,
	 const struct action_list *actions);

#endif
