// SPDX-License-Identifier: MIT
#include "cli/batch/batch.h"

void frame_begin(struct baton_parcel *frame, enum frame_kind kind)
{
	baton_parcel_reset(frame);
	baton_parcel_write_u32(frame, kind);
}

void frame_append(struct strbuf *stream, const struct baton_parcel *frame)
{
	u32 size = frame->size;

	strbuf_add(stream, &size, sizeof(size));
	strbuf_add(stream, frame->data, size);
}

bool frame_next(const struct strbuf *stream, size_t *offset, struct baton_parcel *frame)
{
	struct baton_parcel rest = parcel_view(strbuf_str(stream) + *offset, stream->len - *offset);
	u32 size = baton_parcel_read_u32(&rest);
	const void *data = parcel_consume(&rest, size);

	if (rest.error)
		return false;
	*frame = parcel_view(data, size);
	*offset += rest.position;
	return true;
}
