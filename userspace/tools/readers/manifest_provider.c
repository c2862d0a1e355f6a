// SPDX-License-Identifier: MIT
/* A <provider>, as far as access to its URIs goes. */
#include "readers/manifest.h"

#define FIRST_SDK_WITH_PRIVATE_PROVIDERS 17

const char *manifest_plain_text(struct value_reader *reader, const struct xml_attr *attr)
{
	return attr && !strstr(attr->value, "${") ? value_string(reader, attr) : NULL;
}

static const char *text_of(struct value_reader *reader, const struct xml_node *node,
			   const char *name)
{
	return manifest_plain_text(reader, xml_attr(node, NS_ANDROID, name));
}

static char *read_permission(struct value_reader *reader, const struct xml_node *node,
			     const char *name)
{
	const char *permission = text_of(reader, node, name) ?: text_of(reader, node, "permission");

	return permission && *permission ? xstrdup(permission) : NULL;
}

static void read_grant_paths(struct value_reader *reader, const struct xml_node *node,
			     struct pattern_list *paths)
{
	static const char *const names[] = {
		[PATTERN_LITERAL] = "path",
		[PATTERN_PREFIX] = "pathPrefix",
		[PATTERN_GLOB] = "pathPattern",
	};

	for (u32 kind = 0; kind < ARRAY_SIZE(names); kind++) {
		const char *text = text_of(reader, node, names[kind]);

		if (text)
			pattern_list_add(paths, kind, text);
	}
}

void manifest_read_provider(struct value_reader *reader, const struct xml_node *node,
			    struct package *package)
{
	char *names = xstrdup(text_of(reader, node, "authorities")), *rest = names;
	const struct xml_node *child;
	struct provider *provider;

	if (!names || !value_bool(reader, xml_attr(node, NS_ANDROID, "enabled"), true)) {
		free(names);
		return;
	}
	provider = array_push(package->providers, package->nr_providers);
	while (rest)
		string_list_add(&provider->authorities, strsep(&rest, ";"));
	free(names);
	provider->read_permission = read_permission(reader, node, "readPermission");
	provider->write_permission = read_permission(reader, node, "writePermission");
	provider->exported = value_bool(reader, xml_attr(node, NS_ANDROID, "exported"),
					package->target_sdk < FIRST_SDK_WITH_PRIVATE_PROVIDERS);
	provider->grants_all = value_bool(reader, xml_attr(node, NS_ANDROID, "grantUriPermissions"),
					  false);
	list_for_each(child, &node->children, link) {
		if (str_eq(child->name, "grant-uri-permission"))
			read_grant_paths(reader, child, &provider->grant_paths);
	}
}
