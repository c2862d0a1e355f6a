// SPDX-License-Identifier: MIT
#include "manager/backlog.h"

#include <errno.h>

#define MAX_KEPT_BYTES (16U << 10)

/* What precedes the bytes of a message. */
struct header {
	struct baton_ref token;
	u32 code;
	u32 size;
};

int backlog_add(struct backlog *backlog, u32 code, const struct baton_parcel *parcel, size_t limit)
{
	struct header header = { .code = code, .size = parcel->size };
	u8 *to;

	if (backlog->bytes.size > limit)
		return -ENOBUFS;
	to = parcel_append(&backlog->bytes, sizeof(header) + parcel->size);
	if (!to)
		return -ENOMEM;
	if (parcel->nr_refs)
		header.token = parcel->refs[0];
	memcpy(to, &header, sizeof(header));
	if (parcel->size)
		memcpy(to + sizeof(header), parcel->data, parcel->size);
	backlog->count++;
	return 0;
}

void backlog_peek(const struct backlog *backlog, struct backlog_entry *entry)
{
	const u8 *from = backlog->bytes.data + backlog->bytes.position;
	struct header header;

	memcpy(&header, from, sizeof(header));
	entry->code = header.code;
	entry->token = header.token;
	entry->parcel = parcel_view(from + sizeof(header), header.size);
	entry->parcel.refs = &entry->token;
	entry->parcel.nr_refs = header.token.kind != BATON_REF_NONE;
}

void backlog_drop(struct backlog *backlog, u64 count)
{
	struct backlog_entry entry;

	backlog->count -= min(count, backlog->count);
	if (backlog->count) {
		while (count--) {
			backlog_peek(backlog, &entry);
			backlog->bytes.position += sizeof(struct header) + entry.parcel.size;
		}
	} else if (backlog->bytes.capacity > MAX_KEPT_BYTES) {
		parcel_release(&backlog->bytes);
	} else {
		baton_parcel_reset(&backlog->bytes);
	}
}

void backlog_release(struct backlog *backlog)
{
	parcel_release(&backlog->bytes);
	backlog->count = 0;
}
