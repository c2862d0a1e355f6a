// SPDX-License-Identifier: MIT
/* Which methods a call can reach, and which of those are worth following. */
#include "starts/android.h"
#include "starts/survey.h"

/* In code units. */
#define ACCESSOR_SIZE 16
#define SMALL_SIZE 64

/* From one call; see forget_arguments(). */
#define MAX_PLAIN_NODES 16
#define MAX_NODES_PER_CALL 64
#define MAX_NODES_WITH_FLAGS 512

#define MAX_TARGETS 16

struct target {
	const struct dex_method *method;
	const struct value *receiver;
};

struct targets {
	struct target items[MAX_TARGETS];
	u32 count;
};

static bool any_leads(const struct call *call)
{
	for (u32 i = 0; i < call->count; i++)
		if (call->arguments[i]->leads)
			return true;
	return false;
}

static bool is_worth_following(const struct call *call, const struct target *target)
{
	const struct dex_method *method = target->method;
	const struct class_facts *class = &call->analysis->classes[method->class->id];
	bool on_object = target->receiver && target->receiver->kind == VALUE_OBJECT;
	const char *result = dex_return_type(method);
	u32 size = span_u32(method->file->all, method->code + 12UL);

	if (!method->code)
		return false;
	if (call->analysis->coarse && *method->name != '<' &&
	    !call->analysis->methods[method->id].matters)
		return false;
	if (any_leads(call))
		return true;
	/* An unknown object of a class of merged lambdas could be any of them. */
	if (class->support || (target->receiver && !on_object &&
			       (class->merged || method->class->access & ACCESS_SYNTHETIC)))
		return false;
	if (android_is_followed_type(result))
		return true;
	if (call->analysis->methods[method->id].matters &&
	    !is_beyond(call->analysis, call->frame->node->method->class, method->class))
		return true;
	if (*method->name == '<')
		return on_object && call->analysis->classes[target->receiver->class->id].matters;
	if (class->library && !str_has_prefix(method->class->descriptor, "Lkotlin/jvm/"))
		return false;
	if (strchr("IZ", *result) || str_eq(result, TYPE_STRING))
		return size <= SMALL_SIZE;
	return size <= ACCESSOR_SIZE && (*result != 'V' || call->count > 1);
}

/* The more nodes a call has made, the less of its arguments is kept. */
static void forget_arguments(struct call *call, const struct value **arguments, u32 made, u32 first)
{
	for (u32 i = 0; i < call->count; i++) {
		const struct value *value = arguments[i];
		u32 most = value->kind == VALUE_NUMBER &&
					   (any_leads(call) || call->arguments[0]->personal) ?
				   MAX_NODES_WITH_FLAGS :
			   value->personal || value->kind == VALUE_TEXT || i < first ?
				   MAX_NODES_PER_CALL :
				   MAX_PLAIN_NODES;

		if (made > most && !value->leads && !android_host_of(call->analysis, value))
			arguments[i] = call->values->unknown;
	}
}

/* What tells merged classes apart: the object, and the numbers that its constructor gets. */
static void keep_only_identity(struct call *call, const struct target *target,
			       const struct value **arguments)
{
	for (u32 i = 0; i < call->count; i++) {
		bool kept = !i && target->receiver ? arguments[i]->kind == VALUE_OBJECT :
						     *target->method->name == '<' &&
							     arguments[i]->kind == VALUE_NUMBER;

		if (!kept)
			arguments[i] = call->values->unknown;
	}
}

static struct node *find_node(struct call *call, const struct target *target)
{
	struct analysis *analysis = call->analysis;
	const struct dex_method *caller = call->frame->node->method;
	u32 before = analysis->nr_nodes,
	    made = analysis_count(analysis, caller, call->frame->pc, false);
	const struct value *arguments[MAX_CALL_ARGUMENTS];
	struct node *node;

	memcpy(arguments, call->arguments, call->count * sizeof(*arguments));
	if (target->receiver)
		arguments[0] = target->receiver;
	if (analysis->coarse)
		keep_only_identity(call, target, arguments);
	if (*target->method->name != '<')
		forget_arguments(call, arguments, made, target->receiver != NULL);
	node = node_get(analysis, target->method, arguments, call->count);
	if (analysis->nr_nodes != before)
		analysis_count(analysis, caller, call->frame->pc, true);
	return node;
}

static bool was_given(const struct call *call, const struct value *identity)
{
	for (u32 i = 0; i < call->count; i++)
		value_for_each(member, call->arguments[i])
			if (member->identity == identity)
				return true;
	return false;
}

/* Two calls of a helper with equal arguments are one node, but each makes an intent of its own. */
static const struct value *adopt(struct call *call, const struct value *result)
{
	const struct value *adopted = NULL;

	if (!result || !result->changes)
		return result;
	value_for_each(member, result) {
		struct value copy = *member;

		if (copy.identity && copy.identity->method && !copy.identity->home &&
		    !was_given(call, copy.identity))
			copy.identity = frame_new_object(call->frame, copy.identity->class);
		adopted = value_union(call->values, adopted, value_make(call->values, &copy));
	}
	return adopted;
}

/* Gives the result, and adds the arguments' new states to @changed. */
static const struct value *follow(struct call *call, const struct target *target, bool alone,
				  const struct value **changed)
{
	struct node *callee = find_node(call, target);
	struct frame *frame = call->frame;

	node_update(call->analysis, callee);
	readers_add(call->analysis, &callee->readers, frame->node);
	if (callee->nr_events)
		frame_emit(frame,
			   (struct event){ EVENT_CALL, .guards = call->guards, .callee = callee,
					   .number = alone ? NULL : call->values->unknown });
	if (alone)
		frame->guards |= callee->finishes & GUARD_FINISHES;
	for (u32 i = 0; callee->changed && i < call->count; i++)
		if (callee->changed[i] != callee->arguments[i])
			*changed = value_union(call->values, *changed, callee->changed[i]);
	return adopt(call, callee->result);
}

static void add_target(struct targets *targets, const struct dex_method *method,
		       const struct value *receiver)
{
	if (targets->count < MAX_TARGETS)
		targets->items[targets->count++] = (struct target){ method, receiver };
}

/* A method of just one component can have no other receiver. */
static void add_guess(struct call *call, struct targets *targets, const struct dex_method *method)
{
	const struct host *host = call->analysis->classes[method->class->id].only_host;
	const struct value *receiver = call->arguments[0];

	add_target(targets, method,
		   host && !call->analysis->classes[method->class->id].support ?
			   android_host(call->analysis, host) :
			   receiver);
}

static void dispatch(struct call *call, struct targets *targets)
{
	const struct dex_method *method, *named = call->method;
	const struct method_facts *facts = &call->analysis->methods[named->id];
	bool guess;

	value_for_each(object, call->arguments[0]) {
		if (object->kind != VALUE_OBJECT || !object->class->file ||
		    (named->defined && !dex_is_a(object->class, named->class)))
			continue;
		method = dex_dispatch(object->class, named->signature);
		add_target(targets, method && method->code ? method : named, object);
	}
	if (targets->count)
		return;
	/* An intent is followed further than anything else. */
	guess = any_leads(call) ? facts->nr_overriders <= MAX_OVERRIDERS :
				  overriders_are_guessed(call->analysis, named);
	if (named->code || !facts->nr_overriders || !guess)
		add_guess(call, targets, named);
	for (u32 i = 0; guess && i < facts->nr_overriders; i++)
		add_guess(call, targets, facts->overriders[i]);
}

/* The second register of a long or a double has whatever was there before. */
static bool take_arguments(struct call *call, const struct dex_insn *insn)
{
	u32 at = call->has_receiver;

	call->count = insn->nr_arguments;
	for (u32 i = 0; i < call->count; i++)
		call->arguments[i] = frame_get(call->frame, dex_argument(insn, i));
	for (u32 i = 0; at < call->count; i++, at++) {
		const char *type = dex_parameter(call->method, i);

		frame_hand_over_as(call->frame, call->arguments[at], type);
		if ((*type == 'J' || *type == 'D') && at + 1 < call->count)
			call->arguments[++at] = call->values->unknown;
	}
	return call->count >= call->has_receiver;
}

void frame_call(struct frame *frame, const struct dex_insn *insn)
{
	const struct value *arguments[MAX_CALL_ARGUMENTS], *changed = NULL, *result = NULL;
	struct call call = { frame,	    frame->analysis,
			     frame->values, dex_method_at(frame->code.file, insn->index),
			     arguments,	    .has_receiver = insn->variant != CALL_STATIC };
	struct targets targets;

	frame->given = NULL;
	if (!call.method || !take_arguments(&call, insn))
		return;
	call.guards = frame_throw(frame) ? GUARD_CAUGHT : 0;
	targets.count = 0;
	if (insn->variant == CALL_VIRTUAL || insn->variant == CALL_INTERFACE)
		dispatch(&call, &targets);
	else
		add_target(&targets, call.method, call.has_receiver ? arguments[0] : NULL);

	for (const struct target *target = targets.items; target < targets.items + targets.count;
	     target++) {
		const struct value *given = NULL;

		call.result = NULL;
		if (android_call(&call, target->method))
			given = call.result;
		else if (is_worth_following(&call, target))
			given = follow(&call, target, targets.count == 1, &changed);
		else
			given = android_unfollowed(&call);
		result = value_union(frame->values, result, given ?: frame->values->unknown);
	}
	if (changed)
		frame_update(frame, changed);
	frame->given = result;
}
