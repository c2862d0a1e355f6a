// SPDX-License-Identifier: MIT
/* The public messages: posted functions, timers, idle handlers and handlers' messages. */
#include <errno.h>

#include "ipc/looper.h"

struct baton_handler {
	struct baton_looper *looper;
	baton_handler_fn *fn;
	void *data;
};

struct task {
	struct looper_message message;
	struct baton_looper *looper;
	s64 id;
	void *data;
	baton_task_fn *fn;
	u64 interval;
	baton_idle_fn *idle_fn;
	struct baton_handler *handler;
	u32 what;
};

static struct task *to_task(const struct looper_message *message)
{
	return container_of(message, struct task, message);
}

static void task_discard(struct looper_message *message)
{
	free(to_task(message));
}

/* The task is requeued or freed before its callback, which may then cancel anything. */
static void task_run(struct looper_message *message)
{
	struct task task = *to_task(message);
	struct baton_looper *looper = task.looper;

	if (task.idle_fn) {
		looper_post_idle(looper, message);
	} else if (task.interval) {
		u64 now = looper->backend->now(looper);

		looper_post_at(looper, message,
			       now + task.interval - (now - message->when) % task.interval);
	} else {
		task_discard(message);
	}

	looper_flush(looper, false);
	if (task.handler)
		task.handler->fn(task.what, task.data, task.handler->data);
	else if (task.fn)
		task.fn(task.data);
	else if (task.idle_fn && !task.idle_fn(task.data))
		looper_cancel_task(looper, task.id);
}

static s64 task_add(struct baton_looper *looper, struct task model, u32 delay_ms)
{
	struct task *task = malloc(sizeof(*task));

	if (!task)
		return -ENOMEM;
	model.looper = looper;
	model.id = looper_new_id(looper);
	*task = model;
	looper_message_init(&task->message, task_run);
	task->message.discard = task_discard;

	if (model.idle_fn)
		looper_post_idle(looper, &task->message);
	else if (delay_ms || model.interval)
		looper_post_at(looper, &task->message,
			       looper->backend->now(looper) + delay_ms * NSEC_PER_MSEC);
	else
		looper_post(looper, &task->message);
	return model.id;
}

int64_t baton_looper_post(struct baton_looper *looper, baton_task_fn *fn, void *data)
{
	return baton_looper_add_timer(looper, 0, 0, fn, data);
}

int64_t baton_looper_add_timer(struct baton_looper *looper, uint32_t delay_ms, uint32_t interval_ms,
			       baton_task_fn *fn, void *data)
{
	struct task task = { .fn = fn, .data = data, .interval = interval_ms * NSEC_PER_MSEC };

	return task_add(looper, task, delay_ms);
}

int64_t baton_looper_add_idle(struct baton_looper *looper, baton_idle_fn *fn, void *data)
{
	return task_add(looper, (struct task){ .idle_fn = fn, .data = data }, 0);
}

static bool match_id(const struct looper_message *message, const void *id)
{
	return message->run == task_run && to_task(message)->id == *(const s64 *)id;
}

bool looper_cancel_task(struct baton_looper *looper, s64 id)
{
	return looper_discard(looper, match_id, &id);
}

struct baton_handler *baton_handler_new(struct baton_looper *looper, baton_handler_fn *fn,
					void *data)
{
	struct baton_handler *handler = malloc(sizeof(*handler));

	if (handler)
		*handler = (struct baton_handler){ looper, fn, data };
	return handler;
}

static bool match_handler(const struct looper_message *message, const void *handler)
{
	return message->run == task_run && to_task(message)->handler == handler;
}

void baton_handler_free(struct baton_handler *handler)
{
	if (!handler)
		return;
	looper_discard(handler->looper, match_handler, handler);
	free(handler);
}

int64_t baton_handler_send(struct baton_handler *handler, uint32_t what, void *object,
			   uint32_t delay_ms)
{
	struct task task = { .handler = handler, .what = what, .data = object };

	return task_add(handler->looper, task, delay_ms);
}

static bool match_what(const struct looper_message *message, const void *key)
{
	const struct task *model = key;

	return match_handler(message, model->handler) && to_task(message)->what == model->what;
}

int baton_handler_remove(struct baton_handler *handler, uint32_t what)
{
	struct task model = { .handler = handler, .what = what };

	return looper_discard(handler->looper, match_what, &model);
}
