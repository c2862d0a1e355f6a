/* SPDX-License-Identifier: MIT */
/*
 * Checks that each instance's callbacks come in an order that Android allows.
 * It knows the lifecycle diagram and nothing of the manager's model, so it
 * judges the manager and the app runtime together.  Zeroed, it is ready.
 */
#ifndef SHELL_ORDER_H
#define SHELL_ORDER_H

#include "ams/ams.h"
#include "client/step.h"

/* A record has one of these in each process that it has lived in. */
struct order_instance {
	struct hash_node node; /* the hash is the record's id */
	struct order_instance *next;
	s32 pid;
	u32 stages; /* of its life, that it may be in */
	const char *last; /* the callback that brought it there */
};

struct order {
	struct hash_table by_id;
	struct order_instance *all;
	/* Instances may be older than the check, and in any state at first. */
	bool joined_late;
};

/* Gives 0, or -EPROTO if @call may not come now. */
int order_check(struct order *order, const struct step_call *call, struct error *err);

/* Forgets the instances that were destroyed, or whose process is gone. */
void order_prune(struct order *order, const struct ams *ams);
void order_release(struct order *order);

#endif
