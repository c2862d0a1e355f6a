/* SPDX-License-Identifier: MIT */
/*
 * A looper is a thread's main loop.  It runs messages one at a time, in the
 * order in which they became due, and runs its idle handlers each time that
 * none is left.  A timer is a delayed message, and a ready descriptor queues
 * one.  It runs by itself, or inside another loop through one descriptor.
 *
 * Any thread may call baton_looper_post(), baton_looper_add_timer(),
 * baton_handler_send() and baton_looper_quit().  The rest is for the thread that
 * runs the looper, on which all callbacks run.  A callback must not run,
 * dispatch or free its own looper.
 *
 * Functions give a negative errno value on failure.  Those of type int64_t
 * otherwise give an id for baton_looper_cancel(): positive, and never reused.
 */
#ifndef BATON_LOOPER_H
#define BATON_LOOPER_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct baton_handler;
struct baton_looper;

typedef void baton_task_fn(void *data);
/* Gives true to be called at the next idle time too. */
typedef bool baton_idle_fn(void *data);
/* @events are poll()'s: those that were asked for, POLLHUP and POLLERR. */
typedef void baton_fd_fn(int fd, uint32_t events, void *data);
typedef void baton_handler_fn(uint32_t what, void *object, void *data);

int baton_looper_new(struct baton_looper **looper);
/* Takes NULL.  Drops what has not run.  Free its handlers first. */
void baton_looper_free(struct baton_looper *looper);

/* Runs until baton_looper_quit(), and gives the status that was passed to that. */
int baton_looper_run(struct baton_looper *looper);
/* No further message begins, ever.  Only the first status counts. */
void baton_looper_quit(struct baton_looper *looper, int status);

/* For another loop to poll: readable when baton_looper_dispatch() has work. */
int baton_looper_fd(const struct baton_looper *looper);

/**
 * baton_looper_dispatch() - do what is due, without waiting
 * @looper: the looper
 *
 * It returns after a few dozen messages at most, so that the outer loop is not
 * starved; the descriptor then stays readable.
 *
 * Return: 0, or -ESHUTDOWN once the looper has quit.
 */
int baton_looper_dispatch(struct baton_looper *looper);

/* Has @fn run after the messages that are due now. */
int64_t baton_looper_post(struct baton_looper *looper, baton_task_fn *fn, void *data);

/**
 * baton_looper_add_timer() - run a function later, once or again and again
 * @looper: the looper
 * @delay_ms: until the first run, on CLOCK_MONOTONIC
 * @interval_ms: between further runs, or 0 for none.  Missed runs are skipped.
 * @fn: the function, which may cancel its own timer
 * @data: for @fn
 *
 * Return: an id, or -ENOMEM.
 */
int64_t baton_looper_add_timer(struct baton_looper *looper, uint32_t delay_ms, uint32_t interval_ms,
			       baton_task_fn *fn, void *data);

/* Has @fn run when no message is due, at most once between two messages. */
int64_t baton_looper_add_idle(struct baton_looper *looper, baton_idle_fn *fn, void *data);

/**
 * baton_looper_add_fd() - run a function for as long as a descriptor is ready
 * @looper: the looper
 * @fd: best non-blocking, as an earlier message may have drained it.  Cancel
 *	the watch before closing it.
 * @events: POLLIN, POLLOUT or both
 * @fn: the function, which may cancel its own watch
 * @data: for @fn
 *
 * Return: an id, -EINVAL for other events, -EEXIST if @fd is being watched,
 * -EPERM if it is a regular file, -EBADF or -ENOMEM.
 */
int64_t baton_looper_add_fd(struct baton_looper *looper, int fd, uint32_t events, baton_fd_fn *fn,
			    void *data);

/* What @id names does not run again.  Gives -ENOENT if it is over already. */
int baton_looper_cancel(struct baton_looper *looper, int64_t id);

/*
 * A handler gets numbered messages, which can be withdrawn by their number and
 * go away with it.  Gives NULL without memory.
 */
struct baton_handler *baton_handler_new(struct baton_looper *looper, baton_handler_fn *fn,
					void *data);
/* Takes NULL.  Drops its messages; their objects are the sender's business. */
void baton_handler_free(struct baton_handler *handler);
int64_t baton_handler_send(struct baton_handler *handler, uint32_t what, void *object,
			   uint32_t delay_ms);
/* Gives how many messages it dropped. */
int baton_handler_remove(struct baton_handler *handler, uint32_t what);

#ifdef __cplusplus
}
#endif

#endif
