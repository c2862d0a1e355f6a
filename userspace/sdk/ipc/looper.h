/* SPDX-License-Identifier: MIT */
/*
 * The looper's core: a queue of messages that live inside their owners, so that
 * posting allocates nothing.  Time and input come from a backend.  The public
 * looper's is epoll (looper_epoll.c); with another, a looper runs on any clock
 * and makes no system call.  The public callbacks are in looper_task.c.
 */
#ifndef IPC_LOOPER_H
#define IPC_LOOPER_H

#include <pthread.h>

#include <baton/looper.h>

#include "base/list.h"

#define LOOPER_NEVER UINT64_MAX

struct looper_message {
	struct list node;
	u64 when; /* of a delayed one */
	/* It has left the queue by now, and may post or free itself. */
	void (*run)(struct looper_message *message);
	/* In place of run(), if the looper drops it.  Optional. */
	void (*discard)(struct looper_message *message);
};

struct looper_backend {
	u64 (*now)(struct baton_looper *looper);
	/* Posts what has come from outside, waiting for it until @deadline; 0 is past. */
	void (*poll)(struct baton_looper *looper, u64 deadline);
	/* Ends a wait, from any thread.  Optional, if only one thread posts. */
	void (*wake)(struct baton_looper *looper);
};

struct baton_looper {
	const struct looper_backend *backend;

	/* For an owner that gathers its output: called before a public callback or a wait. */
	void (*flush)(void *owner, bool idle);
	void *owner;

	pthread_mutex_t lock; /* for all below */
	struct list due;
	struct list delayed; /* soonest first */
	struct list idlers;
	struct list idlers_due;
	s64 last_id;
	int status;
	bool quit;
	bool waiting; /* and so must be woken */
	bool ran; /* a message, since the idlers' last turn */
};

static inline void looper_message_init(struct looper_message *message,
				       void (*run)(struct looper_message *message))
{
	*message = (struct looper_message){ .run = run };
	list_init(&message->node);
}

static inline void looper_flush(struct baton_looper *looper, bool idle)
{
	if (looper->flush)
		looper->flush(looper->owner, idle);
}

void looper_init(struct baton_looper *looper, const struct looper_backend *backend);
void looper_release(struct baton_looper *looper);

/* A message that is queued already moves. */
void looper_post(struct baton_looper *looper, struct looper_message *message);
void looper_post_at(struct baton_looper *looper, struct looper_message *message, u64 when);
void looper_post_idle(struct baton_looper *looper, struct looper_message *message);
/* Calls no discard(), and may be repeated. */
void looper_remove(struct baton_looper *looper, struct looper_message *message);
/* Discards the messages that @match picks, and gives their number. */
int looper_discard(struct baton_looper *looper,
		   bool (*match)(const struct looper_message *message, const void *key),
		   const void *key);

s64 looper_new_id(struct baton_looper *looper);
bool looper_has_due(struct baton_looper *looper);
bool looper_has_quit(struct baton_looper *looper);
/* For a backend whose wait has ended, so that what it posts wakes nobody. */
void looper_set_awake(struct baton_looper *looper);

/* Runs one message, or else the idlers.  Gives the deadline for the next poll(). */
u64 looper_step(struct baton_looper *looper);

/* Drops the public message or idle handler with @id; false if there is none. */
bool looper_cancel_task(struct baton_looper *looper, s64 id);

#endif
