/* SPDX-License-Identifier: MIT */
/*
 * Follows values through one node.  Each block of its code starts with the
 * union of what reaches it, and is gone through again until that stays the
 * same.  A branch that the values rule out is not taken, which is what tells
 * apart the lambdas that R8 has merged into one class.
 */
#ifndef STARTS_FLOW_H
#define STARTS_FLOW_H

#include "starts/node.h"

struct block {
	const struct value **registers; /* at its start; NULL while nothing reaches it */
	u32 guards;
	bool dirty;
	bool returns;
	u32 finishes; /* whether that happens from its start on */
	struct event *events;
	u32 nr_events;
	u32 *next; /* the blocks that it can go on to, exceptions aside */
	u32 nr_next;
};

struct frame {
	struct analysis *analysis;
	struct values *values;
	struct node *node;
	struct dex_code code;
	const u32 *starts; /* of the blocks */
	struct block *blocks;
	u32 nr_blocks;
	struct arena arena;
	/* The method's registers, and then a copy of the arguments if they can change. */
	u32 nr_registers;

	/* At the instruction that is being followed. */
	struct block *block;
	u32 pc;
	const struct value **registers;
	const struct value *given; /* by the call before it */
	u32 guards;

	/* What is returned. */
	const struct value *result;
	const struct value **changed;
};

/* Gives whether the node's callers would see a difference. */
bool flow_evaluate(struct analysis *analysis, struct node *node);

const struct value *frame_get(const struct frame *frame, u32 reg);
void frame_set(struct frame *frame, u32 reg, const struct value *value);
/* Puts these states in place of the others of the same identities. */
void frame_update(struct frame *frame, const struct value *states);
void frame_emit(struct frame *frame, struct event event);
/* One that is made by the instruction at hand. */
const struct value *frame_new_object(struct frame *frame, const struct dex_class *class);

/* branch.c */
bool frame_find_blocks(struct frame *frame);
/* Goes on at @pc, under @guards more. */
void frame_jump(struct frame *frame, u32 pc, u32 guards);
void frame_branch(struct frame *frame, const struct dex_insn *insn);
void frame_switch(struct frame *frame, const struct dex_insn *insn);
/* If the instruction at hand may throw into a handler, goes there too, and gives true. */
bool frame_throw(struct frame *frame);

/* callback.c */
/* Whoever makes a listener, a fragment or an adapter is taken to hand it to what calls it. */
const struct value *frame_hand_over(struct frame *frame, const struct value *object);
/* An object of a merged class has only the callbacks of the @type that it is passed as. */
void frame_hand_over_as(struct frame *frame, const struct value *objects, const char *type);

/* call.c */
void frame_call(struct frame *frame, const struct dex_insn *insn);

#endif
