// SPDX-License-Identifier: MIT
#include "dex/program.h"

#define MAX_PARAMETERS 255

static struct span item(const struct dex_table *table, u32 index, size_t size)
{
	return index < table->count ? span_from(table->items, index * size) : (struct span){};
}

u32 dex_take_uleb(struct span *rest)
{
	u32 value = 0;

	for (u32 byte = 0x80, shift = 0; byte & 0x80 && shift < 32; shift += 7) {
		byte = span_u8(*rest, 0);
		value |= (byte & 0x7f) << shift;
		*rest = span_from(*rest, 1);
	}
	return value;
}

s32 dex_take_sleb(struct span *rest)
{
	size_t before = rest->size;
	u32 value = dex_take_uleb(rest), bits = 7 * (before - rest->size);

	return bits && bits < 32 && value & BIT(bits - 1) ? value | ~0U << bits : value;
}

const char *dex_string(const struct dex_file *file, u32 index)
{
	struct span id = item(&file->strings, index, 4);
	struct span string = span_from(file->all, span_u32(id, 0));

	dex_take_uleb(&string); /* its length in characters */
	if (!id.size || !string.size ||
	    strnlen((const char *)string.data, DEX_MAX_TEXT) == DEX_MAX_TEXT)
		return "";
	return (const char *)string.data;
}

static const char *type_name(const struct dex_file *file, u32 index)
{
	return index < file->types.count ?
		       dex_string(file, span_u32(file->types.items, index * 4UL)) :
		       "";
}

static struct dex_class *find_class(const struct dex_program *program, const char *descriptor)
{
	struct dex_class *class;

	hash_for_each_match(class, &program->classes_by_name, hash_string(HASH_SEED, descriptor),
			    by_name)
		if (str_eq(class->descriptor, descriptor))
			break;
	return class;
}

struct dex_class *dex_intern_class(struct dex_program *program, const char *descriptor)
{
	struct dex_class *class = find_class(program, descriptor);

	if (class)
		return class;
	class = arena_alloc(&program->arena, sizeof(*class));
	*class = (struct dex_class){ descriptor, .source = "", .id = program->last_class++ };
	hash_add(&program->classes_by_name, &class->by_name, hash_string(HASH_SEED, descriptor));
	return class;
}

struct dex_class *dex_class_at(struct dex_file *file, u32 index)
{
	if (index >= file->types.count)
		return NULL;
	if (!file->class_at[index])
		file->class_at[index] = dex_intern_class(file->program, type_name(file, index));
	return file->class_at[index];
}

struct dex_class *dex_find_class(const struct dex_program *program, const char *name)
{
	char *descriptor = xasprintf("L%s;", name);
	struct dex_class *class;

	for (char *dot = descriptor; (dot = strchr(dot, '.'));)
		*dot = '/';
	class = find_class(program, descriptor);
	free(descriptor);
	return class;
}

char *dex_class_name(const struct dex_class *class)
{
	const char *start = class->descriptor + (*class->descriptor == 'L');
	char *name = xstrndup(start, strcspn(start, ";"));

	for (char *slash = name; (slash = strchr(slash, '/'));)
		*slash = '.';
	return name;
}

bool dex_is_a(const struct dex_class *class, const struct dex_class *ancestor)
{
	for (u32 i = 0; i < class->nr_ancestors; i++)
		if (class->ancestors[i] == ancestor)
			return true;
	return class == ancestor;
}

const char *dex_parameter(const struct dex_method *method, u32 index)
{
	const struct dex_file *file = method->file;
	u32 offset = span_u32(item(&file->protos, method->proto, 12), 8);

	if (!offset || index >= min(span_u32(file->all, offset), MAX_PARAMETERS))
		return "";
	return type_name(file, span_u16(file->all, offset + 4UL + 2UL * index));
}

const char *dex_return_type(const struct dex_method *method)
{
	return type_name(method->file, span_u32(item(&method->file->protos, method->proto, 12), 4));
}

static u64 proto_hash(const struct dex_method *method)
{
	u64 *hash = &method->file->proto_hash[method->proto];

	if (*hash)
		return *hash;
	*hash = hash_string(HASH_SEED, dex_return_type(method));
	for (u32 i = 0; *dex_parameter(method, i); i++)
		*hash = hash_string(*hash, dex_parameter(method, i));
	return *hash;
}

bool dex_describe_method(struct dex_file *file, u32 index, struct dex_method *method)
{
	struct span id = item(&file->methods, index, 8);

	*method = (struct dex_method){ dex_class_at(file, span_u16(id, 0)), file,
				       dex_string(file, span_u32(id, 4)),
				       .proto = span_u16(id, 2) };
	if (!id.size || !method->class || method->proto >= file->protos.count)
		return false;
	method->signature = hash_string(proto_hash(method), method->name);
	return true;
}

/* A member is known by a 64-bit hash of its class, name and types, with nothing left to compare. */
static u64 member_key(const struct dex_class *class, u64 signature)
{
	return signature + class->id * 0xd6e8feb86659fd93ULL;
}

void dex_add_method(struct dex_program *program, struct dex_method *method)
{
	method->id = program->last_method++;
	hash_add(&program->methods_by_signature, &method->by_signature,
		 member_key(method->class, method->signature));
}

static struct dex_method *find_method(const struct dex_program *program,
				      const struct dex_class *class, u64 signature)
{
	return hash_find(&program->methods_by_signature, member_key(class, signature),
			 struct dex_method, by_signature);
}

struct dex_method *dex_own_method(const struct dex_class *class, u64 signature)
{
	return class->file ? find_method(class->file->program, class, signature) : NULL;
}

struct dex_method *dex_dispatch(const struct dex_class *class, u64 signature)
{
	struct dex_method *method, *declared = NULL;

	for (u32 i = 0; i < class->nr_ancestors; i++) {
		method = dex_own_method(class->ancestors[i], signature);
		if (method && method->code)
			return method;
		declared = declared ?: method;
	}
	return declared;
}

struct dex_method *dex_named_method(const struct dex_class *class, const char *name)
{
	for (u32 i = 0; i < class->nr_methods; i++)
		if (str_eq(class->methods[i].name, name))
			return &class->methods[i];
	return NULL;
}

struct dex_method *dex_method_at(struct dex_file *file, u32 index)
{
	struct dex_program *program = file->program;
	struct dex_method named, *method;

	if (index >= file->methods.count || file->method_at[index])
		return index < file->methods.count ? file->method_at[index] : NULL;
	if (!dex_describe_method(file, index, &named))
		return NULL;
	method = dex_own_method(named.class, named.signature) ?:
			 dex_dispatch(named.class, named.signature);
	while (!method && named.class->file && named.class->super)
		named.class = named.class->super;
	if (!method)
		method = find_method(program, named.class, named.signature);
	if (!method) {
		method = arena_memdup(&program->arena, &named, sizeof(named));
		dex_add_method(program, method);
	}
	file->method_at[index] = method;
	return method;
}

bool dex_describe_field(struct dex_file *file, u32 index, struct dex_field *field)
{
	struct span id = item(&file->fields, index, 8);

	*field = (struct dex_field){ dex_class_at(file, span_u16(id, 0)),
				     dex_string(file, span_u32(id, 4)),
				     type_name(file, span_u16(id, 2)),
				     dex_class_at(file, span_u16(id, 2)) };
	return id.size && field->class && field->type_class;
}

static u64 field_key(const struct dex_class *class, const struct dex_field *field)
{
	return member_key(class, hash_string(hash_string(HASH_SEED, field->type), field->name));
}

struct dex_field *dex_add_field(struct dex_program *program, const struct dex_field *field)
{
	struct dex_field *added = arena_memdup(&program->arena, field, sizeof(*field));

	added->id = program->last_field++;
	hash_add(&program->fields_by_name, &added->by_name, field_key(field->class, field));
	return added;
}

struct dex_field *dex_field_at(struct dex_file *file, u32 index)
{
	struct dex_field named, *field = NULL;

	if (index >= file->fields.count || file->field_at[index])
		return index < file->fields.count ? file->field_at[index] : NULL;
	if (!dex_describe_field(file, index, &named))
		return NULL;
	for (u32 i = 0; !field && i < max(named.class->nr_ancestors, 1); i++)
		field = hash_find(&file->program->fields_by_name,
				  field_key(i ? named.class->ancestors[i] : named.class, &named),
				  struct dex_field, by_name);
	file->field_at[index] = field ?: dex_add_field(file->program, &named);
	return file->field_at[index];
}

/* The superclasses come first, so that a class's method wins over an interface's default. */
static bool list_ancestors(struct dex_program *program, struct dex_class *class)
{
	struct dex_class *found[DEX_MAX_ANCESTORS];
	u32 count = 1;

	found[0] = class;
	for (struct dex_class *above = class->super; above; above = above->super) {
		if (count == DEX_MAX_ANCESTORS)
			return false;
		found[count++] = above;
	}
	for (u32 i = 0; i < count; i++) {
		for (size_t at = 0; at < found[i]->interfaces.size; at += 2) {
			struct dex_class *interface =
				dex_class_at(found[i]->file, span_u16(found[i]->interfaces, at));
			u32 j = 0;

			while (j < count && found[j] != interface)
				j++;
			if (!interface || j < count)
				continue;
			if (count == DEX_MAX_ANCESTORS)
				return false;
			found[count++] = interface;
		}
	}
	class->ancestors = arena_memdup(&program->arena, found, count * sizeof(*found));
	class->nr_ancestors = count;
	return true;
}

int dex_link(struct dex_program *program, struct error *err)
{
	for (u32 i = 0; i < program->nr_classes; i++) {
		struct dex_class *class = program->classes[i];

		if (!list_ancestors(program, class))
			return error_set(
				err, -EINVAL,
				"%s: %s inherits from itself, or from more than %u classes and interfaces",
				class->file->name, class->descriptor, DEX_MAX_ANCESTORS);
	}
	return 0;
}

void dex_release(struct dex_program *program)
{
	for (u32 i = 0; i < program->nr_files; i++) {
		struct dex_file *file = program->files[i];

		free((void *)file->all.data);
		free(file->name);
		free(file->class_at);
		free(file->method_at);
		free(file->field_at);
		free(file->proto_hash);
		free(file);
	}
	free(program->files);
	free(program->classes);
	hash_release(&program->classes_by_name);
	hash_release(&program->methods_by_signature);
	hash_release(&program->fields_by_name);
	arena_release(&program->arena);
}
