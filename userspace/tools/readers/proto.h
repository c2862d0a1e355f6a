/* SPDX-License-Identifier: MIT */
/* An app bundle holds its XML and its resource table as aapt2's protocol buffers. */
#ifndef READERS_PROTO_H
#define READERS_PROTO_H

#include "readers/resources.h"
#include "readers/xml.h"

/* Gives the tree that binary_xml_parse() gives for the same file in an APK. */
int proto_xml_parse(struct xml_store *store, const char *name, const void *data, size_t size,
		    struct xml_node **root, struct error *err);

/* Adds the values, styles and files of a resources.pb, by their ids. */
int proto_table_read(const void *data, size_t size, struct resources *resources, struct error *err);

#endif
