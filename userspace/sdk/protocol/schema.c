// SPDX-License-Identifier: MIT
/*
 * Numbers go as they are in memory, a bool as one byte.  An array is a u32
 * count and its elements.  A struct is the u32 size of its fields and those
 * fields, and a variant is a struct of its kind and the one field.
 */
#include "protocol/schema.h"

#include <errno.h>
#include <inttypes.h>

#include "protocol/intent.h"

const struct schema bool_schema = { SCHEMA_BOOL, sizeof(bool) };
const struct schema u32_schema = { SCHEMA_U32, sizeof(u32) };
const struct schema s32_schema = { SCHEMA_S32, sizeof(s32) };
const struct schema flags_schema = { SCHEMA_FLAGS, sizeof(u32) };
const struct schema u64_schema = { SCHEMA_U64, sizeof(u64) };
const struct schema s64_schema = { SCHEMA_S64, sizeof(s64) };
const struct schema string_schema = { SCHEMA_STRING, sizeof(char *) };
const struct schema borrowed_string_schema = { SCHEMA_BORROWED_STRING, sizeof(char *) };
const struct schema ref_schema = { SCHEMA_REF, sizeof(struct baton_ref) };
const struct schema bundle_schema = { SCHEMA_BUNDLE, sizeof(struct baton_bundle *) };
const struct schema intent_schema = { SCHEMA_INTENT, sizeof(struct baton_intent *) };

static inline void *field_at(const struct field *field, const void *object)
{
	return (char *)object + field->offset;
}

static inline u32 *field_count(const struct field *field, const void *object)
{
	return (u32 *)((char *)object + field->count_offset);
}

static inline void *field_element(const struct field *field, const void *object, u32 index)
{
	return *(char **)field_at(field, object) + (size_t)index * field->schema->size;
}

/* The fields that @object has: all of a struct's, and one or none of a variant's. */
static inline const struct field *fields_of(const struct schema *schema, const void *object,
					    u32 *count)
{
	u32 kind;

	if (schema->type == SCHEMA_STRUCT) {
		*count = schema->nr_fields;
		return schema->fields;
	}
	kind = *(const u32 *)object;
	*count = kind < schema->nr_fields && schema->fields[kind].schema;
	return *count ? &schema->fields[kind] : schema->fields;
}

/* Every value of every message passes through these, so their usual way makes no call. */
static inline void *append(struct baton_parcel *parcel, size_t size)
{
	if (parcel->error || parcel->size + size > parcel->capacity)
		return parcel_append(parcel, size);
	parcel->size += size;
	return parcel->data + parcel->size - size;
}

static inline void put(struct baton_parcel *parcel, const void *value, size_t size)
{
	void *to = append(parcel, size);

	if (to)
		memcpy(to, value, size);
}

static inline void put_string(struct baton_parcel *parcel, const char *string)
{
	size_t size = string ? strlen(string) + 1 : 0;
	u8 *to = append(parcel, sizeof(u32) + size);

	if (!to)
		return;
	memcpy(to, &(u32){ size }, sizeof(u32));
	if (string)
		memcpy(to + sizeof(u32), string, size);
}

static inline void get(struct baton_parcel *parcel, void *value, size_t size)
{
	if (size > parcel_remaining(parcel)) {
		parcel_fail(parcel, -EBADMSG);
		return;
	}
	memcpy(value, parcel->data + parcel->position, size);
	parcel->position += size;
}

static void write_fields(struct baton_parcel *parcel, const struct schema *schema,
			 const void *object);

static __always_inline void write_value(struct baton_parcel *parcel, const struct schema *schema,
					const void *value)
{
	switch (schema->type) {
	case SCHEMA_BOOL:
		put(parcel, value, sizeof(bool));
		break;
	case SCHEMA_U32:
	case SCHEMA_S32:
	case SCHEMA_FLAGS:
		put(parcel, value, sizeof(u32));
		break;
	case SCHEMA_U64:
	case SCHEMA_S64:
		put(parcel, value, sizeof(u64));
		break;
	case SCHEMA_STRING:
	case SCHEMA_BORROWED_STRING:
		put_string(parcel, *(char *const *)value);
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
	case SCHEMA_STRUCT:
	case SCHEMA_VARIANT:
		write_fields(parcel, schema, value);
		break;
	}
}

static void write_array(struct baton_parcel *parcel, const struct field *field, const void *object)
{
	u32 count = *field_count(field, object);

	if (count > SCHEMA_MAX_ITEMS)
		parcel_fail(parcel, -EMSGSIZE);
	put(parcel, &count, sizeof(count));
	for (u32 i = 0; i < count; i++)
		schema_write(parcel, field->schema, field_element(field, object, i));
}

static void write_fields(struct baton_parcel *parcel, const struct schema *schema,
			 const void *object)
{
	size_t start = parcel->size;
	u32 size = 0, count;
	const struct field *field = fields_of(schema, object, &count);

	put(parcel, &size, sizeof(size));
	if (schema->type == SCHEMA_VARIANT)
		put(parcel, object, sizeof(u32));
	for (; count; count--, field++) {
		if (field->array)
			write_array(parcel, field, object);
		else
			write_value(parcel, field->schema, field_at(field, object));
	}
	if (parcel->error)
		return;
	size = parcel->size - start - sizeof(size);
	memcpy(parcel->data + start, &size, sizeof(size));
}

void schema_write(struct baton_parcel *parcel, const struct schema *schema, const void *object)
{
	write_value(parcel, schema, object);
}

static void read_fields(struct baton_parcel *parcel, const struct schema *schema, void *object);

/* @value is zeroed, and can be cleared whatever happens. */
static __always_inline void read_value(struct baton_parcel *parcel, const struct schema *schema,
				       void *value)
{
	u8 byte = 0;

	switch (schema->type) {
	case SCHEMA_BOOL:
		get(parcel, &byte, sizeof(byte));
		*(bool *)value = byte;
		break;
	case SCHEMA_U32:
	case SCHEMA_S32:
	case SCHEMA_FLAGS:
		get(parcel, value, sizeof(u32));
		break;
	case SCHEMA_U64:
	case SCHEMA_S64:
		get(parcel, value, sizeof(u64));
		break;
	case SCHEMA_STRING:
		*(char **)value = xstrdup(baton_parcel_read_string(parcel));
		break;
	case SCHEMA_BORROWED_STRING:
		*(const char **)value = baton_parcel_read_string(parcel);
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
	case SCHEMA_STRUCT:
	case SCHEMA_VARIANT:
		read_fields(parcel, schema, value);
		break;
	}
}

/* It grows as elements really come, so a false count costs nothing. */
static void read_array(struct baton_parcel *parcel, const struct field *field, void *object)
{
	void **items = field_at(field, object);
	u32 *count = field_count(field, object);
	u32 claimed = 0;

	get(parcel, &claimed, sizeof(claimed));
	if (claimed > SCHEMA_MAX_ITEMS)
		parcel_fail(parcel, -EBADMSG);
	while (*count < claimed && !parcel->error) {
		*items = array_grow(*items, *count, field->schema->size);
		read_value(parcel, field->schema, field_element(field, object, (*count)++));
	}
}

static void read_fields(struct baton_parcel *parcel, const struct schema *schema, void *object)
{
	size_t outer_size = parcel->size;
	const struct field *field;
	u32 size = 0, count;

	get(parcel, &size, sizeof(size));
	if (size > parcel_remaining(parcel)) {
		parcel_fail(parcel, -EBADMSG);
		return;
	}
	parcel->size = parcel->position + size;

	if (schema->type == SCHEMA_VARIANT) {
		u32 kind = 0;

		get(parcel, &kind, sizeof(kind));
		*(u32 *)object = kind < schema->nr_fields ? kind : 0;
	}
	field = fields_of(schema, object, &count);
	for (; count && parcel_remaining(parcel); count--, field++) {
		if (field->array)
			read_array(parcel, field, object);
		else
			read_value(parcel, field->schema, field_at(field, object));
	}

	parcel->position = parcel->size;
	parcel->size = outer_size;
}

int schema_read(struct baton_parcel *parcel, const struct schema *schema, void *object)
{
	memset(object, 0, schema->size);
	read_value(parcel, schema, object);
	if (!parcel->error)
		return 0;
	schema_clear(schema, object);
	return -EBADMSG;
}

static void free_fields(const struct schema *schema, void *object);

static inline void free_value(const struct schema *schema, void *value)
{
	if (schema->type < SCHEMA_STRING)
		return;
	if (schema->type == SCHEMA_STRING)
		free(*(char **)value);
	else if (schema->type == SCHEMA_BUNDLE)
		baton_bundle_free(*(struct baton_bundle **)value);
	else if (schema->type == SCHEMA_INTENT)
		baton_intent_free(*(struct baton_intent **)value);
	else if (schema->nr_fields)
		free_fields(schema, value);
}

static void free_fields(const struct schema *schema, void *object)
{
	u32 count;
	const struct field *field = fields_of(schema, object, &count);

	for (; count; count--, field++) {
		if (!field->array) {
			free_value(field->schema, field_at(field, object));
			continue;
		}
		for (u32 i = 0; i < *field_count(field, object); i++)
			free_value(field->schema, field_element(field, object, i));
		free(*(void **)field_at(field, object));
	}
}

void schema_clear(const struct schema *schema, void *object)
{
	free_value(schema, object);
	memset(object, 0, schema->size);
}

static bool field_is_empty(const struct field *field, const void *object)
{
	const void *value = field_at(field, object);
	const struct schema *schema = field->schema;

	if (field->array)
		return !*field_count(field, object);
	switch (schema->type) {
	case SCHEMA_STRING:
	case SCHEMA_BORROWED_STRING:
	case SCHEMA_BUNDLE:
	case SCHEMA_INTENT:
		return !*(void *const *)value;
	case SCHEMA_REF:
		return ((const struct baton_ref *)value)->kind == BATON_REF_NONE;
	case SCHEMA_STRUCT:
		for (u32 i = 0; i < schema->nr_fields; i++)
			if (!field_is_empty(&schema->fields[i], value))
				return false;
		return true;
	case SCHEMA_VARIANT:
		return !*(const u32 *)value;
	default:
		return false;
	}
}

static void print_array(struct strbuf *out, const struct field *field, const void *object)
{
	strbuf_putc(out, '[');
	for (u32 i = 0; i < *field_count(field, object); i++) {
		strbuf_puts(out, i ? ", " : "");
		schema_print(out, field->schema, field_element(field, object, i));
	}
	strbuf_putc(out, ']');
}

static void print_struct(struct strbuf *out, const struct schema *schema, const void *object)
{
	const char *separator = "";

	/* A struct that only wraps an array is that array. */
	if (schema->nr_fields == 1 && schema->fields->array) {
		print_array(out, schema->fields, object);
		return;
	}
	strbuf_putc(out, '{');
	for (u32 i = 0; i < schema->nr_fields; i++) {
		const struct field *field = &schema->fields[i];

		if (field_is_empty(field, object))
			continue;
		strbuf_printf(out, "%s%s=", separator, field->name);
		if (field->array)
			print_array(out, field, object);
		else
			schema_print(out, field->schema, field_at(field, object));
		separator = " ";
	}
	strbuf_putc(out, '}');
}

static void print_variant(struct strbuf *out, const struct schema *schema, const void *object)
{
	u32 kind = *(const u32 *)object;
	const struct field *field = &schema->fields[kind < schema->nr_fields ? kind : 0];

	strbuf_puts(out, field->name);
	if (!field->schema)
		return;
	strbuf_puts(out, field->schema->nr_fields ? "" : " ");
	schema_print(out, field->schema, field_at(field, object));
}

static void print_pointer(struct strbuf *out, enum schema_type type, const void *pointer)
{
	if (!pointer) {
		strbuf_puts(out, "null");
	} else if (type == SCHEMA_INTENT) {
		strbuf_puts(out, "Intent { ");
		intent_print(out, pointer);
		strbuf_puts(out, " }");
	} else if (type == SCHEMA_BUNDLE) {
		strbuf_printf(out, "Bundle[%zu bytes]", bundle_parcel_size(pointer));
	} else {
		strbuf_puts(out, pointer);
	}
}

void schema_print(struct strbuf *out, const struct schema *schema, const void *object)
{
	switch (schema->type) {
	case SCHEMA_BOOL:
		strbuf_puts(out, *(const bool *)object ? "true" : "false");
		break;
	case SCHEMA_U32:
		strbuf_printf(out, "%u", *(const u32 *)object);
		break;
	case SCHEMA_S32:
		strbuf_printf(out, "%d", *(const s32 *)object);
		break;
	case SCHEMA_FLAGS:
		strbuf_printf(out, "%#x", *(const u32 *)object);
		break;
	case SCHEMA_U64:
		strbuf_printf(out, "%" PRIu64, *(const u64 *)object);
		break;
	case SCHEMA_S64:
		strbuf_printf(out, "%" PRId64, *(const s64 *)object);
		break;
	case SCHEMA_REF:
		strbuf_printf(out, "#%" PRIu64, ((const struct baton_ref *)object)->id);
		break;
	case SCHEMA_STRUCT:
		print_struct(out, schema, object);
		break;
	case SCHEMA_VARIANT:
		print_variant(out, schema, object);
		break;
	default:
		print_pointer(out, schema->type, *(void *const *)object);
	}
}
