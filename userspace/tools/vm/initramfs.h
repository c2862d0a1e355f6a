/* SPDX-License-Identifier: MIT */
/*
 * The guest's root, as an uncompressed cpio archive in memory.  A path that is
 * added twice keeps its first contents.
 */
#ifndef VM_INITRAMFS_H
#define VM_INITRAMFS_H

#include <sys/types.h>

#include "base/error.h"
#include "base/strbuf.h"

#define INITRAMFS_MAX (1U << 30)

/* A zeroed one is empty and ready. */
struct initramfs {
	struct strbuf archive;
	void *paths; /* a tsearch() tree of what has been added */
};

/* @path is absolute.  @data is a file's contents or a link's target. */
void initramfs_add(struct initramfs *fs, const char *path, mode_t mode, const void *data,
		   size_t len);
void initramfs_add_link(struct initramfs *fs, const char *path, const char *target);
/* Copies a file or a folder; programs bring their shared libraries into /usr/lib. */
int initramfs_copy(struct initramfs *fs, const char *path, const char *host, struct error *err);
/* Ends the archive, and returns a descriptor that holds it. */
int initramfs_finish(struct initramfs *fs, struct error *err);
void initramfs_release(struct initramfs *fs);

#endif
