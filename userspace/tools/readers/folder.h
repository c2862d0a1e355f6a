/* SPDX-License-Identifier: MIT */
/* Finding files.  A folder's name is "" or ends in '/', so that a file's can follow it. */
#ifndef READERS_FOLDER_H
#define READERS_FOLDER_H

#include "package/package.h"

#define MANIFEST "AndroidManifest.xml"

bool is_folder(const char *path);
bool folder_has(const char *dir, const char *name);

/* These give strings to be freed. */
char *folder_join(const char *dir, const char *name); /* @name is a folder too */
char *folder_above(const char *dir);

/*
 * Adds the files whose names end in @suffix, in order, down to @depth folders
 * below @dir.  With the suffix "/" it adds folders.  Hidden ones are left out,
 * and so is all past the first 10,000 entries that it sees.
 */
void folder_find(const char *dir, const char *suffix, u32 depth, struct string_list *found);

#endif
