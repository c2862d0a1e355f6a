// SPDX-License-Identifier: MIT
#include "readers/proto.h"

#include "readers/chunk.h"

#define MAX_TEXT_SIZE 8192 /* far beyond any value that is used */

/* The numbers of the fields that are read, message by message. */
/* clang-format off */
enum { NODE_ELEMENT = 1, NODE_SOURCE = 3 };
enum { ELEMENT_NAME = 3, ELEMENT_ATTRIBUTE = 4, ELEMENT_CHILD = 5 };
enum { ATTRIBUTE_NAMESPACE = 1, ATTRIBUTE_NAME = 2, ATTRIBUTE_VALUE = 3, ATTRIBUTE_ITEM = 6 };
enum { ITEM_REFERENCE = 1, ITEM_STRING = 2, ITEM_RAW = 3, ITEM_FILE = 5, ITEM_PRIMITIVE = 7 };
enum { PRIMITIVE_DECIMAL = 6, PRIMITIVE_HEX = 7, PRIMITIVE_BOOLEAN = 8 };
enum { REFERENCE_ID = 2 };
enum { TABLE_PACKAGE = 2, PACKAGE_TYPE = 3, TYPE_ENTRY = 3, ENTRY_CHOICE = 6 };
enum { CHOICE_CONFIG = 1, CHOICE_VALUE = 2, CONFIG_SDK = 24 };
enum { VALUE_ITEM = 4, VALUE_COMPOUND = 5, COMPOUND_STYLE = 2 };
enum { STYLE_PARENT = 1, STYLE_ENTRY = 3, STYLE_KEY = 3, STYLE_ITEM = 4 };
enum { FIRST = 1 }; /* an id, a line or a text, in a message that holds little else */
enum { WIRE_VARINT, WIRE_FIXED64, WIRE_BYTES, WIRE_FIXED32 = 5 };
/* clang-format on */

/* A field that is absent is all zeros. */
struct field {
	u32 number;
	u64 value;
	struct span bytes;
};

static u64 take_varint(struct span *rest)
{
	u64 value = 0;

	for (u32 byte = 0x80, shift = 0; byte & 0x80 && shift < 64; shift += 7) {
		byte = span_u8(*rest, 0);
		value |= (u64)(byte & 0x7f) << shift;
		*rest = span_from(*rest, 1);
	}
	return value;
}

/* False at the end of @rest, and where it is damaged: then something is left of it. */
static bool take_field(struct span *rest, struct field *field)
{
	struct span after = *rest;
	u64 key = take_varint(&after), size;
	u32 wire = key & 7;

	*field = (struct field){ key >> 3 };
	if (wire == WIRE_VARINT || wire == WIRE_BYTES)
		field->value = take_varint(&after);
	size = wire == WIRE_BYTES ? field->value : wire == WIRE_FIXED64 ? 8 : wire ? 4 : 0;
	if (!field->number || size > after.size)
		return false;
	field->bytes = (struct span){ after.data, size };
	*rest = span_from(after, size);
	return true;
}

static bool take_numbered(struct span *rest, u32 number, struct field *field)
{
	while (take_field(rest, field))
		if (field->number == number)
			return true;
	return false;
}

static struct field get(struct span message, u32 number)
{
	struct field field;

	return take_numbered(&message, number, &field) ? field : (struct field){};
}

static struct span inner(struct span message, u32 number)
{
	return get(message, number).bytes;
}

static char *text_of(struct span bytes)
{
	struct strbuf text = {};

	copy_utf8(&text, bytes.data, min(bytes.size, MAX_TEXT_SIZE));
	return strbuf_detach(&text);
}

static char *reference_text(struct span reference)
{
	u32 id = get(reference, REFERENCE_ID).value;

	return id ? xasprintf("@0x%08x", id) : xstrdup("@null");
}

/* The text that typed_value() would give, to be freed; NULL for a value of another type. */
static char *item_text(struct span item, bool *is_reference)
{
	struct field field, primitive;

	take_field(&item, &field);
	*is_reference = field.number == ITEM_REFERENCE;
	if (*is_reference)
		return reference_text(field.bytes);
	if (field.number == ITEM_STRING || field.number == ITEM_RAW || field.number == ITEM_FILE)
		return text_of(inner(field.bytes, FIRST));
	if (field.number != ITEM_PRIMITIVE || !take_field(&field.bytes, &primitive))
		return NULL;
	if (primitive.number == PRIMITIVE_BOOLEAN)
		return xstrdup(primitive.value ? "true" : "false");
	if (primitive.number == PRIMITIVE_DECIMAL)
		return xasprintf("%d", (s32)primitive.value);
	return primitive.number == PRIMITIVE_HEX ? xasprintf("0x%x", (u32)primitive.value) : NULL;
}

static void read_attribute(struct xml_store *store, struct xml_node *node, struct span attribute)
{
	char *uri = text_of(inner(attribute, ATTRIBUTE_NAMESPACE));
	char *name = text_of(inner(attribute, ATTRIBUTE_NAME));
	enum xml_namespace ns = str_eq(uri, ANDROID_NAMESPACE) ? NS_ANDROID :
				*uri			       ? NS_OTHER :
								 NS_NONE;
	bool is_reference;
	char *value = item_text(inner(attribute, ATTRIBUTE_ITEM), &is_reference);

	if (!value) {
		/* Plain text is kept as in the source, with its backslashes. */
		char *raw = text_of(inner(attribute, ATTRIBUTE_VALUE));

		value = resource_unescape(raw, false);
		free(raw);
	}
	xml_add_attr(store, node, ns, name, value)->literal = !is_reference;
	free(value);
	free(name);
	free(uri);
}

static int read_node(struct xml_store *store, struct span message, struct xml_place place,
		     u32 depth, struct xml_node **node, struct error *err)
{
	struct span rest = inner(message, NODE_ELEMENT);
	char *name = text_of(inner(rest, ELEMENT_NAME));
	u32 nr_attributes = 0;
	struct field field;
	int ret = 0;

	place.line = max(get(inner(message, NODE_SOURCE), FIRST).value, 1);
	*node = xml_add_node(store, *node, name, place);
	free(name);
	if (depth > XML_MAX_DEPTH)
		return xml_error(err, &place, "over the limit of %u levels of nesting",
				 XML_MAX_DEPTH);
	while (!ret && take_field(&rest, &field)) {
		struct xml_node *child = *node;

		if (field.number == ELEMENT_ATTRIBUTE && ++nr_attributes > XML_MAX_ATTRIBUTES)
			ret = xml_error(err, &place,
					"over the limit of %u attributes in one element",
					XML_MAX_ATTRIBUTES);
		else if (field.number == ELEMENT_ATTRIBUTE)
			read_attribute(store, *node, field.bytes);
		else if (field.number == ELEMENT_CHILD && get(field.bytes, NODE_ELEMENT).number)
			ret = read_node(store, field.bytes, place, depth + 1, &child, err);
		if (!ret)
			ret = xml_store_check(store, &place, err);
	}
	if (!ret && (rest.size || !*(*node)->name))
		return xml_error(err, &place, "the bundle's XML is damaged or cut short");
	return ret;
}

int proto_xml_parse(struct xml_store *store, const char *name, const void *data, size_t size,
		    struct xml_node **root, struct error *err)
{
	*root = NULL;
	return read_node(store, (struct span){ data, size },
			 (struct xml_place){ xml_intern(store, name) }, 1, root, err);
}

/* As in an APK's table: the higher, the better it suits the device. */
static int rank_config(struct span config)
{
	struct field field;
	u64 sdk = 0;

	while (take_field(&config, &field)) {
		if (field.number != CONFIG_SDK)
			return -1;
		sdk = field.value;
	}
	return sdk <= PLATFORM_SDK ? (int)sdk : -2;
}

static struct span best_value(struct span entry)
{
	struct span best = {};
	struct field choice;
	int best_rank = -3;

	while (take_numbered(&entry, ENTRY_CHOICE, &choice)) {
		int rank = rank_config(inner(choice.bytes, CHOICE_CONFIG));

		if (rank > best_rank)
			best = inner(choice.bytes, CHOICE_VALUE);
		best_rank = max(best_rank, rank);
	}
	return best;
}

static void read_style(struct resource *resource, struct span style)
{
	struct field entry;
	bool is_reference;

	if (get(inner(style, STYLE_PARENT), REFERENCE_ID).value)
		resource->parent = reference_text(inner(style, STYLE_PARENT));
	while (take_numbered(&style, STYLE_ENTRY, &entry))
		for (u32 i = 0; i < NR_WINDOW_ATTRS; i++)
			if (!resource->window[i] &&
			    get(inner(entry.bytes, STYLE_KEY), REFERENCE_ID).value ==
				    window_attrs[i].id)
				resource->window[i] = item_text(inner(entry.bytes, STYLE_ITEM),
								&is_reference);
}

/* A package, a type and an entry each have their id in their first field. */
static u32 id_of(struct span message)
{
	return get(inner(message, FIRST), FIRST).value & 0xffff;
}

static void read_entry(struct resources *resources, u32 prefix, struct span entry)
{
	char *text, *key = xasprintf("@0x%04x%04x", prefix, id_of(entry));
	struct resource *resource = resources_add(resources, key);
	struct span value = best_value(entry);
	bool is_reference;

	free(key);
	if (!resource)
		return;
	read_style(resource, inner(inner(value, VALUE_COMPOUND), COMPOUND_STYLE));
	text = item_text(inner(value, VALUE_ITEM), &is_reference);
	*(is_reference ? &resource->alias : &resource->text) = text;
}

int proto_table_read(const void *data, size_t size, struct resources *resources, struct error *err)
{
	struct span rest = { data, size };
	struct field package, type, entry;

	while (take_numbered(&rest, TABLE_PACKAGE, &package)) {
		u32 package_id = id_of(package.bytes);

		while (take_numbered(&package.bytes, PACKAGE_TYPE, &type)) {
			u32 prefix = package_id << 8 | id_of(type.bytes);

			while (resources->count <= MAX_RESOURCES &&
			       take_numbered(&type.bytes, TYPE_ENTRY, &entry))
				read_entry(resources, prefix, entry.bytes);
		}
	}
	if (resources->count > MAX_RESOURCES)
		return error_set(err, -EFBIG, "over the limit of %u values", MAX_RESOURCES);
	return rest.size ? error_set(err, -EINVAL, "not a resource table, or cut short") : 0;
}
