// SPDX-License-Identifier: MIT
/* The methods of Intent, and of what goes into one. */
#include "package/registry.h"
#include "starts/methods.h"

#define ACTION_CHOOSER "android.intent.action.CHOOSER"

/* An intent while it is being changed. */
struct draft {
	struct value value;
	const struct value *parts[NR_PARTS];
};

static void draft_from(struct draft *draft, const struct value *intent)
{
	draft->value = *intent;
	for (u32 i = 0; i < NR_PARTS; i++)
		draft->parts[i] = value_part(intent, i);
	draft->value.parts = draft->parts;
}

static void draft_new(struct draft *draft, const struct call *call, const struct value *object)
{
	draft_from(draft,
		   &(struct value){ VALUE_INTENT, call->frame->pc,
				    .method = call->frame->node->method, .identity = object });
}

static bool is_null(const struct value *value)
{
	return !value || (value->kind == VALUE_NUMBER && !value->number);
}

static void draft_set(struct draft *draft, enum part part, const struct value *value)
{
	draft->parts[part] = is_null(value) ? NULL : value;
}

/* Whether it may be the intent that the activity got, or that intent's extras. */
static bool is_own(const struct value *set)
{
	value_for_each(member, set)
		if (member->kind == VALUE_INTENT ?
			    member->guards & INTENT_IS_OWN :
			    member->kind == VALUE_RECEIVED && member->number == RECEIVED_EXTRAS)
			return true;
	return false;
}

static void emit_for_own(struct call *call, const struct value *intent, enum event_kind kind)
{
	if (is_own(intent))
		call_emit(call, (struct event){ kind });
}

/* Applies @change to each state of the receiver, which is also the result. */
static bool change_receiver(struct call *call,
			    void (*change)(struct call *call, struct draft *draft, u32 argument),
			    u32 argument)
{
	const struct value *states = NULL;
	struct draft draft;

	value_for_each(intent, call->arguments[0]) {
		const struct value *state = intent;

		if (intent->kind == VALUE_INTENT || intent->kind == VALUE_BUILDER) {
			emit_for_own(call, intent, EVENT_ALTER);
			draft_from(&draft, intent);
			change(call, &draft, argument);
			state = value_make(call->values, &draft.value);
			states = value_union(call->values, states, state);
		}
		call->result = value_union(call->values, call->result, state);
	}
	frame_update(call->frame, states);
	return true;
}

static void set_target(struct call *call, struct draft *draft, u32 unused)
{
	const struct value *component = call_argument(call, TYPE_COMPONENT, 0);
	const struct value *class = NULL, *package = NULL;

	value_for_each(name, component) {
		bool known = name->kind == VALUE_PAIR;

		class = value_union(call->values, class, known ? name->parts[PART_CLASS] : name);
		package = value_union(call->values, package,
				      known ? name->parts[PART_PACKAGE] : name);
	}
	if (!component && call_argument(call, TYPE_CONTEXT, 0)) {
		class = call_argument(call, TYPE_CLASS, 0) ?: call_parameter(call, 1);
	} else if (!component) {
		package = call_parameter(call, 0);
		class = call_parameter(call, 1);
	}
	draft_set(draft, PART_CLASS, class);
	draft_set(draft, PART_PACKAGE, package);
}

/* What is copied from an intent that is not known is not known either. */
static void copy(struct call *call, struct draft *draft, const struct value *original)
{
	for (u32 i = 0; i < NR_PARTS; i++)
		draft->parts[i] = original->kind == VALUE_INTENT ? value_part(original, i) :
				  i == PART_PACKAGE || i == PART_IDENTIFIER ? NULL :
									      original;
	if (original->kind != VALUE_INTENT || original->guards & INTENT_IS_OWN) {
		draft->parts[PART_FLAGS] = NULL;
		draft->value.guards = INTENT_FLAGS_UNSURE;
	}
	emit_for_own(call, original, EVENT_READ_EXTRAS);
	emit_for_own(call, original, EVENT_READ_DATA);
}

bool intent_construct(struct call *call, u32 unused)
{
	const struct value *states = NULL, *object = value_identity(call->arguments[0]);
	struct draft draft;

	if (object->kind != VALUE_OBJECT)
		return true;
	call_emit(call, (struct event){ EVENT_NAME });
	value_for_each(original, call_argument(call, TYPE_INTENT, 0)) {
		draft_new(&draft, call, object);
		copy(call, &draft, original);
		states = value_union(call->values, states, value_make(call->values, &draft.value));
	}
	if (!states) {
		draft_new(&draft, call, object);
		draft_set(&draft, PART_ACTION, call_argument(call, TYPE_STRING, 0));
		draft_set(&draft, PART_DATA, call_argument(call, TYPE_URI, 0));
		draft_set(&draft, PART_CLASS, call_argument(call, TYPE_CLASS, 0));
		states = value_make(call->values, &draft.value);
	}
	frame_update(call->frame, states);
	return true;
}

bool component_construct(struct call *call, u32 unused)
{
	struct draft draft;

	if (call->arguments[0]->kind != VALUE_OBJECT || call->count != 3)
		return true;
	draft_from(&draft, &(struct value){ VALUE_PAIR, .identity = call->arguments[0] });
	set_target(call, &draft, 0);
	frame_update(call->frame, value_make(call->values, &draft.value));
	return true;
}

bool intent_set_target(struct call *call, u32 unused)
{
	return change_receiver(call, set_target, 0);
}

/* Data and a type exclude each other, unless they are set together. */
static void set_part(struct call *call, struct draft *draft, u32 part)
{
	if (part == PART_DATA || part == PART_TYPE)
		draft->parts[part == PART_DATA ? PART_TYPE : PART_DATA] = NULL;
	draft_set(draft, part,
		  value_union(call->values, call_parameter(call, 0),
			      part == PART_CATEGORY ? draft->parts[part] : NULL));
}

bool intent_set(struct call *call, u32 part)
{
	return change_receiver(call, set_part, part);
}

static void set_data_and_type(struct call *call, struct draft *draft, u32 unused)
{
	draft_set(draft, PART_DATA, call_parameter(call, 0));
	draft_set(draft, PART_TYPE, call_parameter(call, 1));
}

bool intent_set_data_and_type(struct call *call, u32 unused)
{
	return change_receiver(call, set_data_and_type, 0);
}

static void set_flags(struct call *call, struct draft *draft, u32 add)
{
	const struct value *before = add ? draft->parts[PART_FLAGS] : NULL, *flags = NULL;

	if (!add)
		draft->value.guards &= ~INTENT_FLAGS_UNSURE;
	value_for_each(old, before ?: call->values->zero) {
		value_for_each(new, call_parameter(call, 0)) {
			bool known = old->kind == VALUE_NUMBER && new->kind == VALUE_NUMBER;
			s32 bits = (old->kind == VALUE_NUMBER ? old->number : 0) |
				   (new->kind == VALUE_NUMBER ? new->number : 0);

			draft->value.guards |= known ? 0 : INTENT_FLAGS_UNSURE;
			flags = value_union(call->values, flags,
					    value_number(call->values, bits, 0));
		}
	}
	draft_set(draft, PART_FLAGS, flags);
}

bool intent_set_flags(struct call *call, u32 add)
{
	return change_receiver(call, set_flags, add);
}

/* Only a constant is kept, so that an intent never holds another. */
static const struct value *plain(struct values *values, const struct value *value)
{
	if (value->kind == VALUE_NUMBER)
		return value_number(values, value->number, 0);
	if (value->kind == VALUE_TEXT)
		return value;
	return value_has(value, VALUE_RECEIVED) ? values->received : values->unknown;
}

static void add_content(struct call *call, struct draft *draft, const struct value *content)
{
	draft->parts[PART_CONTENT] = value_union(call->values, draft->parts[PART_CONTENT], content);
}

static void put_extra(struct call *call, struct draft *draft, u32 unused)
{
	const struct value *parts[NR_PARTS] = {
		[PART_KEY] = plain(call->values, call_parameter(call, 0)),
		[PART_CONTENT] = plain(call->values, call_parameter(call, 1)),
	};

	if (!is_null(parts[PART_CONTENT]) || *dex_parameter(call->method, 1) != 'L')
		add_content(call, draft,
			    value_make(call->values,
				       &(struct value){ VALUE_PAIR, .parts = parts }));
}

bool intent_put_extra(struct call *call, u32 unused)
{
	return change_receiver(call, put_extra, 0);
}

static void put_extras(struct call *call, struct draft *draft, u32 unused)
{
	value_for_each(source, call_parameter(call, 0)) {
		bool known = source->kind == VALUE_INTENT || source->kind == VALUE_BUILDER;

		emit_for_own(call, source, EVENT_READ_EXTRAS);
		if (!is_null(source))
			add_content(call, draft,
				    known ? value_part(source, PART_CONTENT) :
					    plain(call->values, source));
	}
}

bool intent_put_extras(struct call *call, u32 unused)
{
	return change_receiver(call, put_extras, 0);
}

bool intent_remove_extra(struct call *call, u32 unused)
{
	emit_for_own(call, call->arguments[0], EVENT_ALTER);
	return true;
}

static void add_to_stack(struct call *call, struct draft *draft, u32 unused)
{
	struct draft last;

	draft->parts[PART_CONTENT] = NULL;
	value_for_each(intent, call_parameter(call, 0)) {
		draft_from(&last, intent->kind == VALUE_INTENT ? intent : call->values->unknown);
		last.value.guards |= INTENT_WITH_PARENTS;
		add_content(call, draft,
			    intent->kind == VALUE_INTENT ? value_make(call->values, &last.value) :
							   intent);
	}
}

/* A TaskStackBuilder is taken for its last intent. */
bool stack_add(struct call *call, u32 unused)
{
	return change_receiver(call, add_to_stack, 0);
}

bool intent_get(struct call *call, u32 part)
{
	const struct value *intents = call->arguments[0];

	if (part == PART_DATA)
		emit_for_own(call, intents, EVENT_READ_DATA);
	value_for_each(intent, intents)
		call->result = value_union(call->values, call->result,
					   intent->kind != VALUE_INTENT ?
						   plain(call->values, intent) :
					   value_part(intent, part) ?:
								      call->values->zero);
	return true;
}

/* NULL unless @intent has a constant under @key. */
static const struct value *find_extra(const struct value *intent, const struct value *key)
{
	/* One that was received has others too, and one in a field may not have it yet. */
	bool complete = intent->kind == VALUE_INTENT && intent->method && !intent->identity->home;

	value_for_each(extra, complete ? value_part(intent, PART_CONTENT) : NULL)
		if (extra->kind == VALUE_PAIR && key->kind == VALUE_TEXT &&
		    extra->parts[PART_KEY] == key)
			return extra->parts[PART_CONTENT];
	return NULL;
}

bool intent_get_extra(struct call *call, u32 unused)
{
	bool gives_value = !str_eq(call->method->name, "hasExtra");

	if (is_own(call->arguments[0]))
		call_emit(call,
			  (struct event){ EVENT_READ_EXTRAS, .subject = call_parameter(call, 0) });
	value_for_each(intent, call->arguments[0]) {
		const struct value *value = find_extra(intent, call_parameter(call, 0));

		if (value && !gives_value)
			value = value_number(call->values, 1, 0);
		call->result = value_union(call->values, call->result,
					   value ?:
						   intent->kind == VALUE_INTENT ?
						   call->values->received :
						   call->values->unknown);
	}
	return true;
}

bool intent_get_extras(struct call *call, u32 unused)
{
	if (is_own(call->arguments[0]))
		call->result = value_make(call->values,
					  &(struct value){ VALUE_RECEIVED, RECEIVED_EXTRAS });
	return call->result;
}

bool bundle_get(struct call *call, u32 unused)
{
	if (is_own(call->arguments[0]))
		call_emit(call,
			  (struct event){ EVENT_READ_EXTRAS, .subject = call_parameter(call, 0) });
	call->result = value_has(call->arguments[0], VALUE_RECEIVED) ? call->values->received :
								       NULL;
	return true;
}

const struct value *android_unfollowed(struct call *call)
{
	const struct value *result = NULL;

	for (u32 i = 0; i < call->count; i++) {
		const struct value *argument = call->arguments[i];

		if (is_own(argument) || value_has(argument, VALUE_RECEIVED))
			result = call->values->received;
		if (is_own(argument) && (i || !call->has_receiver)) {
			call_emit(call, (struct event){ EVENT_READ_EXTRAS });
			call_emit(call, (struct event){ EVENT_READ_DATA });
		}
	}
	return result;
}

bool intent_has_category(struct call *call, u32 unused)
{
	const struct value *intent = call->arguments[0], *category = call_parameter(call, 0);

	if (intent->kind == VALUE_INTENT && intent->guards & INTENT_IS_OWN)
		call->result = category == value_text(call->values, BATON_CATEGORY_LAUNCHER) ?
				       value_test(call->values, GUARD_MAIN, GUARD_NOT_MAIN) :
				       call->values->received;
	return true;
}

bool intent_for_chooser(struct call *call, u32 unused)
{
	struct draft draft;

	draft_new(&draft, call, frame_new_object(call->frame, call->method->class));
	draft.parts[PART_ACTION] = value_text(call->values, ACTION_CHOOSER);
	call->result = value_make(call->values, &draft.value);
	return true;
}

/* makeMainActivity(component), and getLaunchIntentForPackage(name). */
bool intent_for_icon(struct call *call, u32 flags)
{
	const struct activity_info *launcher = package_launcher(call->analysis->package);
	struct draft draft;

	draft_new(&draft, call, frame_new_object(call->frame, call->method->class));
	if (call_argument(call, TYPE_COMPONENT, 0)) {
		set_target(call, &draft, 0);
	} else {
		/* A name that is computed is taken for another app's. */
		draft.parts[PART_PACKAGE] = call_parameter(call, 0);
		if (draft.parts[PART_PACKAGE]->kind != VALUE_TEXT || !launcher)
			draft.parts[PART_PACKAGE] = value_text(call->values, "android");
		draft.parts[PART_CLASS] = value_text(call->values, launcher ? launcher->name : "");
	}
	draft.parts[PART_ACTION] = value_text(call->values, BATON_ACTION_MAIN);
	draft.parts[PART_CATEGORY] = value_text(call->values, BATON_CATEGORY_LAUNCHER);
	draft_set(&draft, PART_FLAGS, value_number(call->values, (s32)flags, 0));
	call->result = value_make(call->values, &draft.value);
	return true;
}

const struct value *intent_received(struct analysis *analysis, const struct value *object, bool own)
{
	struct values *values = &analysis->values;
	const struct value *parts[NR_PARTS] = {
		[PART_CONTENT] = values->received,
		[PART_CLASS] = object->kind == VALUE_OBJECT && own ?
				       android_class(analysis, object->class) :
				       values->handed,
		[PART_ACTION] = value_make(values, &(struct value){ VALUE_RECEIVED,
								    own ? RECEIVED_ACTION : 0 }),
		[PART_DATA] = values->received,
		[PART_FLAGS] = value_make(values, &(struct value){ VALUE_RECEIVED,
								   own ? RECEIVED_FLAGS : 0 }),
	};
	/* Not the component itself, whose registers would be taken for the intent's. */
	const struct value *identity = value_make(values,
						  &(struct value){ VALUE_RECEIVED, .any = object });

	return value_make(values, &(struct value){ VALUE_INTENT, 0,
						   own ? INTENT_IS_OWN | INTENT_FLAGS_UNSURE : 0,
						   .identity = identity, .parts = parts });
}

bool intent_of_activity(struct call *call, u32 unused)
{
	call->result = intent_received(call->analysis, call->arguments[0], true);
	return true;
}
