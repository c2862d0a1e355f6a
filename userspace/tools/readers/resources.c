// SPDX-License-Identifier: MIT
#include "readers/resources.h"

#include <ctype.h>
#include <dirent.h>
#include <sys/stat.h>

#include "base/text.h"
#include "readers/arsc.h"
#include "readers/xml.h"

#define MAX_ALIASES 20
#define MAX_FILE_SIZE (8U << 20)

const struct window_attr_info window_attrs[NR_WINDOW_ATTRS] = {
	[WINDOW_TRANSLUCENT] = { "android:windowIsTranslucent", 0x01010058 },
	[WINDOW_FLOATING] = { "android:windowIsFloating", 0x01010057 },
	[WINDOW_NO_DISPLAY] = { "android:windowNoDisplay", 0x0101021e },
	[WINDOW_WALLPAPER] = { "android:windowShowWallpaper", 0x01010292 },
};

void resources_release(struct resources *resources)
{
	hash_release(&resources->table);
	for (u32 i = 0; i < resources->count; i++) {
		struct resource *resource = resources->all[i];

		for (u32 j = 0; j < NR_WINDOW_ATTRS; j++)
			free(resource->window[j]);
		free(resource->key);
		free(resource->text);
		free(resource->alias);
		free(resource->parent);
		free(resource);
	}
	free(resources->all);
	arsc_free(resources->compiled);
}

static struct resource *lookup(const struct resources *resources, const char *key)
{
	struct resource *resource;

	hash_for_each_match(resource, &resources->table, hash_string(HASH_SEED, key), node)
		if (str_eq(resource->key, key))
			break;
	return resource;
}

struct resource *resources_add(struct resources *resources, const char *key)
{
	struct resource *resource;

	if (lookup(resources, key))
		return NULL;
	resource = xzalloc(sizeof(*resource));
	resource->key = xstrdup(key);
	hash_add(&resources->table, &resource->node, hash_string(HASH_SEED, key));
	*array_push(resources->all, resources->count) = resource;
	return resource;
}

const struct resource *resources_find(struct resources *resources, const char **reference)
{
	for (u32 i = 0; i < MAX_ALIASES; i++) {
		const struct resource *resource = lookup(resources, *reference);

		if (!resource && resources->compiled)
			resource = arsc_load(resources->compiled, *reference, resources);
		if (!resource || !resource->alias)
			return resource;
		*reference = resource->alias;
	}
	return NULL;
}

char *trimmed(const char *text)
{
	size_t len;

	while (isspace((u8)*text))
		text++;
	for (len = strlen(text); len && isspace((u8)text[len - 1]);)
		len--;
	return xstrndup(text, len);
}

/* @text follows a backslash.  Gives the number of bytes used. */
static size_t put_escape(struct strbuf *out, const char *text)
{
	char digits[5] = {};
	u32 value;

	if (*text == 'u' && strspn(text + 1, "0123456789abcdefABCDEF") >= 4) {
		value = strtoul(memcpy(digits, text + 1, 4), NULL, 16);
		utf8_put(out, value && (value < 0xd800 || value > 0xdfff) ? value : 0xfffd);
		return 5;
	}
	if (*text == 'n' || *text == 't')
		strbuf_putc(out, *text == 'n' ? '\n' : '\t');
	else if (*text)
		strbuf_putc(out, *text);
	return *text != '\0';
}

char *resource_unescape(const char *text, bool is_resource)
{
	struct strbuf out = {};
	bool quoted = false;

	while (*text) {
		char c = *text++;

		if (c == '\\')
			text += put_escape(&out, text);
		else if (is_resource && c == '"')
			quoted = !quoted;
		else if (!is_resource || quoted || !isspace((u8)c))
			strbuf_putc(&out, c);
		else if (!isspace((u8)*text))
			strbuf_putc(&out, ' ');
	}
	return strbuf_detach(&out);
}

/* A parent may be written "Base", "@style/Base", "android:Theme" and in ways between. */
static char *parent_key(const char *parent)
{
	const char *slash = strrchr(parent, '/'), *colon = strchr(parent, ':');
	const char *name = slash ? slash + 1 : colon ? colon + 1 : parent;

	return xasprintf("@%sstyle/%s", strstr(parent, "android:") ? "android:" : "", name);
}

static void read_style(struct resource *style, const struct xml_node *node)
{
	const char *parent = xml_value(node, NS_NONE, "parent"), *dot = strrchr(style->key, '.');
	const struct xml_node *item;

	if (parent && *parent && strcmp(parent, "@null") != 0) {
		style->parent = parent_key(parent);
	} else if (!parent && dot) {
		style->parent = xstrndup(style->key, dot - style->key);
		style->parent_implied = true;
	}
	list_for_each(item, &node->children, link)
		for (u32 i = 0; i < NR_WINDOW_ATTRS; i++)
			if (!style->window[i] &&
			    str_eq(xml_value(item, NS_NONE, "name"), window_attrs[i].name))
				style->window[i] = trimmed(item->text);
}

static void read_resource(struct resources *resources, const struct xml_node *node)
{
	const char *type = str_eq(node->name, "item") ? xml_value(node, NS_NONE, "type") :
							node->name;
	const char *name = xml_value(node, NS_NONE, "name");
	struct resource *resource;
	char *key, *text;

	if (!name || !(str_eq(type, "string") || str_eq(type, "bool") || str_eq(type, "integer") ||
		       str_eq(type, "style")))
		return;
	key = xasprintf("@%s/%s", type, name);
	resource = resources_add(resources, key);
	free(key);
	if (!resource)
		return;
	if (str_eq(node->name, "style")) {
		read_style(resource, node);
		return;
	}
	text = trimmed(node->text);
	if (text[0] == '@')
		resource->alias = xstrdup(text);
	else
		resource->text = resource_unescape(text, true);
	free(text);
}

static int read_file(struct resources *resources, const char *path, struct error *err)
{
	struct xml_store store = {};
	struct xml_node *root, *node;
	int ret = xml_parse_file(&store, path, MAX_FILE_SIZE, &root, err);

	if (!ret) {
		list_for_each(node, &root->children, link) {
			read_resource(resources, node);
			resources->bytes_read += strlen(node->text);
		}
	}
	xml_store_release(&store);
	if (!ret &&
	    (resources->bytes_read > MAX_RESOURCES_SIZE || resources->count > MAX_RESOURCES))
		return error_set(err, -EFBIG,
				 "%s: the resources are over the limit of %u values or %u MiB",
				 path, MAX_RESOURCES, MAX_RESOURCES_SIZE >> 20);
	return ret;
}

static int is_xml(const struct dirent *entry)
{
	return entry->d_name[0] != '.' && str_has_suffix(entry->d_name, ".xml");
}

static int read_values(struct resources *resources, const char *dir, struct error *err)
{
	struct dirent **entries;
	int ret = 0, count = scandir(dir, &entries, is_xml, alphasort);

	if (count < 0)
		return errno == ENOENT ? 0 : error_set(err, -errno, "%s: %m", dir);
	for (int i = 0; i < count; i++) {
		char *path = xasprintf("%s/%s", dir, entries[i]->d_name);
		struct stat st;

		if (!ret && !stat(path, &st) && S_ISREG(st.st_mode)) {
			resources->bytes_read += st.st_size;
			ret = read_file(resources, path, err);
		}
		free(path);
		free(entries[i]);
	}
	free(entries);
	return ret;
}

int resources_read_dir(struct resources *resources, const char *dir, struct error *err)
{
	struct stat st;
	int ret = 0;

	if (stat(dir, &st))
		return error_set(err, -errno, "%s: %m", dir);
	for (int sdk = PLATFORM_SDK; !ret && sdk >= 0; sdk--) {
		char *values = sdk ? xasprintf("%s/values-v%d", dir, sdk) :
				     xasprintf("%s/values", dir);

		ret = read_values(resources, values, err);
		free(values);
	}
	return ret;
}
