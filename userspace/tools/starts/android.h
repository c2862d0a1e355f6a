/* SPDX-License-Identifier: MIT */
/*
 * What the methods of Android and of Java's library do to values.  They are
 * known by name, which R8 cannot change.  AndroidX is in the APK and is followed
 * like the app's own code, but where it has kept its names they are a short cut.
 */
#ifndef STARTS_ANDROID_H
#define STARTS_ANDROID_H

#include "starts/flow.h"

#define MAX_CALL_ARGUMENTS 256

struct call {
	struct frame *frame;
	struct analysis *analysis;
	struct values *values;
	const struct dex_method *method; /* as it is named */
	const struct value **arguments; /* by register */
	u32 count;
	bool has_receiver;
	u32 guards; /* beyond the frame's */
	const struct value *result; /* NULL for unknown */
};

#define API_MATTERS BIT(0) /* and so does a method that calls it */
#define API_TAKES_PENDING BIT(1) /* for the use in @argument */
#define API_IN_LIBRARIES BIT(2) /* AndroidX has a method like it */

struct api {
	const char *owner; /* the end of the class's descriptor, or if it ends in '/', its start */
	const char *name; /* a '*' stands for any text */
	/* False if it does not apply after all. */
	bool (*run)(struct call *call, u32 argument);
	u32 argument;
	u32 flags;
};

const struct api *android_api(struct analysis *analysis, const struct dex_method *method);
/* Gives true, and sets the result, if @target is one of those methods. */
bool android_call(struct call *call, const struct dex_method *target);
/* The result of any other call that is not followed.  It may read an intent that it is given. */
const struct value *android_unfollowed(struct call *call);

/* Whether a method that returns @type is always followed. */
bool android_is_followed_type(const char *type);

/* @object as it is, unless its class extends Intent. */
const struct value *android_new(struct frame *frame, const struct value *object);
const struct value *android_text(struct analysis *analysis, const char *text);
const struct value *android_class(struct analysis *analysis, const struct dex_class *class);
/* A static field of Android's, such as SDK_INT; NULL if it is not known. */
const struct value *android_constant(struct analysis *analysis, const struct dex_field *field);
/* The flags of the intent that was received, and @mask. */
const struct value *android_test_flags(struct values *values, u32 mask);

/* A host as an object; and the other way round, or NULL. */
const struct value *android_host(struct analysis *analysis, const struct host *host);
struct host *android_host_of(const struct analysis *analysis, const struct value *value);

/* What Android gives a callback of @object as a parameter of @type. */
const struct value *android_argument(struct analysis *analysis, const struct dex_method *method,
				     const struct value *object, const char *type);

/* The argument for the first parameter of @type, after @skip others of it; NULL if there is none. */
const struct value *call_argument(const struct call *call, const char *type, u32 skip);
/* The first after the receiver, or @index further on; unknown if there is none. */
const struct value *call_parameter(const struct call *call, u32 index);
void call_emit(struct call *call, struct event event);

#endif
