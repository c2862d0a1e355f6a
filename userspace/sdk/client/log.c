// SPDX-License-Identifier: MIT
#include "client/log.h"

#include <errno.h>

/* Every event passes through here, so its fixed part moves in one piece. */
struct log_header {
	u64 seq;
	u64 time;
	s32 pid;
	u32 tag;
	u32 nr_values;
	u32 texts; /* a bit for each value that is one */
};

void log_entry_write(struct baton_parcel *parcel, const struct log_entry *entry)
{
	const struct event *event = &entry->event;
	struct log_header header = { entry->seq, entry->time, entry->pid, event->tag,
				     event->nr_values };
	size_t start = parcel->size;

	parcel_append(parcel, sizeof(header));
	for (u32 i = 0; i < header.nr_values; i++) {
		const struct event_value *value = &event->values[i];

		if (value->text) {
			header.texts |= BIT(i);
			parcel_put_string(parcel, value->text);
		} else {
			parcel_put(parcel, &value->number, sizeof(value->number));
		}
	}
	if (!parcel->error)
		memcpy(parcel->data + start, &header, sizeof(header));
}

int log_entry_read(struct baton_parcel *parcel, struct log_entry *entry)
{
	const void *from = parcel_consume(parcel, sizeof(struct log_header));
	struct log_header header = {};

	if (from)
		memcpy(&header, from, sizeof(header));
	if (header.nr_values > EVENT_MAX_VALUES)
		parcel_fail(parcel, -EBADMSG);
	if (parcel->error)
		return -EBADMSG;

	*entry = (struct log_entry){
		header.seq, header.time, header.pid, { header.tag, header.nr_values }
	};
	for (u32 i = 0; i < header.nr_values; i++) {
		if (header.texts & BIT(i))
			entry->event.values[i] = event_text(baton_parcel_read_string(parcel));
		else
			entry->event.values[i] = event_number((s64)baton_parcel_read_u64(parcel));
	}
	return parcel->error ? -EBADMSG : 0;
}
