// SPDX-License-Identifier: MIT
#include "readers/chunk.h"

#include "base/text.h"

#define CHUNK_HEADER_SIZE 8
#define POOL_IS_UTF8 0x100
#define REPLACEMENT_CHARACTER 0xfffd
/* Far beyond any value that is used, so the cut only bounds the work. */
#define MAX_STRING_LENGTH 8192

enum value_type {
	TYPE_NULL = 0x00,
	TYPE_REFERENCE = 0x01,
	TYPE_STRING = 0x03,
	TYPE_DYNAMIC_REFERENCE = 0x07,
	TYPE_DECIMAL = 0x10,
	TYPE_BOOLEAN = 0x12,
};

struct span span_from(struct span span, size_t offset)
{
	if (offset >= span.size)
		return (struct span){};
	return (struct span){ span.data + offset, span.size - offset };
}

u32 span_u8(struct span span, size_t offset)
{
	return offset < span.size ? span.data[offset] : 0;
}

u32 span_u16(struct span span, size_t offset)
{
	return span_u8(span, offset) | span_u8(span, offset + 1) << 8;
}

u32 span_u32(struct span span, size_t offset)
{
	return span_u16(span, offset) | span_u16(span, offset + 2) << 16;
}

bool chunk_next(struct span *rest, struct chunk *chunk)
{
	u32 header_size = span_u16(*rest, 2), size = span_u32(*rest, 4);

	if (header_size < CHUNK_HEADER_SIZE || size < header_size || size > rest->size)
		return false;
	chunk->type = span_u16(*rest, 0);
	chunk->whole = (struct span){ rest->data, size };
	chunk->header = (struct span){ rest->data, header_size };
	chunk->body = span_from(chunk->whole, header_size);
	*rest = span_from(*rest, size);
	return true;
}

void string_pool_open(struct string_pool *pool, const struct chunk *chunk)
{
	pool->offsets = chunk->body;
	pool->count = min(span_u32(chunk->header, 8), chunk->body.size / sizeof(u32));
	pool->utf8 = span_u32(chunk->header, 16) & POOL_IS_UTF8;
	pool->strings = span_from(chunk->whole, span_u32(chunk->header, 20));
}

/* A length is one unit of @bits bits, or two if the first has its top bit set. */
static size_t take_length(struct span *span, u32 bits)
{
	u32 (*unit)(struct span, size_t) = bits == 8 ? span_u8 : span_u16;
	size_t len = unit(*span, 0), width = bits / 8;

	*span = span_from(*span, width);
	if (len & BIT(bits - 1)) {
		len = (len & ~BIT(bits - 1)) << bits | unit(*span, 0);
		*span = span_from(*span, width);
	}
	return len;
}

void copy_utf8(struct strbuf *out, const u8 *bytes, size_t size)
{
	for (size_t len, i = 0; i < size; i += max(len, 1)) {
		len = utf8_char_length(bytes + i, size - i);
		if (len)
			strbuf_add(out, bytes + i, len);
		else
			utf8_put(out, REPLACEMENT_CHARACTER);
	}
}

bool string_pool_get(const struct string_pool *pool, u32 index, struct strbuf *out)
{
	struct span string = span_from(pool->strings, span_u32(pool->offsets, (size_t)index * 4));
	size_t len;

	strbuf_truncate(out, 0);
	if (index >= pool->count || !string.size)
		return false;
	len = take_length(&string, pool->utf8 ? 8 : 16);
	if (pool->utf8)
		len = take_length(&string, 8); /* the first was in characters */
	if (len > string.size / (pool->utf8 ? 1 : 2))
		return false;
	len = min(len, MAX_STRING_LENGTH);
	if (pool->utf8)
		copy_utf8(out, string.data, len);
	else if (!utf16_decode(out, string.data, len, false))
		utf8_put(out, REPLACEMENT_CHARACTER);
	return true;
}

enum typed_result typed_value(const struct string_pool *pool, u32 type, u32 data,
			      struct strbuf *out)
{
	bool reference = type == TYPE_REFERENCE || type == TYPE_DYNAMIC_REFERENCE;

	strbuf_truncate(out, 0);
	if (type == TYPE_STRING)
		return string_pool_get(pool, data, out) ? TYPED_TEXT : TYPED_BAD;
	if (type == TYPE_NULL || (reference && !data))
		strbuf_puts(out, "@null");
	else if (reference)
		strbuf_printf(out, "@0x%08x", data);
	else if (type == TYPE_BOOLEAN)
		strbuf_puts(out, data ? "true" : "false");
	else if (type == TYPE_DECIMAL)
		strbuf_printf(out, "%d", (s32)data);
	else
		strbuf_printf(out, "0x%x", data);
	return reference || type == TYPE_NULL ? TYPED_REFERENCE : TYPED_TEXT;
}
