// SPDX-License-Identifier: MIT
/* A DEX file's header, and the classes that it defines. */
#include "dex/program.h"

#define HEADER_SIZE 0x70
#define HEADER_FILE_SIZE 0x20
#define HEADER_TABLES 0x38 /* a count and an offset for each */
#define OLDEST_VERSION 35
#define NEWEST_VERSION 40
#define MAX_INDEX 65536 /* instructions have 16 bits for all but strings */

#define CLASS_SIZE 32
#define CLASS_ACCESS 4
#define CLASS_SUPER 8
#define CLASS_INTERFACES 12
#define CLASS_SOURCE 16
#define CLASS_DATA 24
#define CLASS_VALUES 28

enum encoded_type {
	ENCODED_SHORT = 0x02,
	ENCODED_INT = 0x04,
	ENCODED_STRING = 0x17,
	ENCODED_ARRAY = 0x1c, /* from here on, the size is not in the first byte */
	ENCODED_BOOLEAN = 0x1f,
};

/* The members that a file may still define: each of its indexes once. */
struct room {
	u32 fields, methods;
};

static int damaged(const struct dex_file *file, const char *what, struct error *err)
{
	return error_set(err, -EINVAL, "%s: the DEX file is damaged: %s", file->name, what);
}

static int read_header(struct dex_file *file, struct error *err)
{
	const struct {
		struct dex_table *table;
		size_t item_size;
		u32 most;
	} tables[] = {
		{ &file->strings, 4, UINT32_MAX }, { &file->types, 4, MAX_INDEX },
		{ &file->protos, 12, MAX_INDEX },  { &file->fields, 8, MAX_INDEX },
		{ &file->methods, 8, MAX_INDEX },  { &file->classes, CLASS_SIZE, MAX_INDEX },
	};
	unsigned long version;

	if (file->all.size < HEADER_SIZE || memcmp(file->all.data, "dex\n", 4) != 0)
		return error_set(err, -EINVAL, "%s: not a DEX file", file->name);
	version = strtoul((const char *)file->all.data + 4, NULL, 10);
	if (version < OLDEST_VERSION || version > NEWEST_VERSION)
		return error_set(err, -EINVAL, "%s: DEX version %lu; %u to %u are read", file->name,
				 version, OLDEST_VERSION, NEWEST_VERSION);
	if (span_u32(file->all, HEADER_FILE_SIZE) > file->all.size)
		return damaged(file, "it is cut short", err);
	for (size_t i = 0; i < ARRAY_SIZE(tables); i++) {
		struct dex_table *table = tables[i].table;

		table->count = span_u32(file->all, HEADER_TABLES + 8 * i);
		table->items = span_from(file->all, span_u32(file->all, HEADER_TABLES + 8 * i + 4));
		if (table->count > min(tables[i].most, table->items.size / tables[i].item_size))
			return damaged(file, "a table is larger than it can be", err);
	}
	return 0;
}

static void take_first_value(const struct dex_file *file, struct span *values,
			     struct dex_field *field)
{
	u32 type = span_u8(*values, 0) & 0x1f, argument = span_u8(*values, 0) >> 5;
	u32 size = type < ENCODED_ARRAY ? argument + 1 : 0, unused = 32 - 8 * min(argument + 1, 4);
	u32 bits = span_u32(*values, 1) << unused;

	if (type == ENCODED_INT || type == ENCODED_SHORT)
		field->number = (s32)bits >> unused;
	else if (type == ENCODED_BOOLEAN)
		field->number = argument;
	else if (type == ENCODED_STRING)
		field->text = dex_string(file, bits >> unused);
	*values = span_from(*values, 1 + size);
}

static bool read_fields(struct dex_class *class, struct span *data, u32 count, struct span values)
{
	u32 nr_values = dex_take_uleb(&values), index = 0;
	struct dex_file *file = class->file;
	struct dex_field field;

	for (u32 i = 0; i < count; i++) {
		index += dex_take_uleb(data);
		if (!dex_describe_field(file, index, &field) || field.class != class ||
		    file->field_at[index])
			return false;
		field.access = dex_take_uleb(data);
		field.defined = true;
		if (i < nr_values)
			take_first_value(file, &values, &field);
		file->field_at[index] = dex_add_field(file->program, &field);
	}
	return true;
}

static bool read_methods(struct dex_class *class, struct span *data, u32 count, bool is_virtual)
{
	struct dex_file *file = class->file;
	u32 index = 0;

	while (count--) {
		struct dex_method *method = &class->methods[class->nr_methods];

		index += dex_take_uleb(data);
		if (!dex_describe_method(file, index, method) || method->class != class ||
		    file->method_at[index])
			return false;
		method->access = dex_take_uleb(data);
		method->code = dex_take_uleb(data);
		method->defined = true;
		method->is_virtual = is_virtual;
		dex_add_method(file->program, method);
		file->method_at[index] = method;
		class->nr_methods++;
	}
	return true;
}

/* An offset of 0 says that there is no such part. */
static struct span part(const struct dex_file *file, struct span definition, size_t at)
{
	u32 offset = span_u32(definition, at);

	return offset ? span_from(file->all, offset) : (struct span){};
}

static bool read_members(struct dex_class *class, struct span definition, struct room *room)
{
	struct dex_file *file = class->file;
	struct span data = part(file, definition, CLASS_DATA);
	u64 statics = dex_take_uleb(&data), others = dex_take_uleb(&data);
	u64 direct = dex_take_uleb(&data), virtual = dex_take_uleb(&data);

	if (statics + others > room->fields || direct + virtual > room->methods)
		return false;
	room->fields -= statics + others;
	room->methods -= direct + virtual;
	class->methods = arena_alloc(&file->program->arena,
				     (direct + virtual) * sizeof(*class->methods));
	return read_fields(class, &data, statics, part(file, definition, CLASS_VALUES)) &&
	       read_fields(class, &data, others, (struct span){}) &&
	       read_methods(class, &data, direct, false) &&
	       read_methods(class, &data, virtual, true);
}

static int read_class(struct dex_file *file, struct span definition, struct room *room,
		      struct error *err)
{
	struct dex_class *class = dex_class_at(file, span_u32(definition, 0));
	struct span interfaces = part(file, definition, CLASS_INTERFACES);
	struct dex_program *program = file->program;
	u32 nr_interfaces = span_u32(interfaces, 0), access = span_u32(definition, CLASS_ACCESS);

	if (!class || nr_interfaces > min(DEX_MAX_ANCESTORS, span_from(interfaces, 4).size / 2))
		return damaged(file, "a class lacks its name or its interfaces", err);
	/* R8 adds empty stand-ins for Android's newer classes, and a device has the real ones. */
	if (class->file ||
	    (access & ACCESS_SYNTHETIC && str_has_prefix(class->descriptor, "Landroid/") &&
	     !strstr(class->descriptor, "Lambda")))
		return 0;
	class->file = file;
	class->access = access;
	class->super = dex_class_at(file, span_u32(definition, CLASS_SUPER));
	class->interfaces = (struct span){ span_from(interfaces, 4).data, 2UL * nr_interfaces };
	class->source = dex_string(file, span_u32(definition, CLASS_SOURCE));
	*array_push(program->classes, program->nr_classes) = class;
	if (!read_members(class, definition, room))
		return error_set(err, -EINVAL, "%s: the DEX file is damaged: in the members of %s",
				 file->name, class->descriptor);
	return 0;
}

int dex_add(struct dex_program *program, const char *name, void *data, size_t size,
	    struct error *err)
{
	struct dex_file *file = xzalloc(sizeof(*file));
	u8 *bytes = xreallocarray(data, size + 1, 1);
	struct room room;
	int ret;

	bytes[size] = '\0';
	*file = (struct dex_file){ program, xstrdup(name), { bytes, size } };
	*array_push(program->files, program->nr_files) = file;
	program->size += size;
	if (program->nr_files > DEX_MAX_FILES)
		return error_set(err, -EFBIG, "%s: over the limit of %u DEX files", name,
				 DEX_MAX_FILES);
	ret = read_header(file, err);
	if (ret)
		return ret;

	file->class_at = xzalloc(file->types.count * sizeof(*file->class_at));
	file->method_at = xzalloc(file->methods.count * sizeof(*file->method_at));
	file->field_at = xzalloc(file->fields.count * sizeof(*file->field_at));
	file->proto_hash = xzalloc(file->protos.count * sizeof(*file->proto_hash));
	program->class_ids += file->types.count;
	program->method_ids += file->methods.count;
	program->field_ids += file->fields.count;
	room = (struct room){ file->fields.count, file->methods.count };
	for (size_t i = 0; !ret && i < file->classes.count; i++)
		ret = read_class(file, span_from(file->classes.items, i * CLASS_SIZE), &room, err);
	return ret;
}
