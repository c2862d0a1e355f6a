// SPDX-License-Identifier: MIT
#include "starts/flow.h"

#include "starts/android.h"
#include "starts/heap.h"
#include "starts/layout.h"
#include "starts/survey.h"

#define MAX_OBJECT_DEPTH 5
#define MAX_OBJECTS 1024 /* from one instruction, in a method that a host calls */
#define MAX_DEEP_OBJECTS 24 /* the same, in a method of an object that one of those has made */
#define MAX_PLAIN_OBJECTS 3 /* the same, where no argument is personal */
#define MAX_SWEEPS 16 /* over a method's blocks */
#define MAX_SLOTS (1U << 20) /* registers times blocks */

const struct value *frame_get(const struct frame *frame, u32 reg)
{
	return reg < frame->code.nr_registers && frame->registers[reg] ? frame->registers[reg] :
									 frame->values->unknown;
}

void frame_set(struct frame *frame, u32 reg, const struct value *value)
{
	if (reg < frame->code.nr_registers)
		frame->registers[reg] = value ?: frame->values->unknown;
}

static const struct value *states_like(struct values *values, const struct value *states,
				       const struct value *member)
{
	const struct value *like = NULL;

	value_for_each(state, states)
		if (state->identity == value_identity(member))
			like = value_union(values, like, state);
	return like;
}

void frame_update(struct frame *frame, const struct value *states)
{
	frame->analysis->steps += frame->nr_registers / 8;
	for (u32 i = 0; i < frame->nr_registers; i++) {
		const struct value *old = frame->registers[i], *new = NULL;

		if (!old || (!old->changes && old->kind != VALUE_OBJECT))
			continue;
		value_for_each(member, old)
			new = value_union(frame->values, new,
					  states_like(frame->values, states, member) ?: member);
		frame->registers[i] = new;
	}
	heap_update(frame->analysis, states);
}

void frame_emit(struct frame *frame, struct event event)
{
	event.pc = frame->pc;
	event.guards |= frame->guards;
	*arena_push(&frame->arena, frame->block->events, frame->block->nr_events) = event;
}

/* Objects whose callbacks make more objects would have no end, so past a few they are all one. */
static bool has_own_objects(struct frame *frame)
{
	struct analysis *analysis = frame->analysis;
	const struct node *node = frame->node;
	static const u32 most[] = { MAX_PLAIN_OBJECTS, MAX_DEEP_OBJECTS, MAX_OBJECTS };
	u32 rank = node->personal ? 1 + (node->depth < 2) : 0;

	if (analysis->coarse || node->depth >= MAX_OBJECT_DEPTH)
		return false;
	if (analysis_count(analysis, node, frame->pc, false))
		return true;
	if (analysis_count(analysis, frame->starts, 3UL * frame->pc + rank, true) >= most[rank])
		return false;
	analysis_count(analysis, node, frame->pc, true);
	return true;
}

const struct value *frame_new_object(struct frame *frame, const struct dex_class *class)
{
	struct value object = { VALUE_OBJECT, frame->pc, .class = class,
				.method = frame->node->method, .depth = MAX_OBJECT_DEPTH };

	/* One of Android's has no callbacks, and an intent must stay apart from all others. */
	if (class->file ? has_own_objects(frame) :
			  frame->node->depth <= MAX_OBJECT_DEPTH && !frame->analysis->coarse) {
		object.context = frame->node;
		object.personal = frame->node->personal;
		object.depth = frame->node->depth + 1;
	}
	return value_make(frame->values, &object);
}

static const struct value *number(struct frame *frame, s32 number)
{
	const struct layout *layout = layout_find(frame->analysis, number);

	for (u32 i = 0; layout && i < layout->nr_classes; i++)
		frame_hand_over(frame, frame_new_object(frame, layout->classes[i]));
	for (u32 i = 0; layout && i < layout->nr_intents; i++)
		frame_emit(frame, (struct event){ EVENT_LINK, .subject = layout->intents[i] });
	return value_number(frame->values, number, number & ~1 ? 0 : frame->guards & GUARDS_NAMED);
}

static const struct value *class_constant(struct frame *frame, const struct dex_class *class)
{
	/* Fragments, view models and workers are made by reflection. */
	if (frame->analysis->classes[class->id].matters)
		frame_hand_over(frame, frame_new_object(frame, class));
	if (android_class(frame->analysis, class)->leads)
		frame_emit(frame,
			   (struct event){ EVENT_NAME,
					   .subject = android_class(frame->analysis, class) });
	return android_class(frame->analysis, class);
}

/* Whether @value can be of @class.  Of Android's classes it is not known what they extend. */
static bool may_be(const struct value *value, const struct dex_class *class)
{
	return !class->file || value->kind != VALUE_OBJECT || dex_is_a(value->class, class);
}

/* False if it must fail, as it does in a lambda that R8 has merged into another's class. */
static bool cast(struct frame *frame, u32 reg, const struct dex_class *class)
{
	const struct host *host = frame->analysis->classes[class->id].only_host;
	const struct value *set = frame_get(frame, reg), *kept = NULL;

	if (!class->file)
		return true;
	value_for_each(member, set) {
		if (host && member->kind <= VALUE_HANDED)
			kept = value_union(frame->values, kept,
					   android_host(frame->analysis, host));
		else if (may_be(member, class) && !(member->leads && member->kind != VALUE_OBJECT))
			kept = value_union(frame->values, kept, member);
	}
	frame_set(frame, reg, kept);
	return kept || set->leads;
}

static const struct value *instance_of(struct frame *frame, const struct value *set,
				       const struct dex_class *class)
{
	const struct value *answers = NULL;

	if (!class->file || set->leads || !value_is_all(set, VALUE_OBJECT))
		return NULL;
	value_for_each(object, set)
		answers = value_union(frame->values, answers,
				      value_number(frame->values, may_be(object, class), 0));
	return answers;
}

static const struct value *combine(struct values *values, enum dex_bits how, const struct value *a,
				   const struct value *b)
{
	if (a->kind == VALUE_NUMBER && b->kind == VALUE_NUMBER)
		return value_number(values,
				    how == BITS_AND ? a->number & b->number :
				    how == BITS_OR  ? a->number | b->number :
						      a->number ^ b->number,
				    a->guards | b->guards);
	if (b->kind == VALUE_RECEIVED && a->kind != VALUE_RECEIVED)
		return combine(values, how, b, a);
	if (a->kind != VALUE_RECEIVED)
		return values->unknown;
	if (a->number == RECEIVED_FLAGS && how == BITS_AND && b->kind == VALUE_NUMBER)
		return android_test_flags(values, b->number);
	return values->received;
}

static const struct value *bits(struct frame *frame, const struct dex_insn *insn)
{
	const struct value *left = frame_get(frame, insn->b), *all = NULL;
	const struct value *right = insn->op == OP_BITS ?
					    frame_get(frame, insn->c) :
					    value_number(frame->values, insn->literal, 0);

	value_for_each(a, left)
		value_for_each(b, right)
			all = value_union(frame->values, all,
					  combine(frame->values, insn->variant, a, b));
	return all;
}

static void initialize(struct analysis *analysis, const struct dex_field *field)
{
	struct class_facts *facts = &analysis->classes[field->class->id];
	const struct dex_method *method;

	if (facts->initialized)
		return;
	method = dex_named_method(field->class, "<clinit>");
	facts->initialized = !method || !method->code || analysis->methods[method->id].matters ||
			     facts->matters || android_is_followed_type(field->type);
	if (facts->initialized && method && method->code)
		node_update(analysis, node_get(analysis, method, NULL, 0));
}

static const struct value *get_static(struct frame *frame, const struct dex_field *field)
{
	struct analysis *analysis = frame->analysis;
	const struct value *set;

	if (!field->defined)
		return android_constant(analysis, field);
	if (!analysis->fields[field->id].written && field->text)
		return android_text(analysis, field->text);
	if (!analysis->fields[field->id].written && strchr("IZS", *field->type))
		return number(frame, field->number);
	if (analysis->classes[field->type_class->id].only_host)
		return android_host(analysis, analysis->classes[field->type_class->id].only_host);
	initialize(analysis, field);
	set = heap_read(analysis, frame->node, NULL, field);
	/* Kotlin's objects, and lambdas that capture nothing, are made once and kept so. */
	value_for_each(member, field->type_class == field->class ? set : NULL)
		if (member->kind == VALUE_OBJECT)
			frame_hand_over(frame, member);
	return set;
}

static const struct value *get(struct frame *frame, const struct value *objects,
			       const struct dex_field *field)
{
	const struct host *host = frame->analysis->classes[field->type_class->id].only_host;

	return host ? android_host(frame->analysis, host) :
		      heap_read(frame->analysis, frame->node, objects, field);
}

static void put(struct frame *frame, const struct value *objects, const struct dex_field *field,
		const struct value *value)
{
	frame_hand_over_as(frame, value, field->type);
	heap_write(frame->analysis, objects, field, value);
}

static void use_field(struct frame *frame, const struct dex_insn *insn)
{
	const struct dex_field *field = dex_field_at(frame->code.file, insn->index);
	const struct value *objects = frame_get(frame, insn->b);

	if (insn->op == OP_GET)
		frame_set(frame, insn->a, field ? get(frame, objects, field) : NULL);
	else if (insn->op == OP_GET_STATIC)
		frame_set(frame, insn->a, field ? get_static(frame, field) : NULL);
	else if (field)
		put(frame, insn->op == OP_PUT ? objects : NULL, field, frame_get(frame, insn->a));
}

/* False if the way ends here. */
static bool use_type(struct frame *frame, const struct dex_insn *insn)
{
	const struct dex_class *class = dex_class_at(frame->code.file, insn->index);

	if (!class)
		return false;
	if (insn->op == OP_CAST)
		return cast(frame, insn->a, class);
	if (insn->op == OP_CLASS) {
		frame_set(frame, insn->a, class_constant(frame, class));
	} else if (insn->op == OP_INSTANCE_OF) {
		frame_set(frame, insn->a, instance_of(frame, frame_get(frame, insn->b), class));
	} else if (insn->op == OP_NEW) {
		frame_set(frame, insn->a,
			  android_new(frame,
				      frame_hand_over(frame, frame_new_object(frame, class))));
	} else {
		frame->given = frame_new_object(frame, class);
		for (u32 i = 0; i < insn->nr_arguments; i++)
			heap_write(frame->analysis, frame->given, NULL,
				   frame_get(frame, dex_argument(insn, i)));
	}
	return true;
}

static void leave(struct frame *frame, const struct value *result)
{
	u32 first = frame->code.nr_registers;

	frame->block->returns = true;
	frame->result = value_union(frame->values, frame->result, result);
	for (u32 i = first; i < frame->nr_registers; i++)
		frame->changed[i - first] = value_union(frame->values, frame->changed[i - first],
							frame->registers[i]);
}

/* False if the block ends with it. */
static bool step(struct frame *frame, const struct dex_insn *insn)
{
	struct analysis *analysis = frame->analysis;

	switch (insn->op) {
	case OP_OTHER:
		frame_set(frame, insn->a, NULL);
		return true;
	case OP_MOVE:
		frame_set(frame, insn->a, frame_get(frame, insn->b));
		return true;
	case OP_RESULT:
		frame_set(frame, insn->a, frame->given);
		return true;
	case OP_RETURN_VOID:
	case OP_RETURN:
		leave(frame, insn->op == OP_RETURN ? frame_get(frame, insn->a) : NULL);
		return false;
	case OP_THROW:
		frame_throw(frame);
		return false;
	case OP_NUMBER:
		frame_set(frame, insn->a, number(frame, insn->literal));
		return true;
	case OP_STRING:
		frame_set(frame, insn->a,
			  android_text(analysis, dex_string(frame->code.file, insn->index)));
		return true;
	case OP_CLASS ... OP_ARRAY:
		return use_type(frame, insn);
	case OP_GOTO:
		frame_jump(frame, insn->target, 0);
		return false;
	case OP_SWITCH:
		frame_switch(frame, insn);
		return false;
	case OP_IF:
	case OP_IF_ZERO:
		frame_branch(frame, insn);
		return false;
	case OP_GET_ELEMENT:
		frame_set(frame, insn->a,
			  heap_read(analysis, frame->node, frame_get(frame, insn->b), NULL));
		return true;
	case OP_PUT_ELEMENT:
		heap_write(analysis, frame_get(frame, insn->b), NULL, frame_get(frame, insn->a));
		return true;
	case OP_GET ... OP_PUT_STATIC:
		use_field(frame, insn);
		return true;
	case OP_CALL:
		frame_call(frame, insn);
		return true;
	case OP_BITS:
	case OP_BITS_LITERAL:
		frame_set(frame, insn->a, bits(frame, insn));
		return true;
	default:
		frame->given = NULL;
		return true;
	}
}

static void follow_block(struct frame *frame, u32 index)
{
	struct block *block = &frame->blocks[index];
	u32 end = index + 1 < frame->nr_blocks ? frame->starts[index + 1] : frame->code.size;
	struct dex_insn insn;

	frame->block = block;
	frame->guards = block->guards;
	frame->given = NULL;
	memcpy(frame->registers, block->registers, frame->nr_registers * sizeof(*block->registers));
	block->dirty = false;
	block->nr_events = 0;
	block->nr_next = 0;
	for (frame->pc = frame->starts[index]; frame->pc < end; frame->pc += insn.size) {
		if (++frame->analysis->steps % 64 == 0 && nodes_exhausted(frame->analysis))
			return;
		if (!dex_decode(&frame->code, frame->pc, &insn) || !step(frame, &insn))
			return;
	}
	frame_jump(frame, end, 0);
}

static void begin(struct frame *frame)
{
	const struct node *node = frame->node;
	u32 count = min(node->nr_arguments, frame->code.nr_arguments);
	u32 first = frame->code.nr_registers - frame->code.nr_arguments;
	bool changes = false;
	size_t size;

	for (u32 i = 0; i < count; i++)
		changes |= node->arguments[i]->changes;
	frame->nr_registers = frame->code.nr_registers + (changes ? count : 0);
	size = (frame->nr_registers + node->nr_arguments + 1) * sizeof(*frame->registers) +
	       frame->nr_blocks * sizeof(*frame->blocks);
	frame->blocks = memset(arena_alloc(&frame->arena, size), 0, size);
	frame->registers = (const struct value **)(frame->blocks + frame->nr_blocks);
	frame->changed = changes ? frame->registers + frame->nr_registers : NULL;
	frame->analysis->steps += size / 256;
	for (u32 i = 0; i < count; i++) {
		frame->registers[first + i] = node->arguments[i];
		if (changes && node->arguments[i]->changes)
			frame->registers[frame->code.nr_registers + i] = node->arguments[i];
	}
	frame_jump(frame, 0, 0);
}

static u32 finishes_in(const struct event *event)
{
	if (event->kind == EVENT_FINISH)
		return GUARD_FINISHES | GUARD_MAY_FINISH;
	/* A call with several targets has an event for each, and only one of them runs. */
	return event->kind != EVENT_CALL ? 0 :
	       event->number		 ? event->callee->finishes & GUARD_MAY_FINISH :
					   event->callee->finishes;
}

/* Goes through @block backwards; with @mark, tells each event whether a finish follows it. */
static u32 finishes_from(const struct frame *frame, struct block *block, bool mark)
{
	u32 finishes = block->returns ? 0 : GUARD_FINISHES; /* a way that throws does not count */

	for (u32 i = 0; i < block->nr_next; i++) {
		u32 next = frame->blocks[block->next[i]].finishes;

		finishes = (finishes & next & GUARD_FINISHES) |
			   ((finishes | next) & GUARD_MAY_FINISH);
	}
	for (u32 i = block->nr_events; i--;) {
		if (mark && finishes & GUARD_MAY_FINISH)
			block->events[i].guards |= finishes;
		finishes |= finishes_in(&block->events[i]);
	}
	return finishes;
}

static u32 find_finishes(struct frame *frame)
{
	bool changed = true;

	for (u32 i = 0; i < frame->nr_blocks; i++)
		frame->blocks[i].finishes = GUARD_FINISHES;
	for (u32 sweep = 0; changed && sweep < MAX_SWEEPS; sweep++) {
		changed = false;
		for (u32 i = frame->nr_blocks; i--;) {
			u32 finishes = finishes_from(frame, &frame->blocks[i], false);

			changed |= finishes != frame->blocks[i].finishes;
			frame->blocks[i].finishes = finishes;
		}
	}
	for (u32 i = 0; i < frame->nr_blocks; i++)
		finishes_from(frame, &frame->blocks[i], true);
	return frame->blocks->finishes & GUARD_MAY_FINISH ? frame->blocks->finishes : 0;
}

/* Copies the events into the node.  Gives the ids of the notifications that they post. */
static const struct value *keep_events(struct frame *frame, u32 count)
{
	const struct value *notifications = NULL;
	struct node *node = frame->node;

	if (count > node->nr_events)
		node->events = analysis_alloc(frame->analysis, count * sizeof(*node->events));
	node->nr_events = 0;
	for (const struct block *block = frame->blocks; block < frame->blocks + frame->nr_blocks;
	     block++) {
		for (u32 i = 0; i < block->nr_events; i++) {
			const struct event *event = &block->events[i];

			node->events[node->nr_events++] = *event;
			if (event->kind == EVENT_NOTIFY || event->kind == EVENT_CALL)
				notifications = value_union(frame->values, notifications,
							    event->callee ?
								    event->callee->notifications :
								    event->subject);
		}
	}
	return notifications;
}

static bool conclude(struct frame *frame)
{
	struct node *node = frame->node, before = *node;
	size_t size = node->nr_arguments * sizeof(*node->changed);
	bool changed = false;
	u32 count = 0;

	for (u32 i = 0; i < frame->nr_blocks; i++)
		count += frame->blocks[i].nr_events;
	node->result = frame->result;
	node->finishes = count ? find_finishes(frame) : 0;
	node->notifications = keep_events(frame, count);
	if (frame->changed) {
		node->changed = node->changed ?: analysis_alloc(frame->analysis, size);
		changed = memcmp(node->changed, frame->changed, size) != 0;
		memcpy(node->changed, frame->changed, size);
	}
	return changed || node->result != before.result || node->finishes != before.finishes ||
	       node->notifications != before.notifications || (count && !before.nr_events);
}

bool flow_evaluate(struct analysis *analysis, struct node *node)
{
	struct frame frame = { analysis, &analysis->values, node };
	bool changed = true;

	if (!frame_find_blocks(&frame) ||
	    (u64)frame.nr_blocks * frame.code.nr_registers > MAX_SLOTS) {
		analysis->cut_short |= analysis->methods[node->method->id].matters;
		return false;
	}
	begin(&frame);
	for (u32 sweep = 0; changed && sweep < MAX_SWEEPS; sweep++) {
		changed = false;
		for (u32 i = 0; i < frame.nr_blocks && !nodes_exhausted(analysis); i++) {
			changed |= frame.blocks[i].dirty;
			if (frame.blocks[i].dirty)
				follow_block(&frame, i);
		}
	}
	changed = conclude(&frame);
	arena_release(&frame.arena);
	return changed;
}
