// SPDX-License-Identifier: MIT
#include "readers/variant.h"

#include <ctype.h>
#include <strings.h>

#include "readers/folder.h"

#define DEFAULT_BUILD_TYPE "release"
#define MAX_TARGET_SDK 10000

/* With only one dimension, a flavour need not name it. */
static bool in_dimension(const struct gradle *gradle, const struct gradle_block *block, u32 index)
{
	return block->kind == BLOCK_FLAVOR &&
	       (gradle->dimensions.count < 2 ||
		str_eq(block->dimension, gradle->dimensions.items[index]));
}

/* The flavour that @rest begins with, or that @app has; or else the default.  NULL if none. */
static const char *pick_flavor(struct variant *variant, const struct gradle *gradle, u32 dimension,
			       const char **rest, const struct string_list *app)
{
	const char *named = NULL, *fallback = NULL;

	for (u32 i = 0; i < gradle->nr_blocks; i++) {
		const struct gradle_block *block = gradle->blocks[i];
		size_t len = strlen(block->name);

		if (!in_dimension(gradle, block, dimension))
			continue;
		if (string_list_has(app, block->name))
			return block->name;
		if (!strncasecmp(*rest, block->name, len) && (!named || len > strlen(named)))
			named = block->name;
		variant->one_of_several |= fallback != NULL;
		if (!fallback || str_eq(block->is_default, "true"))
			fallback = block->name;
	}
	*rest += named ? strlen(named) : 0;
	return named ? named : fallback;
}

static void pick_flavors(struct variant *variant, const struct gradle *gradle, const char **rest,
			 const struct string_list *app)
{
	for (u32 i = 0; i < max(gradle->dimensions.count, 1); i++) {
		const char *flavor = pick_flavor(variant, gradle, i, rest, app);

		if (flavor)
			string_list_add(&variant->words, flavor);
	}
}

static const char *find_build_type(const struct gradle *gradle, const char *name)
{
	if (!*name || !strcasecmp(name, DEFAULT_BUILD_TYPE))
		return DEFAULT_BUILD_TYPE;
	for (u32 i = 0; i < gradle->nr_blocks; i++)
		if (gradle->blocks[i]->kind == BLOCK_BUILD_TYPE &&
		    !strcasecmp(name, gradle->blocks[i]->name))
			return gradle->blocks[i]->name;
	return strcasecmp(name, "debug") ? NULL : "debug";
}

static int no_such_variant(const struct gradle *gradle, const char *name, struct error *err)
{
	struct strbuf flavors = {}, types = {};

	for (u32 i = 0; i < gradle->nr_blocks; i++) {
		const struct gradle_block *block = gradle->blocks[i];

		if (block->kind == BLOCK_FLAVOR)
			strbuf_printf(&flavors, "%s%s", flavors.len ? ", " : "", block->name);
		else if (block->kind == BLOCK_BUILD_TYPE && !str_eq(block->name, "debug") &&
			 !str_eq(block->name, DEFAULT_BUILD_TYPE))
			strbuf_printf(&types, ", %s", block->name);
	}
	error_set(
		err, 0,
		"there is no variant \"%s\"; the flavours that could be read are: %s; the build types are: debug, release%s",
		name, flavors.len ? flavors.data : "none", strbuf_str(&types));
	strbuf_release(&flavors);
	strbuf_release(&types);
	return -EINVAL;
}

int variant_choose(struct variant *variant, const struct gradle *gradle, const char *name,
		   struct error *err)
{
	const char *type, *rest = name ? name : "";

	pick_flavors(variant, gradle, &rest, &(struct string_list){});
	type = find_build_type(gradle, rest);
	if (!type)
		return no_such_variant(gradle, name, err);
	string_list_add(&variant->words, type);
	return 0;
}

void variant_match(struct variant *variant, const struct gradle *gradle, const struct variant *app)
{
	const char *rest = "";

	pick_flavors(variant, gradle, &rest, &app->words);
	string_list_add(&variant->words, app->words.items[app->words.count - 1]);
}

/* The first @count words as one name: "freeArm". */
static char *join_words(const struct variant *variant, u32 count)
{
	struct strbuf name = {};

	for (u32 i = 0; i < count; i++) {
		size_t start = name.len;

		strbuf_puts(&name, variant->words.items[i]);
		if (i && name.len > start)
			name.data[start] = toupper((u8)name.data[start]);
	}
	return strbuf_detach(&name);
}

/* All but "main", in the order in which they win. */
static void list_source_sets(const struct variant *variant, struct string_list *sets)
{
	u32 flavors = variant->words.count - 1;

	if (flavors)
		*array_push(sets->items, sets->count) = join_words(variant, flavors + 1);
	string_list_add(sets, variant->words.items[flavors]);
	if (flavors > 1)
		*array_push(sets->items, sets->count) = join_words(variant, flavors);
	for (u32 i = 0; i < flavors; i++)
		string_list_add(sets, variant->words.items[i]);
}

bool variant_includes(const struct variant *variant, const char *name)
{
	struct string_list sets = {};
	bool included;

	list_source_sets(variant, &sets);
	included = name && (!*name || string_list_has(&sets, name));
	string_list_release(&sets);
	return included;
}

/* Each block wins over those that were taken before it. */
static void take_block(struct variant *variant, const struct gradle_block *block)
{
	unsigned long sdk;

	if (!block)
		return;
	if (block->application_id)
		str_set(&variant->application_id, block->application_id);
	sdk = block->target_sdk ? strtoul(block->target_sdk, NULL, 10) : 0;
	if (sdk && sdk <= MAX_TARGET_SDK)
		variant->target_sdk = sdk;
	for (u32 i = 0; i < block->placeholders.count; i++)
		string_list_add(&variant->placeholders, block->placeholders.items[i]);
	for (u32 i = 0; i < block->resources.count; i++)
		string_list_add(&variant->resources, block->resources.items[i]);
}

static void add_suffix(struct strbuf *suffixes, const struct gradle_block *block)
{
	const char *suffix = block ? block->application_id_suffix : NULL;

	if (suffix && *suffix)
		strbuf_printf(suffixes, "%s%s", *suffix == '.' ? "" : ".", suffix);
}

static void take_settings(struct variant *variant, const struct gradle *gradle)
{
	u32 flavors = variant->words.count - 1;
	char *const *words = variant->words.items;
	const struct gradle_block *defaults = gradle_find(gradle, BLOCK_DEFAULTS, "");
	const struct gradle_block *type = gradle_find(gradle, BLOCK_BUILD_TYPE, words[flavors]);
	struct strbuf suffixes = {};

	take_block(variant, defaults);
	add_suffix(&suffixes, defaults);
	for (u32 i = 0; i < flavors; i++) {
		take_block(variant, gradle_find(gradle, BLOCK_FLAVOR, words[flavors - 1 - i]));
		add_suffix(&suffixes, gradle_find(gradle, BLOCK_FLAVOR, words[i]));
	}
	take_block(variant, type);
	add_suffix(&suffixes, type);
	variant->application_id_suffix = strbuf_detach(&suffixes);
	variant->namespace = xstrdup(gradle->namespace);
}

char *variant_main_set(const char *dir)
{
	static const char *const places[] = { "src/main/", "", "src/androidMain/" };

	for (u32 i = 0; i < ARRAY_SIZE(places); i++) {
		char *set = xasprintf("%s%s", dir, places[i]);

		if (folder_has(set, MANIFEST))
			return set;
		free(set);
	}
	return NULL;
}

/* Notes the resources of the source set in @dir, and gives its manifest, or NULL. */
static char *take_source_set(struct variant *variant, const struct gradle *gradle, const char *name,
			     const char *dir)
{
	const struct gradle_block *moved = gradle_find(gradle, BLOCK_SOURCE_SET, name);

	if (folder_has(dir, "res"))
		*array_push(variant->res_dirs.items, variant->res_dirs.count) = xasprintf("%sres",
											  dir);
	if (moved && moved->manifest && folder_has(variant->dir, moved->manifest))
		return xasprintf("%s%s", variant->dir, moved->manifest);
	return folder_has(dir, MANIFEST) ? xasprintf("%s" MANIFEST, dir) : NULL;
}

void variant_resolve(struct variant *variant, const struct gradle *gradle)
{
	struct string_list sets = {};
	char *dir, *manifest;

	variant->name = join_words(variant, variant->words.count);
	take_settings(variant, gradle);
	list_source_sets(variant, &sets);
	for (u32 i = 0; i < sets.count; i++) {
		dir = xasprintf("%ssrc/%s/", variant->dir, sets.items[i]);
		manifest = take_source_set(variant, gradle, sets.items[i], dir);
		if (manifest)
			*array_push(variant->overlays.items, variant->overlays.count) = manifest;
		free(dir);
	}
	dir = variant_main_set(variant->dir);
	if (!dir)
		dir = folder_join(variant->dir, "src/main");
	variant->manifest = take_source_set(variant, gradle, "main", dir);
	free(dir);
	string_list_release(&sets);
}

void variant_release(struct variant *variant)
{
	free(variant->dir);
	free(variant->name);
	free(variant->namespace);
	free(variant->application_id);
	free(variant->application_id_suffix);
	free(variant->manifest);
	string_list_release(&variant->words);
	string_list_release(&variant->placeholders);
	string_list_release(&variant->resources);
	string_list_release(&variant->overlays);
	string_list_release(&variant->res_dirs);
}
