/* SPDX-License-Identifier: MIT */
/*
 * The pieces of Android's compiled resources, which binary XML and the
 * resource table share: chunks, string pools and typed values.  All access is
 * through spans, and a read outside one gives zero or an empty span, so no
 * offset in the file has to be believed.
 */
#ifndef READERS_CHUNK_H
#define READERS_CHUNK_H

#include "base/strbuf.h"

#define CHUNK_STRING_POOL 0x0001
#define NO_INDEX 0xffffffffU

struct span {
	const u8 *data;
	size_t size;
};

struct chunk {
	u32 type;
	struct span header; /* from the chunk's first byte, as is @whole */
	struct span body;
	struct span whole;
};

struct string_pool {
	struct span offsets;
	struct span strings;
	u32 count;
	bool utf8;
};

enum typed_result {
	TYPED_BAD,
	TYPED_TEXT,
	TYPED_REFERENCE
};

struct span span_from(struct span span, size_t offset);
u32 span_u8(struct span span, size_t offset);
u32 span_u16(struct span span, size_t offset);
u32 span_u32(struct span span, size_t offset);

/* Takes the chunk at the head of @rest.  False if there is no whole one. */
bool chunk_next(struct span *rest, struct chunk *chunk);

/* Appends @bytes, with U+FFFD for each that is not UTF-8. */
void copy_utf8(struct strbuf *out, const u8 *bytes, size_t size);

void string_pool_open(struct string_pool *pool, const struct chunk *chunk);

/* Sets @out to the string as UTF-8.  False if there is no such string. */
bool string_pool_get(const struct string_pool *pool, u32 index, struct strbuf *out);

/* Sets @out to a value's text: "true", "-1", "0x480", a string, "@0x7f010000" or "@null". */
enum typed_result typed_value(const struct string_pool *pool, u32 type, u32 data,
			      struct strbuf *out);

#endif
