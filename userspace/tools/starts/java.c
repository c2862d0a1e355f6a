// SPDX-License-Identifier: MIT
/* Strings, classes and collections, as far as intents are made of them. */
#include "starts/heap.h"
#include "starts/methods.h"

#define MAX_TEXT 256
#define MAX_MIXTURES 8 /* which also ends a loop that appends */

static const struct value *unknown_like(struct values *values, const struct value *a,
					const struct value *b)
{
	return value_has(a, VALUE_RECEIVED) || value_has(b, VALUE_RECEIVED) ? values->received :
									      values->unknown;
}

static const struct value *join(struct call *call, const struct value *a, const struct value *b)
{
	const struct value *joined;
	char *text;

	if (a->kind != VALUE_TEXT || b->kind != VALUE_TEXT ||
	    strlen(a->text) + strlen(b->text) > MAX_TEXT)
		return unknown_like(call->values, a, b);
	text = xasprintf("%s%s", a->text, b->text);
	joined = android_text(call->analysis, text);
	free(text);
	return joined;
}

static const struct value *concatenate(struct call *call, const struct value *left,
				       const struct value *right)
{
	const struct value *all = NULL;

	if (!left || left->count * right->count > MAX_MIXTURES)
		return unknown_like(call->values, left, right);
	value_for_each(a, left)
		value_for_each(b, right)
			all = value_union(call->values, all, join(call, a, b));
	return all;
}

/* A StringBuilder begins with its text, and a Bundle or a TaskStackBuilder with nothing. */
bool builder_construct(struct call *call, u32 is_text)
{
	const struct value *parts[NR_PARTS] = {}, *object;

	object = call->has_receiver ? call->arguments[0] :
				      frame_new_object(call->frame, call->method->class);
	if (object->kind != VALUE_OBJECT)
		return true;
	if (is_text)
		parts[PART_CONTENT] = call_argument(call, TYPE_STRING, 0) ?:
					      value_text(call->values, "");
	else if (call_argument(call, TYPE_BUNDLE, 0))
		parts[PART_CONTENT] = call->values->unknown;
	call->result = value_make(call->values, &(struct value){ VALUE_BUILDER, .identity = object,
								 .parts = parts });
	frame_update(call->frame, call->result);
	return true;
}

bool builder_append(struct call *call, u32 unused)
{
	value_for_each(builder, call->arguments[0]) {
		if (builder->kind != VALUE_BUILDER)
			continue;
		call->result =
			value_union(call->values, call->result,
				    value_with(call->values, builder, PART_CONTENT,
					       concatenate(call, value_part(builder, PART_CONTENT),
							   call_parameter(call, 0))));
	}
	frame_update(call->frame, call->result);
	return true;
}

bool builder_get(struct call *call, u32 unused)
{
	value_for_each(builder, call->arguments[0])
		call->result = value_union(call->values, call->result,
					   builder->kind == VALUE_BUILDER ?
						   value_part(builder, PART_CONTENT) :
						   call->values->unknown);
	return true;
}

bool text_concat(struct call *call, u32 unused)
{
	call->result = concatenate(call, call->arguments[0], call_parameter(call, 0));
	return true;
}

static bool is_ascii(const char *text)
{
	while (*text && (u8)*text < 0x80)
		text++;
	return !*text;
}

bool text_substring(struct call *call, u32 unused)
{
	const struct value *text = call->arguments[0], *start = call_parameter(call, 0);
	const struct value *end = call->count > 2 ? call_parameter(call, 1) : NULL;
	size_t from = (u32)start->number, to;
	char *part;

	if (text->kind != VALUE_TEXT || !is_ascii(text->text) || start->kind != VALUE_NUMBER ||
	    (end && end->kind != VALUE_NUMBER))
		return false;
	to = end ? (u32)end->number : strlen(text->text);
	if (from > to || to > strlen(text->text))
		return false;
	part = xstrndup(text->text + from, to - from);
	call->result = android_text(call->analysis, part);
	free(part);
	return true;
}

static bool is_main_test(const struct value *action, const struct value *text)
{
	return action->kind == VALUE_RECEIVED && action->number == RECEIVED_ACTION &&
	       text->kind == VALUE_TEXT && str_eq(text->text, BATON_ACTION_MAIN);
}

bool text_equals(struct call *call, u32 unused)
{
	const struct value *a = call->arguments[0], *b = call->arguments[call->count - 1];

	if (is_main_test(a, b) || is_main_test(b, a))
		call->result = value_test(call->values, GUARD_MAIN, GUARD_NOT_MAIN);
	else if (a->kind == VALUE_TEXT && (b->kind == VALUE_TEXT || b == call->values->zero))
		call->result = value_number(call->values, a == b, 0);
	return call->result;
}

/* A switch on a string goes by this first. */
bool text_hash(struct call *call, u32 unused)
{
	const struct value *text = call->arguments[0];
	u32 hash = 0;

	if (text->kind != VALUE_TEXT || !is_ascii(text->text))
		return false;
	for (const char *c = text->text; *c; c++)
		hash = 31 * hash + *c;
	call->result = value_number(call->values, (s32)hash, 0);
	return true;
}

bool class_of_object(struct call *call, u32 unused)
{
	value_for_each(object, call->arguments[0])
		call->result = value_union(call->values, call->result,
					   object->kind == VALUE_OBJECT ?
						   android_class(call->analysis, object->class) :
						   call->values->unknown);
	return true;
}

bool class_name(struct call *call, u32 unused)
{
	value_for_each(class, call->arguments[0]) {
		char *name = class->kind == VALUE_CLASS ? dex_class_name(class->class) : NULL;

		call->result = value_union(call->values, call->result,
					   name ? android_text(call->analysis, name) :
						  call->values->unknown);
		free(name);
	}
	return true;
}

bool class_for_name(struct call *call, u32 unused)
{
	value_for_each(name, call_parameter(call, 0)) {
		const struct dex_class *class = name->kind == VALUE_TEXT ?
							dex_find_class(call->analysis->program,
								       name->text) :
							NULL;

		call->result = value_union(call->values, call->result,
					   class ? android_class(call->analysis, class) :
						   call->values->unknown);
	}
	return true;
}

/* Uri.parse(text), Objects.requireNonNull(object), list.iterator() and the like. */
bool same_value(struct call *call, u32 unused)
{
	call->result = call->arguments[0];
	return true;
}

/* The last argument is the element, or a map's value; with @all, it is another collection. */
bool collection_add(struct call *call, u32 all)
{
	const struct value *added = call->count > 1 ? call->arguments[call->count - 1] : NULL;

	if (added && all)
		added = added->leads ? heap_read(call->analysis, call->frame->node, added, NULL) :
				       NULL;
	if (added && (added->leads || value_has(added, VALUE_TEXT)))
		heap_write(call->analysis, call->arguments[0], NULL, added);
	return true;
}

bool collection_get(struct call *call, u32 unused)
{
	if (!call->has_receiver || !value_has(call->arguments[0], VALUE_OBJECT))
		return false;
	call->result = heap_read(call->analysis, call->frame->node, call->arguments[0], NULL);
	return true;
}
