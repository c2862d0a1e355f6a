/* SPDX-License-Identifier: MIT */
/*
 * XML as a tree in which every element and attribute knows its file and line.
 * Source manifests and the compiled ones in APKs both become such a tree, so
 * one reader serves both.  The trees of one store are freed together, which
 * lets a merge move elements between them, and share one limit on memory.
 */
#ifndef READERS_XML_H
#define READERS_XML_H

#include "base/arena.h"
#include "base/error.h"
#include "base/hash.h"
#include "base/list.h"
#include "base/strbuf.h"

#define XML_MAX_DEPTH 64
#define XML_MAX_ATTRIBUTES 256 /* of one element */
#define XML_MAX_MEMORY (32U << 20)

#define ANDROID_NAMESPACE "http://schemas.android.com/apk/res/android"

enum xml_namespace {
	NS_NONE,
	NS_ANDROID,
	NS_TOOLS,
	NS_OTHER
};

struct xml_place {
	const char *file;
	u32 line;
};

struct xml_attr {
	struct list link;
	struct xml_place place;
	enum xml_namespace ns;
	bool literal; /* compiled: no placeholder, reference or escape is left in it */
	const char *name;
	const char *value;
};

struct xml_node {
	struct list link;
	struct list attrs;
	struct list children;
	struct xml_node *parent;
	struct xml_place place;
	const char *name;
	/* All the text inside it; only for the root's children and grandchildren. */
	const char *text;
	struct hash_node by_key; /* for whoever indexes the tree */
};

/* Zeroed, it is empty. */
struct xml_store {
	struct arena arena;
	size_t size;
};

void xml_store_release(struct xml_store *store);
const char *xml_intern(struct xml_store *store, const char *text);

/* Gives -EFBIG once the store is over its limit. */
int xml_store_check(const struct xml_store *store, const struct xml_place *place,
		    struct error *err);

/* These copy the strings, but for the place's.  @parent may be NULL. */
struct xml_node *xml_add_node(struct xml_store *store, struct xml_node *parent, const char *name,
			      struct xml_place place);
struct xml_attr *xml_add_attr(struct xml_store *store, struct xml_node *node, enum xml_namespace ns,
			      const char *name, const char *value);

/* As text_decode(), but the file may also be in any encoding that it declares. */
int xml_decode(const char *name, const void *data, size_t size, struct strbuf *out,
	       struct error *err);

/* Parses bytes that xml_decode() takes, which begin at @start. */
int xml_parse(struct xml_store *store, struct xml_place start, const void *data, size_t size,
	      struct xml_node **root, struct error *err);
int xml_parse_file(struct xml_store *store, const char *path, size_t limit, struct xml_node **root,
		   struct error *err);

/* These take a NULL @node, and give NULL if there is no such thing. */
struct xml_attr *xml_attr(const struct xml_node *node, enum xml_namespace ns, const char *name);
const char *xml_value(const struct xml_node *node, enum xml_namespace ns, const char *name);
struct xml_node *xml_child(const struct xml_node *node, const char *name);

/* The element after @node among those under @root, in the order of the document. */
struct xml_node *xml_next(const struct xml_node *root, const struct xml_node *node);

/* Puts "FILE:LINE: " before the message, and gives -EINVAL. */
__printf(3, 4) int xml_error(struct error *err, const struct xml_place *place, const char *fmt,
			     ...);

#endif
