/* SPDX-License-Identifier: MIT */
/*
 * A parcel is the body of a message: values in the order that they were
 * written, with object references and file descriptors beside them.
 *
 * Errors stick.  After the first one, writes do nothing and reads give zero or
 * NULL, so write or read a whole message and then ask baton_parcel_error()
 * once.  No read goes outside the parcel, whatever the sender put in it.
 * A parcel belongs to one thread at a time.
 */
#ifndef BATON_PARCEL_H
#define BATON_PARCEL_H

#include <stddef.h>
#include <stdint.h>
#include <sys/uio.h>

#ifdef __cplusplus
extern "C" {
#endif

struct baton_parcel;

/**
 * enum baton_ref_kind - whose object a reference names
 * @BATON_REF_NONE: nobody's; the null reference
 * @BATON_REF_OBJECT: this endpoint's own, by the cookie that it chose
 * @BATON_REF_HANDLE: another endpoint's, by this endpoint's handle for it
 */
enum baton_ref_kind {
	BATON_REF_NONE,
	BATON_REF_OBJECT,
	BATON_REF_HANDLE,
};

/**
 * struct baton_ref - a reference to an object; the driver translates it in transit
 * @id: the cookie or the handle
 * @kind: an &enum baton_ref_kind
 * @reserved: zero
 */
struct baton_ref {
	uint64_t id;
	uint32_t kind;
	uint32_t reserved;
};

/* Gives an empty parcel, or NULL without memory. */
struct baton_parcel *baton_parcel_new(void);
/* Takes NULL.  Closes no descriptor: a parcel only borrows them. */
void baton_parcel_free(struct baton_parcel *parcel);
/* Empties the parcel and forgets its error, but keeps its memory. */
void baton_parcel_reset(struct baton_parcel *parcel);
/* The size of the payload in bytes. */
size_t baton_parcel_size(const struct baton_parcel *parcel);

/*
 * The first error, or 0: -ENOMEM, -EMSGSIZE (a payload over 64 MiB; the driver
 * has a lower limit), -EROFS (a write to a received or ended parcel) or -EBADMSG (a read
 * past the end, or of a malformed value).
 */
int baton_parcel_error(const struct baton_parcel *parcel);

void baton_parcel_write_u32(struct baton_parcel *parcel, uint32_t value);
void baton_parcel_write_u64(struct baton_parcel *parcel, uint64_t value);
/* NULL is a value of its own, distinct from "". */
void baton_parcel_write_string(struct baton_parcel *parcel, const char *string);
/* Writes the size, then the bytes. */
void baton_parcel_write_bytes(struct baton_parcel *parcel, const void *data, size_t size);
/*
 * The same for the bytes of up to 1023 buffers, which are not copied until the
 * parcel is sent and must last till then.  Nothing can be written after them, and
 * only the receiver can read them.
 */
void baton_parcel_end_with_buffers(struct baton_parcel *parcel, const struct iovec *buffers,
				   size_t count);
void baton_parcel_write_ref(struct baton_parcel *parcel, struct baton_ref ref);
/* @fd must stay open until the parcel is sent. */
void baton_parcel_write_fd(struct baton_parcel *parcel, int fd);

uint32_t baton_parcel_read_u32(struct baton_parcel *parcel);
uint64_t baton_parcel_read_u64(struct baton_parcel *parcel);
/* Strings and bytes are not copied: they last as long as the parcel's contents. */
const char *baton_parcel_read_string(struct baton_parcel *parcel);
const void *baton_parcel_read_bytes(struct baton_parcel *parcel, size_t *size);
struct baton_ref baton_parcel_read_ref(struct baton_parcel *parcel);
/* Gives -1 on error.  The descriptor is borrowed: dup() it to keep it. */
int baton_parcel_read_fd(struct baton_parcel *parcel);

#ifdef __cplusplus
}
#endif

#endif
