/* SPDX-License-Identifier: MIT */
/*
 * What an app may say to the compositor, and hear from it.  It is offered only
 * the interfaces that an ordinary window needs, so it can neither capture the
 * screen, inject input nor draw outside a window.  Its requests to move, resize
 * or enlarge that window are dropped: the manager decides where it is.
 *
 * In passing it notes touches, and pings the app as the compositor might.
 */
#ifndef GATE_FILTER_H
#define GATE_FILTER_H

#include "base/error.h"
#include "gate/gate.h"

#define MESSAGE_HEADER_SIZE 8
#define MESSAGE_MAX_SIZE 4096
#define PING_WORDS 3

/* The first ping goes out with the first window, to learn whether the app answers any. */
struct pulse {
	u32 wm_base; /* the object that made the latest window, or 0 */
	bool answers;
	bool due;
	bool owed;
};

/* One connection's.  A zeroed one is ready. */
struct filter {
	u8 *kinds; /* of the client's objects, by id */
	u32 nr_kinds;
	u32 *offered; /* the numbers of the globals that it has been told of */
	u32 nr_offered;
	struct pulse pulse;
	u32 news; /* NEWS_*, for the caller to take */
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

void filter_want_ping(struct filter *filter);
/* Gives whether one is to go to the app now, and if so the message. */
bool filter_take_ping(struct filter *filter, u32 words[PING_WORDS]);

void filter_release(struct filter *filter);

#endif
