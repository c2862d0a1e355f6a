/* SPDX-License-Identifier: MIT */
/*
 * A queue of copies of messages to one app.  Each has at most one reference,
 * its activity's token, and no descriptors.  A zeroed queue is empty and ready.
 */
#ifndef MANAGER_BACKLOG_H
#define MANAGER_BACKLOG_H

#include "ipc/parcel.h"

struct backlog {
	struct baton_parcel bytes; /* the first message is at ->position */
	u64 count;
};

/* Good until the queue next changes. */
struct backlog_entry {
	u32 code;
	struct baton_ref token;
	struct baton_parcel parcel;
};

/* Fails with -ENOBUFS once @limit bytes were added since the queue was last empty. */
int backlog_add(struct backlog *backlog, u32 code, const struct baton_parcel *parcel, size_t limit);
/* The queue must not be empty. */
void backlog_peek(const struct backlog *backlog, struct backlog_entry *entry);
/* Drops the first @count messages, or as many as there are. */
void backlog_drop(struct backlog *backlog, u64 count);
void backlog_release(struct backlog *backlog);

#endif
