/* SPDX-License-Identifier: MIT */
/*
 * Each message is a plain struct, described once by a table of its fields.
 * That table serves writing, reading, freeing and printing:
 *
 *	DEFINE_SCHEMA(order_schema, struct order,
 *		      FIELD(struct order, name),
 *		      FIELD_AS(struct order, address, address_schema),
 *		      FIELD_ARRAY(struct order, lines, nr_lines, line_schema));
 *
 * A struct that is written only lends its pointers.  A struct that was read
 * owns them until schema_clear(); to keep one, take it and leave NULL behind.
 * The exception is a "const char *", which points into the parcel.
 *
 * Fields are only ever added at the end of a struct.  On the wire each struct
 * begins with its size, so a reader gives zero for the fields that an older
 * writer did not know, and skips those of a newer one.
 */
#ifndef PROTOCOL_SCHEMA_H
#define PROTOCOL_SCHEMA_H

#include "base/strbuf.h"
#include "ipc/parcel.h"

#define SCHEMA_MAX_ITEMS 65536 /* in one array */

struct baton_bundle;
struct baton_intent;

enum schema_type {
	SCHEMA_BOOL,
	SCHEMA_U32,
	SCHEMA_S32,
	SCHEMA_FLAGS, /* a u32 that is printed in hexadecimal */
	SCHEMA_U64,
	SCHEMA_S64,
	SCHEMA_BORROWED_STRING,
	SCHEMA_REF,
	SCHEMA_STRING, /* from here on they may own memory */
	SCHEMA_BUNDLE,
	SCHEMA_INTENT,
	SCHEMA_STRUCT,
	SCHEMA_VARIANT, /* a u32 at offset 0 says which one of the fields is there */
	/* Only a field has these. */
	SCHEMA_ARRAY,
	SCHEMA_OTHER, /* whatever its schema says */
};

struct field {
	const char *name;
	const struct schema *schema; /* of an array, that of one element */
	u16 offset;
	u8 type; /* enum schema_type; kept here so that the compiler can see it */
	u16 count_offset; /* of the u32 that counts an array */
};

struct schema {
	enum schema_type type;
	u32 size;
	u32 nr_fields;
	const struct field *fields;
};

extern const struct schema bool_schema, u32_schema, s32_schema, flags_schema, u64_schema,
	s64_schema, string_schema, borrowed_string_schema, ref_schema;
/* These two are for pointers, which may be NULL. */
extern const struct schema bundle_schema, intent_schema;

/* clang-format off */
#define HAS_TYPE(value, type) __builtin_types_compatible_p(typeof(value), type)
#define SCHEMA_OF(value)							\
	(HAS_TYPE(value, bool) ? &bool_schema :					\
	 HAS_TYPE(value, u32) ? &u32_schema :					\
	 HAS_TYPE(value, s32) ? &s32_schema :					\
	 HAS_TYPE(value, u64) ? &u64_schema :					\
	 HAS_TYPE(value, s64) ? &s64_schema :					\
	 HAS_TYPE(value, char *) ? &string_schema :				\
	 HAS_TYPE(value, const char *) ? &borrowed_string_schema :		\
	 HAS_TYPE(value, struct baton_ref) ? &ref_schema :			\
	 HAS_TYPE(value, struct baton_bundle *) ? &bundle_schema :		\
	 HAS_TYPE(value, struct baton_intent *) ? &intent_schema :		\
	 schema_of_that_type_is_unknown())

#define SCHEMA_TYPE_OF(value)							\
	(HAS_TYPE(value, bool) ? SCHEMA_BOOL :					\
	 HAS_TYPE(value, u32) || HAS_TYPE(value, s32) ? SCHEMA_U32 :		\
	 HAS_TYPE(value, u64) || HAS_TYPE(value, s64) ? SCHEMA_U64 :		\
	 HAS_TYPE(value, char *) ? SCHEMA_STRING :				\
	 HAS_TYPE(value, const char *) ? SCHEMA_BORROWED_STRING :		\
	 HAS_TYPE(value, struct baton_ref) ? SCHEMA_REF :			\
	 HAS_TYPE(value, struct baton_bundle *) ? SCHEMA_BUNDLE : SCHEMA_INTENT)

/* Never defined: no table can be initialized with a call. */
const struct schema *schema_of_that_type_is_unknown(void);

/* A member of one of the types above. */
#define FIELD(type, member) \
	{ #member, SCHEMA_OF(((type *)0)->member), offsetof(type, member), \
	  SCHEMA_TYPE_OF(((type *)0)->member) }
/* A member that has a schema of its own. */
#define FIELD_AS(type, member, schema) \
	{ #member, &(schema), offsetof(type, member), SCHEMA_OTHER }
/* A pointer and a u32 count.  An array that was read may grow by array_push(). */
#define FIELD_ARRAY(type, member, count, schema) \
	{ #member, &(schema), offsetof(type, member), SCHEMA_ARRAY, offsetof(type, count) }
/* In a variant: [KIND] = CASE(...), or EMPTY_CASE for a kind with no fields. */
#define CASE(label, type, member, schema) \
	{ label, &(schema), offsetof(type, member), SCHEMA_OTHER }
#define EMPTY_CASE(label) { label }

#define SCHEMA_TABLE(kind, type, ...) {						\
	kind, sizeof(type),							\
	sizeof((const struct field[]){ __VA_ARGS__ }) / sizeof(struct field),	\
	(const struct field[]){ __VA_ARGS__ } }

/* Either may follow "static".  A variant of an unknown kind is read as kind 0. */
#define DEFINE_SCHEMA(name, type, ...) \
	const struct schema name = SCHEMA_TABLE(SCHEMA_STRUCT, type, __VA_ARGS__)
#define DEFINE_VARIANT(name, type, ...) \
	const struct schema name = SCHEMA_TABLE(SCHEMA_VARIANT, type, __VA_ARGS__)
/* clang-format on */

/* Errors stick to the parcel. */
void schema_write(struct baton_parcel *parcel, const struct schema *schema, const void *object);
/* Fills in all of @object.  On -EBADMSG it is left zeroed, with nothing to clear. */
int schema_read(struct baton_parcel *parcel, const struct schema *schema, void *object);
/* Leaves @object zeroed. */
void schema_clear(const struct schema *schema, void *object);
/* "{name=value ...}", without the fields that are NULL or empty. */
void schema_print(struct strbuf *out, const struct schema *schema, const void *object);

#endif
