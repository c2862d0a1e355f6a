// SPDX-License-Identifier: MIT
#include "readers/apk.h"
#include "readers/chunk.h"

#define CHUNK_XML 0x0003
#define CHUNK_START_ELEMENT 0x0102
#define CHUNK_END_ELEMENT 0x0103
#define CHUNK_RESOURCE_MAP 0x0180

#define ATTRIBUTE_SIZE 20

/* Android knows an attribute by its id alone, so shrinkers drop or garble the names. */
static const struct {
	u32 id;
	const char *name;
} known_attributes[] = {
	{ 0x01010000, "theme" },
	{ 0x01010001, "label" },
	{ 0x01010003, "name" },
	{ 0x01010006, "permission" },
	{ 0x01010007, "readPermission" },
	{ 0x01010008, "writePermission" },
	{ 0x01010009, "protectionLevel" },
	{ 0x0101000e, "enabled" },
	{ 0x01010010, "exported" },
	{ 0x01010011, "process" },
	{ 0x01010012, "taskAffinity" },
	{ 0x01010014, "finishOnTaskLaunch" },
	{ 0x01010015, "clearTaskOnLaunch" },
	{ 0x01010016, "stateNotNeeded" },
	{ 0x01010017, "excludeFromRecents" },
	{ 0x01010018, "authorities" },
	{ 0x0101001b, "grantUriPermissions" },
	{ 0x0101001c, "priority" },
	{ 0x0101001d, "launchMode" },
	{ 0x0101001e, "screenOrientation" },
	{ 0x0101001f, "configChanges" },
	{ 0x01010021, "targetPackage" },
	{ 0x01010024, "value" },
	{ 0x01010026, "mimeType" },
	{ 0x01010027, "scheme" },
	{ 0x01010028, "host" },
	{ 0x01010029, "port" },
	{ 0x0101002a, "path" },
	{ 0x0101002b, "pathPrefix" },
	{ 0x0101002c, "pathPattern" },
	{ 0x0101002d, "action" },
	{ 0x0101002e, "data" },
	{ 0x0101002f, "targetClass" },
	{ 0x01010202, "targetActivity" },
	{ 0x01010203, "alwaysRetainTaskState" },
	{ 0x01010204, "allowTaskReparenting" },
	{ 0x0101020c, "minSdkVersion" },
	{ 0x0101022d, "noHistory" },
	{ 0x0101026f, "onClick" },
	{ 0x01010270, "targetSdkVersion" },
	{ 0x01010271, "maxSdkVersion" },
	{ 0x010102a7, "finishOnCloseSystemDialogs" },
	{ 0x010102e3, "fragment" },
	{ 0x010103a7, "parentActivityName" },
	{ 0x010103e3, "ssp" },
	{ 0x010103e4, "sspPrefix" },
	{ 0x010103e5, "sspPattern" },
	{ 0x0101042d, "persistableMode" },
	{ 0x01010445, "documentLaunchMode" },
	{ 0x01010446, "maxRecents" },
	{ 0x01010447, "autoRemoveFromRecents" },
	{ 0x01010476, "relinquishTaskIdentity" },
	{ 0x010104b2, "resumeWhilePausing" },
	{ 0x010104ed, "lockTaskMode" },
	{ 0x010104ee, "autoVerify" },
	{ 0x010104f6, "resizeableActivity" },
	{ 0x010104f7, "supportsPictureInPicture" },
	{ 0x01010545, "appCategory" },
	{ 0x01010547, "recreateOnConfigChanges" },
	{ 0x01010569, "showWhenLocked" },
	{ 0x0101056a, "turnScreenOn" },
	{ 0x0101059c, "inheritShowWhenLocked" },
	{ 0x0101061e, "pathSuffix" },
	{ 0x0101061f, "sspSuffix" },
	{ 0x01010620, "pathAdvancedPattern" },
	{ 0x01010621, "sspAdvancedPattern" },
	{ 0x0101066c, "enableOnBackInvokedCallback" },
};

struct parser {
	struct xml_store *store;
	struct xml_place place;
	struct string_pool pool;
	struct span ids; /* of the attributes whose names come first in the pool */
	struct xml_node *root;
	struct xml_node *current;
	u32 depth;
	struct strbuf name, value;
	struct error *err;
};

bool is_binary_xml(const void *data, size_t size)
{
	return span_u32((struct span){ data, size }, 0) == (8 << 16 | CHUNK_XML);
}

static int damaged(struct parser *parser, const char *what)
{
	return xml_error(parser->err, &parser->place, "the binary XML is damaged: %s", what);
}

static const char *known_name(u32 id)
{
	for (u32 i = 0; i < ARRAY_SIZE(known_attributes); i++)
		if (known_attributes[i].id == id)
			return known_attributes[i].name;
	return NULL;
}

static enum xml_namespace read_namespace(struct parser *parser, u32 index)
{
	if (!string_pool_get(&parser->pool, index, &parser->name))
		return NS_NONE;
	return str_eq(strbuf_str(&parser->name), ANDROID_NAMESPACE) ? NS_ANDROID : NS_OTHER;
}

static int read_attribute(struct parser *parser, struct span attribute)
{
	u32 name_index = span_u32(attribute, 4);
	const char *name = known_name(span_u32(parser->ids, (size_t)name_index * 4));
	enum xml_namespace ns = name ? NS_ANDROID : read_namespace(parser, span_u32(attribute, 0));
	enum typed_result result = typed_value(&parser->pool, span_u8(attribute, 15),
					       span_u32(attribute, 16), &parser->value);
	struct xml_attr *attr;

	if (attribute.size < ATTRIBUTE_SIZE || result == TYPED_BAD ||
	    (!name && !string_pool_get(&parser->pool, name_index, &parser->name)))
		return damaged(parser, "an attribute lacks its name or its value");
	attr = xml_add_attr(parser->store, parser->current, ns,
			    name ? name : strbuf_str(&parser->name), strbuf_str(&parser->value));
	attr->literal = result == TYPED_TEXT;
	return xml_store_check(parser->store, &parser->place, parser->err);
}

static int start_element(struct parser *parser, const struct chunk *chunk)
{
	size_t first = span_u16(chunk->body, 8), step = span_u16(chunk->body, 10);
	u32 count = span_u16(chunk->body, 12);
	int ret = 0;

	parser->place.line = span_u32(chunk->header, 8);
	if (++parser->depth > XML_MAX_DEPTH)
		return xml_error(parser->err, &parser->place,
				 "over the limit of %u levels of nesting", XML_MAX_DEPTH);
	if (count > XML_MAX_ATTRIBUTES)
		return xml_error(parser->err, &parser->place,
				 "over the limit of %u attributes in one element",
				 XML_MAX_ATTRIBUTES);
	if (!string_pool_get(&parser->pool, span_u32(chunk->body, 4), &parser->name))
		return damaged(parser, "an element lacks its name");

	parser->current = xml_add_node(parser->store, parser->current, strbuf_str(&parser->name),
				       parser->place);
	if (!parser->root)
		parser->root = parser->current;
	for (u32 i = 0; !ret && i < count; i++)
		ret = read_attribute(parser, span_from(chunk->body, first + i * step));
	return ret ? ret : xml_store_check(parser->store, &parser->place, parser->err);
}

static int read_document(struct parser *parser, struct span rest)
{
	struct chunk chunk;
	int ret = 0;

	if (!chunk_next(&rest, &chunk))
		return damaged(parser, "it is cut short");
	for (rest = chunk.body; !ret && (!parser->root || parser->current);) {
		if (!chunk_next(&rest, &chunk))
			return damaged(parser, "it ends before its root element does");
		if (chunk.type == CHUNK_STRING_POOL && !parser->root) {
			string_pool_open(&parser->pool, &chunk);
		} else if (chunk.type == CHUNK_RESOURCE_MAP) {
			parser->ids = chunk.body;
		} else if (chunk.type == CHUNK_START_ELEMENT) {
			ret = start_element(parser, &chunk);
		} else if (chunk.type == CHUNK_END_ELEMENT && parser->current) {
			parser->current = parser->current->parent;
			parser->depth--;
		}
	}
	return ret;
}

int binary_xml_parse(struct xml_store *store, const char *name, const void *data, size_t size,
		     struct xml_node **root, struct error *err)
{
	struct parser parser = { .store = store,
				 .place = { xml_intern(store, name), 1 },
				 .err = err };
	int ret = read_document(&parser, (struct span){ data, size });

	strbuf_release(&parser.name);
	strbuf_release(&parser.value);
	*root = parser.root;
	return ret;
}
