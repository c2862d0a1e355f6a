// SPDX-License-Identifier: MIT
#include "package/filter.h"
#include "readers/manifest.h"

static const struct {
	const char *path;
	const char *ssp;
} pattern_attrs[] = {
	[PATTERN_LITERAL] = { "path", "ssp" },
	[PATTERN_PREFIX] = { "pathPrefix", "sspPrefix" },
	[PATTERN_GLOB] = { "pathPattern", "sspPattern" },
	[PATTERN_ADVANCED_GLOB] = { "pathAdvancedPattern", "sspAdvancedPattern" },
	[PATTERN_SUFFIX] = { "pathSuffix", "sspSuffix" },
};

static void read_pattern(struct value_reader *reader, const struct xml_attr *attr,
			 enum pattern_kind kind, struct pattern_list *list)
{
	const char *text = value_string(reader, attr);
	const char *fault = text && kind == PATTERN_ADVANCED_GLOB ? pattern_fault(text) : NULL;

	if (fault)
		value_fail(reader, &attr->place, "android:%s is malformed: %s", attr->name, fault);
	else if (text)
		pattern_list_add(list, kind, text);
}

static void read_type(struct value_reader *reader, const struct xml_attr *attr,
		      struct intent_filter *filter)
{
	const char *type = value_string(reader, attr), *slash = type ? strchr(type, '/') : NULL;

	if (slash && slash > type && slash[1])
		string_list_add(&filter->types, type);
	else if (type)
		value_fail(reader, &attr->place,
			   "android:mimeType is \"%s\", and must be TYPE/SUBTYPE", type);
}

static void read_data(struct value_reader *reader, const struct xml_node *node,
		      struct intent_filter *filter)
{
	const char *scheme = value_string(reader, xml_attr(node, NS_ANDROID, "scheme"));
	const char *host = value_string(reader, xml_attr(node, NS_ANDROID, "host"));

	if (scheme)
		string_list_add(&filter->schemes, scheme);
	if (host)
		filter_add_authority(filter, host,
				     value_int(reader, xml_attr(node, NS_ANDROID, "port"), -1));
	read_type(reader, xml_attr(node, NS_ANDROID, "mimeType"), filter);
	for (u32 kind = 0; kind < ARRAY_SIZE(pattern_attrs); kind++) {
		read_pattern(reader, xml_attr(node, NS_ANDROID, pattern_attrs[kind].path), kind,
			     &filter->paths);
		read_pattern(reader, xml_attr(node, NS_ANDROID, pattern_attrs[kind].ssp), kind,
			     &filter->ssps);
	}
}

static void read_name(struct value_reader *reader, const struct xml_node *node,
		      struct string_list *list)
{
	const char *name = value_string(reader, xml_attr(node, NS_ANDROID, "name"));

	if (name)
		string_list_add(list, name);
	else
		value_fail(reader, &node->place, "<%s> has no android:name", node->name);
}

void manifest_read_filter(struct value_reader *reader, const struct xml_node *node,
			  struct intent_filter *filter)
{
	const struct xml_node *child;

	filter->priority = value_int(reader, xml_attr(node, NS_ANDROID, "priority"), 0);
	filter->auto_verify = value_bool(reader, xml_attr(node, NS_ANDROID, "autoVerify"), false);
	list_for_each(child, &node->children, link) {
		if (str_eq(child->name, "action"))
			read_name(reader, child, &filter->actions);
		else if (str_eq(child->name, "category"))
			read_name(reader, child, &filter->categories);
		else if (str_eq(child->name, "data"))
			read_data(reader, child, filter);
	}
}
