// SPDX-License-Identifier: MIT
/* The blocks of a method, and which ways between them the values allow. */
#include "starts/flow.h"
#include "starts/survey.h"

static void mark_start(const struct frame *frame, bool *is_start, u32 pc)
{
	if (pc < frame->code.size)
		is_start[pc] = true;
}

static void mark_targets(struct frame *frame, bool *is_start, u32 pc, const struct dex_insn *insn)
{
	u32 target;
	s32 key;

	if (insn->op < OP_GOTO || insn->op > OP_IF_ZERO)
		return;
	mark_start(frame, is_start, pc + insn->size);
	if (insn->op != OP_SWITCH) {
		mark_start(frame, is_start, insn->target);
		return;
	}
	for (u32 i = 0; !nodes_exhausted(frame->analysis) &&
			dex_switch_case(&frame->code, pc, insn, i, &key, &target);
	     i++, frame->analysis->steps++)
		mark_start(frame, is_start, target);
}

static void list_blocks(struct frame *frame, struct method_facts *facts)
{
	const struct dex_code *code = &frame->code;
	bool *is_start = xzalloc(code->size);
	struct dex_insn insn;
	struct dex_try try;

	is_start[0] = true;
	for (u32 pc = 0; dex_decode(code, pc, &insn); pc += insn.size)
		mark_targets(frame, is_start, pc, &insn);
	for (u32 i = 0; i < code->nr_tries; i++, frame->analysis->steps++) {
		dex_try_at(code, i, &try);
		for (u32 j = 0; j < try.nr_handlers; j++)
			mark_start(frame, is_start, try.handlers[j]);
	}
	for (u32 pc = 0; pc < code->size; pc++)
		if (is_start[pc])
			*arena_push(&frame->analysis->arena, facts->blocks, facts->nr_blocks) = pc;
	free(is_start);
}

bool frame_find_blocks(struct frame *frame)
{
	struct method_facts *facts = &frame->analysis->methods[frame->node->method->id];

	if (!dex_code_open(frame->node->method, &frame->code))
		return false;
	if (!facts->nr_blocks)
		list_blocks(frame, facts);
	frame->starts = facts->blocks;
	frame->nr_blocks = facts->nr_blocks;
	return true;
}

static struct block *block_at(const struct frame *frame, u32 pc)
{
	u32 low = 0, high = frame->nr_blocks;

	while (high - low > 1) {
		u32 middle = (low + high) / 2;

		*(frame->starts[middle] <= pc ? &low : &high) = middle;
	}
	return frame->starts[low] == pc ? &frame->blocks[low] : NULL;
}

/*
 * "return a == b" is compiled to a branch that picks 1 or 0.  Those two keep the
 * guards of their way, so that a caller which tests the result learns as much.
 */
static const struct value *under(struct values *values, const struct value *value, u32 guards)
{
	if (!(guards & GUARDS_NAMED) || !value || value->kind != VALUE_NUMBER || value->number & ~1)
		return value;
	return value_number(values, value->number, value->guards | (guards & GUARDS_NAMED));
}

static void enter(struct frame *frame, struct block *block, u32 more_guards)
{
	u32 guards = frame->guards | more_guards;

	if (!block->registers) {
		size_t size = (frame->nr_registers + 1) * sizeof(*block->registers);

		block->registers = memset(arena_alloc(&frame->arena, size), 0, size);
		block->guards = guards;
		block->dirty = true;
	}
	block->dirty |= block->guards & ~guards;
	block->guards &= guards;
	frame->analysis->steps += frame->nr_registers / 8;
	for (u32 i = 0; i < frame->nr_registers; i++) {
		const struct value *value = under(frame->values, frame->registers[i], more_guards);

		if (value == block->registers[i])
			continue;
		value = value_union(frame->values, block->registers[i], value);
		block->dirty |= value != block->registers[i];
		block->registers[i] = value;
	}
}

void frame_jump(struct frame *frame, u32 pc, u32 guards)
{
	struct block *block = block_at(frame, pc), *from = frame->block;

	if (!block)
		return;
	enter(frame, block, guards);
	if (from)
		*arena_push(&frame->arena, from->next, from->nr_next) = block - frame->blocks;
}

bool frame_throw(struct frame *frame)
{
	struct dex_try try;

	if (!dex_try_around(&frame->code, frame->pc, &try))
		return false;
	for (u32 i = 0; i < try.nr_handlers; i++)
		if (block_at(frame, try.handlers[i]))
			enter(frame, block_at(frame, try.handlers[i]), 0);
	return true;
}

/* One way out of a branch. */
struct way {
	bool open;
	u32 guards; /* that hold for all the values which take it */
};

static void allow(struct way *way, u32 guards)
{
	way->guards = way->open ? way->guards & guards : guards;
	way->open = true;
}

static bool holds(enum dex_comparison comparison, s32 a, s32 b)
{
	/* Each odd comparison is the opposite of the one before it. */
	return (comparison < IF_LESS	? a == b :
		comparison < IF_GREATER ? a < b :
					  a > b) ^
	       (comparison & 1);
}

static bool is_not_null(const struct value *value)
{
	return value->kind == VALUE_TEXT || (value->kind == VALUE_OBJECT && !value->leads) ||
	       (value->kind == VALUE_INTENT && value->guards & INTENT_IS_OWN);
}

static void compare(enum dex_comparison comparison, const struct value *a, const struct value *b,
		    struct way *ways)
{
	if (a->kind == VALUE_NUMBER && b->kind == VALUE_NUMBER) {
		allow(&ways[holds(comparison, a->number, b->number)], a->guards | b->guards);
	} else if (is_not_null(a) && b->kind == VALUE_NUMBER && !b->number) {
		allow(&ways[holds(comparison, 1, 0)], 0);
	} else {
		allow(&ways[false], 0);
		allow(&ways[true], 0);
	}
}

/* For a test that has no name. */
static u32 opaque_guard(const struct value *tested, bool outcome)
{
	if (value_has(tested, VALUE_RECEIVED))
		return outcome ? GUARD_INTENT_TRUE : GUARD_INTENT_FALSE;
	return outcome ? GUARD_OTHER_TRUE : GUARD_OTHER_FALSE;
}

void frame_branch(struct frame *frame, const struct dex_insn *insn)
{
	const struct value *left = frame_get(frame, insn->a);
	const struct value *right = insn->op == OP_IF ? frame_get(frame, insn->b) :
							frame->values->zero;
	const struct value *tested = value_has(right, VALUE_RECEIVED) ? right : left;
	struct way ways[2] = {};
	bool opaque;

	value_for_each(a, left)
		value_for_each(b, right)
			compare(insn->variant, a, b, ways);
	opaque = ways[false].open && ways[true].open && ways[false].guards == ways[true].guards;
	for (u32 taken = 0; taken < 2; taken++) {
		/* What both ways have was true where the value arose, and says nothing of this test. */
		u32 learnt = ways[taken].guards & ~(ways[!taken].open ? ways[!taken].guards : ~0U);

		if (ways[taken].open)
			frame_jump(frame, taken ? insn->target : frame->pc + insn->size,
				   opaque ? opaque_guard(tested, taken) : learnt);
	}
}

void frame_switch(struct frame *frame, const struct dex_insn *insn)
{
	const struct value *tested = frame_get(frame, insn->a);
	bool known = value_is_all(tested, VALUE_NUMBER), certain = known && tested->count == 1;
	u32 target, matched = 0;
	s32 key;

	for (u32 i = 0; dex_switch_case(&frame->code, frame->pc, insn, i, &key, &target); i++) {
		bool open = !known;

		value_for_each(member, known ? tested : NULL)
			open |= member->number == key;
		matched += open;
		frame->analysis->steps += i % 8 == 7;
		if (open)
			frame_jump(frame, target, certain ? 0 : opaque_guard(tested, true));
	}
	if (!known || matched < tested->count)
		frame_jump(frame, frame->pc + insn->size,
			   certain ? 0 : opaque_guard(tested, false));
}
