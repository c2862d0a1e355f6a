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
#include <errno.h>
#include <linux/baton.h>

#include "base/util.h"

#define PARCEL_MAX_SIZE (64U << 20)

/* A payload in several buffers, the first of which is the parcel's own data. */
struct parcel_parts {
	u32 size, count;
	struct baton_ioc_part parts[];
};

struct baton_parcel {
	u8 *data;
	size_t size;
	size_t capacity;
	size_t position; /* of the next read */
	struct baton_ref *refs;
	int *fds;
	struct parcel_parts *parts; /* or NULL; with them, no more can be written */
	u32 nr_refs, refs_capacity;
	u32 nr_fds, fds_capacity;
	int error;
	bool view; /* read-only, and the three arrays are somebody else's */
};

/* Frees what a parcel on the stack holds, and leaves it zeroed. */
void parcel_release(struct baton_parcel *parcel);

/* For parcel_append(): makes room for @extra more bytes, or fails the parcel. */
void parcel_grow(struct baton_parcel *parcel, size_t extra);

static inline struct baton_parcel parcel_view(const void *data, size_t size)
{
	return (struct baton_parcel){ .data = (u8 *)data, .size = size, .view = true };
}

/* By their bytes alone. */
static inline bool parcel_equal(const struct baton_parcel *a, const struct baton_parcel *b)
{
	return a->size == b->size && (!a->size || !memcmp(a->data, b->data, a->size));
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

/* The compiler is told that this is never NULL, so callers test only for an error. */
static __always_inline u8 *parcel_byte(const struct baton_parcel *parcel, size_t offset)
{
	u8 *byte = parcel->data + offset;

	if (!byte)
		__builtin_unreachable();
	return byte;
}

/* Every value of every message passes through the rest, so their usual way makes no call. */

/* Appends @size bytes for the caller to fill in; NULL on error. */
static __always_inline void *parcel_append(struct baton_parcel *parcel, size_t size)
{
	/* A view has no capacity, so it is found out here too. */
	if (__builtin_expect(size > PARCEL_MAX_SIZE || parcel->size + size >= parcel->capacity, 0))
		parcel_grow(parcel, size);
	if (parcel->error)
		return NULL;
	parcel->size += size;
	return parcel_byte(parcel, parcel->size - size);
}

/* Steps over the next @size bytes and gives their address; NULL on error. */
static __always_inline const void *parcel_consume(struct baton_parcel *parcel, size_t size)
{
	if (__builtin_expect(parcel->error || size > parcel_remaining(parcel) ||
				     (!size && !parcel->data),
			     0)) {
		parcel_fail(parcel, -EBADMSG);
		return NULL;
	}
	parcel->position += size;
	return parcel_byte(parcel, parcel->position - size);
}

static __always_inline void parcel_put(struct baton_parcel *parcel, const void *value, size_t size)
{
	void *to = parcel_append(parcel, size);

	if (to && size)
		memcpy(to, value, size);
}

/* On error @value stays as it was. */
static __always_inline void parcel_get(struct baton_parcel *parcel, void *value, size_t size)
{
	const void *from = parcel_consume(parcel, size);

	if (from)
		memcpy(value, from, size);
}

static __always_inline void parcel_put_string(struct baton_parcel *parcel, const char *string)
{
	size_t size = string ? strlen(string) + 1 : 0;
	u8 *to = parcel_append(parcel, sizeof(u32) + size);

	if (!to)
		return;
	memcpy(to, &(u32){ size }, sizeof(u32));
	if (string)
		memcpy(to + sizeof(u32), string, size);
}

/* Sets @size to that of the string with its terminator, unless it gives NULL. */
static __always_inline const char *parcel_get_string(struct baton_parcel *parcel, u32 *size)
{
	const char *string;

	*size = 0;
	parcel_get(parcel, size, sizeof(*size));
	string = *size ? parcel_consume(parcel, *size) : NULL;
	if (!string || (!string[*size - 1] && strlen(string) == *size - 1))
		return string;
	parcel_fail(parcel, -EBADMSG);
	return NULL;
}

#endif
