/* SPDX-License-Identifier: MIT */
/*
 * A record is one file of the manager's state: a header with a version and a
 * checksum, and a parcel.  It is replaced whole or not at all, whenever the
 * manager or the machine stops.  Documentation/manager.rst has the format.
 */
#ifndef BATOND_RECORD_H
#define BATOND_RECORD_H

#include <sys/uio.h>

#include "base/error.h"
#include "ipc/parcel.h"

#define RECORD_VERSION 2

enum record_kind {
	RECORD_PACKAGE = 1,
	RECORD_TASK,
	RECORD_RECENTS,
	RECORD_SETTINGS,
	RECORD_LOCK,
	RECORD_EXITS,
	RECORD_UIDS,
};

int record_write(const char *path, enum record_kind kind, const struct baton_parcel *body,
		 struct error *err);

/*
 * Fills in the empty @body.  Fails with -EBADMSG if the file is damaged, and
 * with -EPROTO if it is whole but of a later version.
 */
int record_read(const char *path, enum record_kind kind, struct baton_parcel *body,
		struct error *err);

/* A file that is not there is no error. */
int record_remove(const char *path, struct error *err);

/* Any file in that way, from its @count parts. */
int file_replace(const char *path, mode_t mode, const struct iovec *parts, size_t count);
/* Makes the coming or going of @path last. */
int sync_folder_of(const char *path);

#endif
