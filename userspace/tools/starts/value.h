/* SPDX-License-Identifier: MIT */
/*
 * What a register or a field may hold: a set of a few possibilities.  Values
 * never change and are interned, so equal ones are the same pointer.  NULL is
 * the empty set, and every other value is also the set of just itself.
 *
 * An intent does change, so each state of it is a value of its own, and all of
 * them have one identity.  Changing it replaces the states in every register.
 */
#ifndef STARTS_VALUE_H
#define STARTS_VALUE_H

#include "base/arena.h"
#include "base/hash.h"

enum value_kind {
	VALUE_UNKNOWN,
	VALUE_HANDED, /* unknown too: it is an argument of a callback */
	VALUE_RECEIVED, /* made from the intent that the component got; @number says which part */
	VALUE_CONTEXT, /* one that is no activity */
	VALUE_NUMBER, /* also null and the booleans; it may say under which @guards it arises */
	VALUE_TEXT, /* a string, or a URI */
	VALUE_CLASS,
	VALUE_OBJECT, /* known by where it is made */
	VALUE_PAIR, /* an extra, or a ComponentName */
	VALUE_BUILDER, /* a StringBuilder, a Bundle or a TaskStackBuilder, with its PART_CONTENT */
	VALUE_INTENT,
	VALUE_PENDING,
	VALUE_SET,
};

enum received {
	RECEIVED_OTHER,
	RECEIVED_ACTION,
	RECEIVED_FLAGS,
	RECEIVED_EXTRAS,
};

enum part {
	PART_CONTENT, /* an intent's extras, and a pending intent's intent */
	PART_CLASS,
	PART_PACKAGE,
	PART_ACTION,
	PART_CATEGORY,
	PART_DATA,
	PART_TYPE,
	PART_IDENTIFIER,
	PART_FLAGS,
	NR_PARTS,
	PART_KEY = PART_CLASS, /* of an extra; a pending intent's request code */
};

/* An intent's @guards are these instead. */
#define INTENT_IS_OWN BIT(0) /* getIntent() */
#define INTENT_FLAGS_UNSURE BIT(1)
#define INTENT_WITH_PARENTS BIT(2)

struct value {
	enum value_kind kind;
	s32 number; /* for an object or an intent, its position in @method */
	u32 guards;
	u32 count;
	union {
		const char *text;
		const struct dex_class *class;
		const void *any;
	};
	const struct dex_method *method; /* that makes it */
	const struct node *context; /* an object's: the call of @method */
	const struct value *identity;
	const struct value *const *parts; /* NR_PARTS, or NULL; for a set, its members */

	/* The rest is no part of what it is. */
	const struct value *self;
	u32 serial;
	u8 depth; /* of contexts within contexts */
	bool leads; /* it has an intent or an activity's class in it, so calls with it are followed */
	bool personal; /* it is a host, or was made with one or with something that leads */
	bool changes; /* it has a member with an identity */
	u8 uses; /* of a pending intent */
	struct cell *home; /* the field that holds the intent of this identity */
	struct hash_node node;
};

/* Zeroed, and then given to values_init(). */
struct values {
	struct hash_table table;
	struct arena arena;
	size_t size;
	u64 work; /* on large sets, in about the cost of following an instruction */
	const struct value *unknown, *handed, *received, *zero;
};

void values_init(struct values *values);
void values_release(struct values *values);

/* @like is filled in up to @parts; @leads and @depth count if it is new.  All is copied. */
const struct value *value_make(struct values *values, const struct value *like);
const struct value *value_number(struct values *values, s32 number, u32 guards);
const struct value *value_text(struct values *values, const char *text);
/* 1 under @if_true, or 0 under @if_false. */
const struct value *value_test(struct values *values, u32 if_true, u32 if_false);

const struct value *value_part(const struct value *value, enum part part);
/* A copy of @like with one part replaced. */
const struct value *value_with(struct values *values, const struct value *like, enum part part,
			       const struct value *content);

const struct value *value_union(struct values *values, const struct value *a,
				const struct value *b);

static inline const struct value *const *value_members(const struct value *set)
{
	return set->kind == VALUE_SET ? set->parts : &set->self;
}

#define value_for_each(member, set)                                                             \
	for (const struct value *const *_at = (set) ? value_members(set) : NULL,                \
				       *const *_end = _at ? _at + (set)->count : NULL, *member; \
	     _at != _end && (member = *_at); _at++)

bool value_has(const struct value *set, enum value_kind kind);
/* False for the empty set. */
bool value_is_all(const struct value *set, enum value_kind kind);

/* What an intent, or the like, is a state of.  For anything else, itself. */
static inline const struct value *value_identity(const struct value *value)
{
	return value->identity ?: value;
}

#endif
