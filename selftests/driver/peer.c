// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include "driver/peer.h"

void peer_open(struct peer *peer)
{
	struct baton_ioc_info info;

	peer->fd = open(DEVICE, O_RDWR);
	must(peer->fd >= 0);
	must_eq(0, peer_ioctl(peer, BATON_IOC_INFO, &info));
	peer->id = info.peer;
	peer->pool = mmap(NULL, BATON_POOL_SIZE, PROT_READ, MAP_SHARED,
			  peer->fd, 0);
	must(peer->pool != MAP_FAILED);
}

void peer_open_manager(struct peer *peer)
{
	peer_open(peer);
	must_eq(0, peer_manage(peer, MANAGER_COOKIE));
}

void peer_close(struct peer *peer)
{
	if (peer->pool)
		must(!munmap((void *)peer->pool, BATON_POOL_SIZE));
	if (peer->fd >= 0)
		must(!close(peer->fd));
	peer->pool = NULL;
	peer->fd = -1;
}

int peer_ioctl(const struct peer *peer, unsigned long cmd, void *arg)
{
	int ret = ioctl(peer->fd, cmd, arg);

	return ret < 0 ? -errno : ret;
}

int peer_manage(const struct peer *peer, u64 cookie)
{
	struct baton_ioc_manage arg = { .cookie = cookie };

	return peer_ioctl(peer, BATON_IOC_MANAGE, &arg);
}

int peer_config(const struct peer *peer, u32 flags)
{
	struct baton_ioc_config arg = { .flags = flags };

	return peer_ioctl(peer, BATON_IOC_CONFIG, &arg);
}

int peer_spin(const struct peer *peer, u32 microseconds)
{
	struct baton_ioc_config arg = { .flags = BATON_CONFIG_SPIN,
					.spin_us = microseconds };

	return peer_ioctl(peer, BATON_IOC_CONFIG, &arg);
}

int peer_admit(const struct peer *peer, int netns, u32 flags)
{
	return peer_ioctl(peer, BATON_IOC_ADMIT,
			  &(struct baton_ioc_admit){ netns, flags });
}

int peer_forget(const struct peer *peer, u64 cookie)
{
	return peer_ioctl(peer, BATON_IOC_FORGET, &cookie);
}

int peer_free(const struct peer *peer, u64 id)
{
	struct baton_ioc_free arg = { .ids = address_of(&id), .count = 1 };

	return peer_ioctl(peer, BATON_IOC_FREE, &arg);
}

static int on_handle(const struct peer *peer, unsigned long cmd, u64 handle,
		     u64 cookie)
{
	struct baton_ioc_handle arg = { .handle = handle, .cookie = cookie };

	return peer_ioctl(peer, cmd, &arg);
}

int peer_acquire(const struct peer *peer, u64 handle)
{
	return on_handle(peer, BATON_IOC_ACQUIRE, handle, 0);
}

int peer_release(const struct peer *peer, u64 handle)
{
	return on_handle(peer, BATON_IOC_RELEASE, handle, 0);
}

int peer_watch(const struct peer *peer, u64 handle, u64 cookie)
{
	return on_handle(peer, BATON_IOC_WATCH, handle, cookie);
}

int peer_unwatch(const struct peer *peer, u64 handle)
{
	return on_handle(peer, BATON_IOC_UNWATCH, handle, 0);
}

int peer_poll(const struct peer *peer)
{
	struct pollfd entry = { .fd = peer->fd, .events = POLLIN | POLLOUT };

	must(poll(&entry, 1, 0) >= 0);
	return entry.revents;
}

static int one_done(int ret)
{
	must(ret < 0 || ret == 1);
	return ret < 0 ? ret : 0;
}

int peer_send(const struct peer *peer, const struct baton_ioc_out *out)
{
	struct baton_ioc_send arg = { .out = address_of(out), .count = 1 };

	return one_done(peer_ioctl(peer, BATON_IOC_SEND, &arg));
}

int peer_send_code(const struct peer *peer, u64 target, u32 code)
{
	return peer_send(peer, OUT(.target = target, .code = code));
}

int peer_send_ref(const struct peer *peer, u64 target, struct baton_ioc_ref ref)
{
	return peer_send(peer, OUT(.target = target, .refs = address_of(&ref),
				   .nr_refs = 1));
}

int peer_send_fd(const struct peer *peer, u64 target, int fd)
{
	return peer_send(peer, OUT(.target = target, .fds = address_of(&fd),
				   .nr_fds = 1));
}

int peer_reply(const struct peer *peer, u64 id, u32 code)
{
	return peer_ioctl(peer, BATON_IOC_REPLY,
			  OUT(.target = id, .code = code));
}

int peer_receive(const struct peer *peer, struct baton_ioc_in *in)
{
	struct baton_ioc_recv arg = {
		.in = address_of(in),
		.count = 1,
		.flags = BATON_RECV_NONBLOCK,
	};

	return one_done(peer_ioctl(peer, BATON_IOC_RECV, &arg));
}

int peer_await(const struct peer *peer, struct baton_ioc_in *in)
{
	struct baton_ioc_recv arg = {
		.deadline = after_ms(PATIENCE_MS),
		.in = address_of(in),
		.count = 1,
	};

	return one_done(peer_ioctl(peer, BATON_IOC_RECV, &arg));
}

struct baton_ioc_in peer_take(const struct peer *peer, int type)
{
	struct baton_ioc_in in = {};

	must_eq(0, peer_receive(peer, &in));
	must_eq(type, in.type);
	return in;
}

bool peer_is_idle(const struct peer *peer)
{
	struct baton_ioc_in in;

	return peer_poll(peer) == POLLOUT && peer_receive(peer, &in) == -EAGAIN;
}

const void *payload_of(const struct peer *peer, const struct baton_ioc_in *in)
{
	return peer->pool + in->offset;
}

const struct baton_ioc_ref *refs_of(const struct peer *peer,
				    const struct baton_ioc_in *in)
{
	return (const void *)(peer->pool + in->offset + ((in->size + 7) & ~7U));
}

const s32 *fds_of(const struct peer *peer, const struct baton_ioc_in *in)
{
	return (const void *)(refs_of(peer, in) + in->nr_refs);
}

const struct baton_ioc_creds *creds_of(const struct peer *peer,
				       const struct baton_ioc_in *in)
{
	must(in->flags & BATON_IN_CREDS);
	return (const void *)(fds_of(peer, in) + in->nr_fds);
}

static u64 keep_first_ref(const struct peer *peer)
{
	struct baton_ioc_in in = peer_take(peer, BATON_IN_ONEWAY);
	u64 handle = refs_of(peer, &in)->id;

	must_eq(0, peer_acquire(peer, handle));
	must_eq(0, peer_free(peer, in.id));
	return handle;
}

static u64 give_manager(const struct peer *manager, const struct peer *owner,
			u64 cookie)
{
	must_eq(0, peer_send_ref(owner, MANAGER, OBJECT(cookie)));
	return keep_first_ref(manager);
}

u64 introduce(const struct peer *manager, const struct peer *owner, u64 cookie,
	      const struct peer *holder)
{
	u64 handle, mailbox;

	if (holder == manager)
		return give_manager(manager, owner, cookie);

	mailbox = give_manager(manager, holder, NO_SUCH_ID);
	if (owner == manager) {
		must_eq(0, peer_send_ref(manager, mailbox, OBJECT(cookie)));
	} else {
		handle = give_manager(manager, owner, cookie);
		must_eq(0, peer_send_ref(manager, mailbox, HANDLE(handle)));
		must_eq(0, peer_release(manager, handle));
	}
	handle = keep_first_ref(holder);
	must_eq(0, peer_release(manager, mailbox));
	peer_take(holder, BATON_IN_RELEASED);
	return handle;
}

static timer_t interrupter;
static u64 interrupt_ns;

/* A signal that comes before the ioctl has begun is wasted, so send more. */
static void interrupt_later(int signo)
{
	struct itimerspec when = {
		.it_value = { interrupt_ns / NSEC_PER_SEC,
			      interrupt_ns % NSEC_PER_SEC },
	};

	interrupt_ns *= 2;
	timer_settime(interrupter, 0, &when, NULL);
}

int call_begin(const struct peer *peer, struct baton_ioc_call *call)
{
	struct sigevent event = {
		.sigev_notify = SIGEV_THREAD_ID,
		.sigev_signo = SIGRTMIN,
		._sigev_un._tid = gettid(),
	};
	int ret;

	handle_signal(SIGRTMIN, interrupt_later, 0);
	must(!timer_create(CLOCK_MONOTONIC, &event, &interrupter));
	interrupt_ns = 300000;
	interrupt_later(0);
	ret = call_wait(peer, call);
	must(!timer_delete(interrupter));

	must(ret < 0);
	must_eq(ret == -EINTR, call->pending != 0);
	return ret == -EINTR ? 0 : ret;
}

int call_wait(const struct peer *peer, struct baton_ioc_call *call)
{
	return peer_ioctl(peer, BATON_IOC_CALL, call);
}

int call_cancel(const struct peer *peer, struct baton_ioc_call *call)
{
	call->deadline = 1;
	return call_wait(peer, call);
}

static void *waiter_run(void *data)
{
	struct waiter *waiter = data;

	waiter->tid = gettid();
	waiter->result = peer_ioctl(waiter->peer, waiter->cmd, waiter->arg);
	waiter->done = true;
	return NULL;
}

void waiter_start(struct waiter *waiter, const struct peer *peer,
		  unsigned long cmd, void *arg)
{
	*waiter = (struct waiter){ .peer = peer, .cmd = cmd, .arg = arg };
	must(!pthread_create(&waiter->thread, NULL, waiter_run, waiter));
	while (!waiter->tid)
		usleep(500);
	await_sleep(waiter->tid);
}

int waiter_join(struct waiter *waiter)
{
	must(!pthread_join(waiter->thread, NULL));
	return waiter->result;
}
