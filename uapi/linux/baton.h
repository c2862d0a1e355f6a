/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * /dev/baton: calls and one-way messages between processes.
 *
 * Each open() makes a PEER in the DOMAIN of the caller's network namespace.
 * A peer names its own OBJECTS by 64-bit cookies of its choice, and other
 * peers' objects by HANDLES, which it can only get in a message.  A handle has
 * the same number in every peer that holds it, and is never reused.  One peer
 * of a domain may be its MANAGER, which everybody reaches as handle 0.
 *
 * A message is copied once, into the receiver's POOL, which the receiver maps
 * read-only.  It stays there, counted against its sender's quota, until the
 * receiver answers or frees it.  The handles that it carries last just as
 * long, unless they are acquired.  The receiver's memory cgroup pays for it.
 *
 * A peer belongs to the program that opened it, with all its threads.  It dies
 * when none of those threads has a descriptor for it any more, or the process
 * exits, whatever mappings or children remain.
 *
 * Every structure has one layout for 32-bit and 64-bit programs.  Addresses
 * are __u64.  Deadlines are absolute CLOCK_MONOTONIC nanoseconds; 0 is never.
 *
 * Errors of every ioctl:
 *	ENOTTY		unknown ioctl
 *	EPERM		the peer was inherited, through fork, exec or a socket
 *	ESHUTDOWN	this peer is dead (not from BATON_IOC_INFO)
 *	EFAULT		a bad address
 *	EINVAL		an unknown flag, or a reserved field that is not zero
 *	ENOMEM		out of memory (only ioctls that send, acquire or manage)
 *
 * mmap() takes offset 0, at most BATON_POOL_SIZE bytes (or EINVAL) and no
 * PROT_WRITE or PROT_EXEC (EPERM, as for an inherited peer).  A child does not
 * inherit the mapping.  Reading outside a held message may raise SIGBUS.
 *
 * poll() gives POLLIN when BATON_IOC_RECV has something to return, POLLOUT but
 * as BATON_CONFIG_POLL_QUOTA says, and only POLLHUP once the peer is dead.
 */
#ifndef _UAPI_LINUX_BATON_H
#define _UAPI_LINUX_BATON_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define BATON_ABI_VERSION 1

#define BATON_FEATURE_FDS (1 << 0) /* descriptors in messages */
#define BATON_FEATURE_NESTED (1 << 1) /* BATON_CALL_NESTED */
#define BATON_FEATURE_BATCH (1 << 2) /* several messages in an ioctl */
#define BATON_FEATURE_NETLINK (1 << 3) /* <linux/baton_netlink.h> */
#define BATON_FEATURE_SOCKETS (1 << 4) /* Unix sockets and io_urings pass */
#define BATON_FEATURE_PARTS (1 << 5) /* BATON_OUT_PARTS */
#define BATON_FEATURE_INHERIT (1 << 6) /* BATON_CONFIG_INHERIT_* */
#define BATON_FEATURE_CREDS (1 << 7) /* BATON_CONFIG_CREDS */
#define BATON_FEATURE_FROZEN (1 << 8) /* BATON_CALL_UNLESS_FROZEN */
#define BATON_FEATURE_POLL_QUOTA (1 << 9) /* BATON_CONFIG_POLL_QUOTA */
#define BATON_FEATURE_ADMIT (1 << 10) /* BATON_IOC_ADMIT */
#define BATON_FEATURE_SPIN (1 << 11) /* BATON_CONFIG_SPIN */
#define BATON_FEATURE_SEND_COUNT (1 << 12) /* in BATON_IN_RELEASED */
#define BATON_FEATURE_FORGET (1 << 13) /* BATON_IOC_FORGET */
#define BATON_FEATURE_INLINE (1 << 14) /* BATON_CALL_INLINE */

#define BATON_HANDLE_MANAGER 0

/* Limits on one message. */
#define BATON_MAX_SIZE (1 << 20)
#define BATON_MAX_REFS 256
#define BATON_MAX_FDS 64
#define BATON_MAX_PARTS 1024
#define BATON_MAX_LABEL 507
#define BATON_MAX_INLINE 128 /* bytes of a reply that needs no pool */

/* Limit on each array of messages, or of their ids, in one ioctl. */
#define BATON_MAX_BATCH 256

/* Limits on one peer. */
#define BATON_MAX_OBJECTS (1 << 18) /* sent, and not yet forgotten */
#define BATON_MAX_HANDLES (1 << 18) /* acquired */
#define BATON_MAX_CALLS 1024 /* made and not yet ended */
#define BATON_MAX_NESTING 32 /* calls in a chain of parents */
#define BATON_MAX_SPIN_US 1000 /* in one wait */

/*
 * What one peer can hold of calls and one-way messages, queued or received and
 * not yet freed.  A user may fill half of what other users leave, and each of
 * its peers half of what its other peers leave of that: a lone sender gets a
 * quarter.  A message's bytes are all that it has in the pool, rounded up to
 * BATON_POOL_ALIGN, and at least that.  A receiver with a memory limit holds at
 * most half of that limit in bytes, but at least BATON_QUOTA_MIN_BYTES.
 *
 * Replies have room of their own, of the full size and divided in the same way
 * among those who reply.
 */
#define BATON_QUOTA_BYTES (16 << 20)
#define BATON_QUOTA_MIN_BYTES (5 << 20)
#define BATON_QUOTA_MESSAGES 8192
#define BATON_QUOTA_REFS 16384
#define BATON_QUOTA_FDS 1024

#define BATON_POOL_SIZE (2 * BATON_QUOTA_BYTES)
#define BATON_POOL_ALIGN 64

#define BATON_IOC_REF_OBJECT 1
#define BATON_IOC_REF_HANDLE 2

/**
 * struct baton_ioc_ref - a reference to an object, in a message
 * @id: a cookie or a handle.  BATON_HANDLE_MANAGER may be sent, and stands for
 *	the object of the manager at that time.
 * @kind: BATON_IOC_REF_OBJECT for the object's owner, BATON_IOC_REF_HANDLE for
 *	everybody else; the driver translates
 * @reserved: zero
 */
struct baton_ioc_ref {
	__aligned_u64 id;
	__u32 kind;
	__u32 reserved;
};

/**
 * struct baton_ioc_part - one of the buffers that make up a payload
 * @data: its address
 * @size: its bytes
 */
struct baton_ioc_part {
	__aligned_u64 data;
	__aligned_u64 size;
};

/* @data is an array of @nr_parts of &struct baton_ioc_part; @size is their sum. */
#define BATON_OUT_PARTS (1 << 0)

/**
 * struct baton_ioc_out - a message to send
 * @target: a handle; for a reply, the id of the call's message
 * @data: address of the payload, which the driver does not interpret
 * @refs: address of an array of &struct baton_ioc_ref
 * @fds: address of an array of __s32, which stay open in the sender
 * @size: bytes at @data
 * @code: for the receiver; by convention a method, or a reply's status
 * @nr_refs: entries at @refs
 * @nr_fds: entries at @fds
 * @flags: BATON_OUT_PARTS
 * @reserved: zero without that flag
 * @nr_parts: at least 1 with it
 *
 * Errors of every way to send; nothing has then been delivered:
 *	EMSGSIZE	over BATON_MAX_SIZE, _REFS, _FDS or _PARTS
 *	EINVAL		a reference of unknown kind, or @size is not the parts' sum
 *	EBADR		@target or a reference is not a handle of this peer
 *	ESRCH		it is BATON_HANDLE_MANAGER, and there is no manager
 *	ENOSPC		the sender would have over BATON_MAX_OBJECTS objects
 *	EBADF		a descriptor is not open
 *	EOPNOTSUPP	it is a peer, or see BATON_CONFIG_NO_FOREIGN_FDS
 * and of all but replies:
 *	EPIPE		the owner of @target is dead
 *	EDQUOT		over this sender's quota in the receiver
 *	ENOMEM		also if the receiver's memory cgroup is full
 */
struct baton_ioc_out {
	__aligned_u64 target;
	__aligned_u64 data;
	__aligned_u64 refs;
	__aligned_u64 fds;
	__u32 size;
	__u32 code;
	__u32 nr_refs;
	__u32 nr_fds;
	__u32 flags;
	union {
		__u32 reserved;
		__u32 nr_parts;
	};
};

#define BATON_IN_CALL 1 /* answer it, or free it to refuse */
#define BATON_IN_ONEWAY 2 /* free it */
#define BATON_IN_REPLY 3 /* free it */
#define BATON_IN_DEATH 4 /* notice: the owner of a watched handle died */
#define BATON_IN_RELEASED 5 /* notice: nobody refers to an object any more */

/*
 * A descriptor reads -1 if a security module keeps it from the receiver.  All
 * do if the receiver has no room for all.
 */
#define BATON_IN_FDS_LOST (1 << 0) /* each one reads -1 */
#define BATON_IN_SOME_FDS_LOST (1 << 1) /* some do, and the others are open */
#define BATON_IN_CREDS (1 << 2) /* it ends in a &struct baton_ioc_creds */

/**
 * struct baton_ioc_creds - more about a sender, at the time that it sent
 * @gid: its effective gid, in the receiver's user namespace
 * @label: its security label, as a string; empty if no security module has one
 *	for it, or that does not fit
 */
struct baton_ioc_creds {
	__u32 gid;
	char label[BATON_MAX_LABEL + 1];
};

/**
 * struct baton_ioc_in - a message or a notice that was received
 * @id: names the message until it is answered or freed, and is never reused;
 *	0 for a notice or an inline reply, which need no freeing
 * @cookie: of the object that was addressed or released, or of the watch;
 *	0 for a reply
 * @handle: for BATON_IN_DEATH, the handle that was watched
 * @sender: id of the peer that sent it, or died
 * @pid: the sender's process, in the receiver's pid namespace (or 0)
 * @uid: its effective uid when it sent, in the receiver's user namespace
 * @offset: of the payload in the pool, a multiple of BATON_POOL_ALIGN.  At the
 *	next multiple of 8 after the payload come @nr_refs of
 *	&struct baton_ioc_ref, then @nr_fds of __s32, then any credentials.
 * @size: of the payload
 * @code: as sent; for BATON_IN_RELEASED, how many sends it covers
 * @type: BATON_IN_CALL to BATON_IN_RELEASED
 * @flags: BATON_IN_FDS_LOST, BATON_IN_SOME_FDS_LOST, BATON_IN_CREDS
 * @nr_refs: references.  Each handle is valid while the message is held.
 * @nr_fds: descriptors.  They are close-on-exec, and the receiver's to close.
 * @reserved: zero
 *
 * BATON_IN_RELEASED comes when the last handle to an object, and the last
 * message that names it, are gone.  If the owner sends the object again before
 * it has received the notice, the notice is withdrawn.  If it does so later,
 * the notice that it has is out of date.  To tell, it can use BATON_IOC_FORGET,
 * or count: each BATON_IOC_REF_OBJECT in a one-way message or reply that was
 * queued, or in a call that was delivered, is one send.  The object is unused
 * once the notices have covered all of them, modulo 2^32.
 */
struct baton_ioc_in {
	__aligned_u64 id;
	__aligned_u64 cookie;
	__aligned_u64 handle;
	__aligned_u64 sender;
	__u32 pid;
	__u32 uid;
	__u32 offset;
	__u32 size;
	__u32 code;
	__u16 type;
	__u16 flags;
	__u16 nr_refs;
	__u16 nr_fds;
	__u32 reserved;
};

/**
 * struct baton_ioc_free - received messages that are no longer needed
 * @ids: address of an array of __aligned_u64
 * @count: entries at @ids
 * @reserved: zero
 *
 * Freeing a call without answering it fails that call with ENOMSG.
 *
 * Errors:
 *	EINVAL		@count is over BATON_MAX_BATCH; nothing was freed
 *	ENOENT		an id names no held message; all the others were freed
 */
struct baton_ioc_free {
	__aligned_u64 ids;
	__u32 count;
	__u32 reserved;
};

/**
 * struct baton_ioc_info - BATON_IOC_INFO: what this driver and this peer are
 * @version: BATON_ABI_VERSION
 * @pool_size: BATON_POOL_SIZE
 * @features: BATON_FEATURE_*
 * @peer: this peer's id, never 0 and never reused while the module is loaded
 * @reserved: set to zero
 */
struct baton_ioc_info {
	__u32 version;
	__u32 pool_size;
	__aligned_u64 features;
	__aligned_u64 peer;
	__aligned_u64 reserved;
};

/**
 * struct baton_ioc_manage - BATON_IOC_MANAGE: be the manager until death
 * @cookie: the object that BATON_HANDLE_MANAGER is to reach
 * @flags: zero
 * @reserved: zero
 *
 * Errors:
 *	EACCES		no CAP_NET_ADMIN over the domain's network namespace
 *	EBUSY		the domain has a manager
 *	ENOSPC		over BATON_MAX_OBJECTS
 */
struct baton_ioc_manage {
	__aligned_u64 cookie;
	__u32 flags;
	__u32 reserved;
};

/* Calls back to this peer that are made on behalf of this call come here. */
#define BATON_CALL_NESTED (1 << 0)
/* Fail with EHOSTDOWN, and send nothing, if the receiver's cgroup is frozen. */
#define BATON_CALL_UNLESS_FROZEN (1 << 1)
/* The argument is a &struct baton_ioc_call_inline, also whenever it is repeated. */
#define BATON_CALL_INLINE (1 << 2)

/**
 * struct baton_ioc_call - BATON_IOC_CALL: free, send a call, await its reply
 * @free: done first
 * @out: the call
 * @parent: the id of a received, unanswered call on whose behalf this one is
 *	made, or 0.  If the chain of parents leads to a BATON_CALL_NESTED call
 *	that the receiver still waits for, this one goes to that waiter.
 * @deadline: when to give up
 * @pending: 0 to make a new call.  The driver sets it whenever it returns with
 *	the call still going on, and clears it when the call has ended.  If it
 *	is not 0, the ioctl only waits on, and ignores @free, @out and @parent.
 * @flags: BATON_CALL_NESTED, BATON_CALL_UNLESS_FROZEN, BATON_CALL_INLINE
 * @delivered: set on every error: 1 if the receiver has received the call.  If
 *	it is 0 and @pending is 0, it never will, and a retry is safe.
 * @in: set on success: the reply.  With BATON_CALL_NESTED it may instead be a
 *	nested call or, to keep their order, a message that the same sender had
 *	queued before it: deal with it and repeat the ioctl.  Until the call
 *	has ended, BATON_IOC_RECV may give later messages of that sender first.
 *
 * After a signal, repeat the ioctl with the structure as it is; SA_RESTART
 * does so.  To cancel a pending call, repeat it with a @deadline of 1.
 *
 * Errors, with those of &struct baton_ioc_free and &struct baton_ioc_out:
 *	ENOENT		@parent is no unanswered call, or @pending no pending one
 *	EBUSY		another thread is waiting for @pending
 *	ELOOP		a chain of over BATON_MAX_NESTING calls
 *	ENOSPC		over BATON_MAX_CALLS
 *	EINTR		a signal; the call goes on
 *	ETIMEDOUT	the deadline passed; a call still queued is withdrawn
 *	EPIPE		the receiver died
 *	ENOMSG		the receiver freed the call without an answer
 *	ENOBUFS		the reply was over its sender's quota, or found no memory
 *	EFAULT		if the structure cannot be written, the call is cancelled;
 *			a message that did reach @in is held like any other
 */
struct baton_ioc_call {
	struct baton_ioc_free free;
	struct baton_ioc_out out;
	__aligned_u64 parent;
	__aligned_u64 deadline;
	__aligned_u64 pending;
	__u32 flags;
	__u32 delivered;
	struct baton_ioc_in in;
};

/**
 * struct baton_ioc_call_inline - a call with room for a small reply
 * @call: with BATON_CALL_INLINE
 * @data: the reply's payload if @call.in.id is 0.  The driver may put it here if
 *	it fits and the reply has nothing else.  That takes no quota.
 */
struct baton_ioc_call_inline {
	struct baton_ioc_call call;
	__u8 data[BATON_MAX_INLINE];
};

/**
 * struct baton_ioc_send - BATON_IOC_SEND: send one-way messages, never waiting
 * @out: address of an array of &struct baton_ioc_out
 * @count: entries at @out
 * @flags: zero
 *
 * Stops at the first message that fails.  Returns how many were sent or, if
 * none was, that message's error.
 *
 * Errors, with those of &struct baton_ioc_out:
 *	EINVAL		@count is 0 or over BATON_MAX_BATCH
 */
struct baton_ioc_send {
	__aligned_u64 out;
	__u32 count;
	__u32 flags;
};

#define BATON_RECV_NONBLOCK (1 << 0)

/**
 * struct baton_ioc_recv - BATON_IOC_RECV: free, reply, await the next messages
 * @free: done first
 * @reply: done second unless its target is 0, as by BATON_IOC_REPLY, except
 *	that ECANCELED is no error here
 * @deadline: when to give up
 * @in: address of an array of &struct baton_ioc_in
 * @count: entries at @in
 * @flags: BATON_RECV_NONBLOCK; O_NONBLOCK on the file means the same
 *
 * Returns how many entries it filled, at least 1.  A peer has one queue, first
 * in, first out; of several waiting threads, one is woken for each message.
 *
 * On an error the driver clears @free.count and @reply.target if those steps
 * are done, so that repeating the ioctl, as SA_RESTART does, repeats neither.
 * No error loses a message.
 *
 * Errors, with those of &struct baton_ioc_free and BATON_IOC_REPLY:
 *	EINVAL		@count is 0 or over BATON_MAX_BATCH
 *	EAGAIN		nothing is queued, and the ioctl is not to wait
 *	ETIMEDOUT	nothing is queued, and the deadline has passed
 *	EINTR		a signal
 */
struct baton_ioc_recv {
	struct baton_ioc_free free;
	struct baton_ioc_out reply;
	__aligned_u64 deadline;
	__aligned_u64 in;
	__u32 count;
	__u32 flags;
};

/**
 * struct baton_ioc_handle - the argument of the four ioctls on a handle
 * @handle: the handle
 * @cookie: for BATON_IOC_WATCH, what the notice is to carry; otherwise zero
 * @flags: zero
 * @reserved: zero
 *
 * BATON_IOC_ACQUIRE keeps a handle beyond the message that brought it, until
 * as many BATON_IOC_RELEASE.  Given BATON_HANDLE_MANAGER, it acquires the
 * object of the present manager, and sets @handle to its lasting number.
 *	EBADR		not a handle of this peer
 *	ESRCH		there is no manager
 *	ENOSPC		over BATON_MAX_HANDLES
 *
 * BATON_IOC_RELEASE undoes one BATON_IOC_ACQUIRE.  The last one unwatches too.
 *	EBADR		not an acquired handle
 *
 * BATON_IOC_WATCH asks for one BATON_IN_DEATH, which is queued behind all that
 * the owner sent, or at once if it is dead.  Receiving it ends the watch.
 *	EBADR		not an acquired handle
 *	EALREADY	it is being watched
 *
 * BATON_IOC_UNWATCH ends a watch, and withdraws its notice if that is queued.
 *	EBADR		not an acquired handle
 *	ENOENT		it is not being watched
 */
struct baton_ioc_handle {
	__aligned_u64 handle;
	__aligned_u64 cookie;
	__u32 flags;
	__u32 reserved;
};

/*
 * Refuse descriptors from all senders but this peer's own user and root.  The
 * sender can choose a file whose close blocks, so a shared service needs this.
 */
#define BATON_CONFIG_NO_FOREIGN_FDS (1 << 0)
/* The thread that serves a call has its caller's nice value, if that is lower. */
#define BATON_CONFIG_INHERIT_NICE (1 << 1)
/* The same, and it also has a caller's real-time policy and priority. */
#define BATON_CONFIG_INHERIT_RT (1 << 2)
/* Messages that are sent to this peer from now on have BATON_IN_CREDS. */
#define BATON_CONFIG_CREDS (1 << 3)
/* After EDQUOT, no POLLOUT until the last refused message fits, or gets EPIPE. */
#define BATON_CONFIG_POLL_QUOTA (1 << 4)
/* A wait spins for @spin_us before it sleeps, while nothing else wants the CPU. */
#define BATON_CONFIG_SPIN (1 << 5)
/* An object is forgotten by BATON_IOC_FORGET, and not when its notice is received. */
#define BATON_CONFIG_FORGET (1 << 6)

/**
 * struct baton_ioc_config - BATON_IOC_CONFIG: set this peer's options
 * @flags: BATON_CONFIG_*, which replace the former ones; at first, none
 * @reserved: zero without BATON_CONFIG_SPIN
 * @spin_us: with it, 1 to BATON_MAX_SPIN_US, or EINVAL
 */
struct baton_ioc_config {
	__u32 flags;
	union {
		__u32 reserved;
		__u32 spin_us;
	};
};

#define BATON_ADMIT_REVOKE (1 << 0)

/**
 * struct baton_ioc_admit - BATON_IOC_ADMIT: let another network namespace in
 * @netns: a descriptor for it.  Peers that are opened there from now on join
 *	this peer's domain, until that is revoked.
 * @flags: BATON_ADMIT_REVOKE, to have new peers join their own domain again
 *
 * Errors:
 *	EBADF, EINVAL	@netns is not open, or is no network namespace
 *	EACCES		no CAP_NET_ADMIN over both namespaces
 *	ELOOP		this domain's namespace has itself been admitted to another
 */
struct baton_ioc_admit {
	__s32 netns;
	__u32 flags;
};

#define BATON_IOC_MAGIC 0xBA

#define BATON_IOC_INFO _IOR(BATON_IOC_MAGIC, 0, struct baton_ioc_info)
#define BATON_IOC_MANAGE _IOW(BATON_IOC_MAGIC, 1, struct baton_ioc_manage)
#define BATON_IOC_CALL _IOWR(BATON_IOC_MAGIC, 2, struct baton_ioc_call)
#define BATON_IOC_SEND _IOW(BATON_IOC_MAGIC, 3, struct baton_ioc_send)
#define BATON_IOC_RECV _IOWR(BATON_IOC_MAGIC, 4, struct baton_ioc_recv)

/*
 * Answers a received call, from any thread and in any order, and frees it.
 * After any error but ECANCELED the call is still held and unanswered.  Of two
 * threads that answer it at once, the first to finish copying wins.
 *
 * Errors, with those of &struct baton_ioc_out:
 *	ENOENT		the target is no unanswered call
 *	ECANCELED	the caller gave up, died or has no room; the call is freed
 */
#define BATON_IOC_REPLY _IOW(BATON_IOC_MAGIC, 5, struct baton_ioc_out)

#define BATON_IOC_FREE _IOW(BATON_IOC_MAGIC, 6, struct baton_ioc_free)
#define BATON_IOC_ACQUIRE _IOWR(BATON_IOC_MAGIC, 7, struct baton_ioc_handle)
#define BATON_IOC_RELEASE _IOW(BATON_IOC_MAGIC, 8, struct baton_ioc_handle)
#define BATON_IOC_WATCH _IOW(BATON_IOC_MAGIC, 9, struct baton_ioc_handle)
#define BATON_IOC_UNWATCH _IOW(BATON_IOC_MAGIC, 10, struct baton_ioc_handle)

/*
 * The peer dies now, as if closed, and its waiting threads get ESHUTDOWN.
 * What it had received stays readable.  The argument is 0, or EINVAL.
 */
#define BATON_IOC_SHUTDOWN _IO(BATON_IOC_MAGIC, 11)

#define BATON_IOC_CONFIG _IOW(BATON_IOC_MAGIC, 12, struct baton_ioc_config)
#define BATON_IOC_ADMIT _IOW(BATON_IOC_MAGIC, 13, struct baton_ioc_admit)

/*
 * Given a cookie, forgets its object if nobody refers to it, and withdraws any
 * unread notice.  A BATON_IN_RELEASED is out of date unless this then succeeds.
 *	EBUSY		it has been sent again, and another notice will come
 *	ENOENT		it is forgotten already
 */
#define BATON_IOC_FORGET _IOW(BATON_IOC_MAGIC, 14, __u64)

#endif
