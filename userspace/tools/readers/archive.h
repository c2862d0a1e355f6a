/* SPDX-License-Identifier: MIT */
/* ZIP files, by libzip, with the limits that it lacks. */
#ifndef READERS_ARCHIVE_H
#define READERS_ARCHIVE_H

#include <zip.h>

#include "base/error.h"

struct blob {
	void *data; /* from malloc() */
	size_t size;
};

bool is_zip(const void *data, size_t size);

/* Opens the file @path, or if @data is not NULL, those bytes under that name.  NULL on error. */
zip_t *archive_open(const char *path, const void *data, size_t size, struct error *err);

/* -ENOENT if there is no such entry. */
int archive_unpack(zip_t *zip, const char *name, size_t limit, struct blob *blob,
		   struct error *err);

#endif
