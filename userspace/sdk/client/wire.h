/* SPDX-License-Identifier: MIT */
/*
 * What batond and those who control it say to each other.  The code of a reply
 * is 0, or an errno value with a sentence as the payload.  Numbers are for
 * ever, and fields are only added at the end.
 */
#ifndef CLIENT_WIRE_H
#define CLIENT_WIRE_H

#include "ipc/parcel.h"

enum control_code {
	/*
	 * Calls to the manager.  The payload is an object of the caller's, whose
	 * death ends the command, and then bulk.  The answer is bulk.
	 */
	CONTROL_RUN = 256, /* a request; gives a step */
	CONTROL_GET_TASKS, /* gives a step with STEP_TASKS */
	CONTROL_READ_LOG, /* u64 first number wanted; gives u64 next number, then log entries */

	/* A plain call to the manager. */
	CONTROL_SET_CONTROLLER, /* an object of the caller's, which serves until it dies */

	/* As the first three, with empty bulk: goes on waiting after EINPROGRESS. */
	CONTROL_AWAIT,

	/* The screen's: see scene/scene.h.  As the first three, with a hello; it serves until it dies. */
	CONTROL_SET_SCREEN,
	CONTROL_SCREEN_REPORT, /* one-way, and only bulk */

	/* To the controller. */
	CONTROLLER_ASK = 320, /* u32 type, package, component, intent; the code 1 vetoes */
	CONTROLLER_DISMISSED, /* one-way and empty */

	/* To the screen, one-way. */
	SCREEN_SCENE = 336,
	SCREEN_ORDER,
};

/*
 * A command may take any time, so its client cannot tell a slow one from a dead
 * manager.  If the request has STEP_HEARTBEAT, no call waits for longer than
 * this: the manager answers EINPROGRESS, and the client calls CONTROL_AWAIT.
 */
#define HEARTBEAT_INTERVAL (2 * NSEC_PER_SEC)

/* The exit status of a batond that found another manager in its domain. */
#define EXIT_DOMAIN_TAKEN 3

/*
 * A lifecycle event on netlink is a u32 of these flags, and then log entries.
 */
#define LIFECYCLE_TASKS_CHANGED BIT(0) /* or may have */
#define LIFECYCLE_ENTRIES_LEFT_OUT BIT(1) /* for being too large to publish */

/*
 * Bulk is a payload that may be over the driver's limit.  A large one travels
 * in a memory file, and the message has only the descriptor.
 *
 * bulk_pack() adds @payload to @message.  Once that is sent,
 * bulk_release() frees it.  bulk_unpack() fills in the empty @payload, which
 * may borrow from @message.
 */
int bulk_pack(struct baton_parcel *message, const struct baton_parcel *payload);
void bulk_release(struct baton_parcel *message);
int bulk_unpack(struct baton_parcel *message, struct baton_parcel *payload);

#endif
