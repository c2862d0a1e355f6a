/* SPDX-License-Identifier: MIT */
/* What android.c's table points to.  Each is the @run of a struct api. */
#ifndef STARTS_METHODS_H
#define STARTS_METHODS_H

#include "starts/android.h"

/* intent.c; @part is an enum part. */
bool intent_construct(struct call *call, u32 unused);
bool intent_set(struct call *call, u32 part);
bool intent_set_target(struct call *call, u32 unused);
bool intent_set_data_and_type(struct call *call, u32 unused);
bool intent_set_flags(struct call *call, u32 add);
bool intent_put_extra(struct call *call, u32 unused);
bool intent_put_extras(struct call *call, u32 unused);
bool intent_remove_extra(struct call *call, u32 unused);
bool intent_get(struct call *call, u32 part);
bool intent_get_extra(struct call *call, u32 unused);
bool intent_get_extras(struct call *call, u32 unused);
bool bundle_get(struct call *call, u32 unused);
bool intent_has_category(struct call *call, u32 unused);
bool intent_for_chooser(struct call *call, u32 unused);
bool intent_for_icon(struct call *call, u32 flags);
bool intent_of_activity(struct call *call, u32 unused);
bool component_construct(struct call *call, u32 unused);
bool stack_add(struct call *call, u32 unused);

/* The intent that @object, a component, has received; @own if it is an activity. */
const struct value *intent_received(struct analysis *analysis, const struct value *object,
				    bool own);

/* java.c */
bool builder_construct(struct call *call, u32 is_text);
bool builder_append(struct call *call, u32 unused);
bool builder_get(struct call *call, u32 unused);
bool text_concat(struct call *call, u32 unused);
bool text_substring(struct call *call, u32 unused);
bool text_equals(struct call *call, u32 unused);
bool text_hash(struct call *call, u32 unused);
bool class_of_object(struct call *call, u32 unused);
bool class_name(struct call *call, u32 unused);
bool class_for_name(struct call *call, u32 unused);
bool same_value(struct call *call, u32 unused);
bool collection_add(struct call *call, u32 all);
bool collection_get(struct call *call, u32 unused);

#endif
