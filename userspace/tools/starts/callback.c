// SPDX-License-Identifier: MIT
/* The methods of an object that code which is not followed may call. */
#include "starts/flow.h"
#include "starts/survey.h"

struct handover {
	struct frame *frame;
	const struct value *object;
	const struct dex_class *type; /* that it is passed as; NULL for any */
};

/* Android's interfaces are not at hand, but most are named for a method: OnClickListener. */
static bool is_named_for(const struct dex_class *type, const struct dex_method *method)
{
	const char *name = strrchr(type->descriptor, '/');

	return name &&
	       strcasestr(name, method->name + (str_has_prefix(method->name, "on") ? 2 : 0));
}

static bool belongs_to(const struct handover *handover, const struct dex_method *method)
{
	const struct dex_class *type = handover->type, *class = handover->object->class;

	if (type->file)
		return dex_dispatch(type, method->signature);
	if (is_named_for(type, method))
		return true;
	for (u32 i = 1; i < class->nr_ancestors; i++)
		if (!class->ancestors[i]->file && is_named_for(class->ancestors[i], method))
			return false;
	return !handover->frame->analysis->methods[method->id].overrides &&
	       strlen(method->name) > 2;
}

static void add_callback(const struct dex_method *method, void *data)
{
	const struct handover *handover = data;

	if (!handover->type || belongs_to(handover, method))
		frame_emit(handover->frame,
			   (struct event){ EVENT_CALLBACK, .subject = handover->object,
					   .callee = node_for_callback(handover->frame->analysis,
								       method, handover->object,
								       NULL) });
}

const struct value *frame_hand_over(struct frame *frame, const struct value *object)
{
	const struct class_facts *facts = &frame->analysis->classes[object->class->id];

	if (facts->matters && !facts->nr_hosts && !facts->merged &&
	    !is_beyond(frame->analysis, frame->node->method->class, object->class) &&
	    !(object->class->access & (ACCESS_ABSTRACT | ACCESS_INTERFACE)))
		list_callbacks(frame->analysis, object->class, add_callback,
			       &(struct handover){ frame, object });
	return object;
}

void frame_hand_over_as(struct frame *frame, const struct value *objects, const char *type)
{
	value_for_each(object, objects) {
		const struct class_facts *facts =
			object->kind == VALUE_OBJECT ?
				&frame->analysis->classes[object->class->id] :
				NULL;

		if (!facts || !facts->merged || !facts->matters || str_eq(type, TYPE_OBJECT))
			continue;
		for (u32 i = 1; i < object->class->nr_ancestors; i++)
			if (str_eq(object->class->ancestors[i]->descriptor, type))
				list_callbacks(frame->analysis, object->class, add_callback,
					       &(struct handover){ frame, object,
								   object->class->ancestors[i] });
	}
}
