/* SPDX-License-Identifier: MIT */
/*
 * An app or a library as it was found: the trees of its manifests, and what its
 * build adds.  Its resources go into the set that the whole package shares.
 */
#ifndef READERS_MODULE_H
#define READERS_MODULE_H

#include "readers/apk.h"
#include "readers/project.h"
#include "readers/value.h"

/* A <manifest> that the build merges with the module's own. */
struct piece {
	struct xml_node *root;
	const struct variant *variant; /* of the module that it is from */
	bool overlay; /* a flavour's or a build type's, which wins; otherwise a library's */
};

/* Zeroed, it is empty. */
struct module {
	struct xml_node *root; /* a <manifest> */
	const struct variant *variant; /* an empty one, if there is no build script */
	struct piece *pieces; /* the first wins */
	u32 nr_pieces;
	struct project project;
	struct apk_set apks; /* if it is built */
	struct strbuf raw; /* the file, if it was read whole */
};

/*
 * @paths are APKs, or one source or binary manifest, bundle or folder.  A folder
 * has a project, a module, or the APKs of one app.  @variant may be NULL.
 */
int module_open(struct module *module, const struct string_list *paths, const char *variant,
		struct value_reader *reader);

/* The same for the bytes of a file, which begin at @start. */
int module_parse(struct module *module, struct xml_place start, const void *data, size_t size,
		 struct value_reader *reader);

/* The trees are the store's, and stay. */
void module_release(struct module *module);

#endif
