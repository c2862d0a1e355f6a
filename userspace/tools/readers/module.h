/* SPDX-License-Identifier: MIT */
/*
 * An app or a library as it was found: its manifest's tree, and what its build
 * script adds.  Its resources go into the set that the whole package shares.
 */
#ifndef READERS_MODULE_H
#define READERS_MODULE_H

#include "readers/gradle.h"
#include "readers/value.h"

/* Zeroed, it is empty. */
struct module {
	struct xml_node *root; /* a <manifest> */
	struct gradle gradle;
};

/* @path is a source or binary manifest, a module's or a project's folder, or an APK. */
int module_open(struct module *module, const char *path, struct value_reader *reader);

/* The same for the bytes of a file, which begin at @start. */
int module_parse(struct module *module, struct xml_place start, const void *data, size_t size,
		 struct value_reader *reader);

#endif
