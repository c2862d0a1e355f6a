/* SPDX-License-Identifier: MIT */
/*
 * The inside of a parcel, for code that keeps one on the stack or moves one
 * between endpoints.  A zeroed parcel is empty and writable.
 *
 * Values are in the machine's byte order, unaligned and untagged.  A string is
 * its size with the terminator (0 for NULL) and then those bytes.  A reference
 * is 1 + its index in @refs (0 for none); a descriptor is its index in @fds.
 */
#ifndef IPC_PARCEL_H
#define IPC_PARCEL_H

#include <baton/parcel.h>

#include "base/util.h"

#define PARCEL_MAX_SIZE (64U << 20)

struct baton_parcel {
	u8 *data;
	size_t size;
	size_t capacity;
	size_t position; /* of the next read */
	struct baton_ref *refs;
	int *fds;
	u32 nr_refs, refs_capacity;
	u32 nr_fds, fds_capacity;
	int error;
	bool view; /* read-only, and the three arrays are somebody else's */
};

/* Frees what a parcel on the stack holds, and leaves it zeroed. */
void parcel_release(struct baton_parcel *parcel);

/* Appends @size bytes for the caller to fill in; NULL on error. */
void *parcel_append(struct baton_parcel *parcel, size_t size);
/* Steps over the next @size bytes and gives their address; NULL on error. */
const void *parcel_consume(struct baton_parcel *parcel, size_t size);

static inline struct baton_parcel parcel_view(const void *data, size_t size)
{
	return (struct baton_parcel){ .data = (u8 *)data, .size = size, .view = true };
}

static inline size_t parcel_remaining(const struct baton_parcel *parcel)
{
	return parcel->size - parcel->position;
}

static inline void parcel_fail(struct baton_parcel *parcel, int error)
{
	if (!parcel->error)
		parcel->error = error;
}

#endif
