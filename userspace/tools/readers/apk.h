/* SPDX-License-Identifier: MIT */
/*
 * A built app, in any of its forms: one APK, a base with its splits, an archive
 * of those (.apks, .xapk), or a bundle (.aab).  Each APK, and each module of a
 * bundle, is a part.  Signatures are not looked at.
 */
#ifndef READERS_APK_H
#define READERS_APK_H

#include "readers/archive.h"
#include "readers/resources.h"
#include "readers/xml.h"

#define APK_MAX_PARTS 256

struct apk {
	zip_t *zip;
	char *name; /* for messages */
	char *module; /* in a bundle, "base/"; otherwise "" */
	bool owns_zip;
	void *data; /* if it was unpacked from another archive */
	struct xml_node *manifest;
};

/* Zeroed, it is empty. */
struct apk_set {
	struct apk *parts; /* after apk_set_finish(), the base is first */
	u32 count;
	size_t unpacked;
};

/* Adds the file @path, or if @data is not NULL, those bytes, which must outlive @set. */
int apk_set_add(struct apk_set *set, struct xml_store *store, const char *path, const void *data,
		size_t size, struct error *err);
/* Finds the base, and opens its resources unless @resources has a table already. */
int apk_set_finish(struct apk_set *set, struct resources *resources, struct error *err);
void apk_set_release(struct apk_set *set);

/* Parses a file of the part's, such as "res/xml/settings.xml". */
int apk_parse_xml(const struct apk *apk, const char *file, struct xml_store *store,
		  struct xml_node **root, struct error *err);

/* The name in @apk's archive of its DEX file @index, to be freed; NULL past the last. */
char *apk_dex_name(const struct apk *apk, u32 index);

bool is_binary_xml(const void *data, size_t size);

/* The lines in the tree are those that the compiler noted. */
int binary_xml_parse(struct xml_store *store, const char *name, const void *data, size_t size,
		     struct xml_node **root, struct error *err);

#endif
