/* SPDX-License-Identifier: MIT */
/* A line of the event log, as the manager keeps it, publishes it and puts it in a step. */
#ifndef CLIENT_LOG_H
#define CLIENT_LOG_H

#include "ipc/parcel.h"
#include "protocol/event.h"

struct log_entry {
	u64 seq; /* from 1, without gaps */
	u64 time; /* nanoseconds since 1970 */
	s32 pid;
	struct event event;
};

void log_entry_write(struct baton_parcel *parcel, const struct log_entry *entry);
/* Gives 0 or -EBADMSG.  The strings stay in the parcel. */
int log_entry_read(struct baton_parcel *parcel, struct log_entry *entry);

#endif
