/* SPDX-License-Identifier: MIT */
/*
 * Notifications tell any number of privileged listeners what goes on, over
 * generic netlink: the driver's own events, and the lifecycle events that the
 * manager publishes.  A slow listener holds nobody up.  It loses events
 * instead, and is told how many, so that it can ask for the present state.
 *
 * Functions that return int give 0 or a negative errno value.  A connection
 * belongs to one thread at a time.
 */
#ifndef BATON_NOTIFY_H
#define BATON_NOTIFY_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct baton_notify;

#define BATON_NOTIFY_DRIVER (1U << 0)
#define BATON_NOTIFY_LIFECYCLE (1U << 1)

#define BATON_NOTIFY_MAX_PAYLOAD 32768

/**
 * enum baton_event_type - what happened; skip types that you do not know
 * @BATON_EVENT_GAP: events of a group were lost at this point
 * @BATON_EVENT_LIFECYCLE: the manager published a payload
 * @BATON_EVENT_PEER_NEW: an endpoint was opened
 * @BATON_EVENT_PEER_GONE: an endpoint died
 * @BATON_EVENT_MANAGER: an endpoint became the manager
 * @BATON_EVENT_FAILED: a message, call or reply failed
 * @BATON_EVENT_QUOTA: a sender reached its quota in a receiver
 */
enum baton_event_type {
	BATON_EVENT_GAP,
	BATON_EVENT_LIFECYCLE,
	BATON_EVENT_PEER_NEW,
	BATON_EVENT_PEER_GONE,
	BATON_EVENT_MANAGER,
	BATON_EVENT_FAILED,
	BATON_EVENT_QUOTA,
};

/**
 * struct baton_event - an event; only the library makes one, and it may grow
 * @type: an &enum baton_event_type
 * @group: BATON_NOTIFY_DRIVER or BATON_NOTIFY_LIFECYCLE
 * @seq: its number in the group; for a gap, that of the last one lost
 * @missed: for a gap, how many were lost
 * @time_ns: when it happened, by CLOCK_REALTIME
 * @peer: the id of the endpoint that it is about
 * @target: the id of the endpoint that @peer sent to, or 0
 * @pid: the process of @peer
 * @uid: its user
 * @error: for a failure, a negative errno value
 * @code: for a failure, the message's code
 * @size: the size of @payload, or of the message that failed
 * @payload: what the manager published
 * @resource: for a quota: "bytes", "messages", "handles" or "fds"
 */
struct baton_event {
	uint32_t type;
	uint32_t group;
	uint64_t seq;
	uint64_t missed;
	uint64_t time_ns;
	uint64_t peer;
	uint64_t target;
	uint32_t pid;
	uint32_t uid;
	int32_t error;
	uint32_t code;
	size_t size;
	const void *payload;
	const char *resource;
};

/**
 * baton_notify_open() - connect to the domain of this network namespace
 * @notify: gets the connection
 * @groups: the BATON_NOTIFY_* groups to hear from now on; 0 only to publish
 *
 * Return: 0, -ENOENT if the module is not loaded, or -EPERM if there are groups
 * and the caller lacks CAP_NET_ADMIN.
 */
int baton_notify_open(struct baton_notify **notify, unsigned int groups);

/* Takes NULL. */
void baton_notify_close(struct baton_notify *notify);

/* For poll().  When it is readable, call baton_notify_next() until -EAGAIN. */
int baton_notify_fd(const struct baton_notify *notify);

/**
 * baton_notify_next() - take the next event
 * @notify: the connection
 * @timeout_ms: how long to wait, as for poll()
 * @event: gets the event, which lasts until the next call
 *
 * Return: 0, -EAGAIN with a time-out of 0, -ETIMEDOUT with another, or -EINTR.
 */
int baton_notify_next(struct baton_notify *notify, int timeout_ms,
		      const struct baton_event **event);

/**
 * baton_notify_publish() - send a lifecycle event to all that listen
 * @notify: a connection of the manager's process
 * @payload: any bytes
 * @size: at most BATON_NOTIFY_MAX_PAYLOAD
 *
 * Never waits for a listener.
 *
 * Return: 0, -EMSGSIZE, or -EPERM if this process is not the manager.
 */
int baton_notify_publish(struct baton_notify *notify, const void *payload, size_t size);

typedef void baton_peer_fn(const struct baton_event *peer, void *data);

/* To catch up after a gap: gives @fn a BATON_EVENT_PEER_NEW for each living endpoint. */
int baton_notify_list_peers(struct baton_notify *notify, baton_peer_fn *fn, void *data);

#ifdef __cplusplus
}
#endif

#endif
