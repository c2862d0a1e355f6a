/* SPDX-License-Identifier: MIT */
/*
 * A program that knows nothing of baton, as --wrap or a .desktop file names it,
 * and the manifest that stands in where there is none.
 */
#ifndef READERS_WRAP_H
#define READERS_WRAP_H

#include "readers/module.h"

/* Zeroed, it is empty. */
struct wrap {
	struct string_list words; /* the program, and its arguments */
	char *label;
	char *package; /* what to call it, unless --package says */
	struct string_list types; /* the MIME types that it opens */
};

/* Splits @command as sh would, but expands nothing, and adds the words. */
int wrap_split(struct string_list *words, const char *command, struct error *err);

/* Errors begin with "FILE:LINE: ", where there is a line. */
int wrap_read_desktop(struct wrap *wrap, const char *path, struct strbuf *notes, struct error *err);

/* One launcher activity, ".Main", which also views the types.  @name is for messages. */
int wrap_make_manifest(const struct wrap *wrap, const char *name, struct module *module,
		       struct value_reader *reader);

void wrap_release(struct wrap *wrap);

#endif
