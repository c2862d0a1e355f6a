/* SPDX-License-Identifier: MIT */
/*
 * An app thread is Android's ActivityThread: the main loop of one process, and
 * the activities in it.  It has no globals and makes no system call.  All that
 * it needs of the world is a struct app_host, so the same code runs over the
 * driver (native.c) and, many to a thread, in the simulator.
 *
 * Any host function may choose never to return.  All that the app holds then
 * can be reached from the thread, so the host may abandon the stack on which
 * app_thread_run() was, and app_thread_free() leaks nothing.
 */
#ifndef APP_HOST_H
#define APP_HOST_H

#include <baton/endpoint.h>

#include "ipc/parcel.h"

#define APP_NEVER UINT64_MAX

/* The cookie of the one object that an app has: attach_call.thread. */
#define APP_THREAD_COOKIE 1

/* For a program that the zygote executes: the process id for attach_call, and its folder. */
#define APP_ENV_PROCESS_ID "BATON_PROCESS_ID"
#define APP_ENV_DATA_DIR "BATON_DATA_DIR"

struct app_program;
struct app_thread;

/* Messages go to and come from the manager alone.  Errors are those of <baton/endpoint.h>. */
struct app_host {
	/* A monotonic clock in nanoseconds, the same as the manager's. */
	u64 (*now)(void *ctx);
	/* Waits for the answer.  @reply is the host's, until the next call(). */
	int (*call)(void *ctx, u32 code, const struct baton_parcel *parcel,
		    struct baton_parcel **reply);
	/* Sends all, one-way and in order.  Gives 0 or an error. */
	int (*send)(void *ctx, const struct baton_oneway *messages, size_t count);
	/*
	 * Takes the next message, waiting for it until @deadline: 0 for not at
	 * all, or APP_NEVER.  @parcel is the host's, until the next receive().
	 * Gives 0, -EAGAIN if there is none (maybe early), or -EPIPE once the
	 * manager has died.
	 */
	int (*receive)(void *ctx, u64 deadline, u32 *code, struct baton_parcel **parcel);
	/* Keeps a handle of the message last received, until dropped as often.  Optional. */
	void (*keep)(void *ctx, u64 handle);
	void (*drop)(void *ctx, u64 handle);
	/* Lets time pass; messages wait. */
	void (*sleep)(void *ctx, u64 nanoseconds);
	/* The process crashes.  Does not return. */
	void (*abort)(void *ctx, const char *reason);
};

/* Calls no host function.  @program is one of standin/program.h. */
struct app_thread *app_thread_new(const struct app_program *program, const struct app_host *host,
				  void *ctx);

/* Attaches as @process_id, and serves until the manager refuses or dies.  Gives that error. */
int app_thread_run(struct app_thread *thread, u64 process_id);

/* Takes NULL.  As when a process is killed, no callback runs; nor does any host function. */
void app_thread_free(struct app_thread *thread);

/* Runs @program over /dev/baton, in a child of the zygote.  Gives the exit status. */
int app_run_native(const struct app_program *program, u64 process_id);

#endif
