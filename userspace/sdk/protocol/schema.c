// SPDX-License-Identifier: MIT
/*
 * Numbers go as they are in memory, a bool as one byte.  An array is a u32
 * count and its elements.  A struct is the u32 size of its fields and those
 * fields, and a variant is a struct of its kind and the one field.
 */
#include "protocol/schema.h"

#include <errno.h>
#include <inttypes.h>

#include "protocol/schema_inline.h"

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

static inline void *field_element(const struct field *field, const void *object, u32 index)
{
	return *(char **)field_at(field, object) + (size_t)index * field->schema->size;
}

/* The one field that a variant has, or NULL. */
static inline const struct field *case_of(const struct schema *variant, u32 kind)
{
	return kind < variant->nr_fields && variant->fields[kind].schema ? &variant->fields[kind] :
									   NULL;
}

/* A value that is no struct or variant is treated as a field that is all of its object. */
#define LONE_FIELD(of) (&(const struct field){ .schema = (of), .type = (of)->type })

static inline const struct field *fields_end(const struct schema *schema)
{
	return schema->fields + schema->nr_fields;
}

void schema_write_array(struct baton_parcel *parcel, const struct field *field, const void *object)
{
	u32 count = *field_count(field, object);

	if (count > SCHEMA_MAX_ITEMS)
		parcel_fail(parcel, -EMSGSIZE);
	parcel_put(parcel, &count, sizeof(count));
	for (u32 i = 0; i < count; i++)
		schema_write(parcel, field->schema, field_element(field, object, i));
}

static noinline void write_struct(struct baton_parcel *parcel, const struct schema *schema,
				  const void *object)
{
	size_t start = begin_writing(parcel);

	for (const struct field *field = schema->fields, *end = fields_end(schema); field < end;
	     field++)
		write_field(parcel, field, object);
	end_writing(parcel, start);
}

static noinline void write_variant(struct baton_parcel *parcel, const struct schema *schema,
				   const void *object)
{
	const struct field *field = case_of(schema, *(const u32 *)object);
	size_t start = begin_writing(parcel);

	parcel_put(parcel, object, sizeof(u32));
	if (field)
		schema_write(parcel, field->schema, field_at(field, object));
	end_writing(parcel, start);
}

static noinline void write_lone(struct baton_parcel *parcel, const struct schema *schema,
				const void *value)
{
	write_field(parcel, LONE_FIELD(schema), value);
}

void schema_write(struct baton_parcel *parcel, const struct schema *schema, const void *object)
{
	if (schema->type == SCHEMA_STRUCT)
		write_struct(parcel, schema, object);
	else if (schema->type == SCHEMA_VARIANT)
		write_variant(parcel, schema, object);
	else
		write_lone(parcel, schema, object);
}

/* It grows as elements really come, so a false count costs nothing. */
void schema_read_array(struct baton_parcel *parcel, const struct field *field, void *object)
{
	void **items = field_at(field, object);
	u32 *count = field_count(field, object);
	u32 claimed = 0;

	parcel_get(parcel, &claimed, sizeof(claimed));
	if (claimed > SCHEMA_MAX_ITEMS)
		parcel_fail(parcel, -EBADMSG);
	while (*count < claimed && !parcel->error) {
		*items = array_grow(*items, *count, field->schema->size);
		schema_read_into(parcel, field->schema, field_element(field, object, (*count)++));
	}
}

static noinline void read_struct(struct baton_parcel *parcel, const struct schema *schema,
				 void *object)
{
	size_t outer_size = begin_reading(parcel);

	for (const struct field *field = schema->fields, *end = fields_end(schema); field < end;
	     field++) {
		if (!parcel_remaining(parcel))
			break;
		read_field(parcel, field, object);
	}
	end_reading(parcel, outer_size);
}

static noinline void read_variant(struct baton_parcel *parcel, const struct schema *schema,
				  void *object)
{
	size_t outer_size = begin_reading(parcel);
	const struct field *field = case_of(schema, read_kind(parcel, schema, object));

	if (field && parcel_remaining(parcel))
		schema_read_into(parcel, field->schema, field_at(field, object));
	end_reading(parcel, outer_size);
}

static noinline void read_lone(struct baton_parcel *parcel, const struct schema *schema,
			       void *value)
{
	read_field(parcel, LONE_FIELD(schema), value);
}

void schema_read_into(struct baton_parcel *parcel, const struct schema *schema, void *value)
{
	if (schema->type == SCHEMA_STRUCT)
		read_struct(parcel, schema, value);
	else if (schema->type == SCHEMA_VARIANT)
		read_variant(parcel, schema, value);
	else
		read_lone(parcel, schema, value);
}

int schema_read(struct baton_parcel *parcel, const struct schema *schema, void *object)
{
	memset(object, 0, schema->size);
	schema_read_into(parcel, schema, object);
	if (!parcel->error)
		return 0;
	schema_clear(schema, object);
	return -EBADMSG;
}

void schema_free_array(const struct field *field, void *object)
{
	for (u32 i = 0; i < *field_count(field, object); i++)
		schema_free(field->schema, field_element(field, object, i));
	free(*(void **)field_at(field, object));
}

static noinline void free_struct(const struct schema *schema, void *object)
{
	for (const struct field *field = schema->fields, *end = fields_end(schema); field < end;
	     field++)
		free_field(field, object);
}

void schema_free(const struct schema *schema, void *value)
{
	const struct field *field;

	if (schema->type == SCHEMA_STRUCT) {
		free_struct(schema, value);
	} else if (schema->type == SCHEMA_VARIANT) {
		field = case_of(schema, *(u32 *)value);
		if (field)
			schema_free(field->schema, field_at(field, value));
	} else {
		free_field(LONE_FIELD(schema), value);
	}
}

void schema_clear(const struct schema *schema, void *object)
{
	schema_free(schema, object);
	memset(object, 0, schema->size);
}

static bool field_is_empty(const struct field *field, const void *object)
{
	const void *value = field_at(field, object);
	const struct schema *schema = field->schema;

	if (field->type == SCHEMA_ARRAY)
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
	if (schema->nr_fields == 1 && schema->fields->type == SCHEMA_ARRAY) {
		print_array(out, schema->fields, object);
		return;
	}
	strbuf_putc(out, '{');
	for (u32 i = 0; i < schema->nr_fields; i++) {
		const struct field *field = &schema->fields[i];

		if (field_is_empty(field, object))
			continue;
		strbuf_printf(out, "%s%s=", separator, field->name);
		if (field->type == SCHEMA_ARRAY)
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
