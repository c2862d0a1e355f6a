// SPDX-License-Identifier: MIT
#include "starts/layout.h"

#include "readers/notes.h"

#define APP_PACKAGE_ID 0x7f
#define MAX_INCLUDE_DEPTH 8
#define MAX_ITEMS 500 /* classes or intents of one layout */

static const struct layout *read_layout(struct analysis *analysis, u32 id, u32 depth);

static const char *resolve(struct analysis *analysis, const char *reference)
{
	const struct resource *resource = resources_find(&analysis->source->resources, &reference);

	return resource ? resource->text : NULL;
}

static const char *text_of(struct analysis *analysis, const struct xml_node *node, const char *name)
{
	const struct xml_attr *attr;

	list_for_each(attr, &node->attrs, link)
		if (str_eq(attr->name, name))
			return attr->literal ? attr->value : resolve(analysis, attr->value);
	return NULL;
}

static void add_class(struct analysis *analysis, struct layout *layout,
		      const struct dex_class *class)
{
	for (u32 i = 0; i < layout->nr_classes; i++)
		if (layout->classes[i] == class)
			return;
	if (class && class->file && layout->nr_classes < MAX_ITEMS)
		*arena_push(&analysis->arena, layout->classes, layout->nr_classes) = class;
}

static void add_intent(struct analysis *analysis, struct layout *layout, const struct value *intent)
{
	if (layout->nr_intents < MAX_ITEMS)
		*arena_push(&analysis->arena, layout->intents, layout->nr_intents) = intent;
}

static void read_intent(struct analysis *analysis, struct layout *layout,
			const struct xml_node *node, const char *class_attribute)
{
	const char *const names[NR_PARTS] = {
		[PART_CLASS] = class_attribute, [PART_PACKAGE] = "targetPackage",
		[PART_ACTION] = "action",	[PART_DATA] = "data",
		[PART_TYPE] = "mimeType",
	};
	const struct value *parts[NR_PARTS] = {};

	for (u32 i = 0; i < NR_PARTS; i++) {
		const char *text = names[i] ? text_of(analysis, node, names[i]) : NULL;

		parts[i] = text ? value_text(&analysis->values, text) : NULL;
	}
	add_intent(analysis, layout,
		   value_make(&analysis->values, &(struct value){ VALUE_INTENT, .parts = parts }));
}

static void include(struct analysis *analysis, struct layout *layout, const char *reference,
		    u32 depth)
{
	const struct layout *other = read_layout(analysis, strtoul(reference + 1, NULL, 16), depth);

	for (u32 i = 0; other != layout && i < other->nr_classes; i++)
		add_class(analysis, layout, other->classes[i]);
	for (u32 i = 0; other != layout && i < other->nr_intents; i++)
		add_intent(analysis, layout, other->intents[i]);
}

static void read_element(struct analysis *analysis, struct layout *layout,
			 const struct xml_node *node, u32 depth)
{
	static const char *const name_classes[] = { "name", "class", "fragment" };
	static const char *const name_files[] = { "layout", "navGraph", "graph", "headerLayout" };
	const struct xml_attr *attr;

	if (str_eq(node->name, "intent") || str_eq(node->name, "activity")) {
		read_intent(analysis, layout, node, *node->name == 'i' ? "targetClass" : "name");
		return;
	}
	if (strchr(node->name, '.'))
		add_class(analysis, layout, dex_find_class(analysis->program, node->name));
	list_for_each(attr, &node->attrs, link) {
		for (u32 i = 0; attr->literal && i < ARRAY_SIZE(name_classes); i++)
			if (str_eq(attr->name, name_classes[i]))
				add_class(analysis, layout,
					  dex_find_class(analysis->program, attr->value));
		for (u32 i = 0; !attr->literal && i < ARRAY_SIZE(name_files); i++)
			if (str_eq(attr->name, name_files[i]) && depth < MAX_INCLUDE_DEPTH)
				include(analysis, layout, attr->value, depth + 1);
	}
}

static void read_file(struct analysis *analysis, struct layout *layout, const char *file, u32 depth)
{
	struct xml_store store = {};
	struct xml_node *root;
	struct error err;
	int ret = apk_parse_xml(analysis->source->module.apks.parts, file, &store, &root, &err);

	/* A raw resource may be any text, and a file may be in another split. */
	if (ret && ret != -ENOENT && !strstr(err.text, "malformed XML") && ret != -EILSEQ) {
		notes_add(analysis->notes, "%s", err.text);
		analysis->starts->incomplete = true;
	}
	for (const struct xml_node *node = ret ? NULL : root; node; node = xml_next(root, node))
		read_element(analysis, layout, node, depth);
	xml_store_release(&store);
}

static const struct layout *read_layout(struct analysis *analysis, u32 id, u32 depth)
{
	struct layout *layout = hash_find(&analysis->layouts, id, struct layout, by_id);
	const char *file;
	char *key;

	if (layout)
		return layout;
	layout = analysis_alloc(analysis, sizeof(*layout));
	hash_add(&analysis->layouts, &layout->by_id, id);
	key = xasprintf("@0x%08x", id);
	file = resolve(analysis, key);
	free(key);
	if (file && str_has_suffix(file, ".xml") && !strchr(file, ' ') &&
	    !str_has_prefix(file, "res/drawable") && !str_has_prefix(file, "res/raw"))
		read_file(analysis, layout, file, depth);
	return layout;
}

const struct layout *layout_find(struct analysis *analysis, u32 id)
{
	const struct layout *layout = id >> 24 == APP_PACKAGE_ID ? read_layout(analysis, id, 0) :
								   NULL;

	return layout && (layout->nr_classes || layout->nr_intents) ? layout : NULL;
}
