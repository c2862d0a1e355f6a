// SPDX-License-Identifier: MIT
/*
 * The public looper's backend.  Its wake-up and its timer are descriptors too,
 * so the one epoll descriptor tells an outer loop of everything.
 */
#include <errno.h>
#include <poll.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "base/io.h"
#include "ipc/looper.h"

#define MAX_EVENTS 32
#define MAX_STEPS 64 /* in one baton_looper_dispatch() */

struct epoll_looper {
	struct baton_looper core;
	int epoll_fd;
	int wake_fd;
	int timer_fd;
	u64 armed; /* the timer's deadline */
	struct list watches;
};

struct watch {
	struct looper_message message;
	struct list node;
	struct baton_looper *looper;
	s64 id;
	int fd;
	u32 events; /* those last seen */
	baton_fd_fn *fn;
	void *data;
};

_Static_assert(POLLIN == EPOLLIN && POLLOUT == EPOLLOUT && POLLHUP == EPOLLHUP &&
		       POLLERR == EPOLLERR,
	       "events pass between poll() and epoll as they are");

static struct epoll_looper *to_epoll(const struct baton_looper *looper)
{
	return container_of(looper, struct epoll_looper, core);
}

static u64 backend_now(struct baton_looper *looper)
{
	return clock_read(CLOCK_MONOTONIC);
}

static void backend_wake(struct baton_looper *looper)
{
	eventfd_write(to_epoll(looper)->wake_fd, 1);
}

static void arm_timer(struct epoll_looper *self, u64 deadline)
{
	struct itimerspec spec = {};

	if (deadline == self->armed)
		return;
	if (deadline != LOOPER_NEVER) {
		spec.it_value.tv_sec = (time_t)(deadline / NSEC_PER_SEC);
		spec.it_value.tv_nsec = (long)(deadline % NSEC_PER_SEC);
	}
	timerfd_settime(self->timer_fd, TFD_TIMER_ABSTIME, &spec, NULL);
	self->armed = deadline;
}

static void take_event(struct epoll_looper *self, const struct epoll_event *event)
{
	struct watch *watch = event->data.ptr;
	eventfd_t count;

	if (event->data.ptr == &self->wake_fd) {
		eventfd_read(self->wake_fd, &count);
	} else if (event->data.ptr == &self->timer_fd) {
		arm_timer(self, LOOPER_NEVER);
	} else {
		/* One that waits in the queue keeps its place. */
		if (!watch->events)
			looper_post(&self->core, &watch->message);
		watch->events = event->events;
	}
}

static void backend_poll(struct baton_looper *looper, u64 deadline)
{
	struct epoll_looper *self = to_epoll(looper);
	struct epoll_event events[MAX_EVENTS];
	int count;

	if (deadline)
		arm_timer(self, deadline);
	count = epoll_wait(self->epoll_fd, events, MAX_EVENTS, deadline ? -1 : 0);
	if (count < 0 && errno != EINTR)
		baton_looper_quit(looper, -errno);
	looper_set_awake(looper);
	for (int i = 0; i < count; i++)
		take_event(self, &events[i]);
}

static const struct looper_backend epoll_backend = {
	.now = backend_now,
	.poll = backend_poll,
	.wake = backend_wake,
};

static int add_to_epoll(struct epoll_looper *self, int fd, u32 events, void *pointer)
{
	struct epoll_event event = { .events = events, .data.ptr = pointer };

	return epoll_ctl(self->epoll_fd, EPOLL_CTL_ADD, fd, &event) ? -errno : 0;
}

static int open_descriptors(struct epoll_looper *self)
{
	self->epoll_fd = epoll_create1(EPOLL_CLOEXEC);
	if (self->epoll_fd < 0)
		return -errno;
	self->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (self->wake_fd < 0)
		return -errno;
	self->timer_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
	if (self->timer_fd < 0)
		return -errno;
	return add_to_epoll(self, self->wake_fd, EPOLLIN, &self->wake_fd) ?:
		       add_to_epoll(self, self->timer_fd, EPOLLIN, &self->timer_fd);
}

int baton_looper_new(struct baton_looper **looper)
{
	struct epoll_looper *self = malloc(sizeof(*self));
	int ret;

	*looper = NULL;
	if (!self)
		return -ENOMEM;
	*self = (struct epoll_looper){ .wake_fd = -1, .timer_fd = -1, .armed = LOOPER_NEVER };
	looper_init(&self->core, &epoll_backend);
	list_init(&self->watches);

	ret = open_descriptors(self);
	if (ret)
		baton_looper_free(&self->core);
	else
		*looper = &self->core;
	return ret;
}

void baton_looper_free(struct baton_looper *looper)
{
	struct epoll_looper *self;
	struct watch *watch, *next;

	if (!looper)
		return;
	self = to_epoll(looper);
	looper_release(looper);
	list_for_each_safe(watch, next, &self->watches, node)
		free(watch);
	if (self->timer_fd >= 0)
		close(self->timer_fd);
	if (self->wake_fd >= 0)
		close(self->wake_fd);
	if (self->epoll_fd >= 0)
		close(self->epoll_fd);
	free(self);
}

int baton_looper_fd(const struct baton_looper *looper)
{
	return to_epoll(looper)->epoll_fd;
}

int baton_looper_dispatch(struct baton_looper *looper)
{
	u64 deadline = 0;

	for (int i = 0; i < MAX_STEPS && !deadline && !looper_has_quit(looper); i++) {
		backend_poll(looper, 0);
		deadline = looper_step(looper);
	}
	if (deadline)
		arm_timer(to_epoll(looper), deadline);
	else
		backend_wake(looper);
	return looper_has_quit(looper) ? -ESHUTDOWN : 0;
}

static void watch_run(struct looper_message *message)
{
	struct watch *watch = container_of(message, struct watch, message);
	u32 events = watch->events;

	watch->events = 0;
	looper_flush(watch->looper, false);
	watch->fn(watch->fd, events, watch->data);
}

int64_t baton_looper_add_fd(struct baton_looper *looper, int fd, uint32_t events, baton_fd_fn *fn,
			    void *data)
{
	struct watch *watch;
	int ret;

	if (!events || events & ~(POLLIN | POLLOUT))
		return -EINVAL;
	watch = malloc(sizeof(*watch));
	if (!watch)
		return -ENOMEM;
	*watch = (struct watch){ .looper = looper, .fd = fd, .fn = fn, .data = data };
	ret = add_to_epoll(to_epoll(looper), fd, events, watch);
	if (ret) {
		free(watch);
		return ret;
	}
	watch->id = looper_new_id(looper);
	looper_message_init(&watch->message, watch_run);
	list_add_tail(&watch->node, &to_epoll(looper)->watches);
	return watch->id;
}

int baton_looper_cancel(struct baton_looper *looper, int64_t id)
{
	struct epoll_looper *self = to_epoll(looper);
	struct watch *watch;

	list_for_each(watch, &self->watches, node)
		if (watch->id == id)
			break;
	if (!watch)
		return looper_cancel_task(looper, id) ? 0 : -ENOENT;

	epoll_ctl(self->epoll_fd, EPOLL_CTL_DEL, watch->fd, NULL);
	looper_remove(looper, &watch->message);
	list_del(&watch->node);
	free(watch);
	return 0;
}
