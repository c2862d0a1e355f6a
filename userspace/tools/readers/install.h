/* SPDX-License-Identifier: MIT */
/*
 * From what a developer has, to a package: a source manifest, a project
 * or a built app.  This runs in the client, with the user's rights; the
 * manager only ever sees what package_write() makes of the result.
 */
#ifndef READERS_INSTALL_H
#define READERS_INSTALL_H

#include "base/strbuf.h"
#include "package/options.h"
#include "readers/module.h"

#define MANIFEST_MAX_SIZE (4U << 20)

/* What is around the command. */
struct install_context {
	const char *dir; /* for relative paths; NULL for the working directory */
	const char *input; /* standard input, in any encoding; NULL if there is none */
	size_t input_size;
	const char *input_name; /* for messages: the file that holds the input ... */
	u32 input_line; /* ... and the line on which it begins; 0 counts as 1 */
	bool throwaway; /* for a scenario, where a program's folder may be open to all */
};

/*
 * Gives one reference to a new package, whose @exec is an absolute path.  Each
 * thing that had to be assumed adds a line to @notes.  Errors begin with
 * "FILE:LINE: ", where there is a line.
 */
int package_load(const struct install_options *options, const struct install_context *context,
		 struct package **package, struct strbuf *notes, struct error *err);

/* What a package was made from, for whoever wants more of it.  Zeroed, it is empty. */
struct package_source {
	struct module module; /* its root is the final manifest */
	struct resources resources;
	struct xml_store store;
};

/* The same, and keeps @source, which is to be released even on failure. */
int package_load_source(const struct install_options *options,
			const struct install_context *context, struct package_source *source,
			struct package **package, struct strbuf *notes, struct error *err);
void package_source_release(struct package_source *source);

/* The same for a manifest in a string, with no options and no notes. */
int package_load_text(const char *manifest, struct package **package, struct error *err);

#endif
