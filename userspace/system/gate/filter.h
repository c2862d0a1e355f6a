/* SPDX-License-Identifier: MIT */
/*
 * What an app may say to the compositor, and hear from it.  It is offered only
 * the interfaces that an ordinary window needs, so it can neither capture the
 * screen, inject input nor draw outside a window.  Its requests to move, resize
 * or enlarge that window are dropped: the manager decides where it is.
 */
#ifndef GATE_FILTER_H
#define GATE_FILTER_H

#include "base/error.h"

#define MESSAGE_HEADER_SIZE 8
#define MESSAGE_MAX_SIZE 4096

/* One connection's.  A zeroed one is ready. */
struct filter {
	u8 *kinds; /* of the client's objects, by id */
	u32 nr_kinds;
	u32 *offered; /* the numbers of the globals that it has been told of */
	u32 nr_offered;
};

/* In bytes, from the header at @words. */
static inline u32 message_size(const u32 *words)
{
	return words[1] >> 16;
}

/* Each takes one whole message.  Gives 1 to pass it on, 0 to drop it, or an error. */
typedef int filter_fn(struct filter *filter, const u32 *words, struct error *err);

int filter_request(struct filter *filter, const u32 *words, struct error *err);
int filter_event(struct filter *filter, const u32 *words, struct error *err);
void filter_release(struct filter *filter);

#endif
