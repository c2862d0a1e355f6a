// SPDX-License-Identifier: MIT
/*
 * A start logs some twenty events, and a netlink message costs as much as a
 * transaction.  So events wait a moment, and leave together.
 */
#include "batond/daemon.h"
#include "client/wire.h"

#define PUBLISH_DELAY (20 * NSEC_PER_MSEC)

static void begin_batch(struct daemon *daemon)
{
	struct publisher *publisher = &daemon->publisher;

	if (publisher->due)
		return;
	publisher->due = daemon->now + PUBLISH_DELAY;
	publisher->flags = 0;
	baton_parcel_reset(&publisher->batch);
	baton_parcel_write_u32(&publisher->batch, 0);
}

void publish_flush(struct daemon *daemon)
{
	struct publisher *publisher = &daemon->publisher;
	struct baton_parcel *batch = &publisher->batch;
	int ret = batch->error;

	if (!publisher->due)
		return;
	publisher->due = 0;
	if (!ret) {
		memcpy(batch->data, &publisher->flags, sizeof(publisher->flags));
		ret = baton_notify_publish(publisher->notify, batch->data, batch->size);
	}
	if (ret)
		daemon_warn(daemon, "cannot publish events: %s", strerror(-ret));
}

void publish_entry(void *ctx, const void *data, size_t size)
{
	struct daemon *daemon = ctx;
	struct publisher *publisher = &daemon->publisher;
	void *to = NULL;

	if (publisher->batch.size + size > BATON_NOTIFY_MAX_PAYLOAD)
		publish_flush(daemon);
	begin_batch(daemon);
	if (publisher->batch.size + size <= BATON_NOTIFY_MAX_PAYLOAD)
		to = parcel_append(&publisher->batch, size);
	if (to)
		memcpy(to, data, size);
	else
		publisher->flags |= LIFECYCLE_ENTRIES_LEFT_OUT;
}

void publish_tasks_changed(struct daemon *daemon)
{
	begin_batch(daemon);
	daemon->publisher.flags |= LIFECYCLE_TASKS_CHANGED;
}
