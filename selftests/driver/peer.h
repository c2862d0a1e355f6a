/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The thinnest layer over the raw ioctls: one function, one ioctl, and a
 * negative errno.  The tests do not use the project's library, so that they
 * see the driver as any program may.
 *
 * One process can open many peers, so most tests play all parts themselves.
 * call_begin() makes that possible for calls too: it leaves one pending.
 */
#ifndef DRIVER_PEER_H
#define DRIVER_PEER_H

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>

#include <linux/baton.h>

#include "driver/process.h"

#define DEVICE "/dev/baton"
#define MANAGER BATON_HANDLE_MANAGER
#define MANAGER_COOKIE 0xc00c1e0000000001ULL
#define COOKIE 0xc00c1e0000000002ULL
#define NO_SUCH_ID 0x7fffffff7fffffffULL
#define BAD_ADDRESS 16

/* How long to wait for what must come. */
#define PATIENCE_MS 20000

#define address_of(ptr) ((u64)(uintptr_t)(ptr))
#define OUT(...) (&(struct baton_ioc_out){ __VA_ARGS__ })
#define OBJECT(cookie) ((struct baton_ioc_ref){ cookie, BATON_IOC_REF_OBJECT })
#define HANDLE(handle) ((struct baton_ioc_ref){ handle, BATON_IOC_REF_HANDLE })

struct peer {
	int fd;
	u64 id;
	const u8 *pool;
};

void peer_open(struct peer *peer);
void peer_open_manager(struct peer *peer);
void peer_close(struct peer *peer); /* may be repeated */

int peer_ioctl(const struct peer *peer, unsigned long cmd, void *arg);
int peer_manage(const struct peer *peer, u64 cookie);
int peer_config(const struct peer *peer, u32 flags);
int peer_spin(const struct peer *peer, u32 microseconds);
int peer_admit(const struct peer *peer, int netns, u32 flags);
int peer_forget(const struct peer *peer, u64 cookie);
int peer_free(const struct peer *peer, u64 id);
int peer_acquire(const struct peer *peer, u64 handle);
int peer_release(const struct peer *peer, u64 handle);
int peer_watch(const struct peer *peer, u64 handle, u64 cookie);
int peer_unwatch(const struct peer *peer, u64 handle);
int peer_poll(const struct peer *peer); /* gives revents, without waiting */

/* These handle one message, and give 0 for success. */
int peer_send(const struct peer *peer, const struct baton_ioc_out *out);
int peer_send_code(const struct peer *peer, u64 target, u32 code);
int peer_send_ref(const struct peer *peer, u64 target, struct baton_ioc_ref ref);
int peer_send_fd(const struct peer *peer, u64 target, int fd);
int peer_reply(const struct peer *peer, u64 id, u32 code);
int peer_receive(const struct peer *peer,
		 struct baton_ioc_in *in); /* or -EAGAIN */
int peer_await(const struct peer *peer, struct baton_ioc_in *in);

/* Receives what must be queued already, and be of this type. */
struct baton_ioc_in peer_take(const struct peer *peer, int type);
bool peer_is_idle(const struct peer *peer);

/* The parts of a received message, in the pool. */
const void *payload_of(const struct peer *peer, const struct baton_ioc_in *in);
const struct baton_ioc_ref *refs_of(const struct peer *peer,
				    const struct baton_ioc_in *in);
const s32 *fds_of(const struct peer *peer, const struct baton_ioc_in *in);
const struct baton_ioc_creds *creds_of(const struct peer *peer,
				       const struct baton_ioc_in *in);

/* Gives @holder an acquired handle to @owner's object. Nothing may be queued. */
u64 introduce(const struct peer *manager, const struct peer *owner, u64 cookie,
	      const struct peer *holder);

/* Makes a call, and interrupts the wait: gives 0 if that left it pending. */
int call_begin(const struct peer *peer, struct baton_ioc_call *call);
int call_wait(const struct peer *peer, struct baton_ioc_call *call);
int call_cancel(const struct peer *peer, struct baton_ioc_call *call);

/* A thread that makes one ioctl. */
struct waiter {
	const struct peer *peer;
	unsigned long cmd;
	void *arg;
	pthread_t thread;
	atomic_int tid;
	atomic_bool done;
	int result;
};

/* Returns when the thread sleeps in the ioctl, or has finished. */
void waiter_start(struct waiter *waiter, const struct peer *peer,
		  unsigned long cmd, void *arg);
int waiter_join(struct waiter *waiter);

#endif
