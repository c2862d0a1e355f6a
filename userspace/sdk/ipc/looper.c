// SPDX-License-Identifier: MIT
#include "ipc/looper.h"

void looper_init(struct baton_looper *looper, const struct looper_backend *backend)
{
	*looper = (struct baton_looper){
		.backend = backend,
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.waiting = true,
	};
	list_init(&looper->due);
	list_init(&looper->delayed);
	list_init(&looper->idlers);
	list_init(&looper->idlers_due);
}

static bool match_all(const struct looper_message *message, const void *key)
{
	return true;
}

void looper_release(struct baton_looper *looper)
{
	looper_discard(looper, match_all, NULL);
	pthread_mutex_destroy(&looper->lock);
}

static struct looper_message *first(struct list *queue)
{
	return list_first(queue, struct looper_message, node);
}

/* The clock is read only while some message depends on it. */
static void promote_delayed(struct baton_looper *looper)
{
	struct looper_message *message = first(&looper->delayed);
	u64 now = message ? looper->backend->now(looper) : 0;

	for (; message && message->when <= now; message = first(&looper->delayed))
		list_move_tail(&message->node, &looper->due);
}

/* It wakes first: once the lock is free, the looper may quit and be freed. */
static void wake_and_unlock(struct baton_looper *looper)
{
	if (looper->waiting && looper->backend->wake)
		looper->backend->wake(looper);
	looper->waiting = false;
	pthread_mutex_unlock(&looper->lock);
}

void looper_post(struct baton_looper *looper, struct looper_message *message)
{
	pthread_mutex_lock(&looper->lock);
	promote_delayed(looper);
	list_move_tail(&message->node, &looper->due);
	wake_and_unlock(looper);
}

void looper_post_at(struct baton_looper *looper, struct looper_message *message, u64 when)
{
	struct looper_message *earlier;

	pthread_mutex_lock(&looper->lock);
	list_del(&message->node);
	message->when = when;
	list_for_each_reverse(earlier, &looper->delayed, node)
		if (earlier->when <= when)
			break;
	list_add(&message->node, earlier ? &earlier->node : &looper->delayed);
	wake_and_unlock(looper);
}

void looper_post_idle(struct baton_looper *looper, struct looper_message *message)
{
	pthread_mutex_lock(&looper->lock);
	list_move_tail(&message->node, &looper->idlers);
	/* From outside the loop, it need not wait for a message. */
	looper->ran |= looper->waiting;
	wake_and_unlock(looper);
}

void looper_remove(struct baton_looper *looper, struct looper_message *message)
{
	pthread_mutex_lock(&looper->lock);
	list_del(&message->node);
	pthread_mutex_unlock(&looper->lock);
}

int looper_discard(struct baton_looper *looper,
		   bool (*match)(const struct looper_message *message, const void *key),
		   const void *key)
{
	struct list *queues[] = { &looper->due, &looper->delayed, &looper->idlers,
				  &looper->idlers_due };
	struct looper_message *message, *next;
	int count = 0;

	pthread_mutex_lock(&looper->lock);
	for (size_t i = 0; i < ARRAY_SIZE(queues); i++) {
		list_for_each_safe(message, next, queues[i], node) {
			if (!match(message, key))
				continue;
			list_del(&message->node);
			if (message->discard)
				message->discard(message);
			count++;
		}
	}
	pthread_mutex_unlock(&looper->lock);
	return count;
}

s64 looper_new_id(struct baton_looper *looper)
{
	s64 id;

	pthread_mutex_lock(&looper->lock);
	id = ++looper->last_id;
	pthread_mutex_unlock(&looper->lock);
	return id;
}

bool looper_has_due(struct baton_looper *looper)
{
	bool due;

	pthread_mutex_lock(&looper->lock);
	promote_delayed(looper);
	due = !list_empty(&looper->due);
	pthread_mutex_unlock(&looper->lock);
	return due;
}

bool looper_has_quit(struct baton_looper *looper)
{
	return __atomic_load_n(&looper->quit, __ATOMIC_ACQUIRE);
}

void looper_set_awake(struct baton_looper *looper)
{
	pthread_mutex_lock(&looper->lock);
	looper->waiting = false;
	pthread_mutex_unlock(&looper->lock);
}

/* The lock is held, except while the message runs. */
static bool run_first(struct baton_looper *looper, struct list *queue)
{
	struct looper_message *message = first(queue);

	if (!message || looper->quit)
		return false;
	list_del(&message->node);
	pthread_mutex_unlock(&looper->lock);
	message->run(message);
	pthread_mutex_lock(&looper->lock);
	return true;
}

/* Those that are posted meanwhile wait for the next turn. */
static void run_idlers(struct baton_looper *looper)
{
	looper->ran = false;
	while (!list_empty(&looper->idlers))
		list_move_tail(looper->idlers.next, &looper->idlers_due);
	while (run_first(looper, &looper->idlers_due))
		;
}

u64 looper_step(struct baton_looper *looper)
{
	u64 deadline = 0;

	pthread_mutex_lock(&looper->lock);
	looper->waiting = false;
	promote_delayed(looper);
	if (run_first(looper, &looper->due))
		looper->ran = true;
	else if (looper->ran)
		run_idlers(looper);

	if (!looper->ran && !looper->quit && list_empty(&looper->due)) {
		struct looper_message *next = first(&looper->delayed);

		deadline = next ? next->when : LOOPER_NEVER;
		looper->waiting = true;
	}
	pthread_mutex_unlock(&looper->lock);

	if (deadline)
		looper_flush(looper, true);
	return deadline;
}

int baton_looper_run(struct baton_looper *looper)
{
	for (;;) {
		u64 deadline = looper_step(looper);

		if (looper_has_quit(looper))
			return looper->status;
		looper->backend->poll(looper, deadline);
	}
}

void baton_looper_quit(struct baton_looper *looper, int status)
{
	pthread_mutex_lock(&looper->lock);
	if (!looper->quit)
		looper->status = status;
	__atomic_store_n(&looper->quit, true, __ATOMIC_RELEASE);
	wake_and_unlock(looper);
}
