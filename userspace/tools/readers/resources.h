/* SPDX-License-Identifier: MIT */
/*
 * The few resources that a manifest needs: strings, booleans and integers, and
 * of each style its parent and what it says about the window.  They come from
 * res/values or from an APK's table, and go by the text that refers to them:
 * "@string/host" in source, "@0x7f020001" when compiled.
 *
 * Where there is a choice, it is the one for an Android 13 device with no
 * other qualifier: values-v31 wins over values, and values-night is ignored.
 */
#ifndef READERS_RESOURCES_H
#define READERS_RESOURCES_H

#include "base/error.h"
#include "base/hash.h"

#define PLATFORM_SDK 33
#define MAX_RESOURCES 200000
#define MAX_RESOURCES_SIZE (32U << 20)

enum window_attr {
	WINDOW_TRANSLUCENT,
	WINDOW_FLOATING,
	WINDOW_NO_DISPLAY,
	WINDOW_WALLPAPER,
	NR_WINDOW_ATTRS
};

struct window_attr_info {
	const char *name;
	u32 id;
};

extern const struct window_attr_info window_attrs[NR_WINDOW_ATTRS];

/* It owns its strings, and any but @key may be NULL. */
struct resource {
	char *key;
	char *text;
	char *alias; /* the resource that it merely stands for */
	char *parent;
	bool parent_implied; /* by a dot in the style's name */
	char *window[NR_WINDOW_ATTRS]; /* "true", "false" or a reference */
	struct hash_node node;
};

struct arsc;

/* Zeroed, it is empty. */
struct resources {
	struct hash_table table;
	struct resource **all;
	u32 count;
	size_t bytes_read;
	struct arsc *compiled;
};

void resources_release(struct resources *resources);

/* Adds an empty resource, unless @key has one: the first to define it wins. */
struct resource *resources_add(struct resources *resources, const char *key);

/* Follows aliases.  Gives NULL if the chain is broken, and then leaves its end in @reference. */
const struct resource *resources_find(struct resources *resources, const char **reference);

/* Reads the values folders of @dir. */
int resources_read_dir(struct resources *resources, const char *dir, struct error *err);

/*
 * What the resource compiler makes of source text: backslashes escape, and in
 * a string resource, blanks outside double quotes collapse.
 */
char *resource_unescape(const char *text, bool is_resource);
char *trimmed(const char *text);

#endif
