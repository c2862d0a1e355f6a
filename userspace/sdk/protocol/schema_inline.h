/* SPDX-License-Identifier: MIT */
/*
 * The walk over a struct's fields.  schema.c compiles it once, for any table.
 * The file that defines a busy message compiles it again for that table alone,
 * and the compiler then unrolls it into what one would have written by hand.
 */
#ifndef PROTOCOL_SCHEMA_INLINE_H
#define PROTOCOL_SCHEMA_INLINE_H

#include "protocol/intent.h"
#include "protocol/schema.h"

void schema_write_array(struct baton_parcel *parcel, const struct field *field, const void *object);
void schema_read_array(struct baton_parcel *parcel, const struct field *field, void *object);
void schema_free_array(const struct field *field, void *object);

/* As schema_read() and schema_clear(), but they zero nothing. */
void schema_read_into(struct baton_parcel *parcel, const struct schema *schema, void *value);
void schema_free(const struct schema *schema, void *value);

static inline void *field_at(const struct field *field, const void *object)
{
	return (char *)object + field->offset;
}

static inline u32 *field_count(const struct field *field, const void *object)
{
	return (u32 *)((char *)object + field->count_offset);
}

static __always_inline void write_field(struct baton_parcel *parcel, const struct field *field,
					const void *object)
{
	const void *value = field_at(field, object);

	switch (field->type) {
	case SCHEMA_BOOL:
		parcel_put(parcel, value, sizeof(bool));
		break;
	case SCHEMA_U32:
	case SCHEMA_S32:
	case SCHEMA_FLAGS:
		parcel_put(parcel, value, sizeof(u32));
		break;
	case SCHEMA_U64:
	case SCHEMA_S64:
		parcel_put(parcel, value, sizeof(u64));
		break;
	case SCHEMA_STRING:
	case SCHEMA_BORROWED_STRING:
		parcel_put_string(parcel, *(char *const *)value);
		break;
	case SCHEMA_REF:
		baton_parcel_write_ref(parcel, *(const struct baton_ref *)value);
		break;
	case SCHEMA_BUNDLE:
		bundle_write(parcel, *(struct baton_bundle *const *)value);
		break;
	case SCHEMA_INTENT:
		intent_write(parcel, *(struct baton_intent *const *)value);
		break;
	case SCHEMA_ARRAY:
		if (*field_count(field, object))
			schema_write_array(parcel, field, object);
		else
			parcel_put(parcel, &(u32){ 0 }, sizeof(u32));
		break;
	default:
		schema_write(parcel, field->schema, value);
	}
}

/* The field is zeroed, and can be freed whatever happens. */
static __always_inline void read_field(struct baton_parcel *parcel, const struct field *field,
				       void *object)
{
	void *value = field_at(field, object);
	const char *string;
	u8 byte = 0;
	u32 size;

	switch (field->type) {
	case SCHEMA_BOOL:
		parcel_get(parcel, &byte, sizeof(byte));
		*(bool *)value = byte;
		break;
	case SCHEMA_U32:
	case SCHEMA_S32:
	case SCHEMA_FLAGS:
		parcel_get(parcel, value, sizeof(u32));
		break;
	case SCHEMA_U64:
	case SCHEMA_S64:
		parcel_get(parcel, value, sizeof(u64));
		break;
	case SCHEMA_STRING:
		string = parcel_get_string(parcel, &size);
		*(char **)value = string ? xmemdup(string, size) : NULL;
		break;
	case SCHEMA_BORROWED_STRING:
		*(const char **)value = parcel_get_string(parcel, &size);
		break;
	case SCHEMA_REF:
		*(struct baton_ref *)value = baton_parcel_read_ref(parcel);
		break;
	case SCHEMA_BUNDLE:
		*(struct baton_bundle **)value = bundle_read(parcel);
		break;
	case SCHEMA_INTENT:
		*(struct baton_intent **)value = intent_read(parcel);
		break;
	case SCHEMA_ARRAY:
		schema_read_array(parcel, field, object);
		break;
	default:
		schema_read_into(parcel, field->schema, value);
	}
}

static __always_inline void free_field(const struct field *field, void *object)
{
	void *value = field_at(field, object);

	if (field->type < SCHEMA_STRING)
		return;
	if (field->type == SCHEMA_OTHER)
		schema_free(field->schema, value);
	else if (!*(void **)value)
		return;
	else if (field->type == SCHEMA_STRING)
		free(*(char **)value);
	else if (field->type == SCHEMA_BUNDLE)
		baton_bundle_free(*(struct baton_bundle **)value);
	else if (field->type == SCHEMA_INTENT)
		baton_intent_free(*(struct baton_intent **)value);
	else
		schema_free_array(field, object);
}

/* Leaves room for a struct's size, and gives what end_writing() needs to fill it in. */
static __always_inline size_t begin_writing(struct baton_parcel *parcel)
{
	parcel_append(parcel, sizeof(u32));
	return parcel->size;
}

static __always_inline void end_writing(struct baton_parcel *parcel, size_t start)
{
	u32 size = parcel->size - start;

	if (!parcel->error)
		memcpy(parcel->data + start - sizeof(size), &size, sizeof(size));
}

/* Makes the parcel end where the struct does, and gives what end_reading() needs to undo that. */
static __always_inline size_t begin_reading(struct baton_parcel *parcel)
{
	size_t outer_size = parcel->size;
	u32 size = 0;

	parcel_get(parcel, &size, sizeof(size));
	if (size > parcel_remaining(parcel)) {
		parcel_fail(parcel, -EBADMSG);
		size = 0;
	}
	parcel->size = parcel->position + size;
	return outer_size;
}

static __always_inline void end_reading(struct baton_parcel *parcel, size_t outer_size)
{
	parcel->position = parcel->size;
	parcel->size = outer_size;
}

/* Gives the kind that it has stored in @object. */
static __always_inline u32 read_kind(struct baton_parcel *parcel, const struct schema *variant,
				     void *object)
{
	u32 kind = 0;

	parcel_get(parcel, &kind, sizeof(kind));
	*(u32 *)object = kind < variant->nr_fields ? kind : 0;
	return *(u32 *)object;
}

/* The rest are for a @schema that is defined in the caller's file. */
static __always_inline void write_struct_unrolled(struct baton_parcel *parcel,
						  const struct schema *schema, const void *object)
{
	size_t start = begin_writing(parcel);

#pragma GCC unroll 32
	for (u32 i = 0; i < schema->nr_fields; i++)
		write_field(parcel, &schema->fields[i], object);
	end_writing(parcel, start);
}

static __always_inline void read_struct_unrolled(struct baton_parcel *parcel,
						 const struct schema *schema, void *object)
{
	size_t outer_size = begin_reading(parcel);

#pragma GCC unroll 32
	for (u32 i = 0; i < schema->nr_fields; i++)
		if (parcel_remaining(parcel))
			read_field(parcel, &schema->fields[i], object);
	end_reading(parcel, outer_size);
}

static __always_inline void free_struct_unrolled(const struct schema *schema, void *object)
{
#pragma GCC unroll 32
	for (u32 i = 0; i < schema->nr_fields; i++)
		free_field(&schema->fields[i], object);
}

#endif
