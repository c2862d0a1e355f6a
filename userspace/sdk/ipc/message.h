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
	/* The driver describes the message in place, and may put a small reply behind that. */
	union {
		struct baton_ioc_call_inline args;
		struct {
			u8 before_in[offsetof(struct baton_ioc_call, in)];
			struct baton_ioc_in in;
		};
	};
	struct baton_parcel parcel;
	u64 fds_taken; /* a bit for each */
	bool confirmed; /* for a release: the driver has been asked whether it still holds */

	/* Once freed, until the driver is told: the next such, and their sums. */
	struct baton_message *next;
	u32 count, bytes;
};

/* Descriptors to close, copied out of the pool, which a reply gives back. */
struct message_fds {
	int count;
	int fds[BATON_MAX_FDS];
};

/* Settles whether a release holds, or has been withdrawn. */
void message_confirm_release(struct baton_message *message);

void message_list_fds(const struct baton_message *message, struct message_fds *list);
void message_close_fds(struct message_fds *list);
/* Both at once. */
void message_drop_fds(const struct baton_message *message);

#endif
