/* SPDX-License-Identifier: MIT */
/*
 * An endpoint is a process's connection to /dev/baton.  It makes calls, sends
 * one-way messages, and receives both, in one queue, first in, first out.
 *
 * An endpoint names its own objects by cookies: any 64-bit numbers that it
 * likes.  It makes one known by writing it into a parcel, and the receiver gets
 * a handle, to which it can send.  A handle cannot be forged, has the same
 * number each time and in every process, and is never reused.  An object that
 * comes back to its owner arrives as the cookie.  The handles and descriptors
 * in a message go away with it, unless they are kept.
 *
 * Functions that return int give 0 or a count, or a negative errno value.  All
 * that send can fail, without having delivered anything, with:
 *	-EMSGSIZE	over 1 MiB, 256 references or 64 descriptors
 *	-EDQUOT		the receiver holds too much from this sender
 *	-ENOMEM		the receiver's memory cgroup, or the machine, is full
 *	-EPIPE		the receiver is dead
 *	-ESRCH		there is no manager
 *	-EBADR		a handle is not this endpoint's
 *	-EBADF		a descriptor is not open
 *	-EOPNOTSUPP	it is an endpoint, or the receiver refuses descriptors
 * or with the parcel's own error.  A NULL parcel is an empty one.
 *
 * Threads may share an endpoint; a message belongs to one thread at a time.
 * After fork() the child can only close the endpoint, and open its own.
 */
#ifndef BATON_ENDPOINT_H
#define BATON_ENDPOINT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include <baton/parcel.h>

#ifdef __cplusplus
extern "C" {
#endif

struct baton_endpoint;
struct baton_message;

/* The handle that reaches the present manager.  Every endpoint has it. */
#define BATON_MANAGER UINT64_C(0)

/* Time-outs are in milliseconds, as for poll(): 0 does not wait. */
#define BATON_FOREVER (-1)

/**
 * enum baton_message_type - what was received; skip types that you do not know
 * @BATON_MESSAGE_CALL: its sender waits for a reply
 * @BATON_MESSAGE_ONEWAY: its sender does not
 * @BATON_MESSAGE_REPLY: the answer to a call
 * @BATON_MESSAGE_DEATH: the owner of a watched handle died
 * @BATON_MESSAGE_RELEASED: nobody refers to one of our objects any more
 * @BATON_MESSAGE_WITHDRAWN: it was such a release, but we have sent the object since
 */
enum baton_message_type {
	BATON_MESSAGE_CALL = 1,
	BATON_MESSAGE_ONEWAY,
	BATON_MESSAGE_REPLY,
	BATON_MESSAGE_DEATH,
	BATON_MESSAGE_RELEASED,
	BATON_MESSAGE_WITHDRAWN,
};

/**
 * baton_endpoint_open() - join the domain of this network namespace
 * @endpoint: gets the new endpoint
 *
 * Needs no privilege.
 *
 * Return: 0, -ENOENT if the module is not loaded, or -EPROTO if its ABI is not
 * this library's.
 */
int baton_endpoint_open(struct baton_endpoint **endpoint);

/* Takes NULL.  Free its messages, and let other threads finish with it, first. */
void baton_endpoint_close(struct baton_endpoint *endpoint);

/* Dies now: all that wait on the endpoint, or use it later, get -ESHUTDOWN. */
int baton_endpoint_shutdown(struct baton_endpoint *endpoint);

/* For poll(): readable exactly when there is something to receive. */
int baton_endpoint_fd(const struct baton_endpoint *endpoint);

/* What others see as baton_message_sender().  Never 0, never reused. */
uint64_t baton_endpoint_id(const struct baton_endpoint *endpoint);

/**
 * baton_endpoint_become_manager() - be what BATON_MANAGER reaches
 * @endpoint: the endpoint, which is the manager until it is closed
 * @cookie: the object that such messages are addressed to
 *
 * Return: 0, -EACCES without CAP_NET_ADMIN, or -EBUSY if there is a manager.
 */
int baton_endpoint_become_manager(struct baton_endpoint *endpoint, uint64_t cookie);

/*
 * From now on only this endpoint's own user and root can send it descriptors;
 * others get -EOPNOTSUPP.  A service that must never block needs this, because a
 * sender can choose a file whose close() does.
 */
int baton_endpoint_refuse_foreign_fds(struct baton_endpoint *endpoint);

/**
 * enum baton_option - what an endpoint can turn on
 * @BATON_OPTION_INHERIT_NICE: a thread that serves a call has its caller's nice
 *	value, if that is lower, until the call ends
 * @BATON_OPTION_INHERIT_REAL_TIME: the same, and its real-time priority too
 * @BATON_OPTION_CREDENTIALS: messages sent from now on have a gid and a label
 * @BATON_OPTION_POLL_QUOTA: after -EDQUOT, baton_endpoint_fd() is not writable
 *	until the last message that was refused would fit, or its receiver is dead
 * @BATON_OPTION_FAIL_IF_FROZEN: a call to a frozen cgroup gives -EHOSTDOWN at once
 */
enum baton_option {
	BATON_OPTION_INHERIT_NICE = 1,
	BATON_OPTION_INHERIT_REAL_TIME,
	BATON_OPTION_CREDENTIALS,
	BATON_OPTION_POLL_QUOTA,
	BATON_OPTION_FAIL_IF_FROZEN,
};

/*
 * Set options before other threads share the endpoint.  This function and the next
 * two give -EOPNOTSUPP if the driver is too old.
 */
int baton_endpoint_enable(struct baton_endpoint *endpoint, enum baton_option option);

/*
 * Each wait first spins for up to @microseconds, at most 1000, unless something else
 * wants the CPU.  That spares the wake-up if the other side has a CPU of its own.
 */
int baton_endpoint_set_spin(struct baton_endpoint *endpoint, unsigned int microseconds);

/**
 * baton_endpoint_admit() - let the processes of another network namespace in
 * @endpoint: any endpoint of the domain that they are to join
 * @netns_fd: their namespace, such as /proc/PID/ns/net
 * @admitted: false to undo it
 *
 * It holds for the endpoints that they open from now on, also once @endpoint is closed.
 *
 * Return: 0, -EACCES without CAP_NET_ADMIN over both namespaces, -ELOOP if this
 * domain's namespace has itself been admitted elsewhere, -EBADF or -EINVAL.
 */
int baton_endpoint_admit(struct baton_endpoint *endpoint, int netns_fd, bool admitted);

/* Sends a one-way message.  Never waits. */
int baton_endpoint_send(struct baton_endpoint *endpoint, uint64_t handle, uint32_t code,
			const struct baton_parcel *parcel);

/**
 * struct baton_oneway - a message for baton_endpoint_send_many()
 * @handle: where it goes
 * @parcel: its body
 * @code: its code
 * @reserved: zero
 */
struct baton_oneway {
	uint64_t handle;
	const struct baton_parcel *parcel;
	uint32_t code;
	uint32_t reserved;
};

/* Stops at the first failure.  Gives how many were sent or, if none, the error. */
int baton_endpoint_send_many(struct baton_endpoint *endpoint, const struct baton_oneway *messages,
			     size_t count);

/**
 * baton_endpoint_call() - send a call and wait for its reply
 * @endpoint: the caller
 * @handle: the object to call
 * @code: for the receiver; by convention, which method
 * @parcel: the arguments
 * @timeout_ms: how long to wait, or BATON_FOREVER; signals do not end the wait
 * @reply: gets the reply, to be freed; NULL to discard it
 *
 * Return: 0, an error of sending, -ETIMEDOUT, -EPIPE if the receiver died,
 * -ENOMSG if it freed the call unanswered, or -ENOBUFS if unfreed replies left
 * no room.  See baton_call_was_delivered().
 */
int baton_endpoint_call(struct baton_endpoint *endpoint, uint64_t handle, uint32_t code,
			const struct baton_parcel *parcel, int timeout_ms,
			struct baton_message **reply);

/* Whether this thread's last failed call was received.  If not, a retry is safe. */
bool baton_call_was_delivered(void);

/**
 * baton_message_call() - make a call on behalf of a received one
 * @parent: the call that is being served
 * @handle: as for baton_endpoint_call()
 * @code: likewise
 * @parcel: likewise
 * @timeout_ms: likewise
 * @reply: likewise
 *
 * If the receiver is waiting for @parent, directly or through other such calls,
 * and has a nested handler, the thread that waits serves this call.
 *
 * Return: as baton_endpoint_call(), or -ELOOP past 32 calls in a chain.
 */
int baton_message_call(struct baton_message *parent, uint64_t handle, uint32_t code,
		       const struct baton_parcel *parcel, int timeout_ms,
		       struct baton_message **reply);

typedef void baton_nested_fn(struct baton_message *message, void *data);

/**
 * baton_endpoint_set_nested_handler() - serve calls that come back during a call
 * @endpoint: the endpoint, not yet shared with other threads
 * @handler: runs inside baton_endpoint_call(), and owns its message.  To keep
 *	their order, it first gets any messages that the same sender had queued.
 *	With NULL, the default, nested calls wait in the queue like any others.
 * @data: for @handler
 */
void baton_endpoint_set_nested_handler(struct baton_endpoint *endpoint, baton_nested_fn *handler,
				       void *data);

/**
 * baton_endpoint_receive() - take the next message or notice
 * @endpoint: the receiver
 * @timeout_ms: how long to wait: 0, some milliseconds or BATON_FOREVER
 * @message: gets the message, to be answered or freed
 *
 * Return: 0, -EAGAIN with a time-out of 0, -ETIMEDOUT with another, or -EINTR.
 */
int baton_endpoint_receive(struct baton_endpoint *endpoint, int timeout_ms,
			   struct baton_message **message);

/* The same for up to @count messages at once.  Gives how many, at least 1. */
int baton_endpoint_receive_many(struct baton_endpoint *endpoint, int timeout_ms,
				struct baton_message **messages, size_t count);

/**
 * baton_message_reply() - answer a call, at any time and in any order
 * @call: the call, which is freed whatever the result
 * @code: for the caller; by convention, a status
 * @parcel: the results
 *
 * Return: 0, -ECANCELED if the caller gave up or died, or an error of sending,
 * in which case the caller gets -ENOMSG.
 */
int baton_message_reply(struct baton_message *call, uint32_t code,
			const struct baton_parcel *parcel);

/**
 * baton_message_reply_and_receive() - answer and wait, in one system call
 * @call: as for baton_message_reply(), but a caller that has gone is no error
 * @code: likewise
 * @parcel: likewise
 * @timeout_ms: as for baton_endpoint_receive()
 * @next: likewise
 *
 * Return: 0, or the error of either step.  Nothing is received after an error.
 */
int baton_message_reply_and_receive(struct baton_message *call, uint32_t code,
				    const struct baton_parcel *parcel, int timeout_ms,
				    struct baton_message **next);

/*
 * Takes NULL.  Closes the descriptors that were not taken, and fails an
 * unanswered call with -ENOMSG.  The driver may hear of a small message only
 * with the endpoint's next call or receive, which saves a system call.
 */
void baton_message_free(struct baton_message *message);

/* Tells the driver of all freed messages now. */
int baton_endpoint_flush(struct baton_endpoint *endpoint);

/*
 * Whether a release still holds is decided when this is first asked.  So ask when
 * you come to the message, after handling those before it.
 */
enum baton_message_type baton_message_type(const struct baton_message *message);
uint32_t baton_message_code(const struct baton_message *message);
/* The cookie of the object that was addressed or released, or of the watch. */
uint64_t baton_message_cookie(const struct baton_message *message);
/* For BATON_MESSAGE_DEATH: the handle that was watched. */
uint64_t baton_message_handle(const struct baton_message *message);
/* The id of the endpoint that sent it, or died.  These three come from the kernel. */
uint64_t baton_message_sender(const struct baton_message *message);
pid_t baton_message_pid(const struct baton_message *message);
uid_t baton_message_uid(const struct baton_message *message);
/* With BATON_OPTION_CREDENTIALS, the sender's effective gid; otherwise -1. */
gid_t baton_message_gid(const struct baton_message *message);
/* Likewise its security label, which goes with the message; or NULL. */
const char *baton_message_label(const struct baton_message *message);

/*
 * The body: read-only, and gone with the message.  It may be sent on as it is.
 * Its error is -EMFILE if this process got none of its descriptors.  One that a
 * security module has kept back reads as -1.
 */
struct baton_parcel *baton_message_parcel(struct baton_message *message);

/* Makes @fd, read from the message, the caller's to close; or gives -EBADF. */
int baton_message_take_fd(struct baton_message *message, int fd);

/* Keeps a handle beyond its message, until dropped as many times as kept. */
int baton_endpoint_keep(struct baton_endpoint *endpoint, uint64_t handle);
/* The last drop also ends a watch. */
int baton_endpoint_drop(struct baton_endpoint *endpoint, uint64_t handle);

/**
 * baton_endpoint_watch() - ask for a BATON_MESSAGE_DEATH
 * @endpoint: the watcher
 * @handle: a kept handle, or BATON_MANAGER for the present manager
 * @cookie: what the notice is to carry
 *
 * The notice comes once, after all that the owner sent, or at once if it is
 * dead.  The handle stays kept.
 *
 * Return: 0, -EBADR if @handle is not kept, -EALREADY if it is being watched,
 * or -ESRCH if there is no manager.
 */
int baton_endpoint_watch(struct baton_endpoint *endpoint, uint64_t handle, uint64_t cookie);

/* No notice comes after this.  Gives -ENOENT if @handle is not being watched. */
int baton_endpoint_unwatch(struct baton_endpoint *endpoint, uint64_t handle);

#ifdef __cplusplus
}
#endif

#endif
