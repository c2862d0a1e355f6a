/* SPDX-License-Identifier: MIT */
/* The manifest and the resources of an APK.  Its code and its signature are not looked at. */
#ifndef READERS_APK_H
#define READERS_APK_H

#include "readers/resources.h"
#include "readers/xml.h"

bool is_zip(const void *data, size_t size);
bool is_binary_xml(const void *data, size_t size);

/* Reads the file @path, or if @data is not NULL, those bytes under that name. */
int apk_read(struct xml_store *store, const char *path, const void *data, size_t size,
	     struct xml_node **root, struct resources *resources, struct error *err);

/* The lines in the tree are those that the compiler noted. */
int binary_xml_parse(struct xml_store *store, const char *name, const void *data, size_t size,
		     struct xml_node **root, struct error *err);

#endif
