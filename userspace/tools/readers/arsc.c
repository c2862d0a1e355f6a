// SPDX-License-Identifier: MIT
#include "readers/arsc.h"

#include "readers/chunk.h"

#define CHUNK_TABLE 0x0002
#define CHUNK_PACKAGE 0x0200
#define CHUNK_TYPE 0x0201

/* In the header of a type chunk. */
#define TYPE_ID 8
#define TYPE_FLAGS 9
#define TYPE_COUNT 12
#define TYPE_ENTRIES 16
#define TYPE_CONFIG 20
#define TYPE_IS_SPARSE 0x1
#define TYPE_HAS_SHORT_OFFSETS 0x2

#define CONFIG_SDK 24

#define ENTRY_IS_MAP 0x1
#define ENTRY_IS_COMPACT 0x8
#define MAP_ITEM_SIZE 12
#define MAX_MAP_ITEMS 4096

#define MAX_LISTS 20000

/* The entries of one type, such as "string", for one configuration. */
struct entry_list {
	struct chunk chunk;
	u32 prefix; /* the upper half of their ids: package and type */
	int rank; /* the higher, the better it suits the device */
};

struct arsc {
	void *data;
	struct string_pool values;
	struct entry_list *lists; /* by prefix, best first */
	u32 nr_lists;
};

/* An entry that only exists for some language or screen is still better than none. */
static int rank_config(struct span config)
{
	size_t size = min(span_u32(config, 0), config.size);
	u32 sdk = size > CONFIG_SDK ? span_u16(config, CONFIG_SDK) : 0;

	for (size_t i = sizeof(u32); i < size; i++)
		if (config.data[i] && i != CONFIG_SDK && i != CONFIG_SDK + 1)
			return -1;
	return sdk <= PLATFORM_SDK ? (int)sdk : -2;
}

static int read_package(struct arsc *arsc, const struct chunk *package, struct error *err)
{
	struct span rest = package->body;
	struct chunk chunk;

	while (chunk_next(&rest, &chunk)) {
		if (chunk.type != CHUNK_TYPE)
			continue;
		if (arsc->nr_lists == MAX_LISTS)
			return error_set(err, -EFBIG, "over the limit of %u configurations",
					 MAX_LISTS);
		*array_push(arsc->lists, arsc->nr_lists) = (struct entry_list){
			.chunk = chunk,
			.prefix = span_u8(package->header, 8) << 8 | span_u8(chunk.header, TYPE_ID),
			.rank = rank_config(span_from(chunk.header, TYPE_CONFIG)),
		};
	}
	return rest.size ? error_set(err, -EINVAL,
				     "damaged: a chunk runs past the end of its package") :
			   0;
}

static int compare_lists(const void *left, const void *right)
{
	const struct entry_list *a = left, *b = right;

	if (a->prefix != b->prefix)
		return a->prefix < b->prefix ? -1 : 1;
	if (a->rank != b->rank)
		return b->rank - a->rank;
	return a->chunk.whole.data < b->chunk.whole.data ? -1 : 1;
}

static int read_table(struct arsc *arsc, struct span rest, struct error *err)
{
	struct chunk chunk;
	int ret = 0;

	if (!chunk_next(&rest, &chunk) || chunk.type != CHUNK_TABLE)
		return error_set(err, -EINVAL, "not a resource table, or cut short");
	for (rest = chunk.body; !ret && chunk_next(&rest, &chunk);) {
		if (chunk.type == CHUNK_STRING_POOL && !arsc->values.count)
			string_pool_open(&arsc->values, &chunk);
		else if (chunk.type == CHUNK_PACKAGE)
			ret = read_package(arsc, &chunk, err);
	}
	if (!ret && rest.size)
		return error_set(err, -EINVAL, "damaged: a chunk runs past the end of the table");
	if (arsc->nr_lists)
		qsort(arsc->lists, arsc->nr_lists, sizeof(*arsc->lists), compare_lists);
	return ret;
}

int arsc_open(void *data, size_t size, struct arsc **arsc, struct error *err)
{
	int ret;

	*arsc = xzalloc(sizeof(**arsc));
	(*arsc)->data = data;
	ret = read_table(*arsc, (struct span){ data, size }, err);
	if (ret) {
		arsc_free(*arsc);
		*arsc = NULL;
	}
	return ret;
}

void arsc_free(struct arsc *arsc)
{
	if (!arsc)
		return;
	free(arsc->lists);
	free(arsc->data);
	free(arsc);
}

/* A sparse list has pairs of index and offset, sorted by index. */
static u32 sparse_offset(struct span pairs, u32 count, u32 index)
{
	size_t low = 0, high = min(count, pairs.size / 4);

	while (low < high) {
		size_t middle = (low + high) / 2;
		u32 found = span_u16(pairs, middle * 4);

		if (found == index)
			return span_u16(pairs, middle * 4 + 2) * 4;
		if (found < index)
			low = middle + 1;
		else
			high = middle;
	}
	return NO_INDEX;
}

static u32 entry_offset(const struct chunk *chunk, size_t index)
{
	u32 flags = span_u8(chunk->header, TYPE_FLAGS), count = span_u32(chunk->header, TYPE_COUNT);
	u32 short_offset = span_u16(chunk->body, index * 2);

	if (flags & TYPE_IS_SPARSE)
		return sparse_offset(chunk->body, count, index);
	if (index >= count)
		return NO_INDEX;
	if (flags & TYPE_HAS_SHORT_OFFSETS)
		return short_offset == 0xffff ? NO_INDEX : short_offset * 4;
	return span_u32(chunk->body, index * 4);
}

static struct span find_entry(const struct arsc *arsc, u32 id)
{
	for (u32 i = 0; i < arsc->nr_lists && arsc->lists[i].prefix <= id >> 16; i++) {
		const struct chunk *chunk = &arsc->lists[i].chunk;
		u32 offset = arsc->lists[i].prefix == id >> 16 ? entry_offset(chunk, id & 0xffff) :
								 NO_INDEX;

		if (offset != NO_INDEX)
			return span_from(span_from(chunk->whole,
						   span_u32(chunk->header, TYPE_ENTRIES)),
					 offset);
	}
	return (struct span){};
}

static void load_style(const struct arsc *arsc, struct span entry, struct resource *style)
{
	struct span item = span_from(entry, span_u16(entry, 0));
	u32 parent = span_u32(entry, 8), count = min(span_u32(entry, 12), MAX_MAP_ITEMS);
	struct strbuf text = {};

	if (parent)
		style->parent = xasprintf("@0x%08x", parent);
	for (; count && item.size; count--, item = span_from(item, MAP_ITEM_SIZE)) {
		for (u32 i = 0; i < NR_WINDOW_ATTRS; i++) {
			if (span_u32(item, 0) != window_attrs[i].id || style->window[i])
				continue;
			typed_value(&arsc->values, span_u8(item, 7), span_u32(item, 8), &text);
			style->window[i] = xstrndup(strbuf_str(&text), sizeof("@0x7f010000"));
		}
	}
	strbuf_release(&text);
}

static void load_value(const struct arsc *arsc, u32 type, u32 data, struct resource *resource)
{
	struct strbuf text = {};
	enum typed_result result = typed_value(&arsc->values, type, data, &text);

	if (result == TYPED_TEXT)
		resource->text = strbuf_detach(&text);
	else if (result == TYPED_REFERENCE)
		resource->alias = strbuf_detach(&text);
	strbuf_release(&text);
}

struct resource *arsc_load(const struct arsc *arsc, const char *key, struct resources *resources)
{
	struct span entry = str_has_prefix(key, "@0x") ?
				    find_entry(arsc, strtoul(key + 1, NULL, 16)) :
				    (struct span){};
	struct span value = span_from(entry, span_u16(entry, 0));
	u32 flags = span_u16(entry, 2);
	struct resource *resource;

	if (!entry.size || resources->count >= MAX_RESOURCES ||
	    resources->bytes_read > MAX_RESOURCES_SIZE)
		return NULL;
	resource = resources_add(resources, key);
	if (flags & ENTRY_IS_COMPACT)
		load_value(arsc, flags >> 8, span_u32(entry, 4), resource);
	else if (flags & ENTRY_IS_MAP)
		load_style(arsc, entry, resource);
	else
		load_value(arsc, span_u8(value, 3), span_u32(value, 4), resource);
	resources->bytes_read += resource->text ? strlen(resource->text) : 0;
	return resource;
}
