// SPDX-License-Identifier: MIT
#include <errno.h>

#include "vm/channel.h"

static void copy_in(u8 *ring, u32 size, u32 at, const void *data, size_t len)
{
	size_t first = min(len, size - at % size);

	memcpy(ring + at % size, data, first);
	memcpy(ring, (const u8 *)data + first, len - first);
}

static void copy_out(const u8 *ring, u32 size, u32 at, void *data, size_t len)
{
	size_t first = min(len, size - at % size);

	memcpy(data, ring + at % size, first);
	memcpy((u8 *)data + first, ring, len - first);
}

static u32 ring_used(struct ring *ring)
{
	return ring->written - ring->read;
}

bool channel_post(struct channel *channel, u32 type, const void *data, size_t len)
{
	struct record record = { .type = type, .len = len };
	u32 at = channel->output.written;

	if (sizeof(record) + len > CHANNEL_OUTPUT_SIZE - ring_used(&channel->output))
		return false;
	copy_in(channel->output_data, CHANNEL_OUTPUT_SIZE, at, &record, sizeof(record));
	at += sizeof(record);
	copy_in(channel->output_data, CHANNEL_OUTPUT_SIZE, at, data, len);
	channel->output.written = at + len;
	return true;
}

int channel_receive(struct channel *channel, struct record *record, u8 data[CHANNEL_RECORD_MAX])
{
	u32 used = ring_used(&channel->output);
	u32 at = channel->output.read;

	if (!used)
		return 0;
	copy_out(channel->output_data, CHANNEL_OUTPUT_SIZE, at, record, sizeof(*record));
	if (record->len > CHANNEL_RECORD_MAX || sizeof(*record) + record->len > used)
		return -EPROTO;
	at += sizeof(*record);
	copy_out(channel->output_data, CHANNEL_OUTPUT_SIZE, at, data, record->len);
	channel->output.read = at + record->len;
	return 1;
}

size_t channel_room_for_keys(struct channel *channel)
{
	u32 used = ring_used(&channel->keys);

	return used < CHANNEL_KEYS_SIZE ? CHANNEL_KEYS_SIZE - used : 0;
}

void channel_send_keys(struct channel *channel, const void *data, size_t len)
{
	copy_in(channel->keys_data, CHANNEL_KEYS_SIZE, channel->keys.written, data, len);
	channel->keys.written += len;
}

size_t channel_receive_keys(struct channel *channel, void *data, size_t size)
{
	size_t used = ring_used(&channel->keys);
	size_t len = min(size, used);

	copy_out(channel->keys_data, CHANNEL_KEYS_SIZE, channel->keys.read, data, len);
	channel->keys.read += len;
	return len;
}
