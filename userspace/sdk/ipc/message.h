/* SPDX-License-Identifier: MIT */
/*
 * The inside of a received message: what the driver said of it, and a view of
 * its slice of the pool.  endpoint.c makes and ends messages.
 */
#ifndef IPC_MESSAGE_H
#define IPC_MESSAGE_H

#include <baton/endpoint.h>
#include <linux/baton.h>

#include "ipc/parcel.h"

struct baton_message {
	struct baton_endpoint *endpoint;
	struct baton_ioc_in in;
	struct baton_parcel parcel;
	u64 fds_taken; /* a bit for each */

	/* Once freed, until the driver is told: the next such, and their sums. */
	struct baton_message *next;
	u32 count, bytes;
};

/* Descriptors to close, copied out of the pool, which a reply gives back. */
struct message_fds {
	int count;
	int fds[BATON_MAX_FDS];
};

void message_list_fds(const struct baton_message *message, struct message_fds *list);
void message_close_fds(struct message_fds *list);
/* Both at once. */
void message_drop_fds(const struct baton_message *message);

#endif
