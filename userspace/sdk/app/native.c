// SPDX-License-Identifier: MIT
#include "app/native.h"

#include <errno.h>
#include <stdio.h>

#include "base/io.h"

/* Between tries, while the manager has yet to read what we sent before. */
#define QUOTA_PAUSE NSEC_PER_MSEC

static u64 native_now(void *ctx)
{
	return clock_read(CLOCK_MONOTONIC);
}

static void native_sleep(void *ctx, u64 nanoseconds)
{
	struct timespec left = { (time_t)(nanoseconds / NSEC_PER_SEC),
				 (long)(nanoseconds % NSEC_PER_SEC) };

	while (nanosleep(&left, &left) && errno == EINTR)
		;
}

static int native_call(void *ctx, u32 code, const struct baton_parcel *parcel,
		       struct baton_parcel **reply)
{
	struct native *native = ctx;
	struct baton_message *message;
	int ret;

	baton_message_free(native->reply);
	native->reply = NULL;
	while ((ret = baton_endpoint_call(native->endpoint, BATON_MANAGER, code, parcel,
					  BATON_FOREVER, &message)) == -EDQUOT)
		native_sleep(ctx, QUOTA_PAUSE);
	if (ret)
		return ret;
	native->reply = message;
	*reply = baton_message_parcel(message);
	return 0;
}

static int native_send(void *ctx, const struct baton_oneway *messages, size_t count)
{
	struct native *native = ctx;

	while (count) {
		int sent = baton_endpoint_send_many(native->endpoint, messages, count);

		if (sent == -EDQUOT) {
			native_sleep(ctx, QUOTA_PAUSE);
			continue;
		}
		if (sent < 0)
			return sent == -ESRCH ? -EPIPE : sent;
		messages += sent;
		count -= sent;
	}
	return 0;
}

/* The usual two deadlines need no look at the clock. */
static int timeout_for(u64 deadline)
{
	if (!deadline || deadline == APP_NEVER)
		return deadline ? BATON_FOREVER : 0;
	return timeout_until(deadline, native_now(NULL));
}

/* The thread asks until it hears -EAGAIN; a short batch has told us that already. */
static int refill(struct native *native, u64 deadline)
{
	int ret;

	if (native->drained && !deadline) {
		native->drained = false;
		return -EAGAIN;
	}
	ret = baton_endpoint_receive_many(native->endpoint, timeout_for(deadline), native->batch,
					  NATIVE_BATCH);
	native->next = 0;
	native->count = max(ret, 0);
	native->drained = ret > 0 && ret < NATIVE_BATCH;
	if (ret == -ETIMEDOUT || ret == -EINTR)
		return -EAGAIN;
	return min(ret, 0);
}

static int native_receive(void *ctx, u64 deadline, u32 *code, struct baton_parcel **parcel)
{
	struct native *native = ctx;

	do {
		int ret;

		baton_message_free(native->current);
		native->current = NULL;
		ret = native->next < native->count ? 0 : refill(native, deadline);
		if (ret)
			return ret;
		native->current = native->batch[native->next++];
		if (baton_message_type(native->current) == BATON_MESSAGE_DEATH)
			return -EPIPE;
	} while (baton_message_type(native->current) != BATON_MESSAGE_ONEWAY);

	*code = baton_message_code(native->current);
	*parcel = baton_message_parcel(native->current);
	return 0;
}

static void native_keep(void *ctx, u64 handle)
{
	baton_endpoint_keep(((struct native *)ctx)->endpoint, handle);
}

static void native_drop(void *ctx, u64 handle)
{
	baton_endpoint_drop(((struct native *)ctx)->endpoint, handle);
}

static void native_abort(void *ctx, const char *reason)
{
	fprintf(stderr, "%s: %s\n", program_invocation_short_name, reason);
	abort();
}

const struct app_host native_host = {
	.now = native_now,
	.call = native_call,
	.send = native_send,
	.receive = native_receive,
	.keep = native_keep,
	.drop = native_drop,
	.sleep = native_sleep,
	.abort = native_abort,
};

int native_open(struct native *native)
{
	return baton_endpoint_open(&native->endpoint) ?:
		       baton_endpoint_watch(native->endpoint, BATON_MANAGER, 0);
}

void native_close(struct native *native)
{
	while (native->next < native->count)
		baton_message_free(native->batch[native->next++]);
	baton_message_free(native->current);
	baton_message_free(native->reply);
	baton_endpoint_close(native->endpoint);
}

int app_run_native(const struct app_program *program, u64 process_id)
{
	struct native native = {};
	struct app_thread *thread = app_thread_new(program, &native_host, &native);
	int ret = native_open(&native) ?: app_thread_run(thread, process_id);

	app_thread_free(thread);
	native_close(&native);
	return ret == -EPIPE ? EXIT_SUCCESS : EXIT_FAILURE;
}
