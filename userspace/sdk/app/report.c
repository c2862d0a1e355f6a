// SPDX-License-Identifier: MIT
#include "app/report.h"

#include "app/thread.h"

#define TRACE_FLUSH_SIZE (64U << 10)
#define MAX_KEPT_CAPACITY 4096
#define DROP_TOKEN 0 /* in place of a code */

struct report {
	struct looper_message message; /* its node also serves the outbox's lists */
	struct app_thread *thread;
	u32 code;
	u64 handle; /* for DROP_TOKEN */
	struct baton_parcel parcel;
};

static struct report *first_report(struct list *list)
{
	return list_first(list, struct report, message.node);
}

static void report_discard(struct looper_message *message)
{
	struct report *report = container_of(message, struct report, message);

	parcel_release(&report->parcel);
	free(report);
}

static void discard_all(struct list *list)
{
	struct looper_message *message, *next;

	list_for_each_safe(message, next, list, node)
		report_discard(message);
}

void outbox_init(struct outbox *outbox)
{
	list_init(&outbox->reports);
	list_init(&outbox->spare);
}

void outbox_release(struct outbox *outbox)
{
	discard_all(&outbox->reports);
	discard_all(&outbox->spare);
	parcel_release(&outbox->trace);
	parcel_release(&outbox->request);
}

/* One large message must not make an idle app large for good. */
static void parcel_recycle(struct baton_parcel *parcel)
{
	if (parcel->capacity > MAX_KEPT_CAPACITY)
		parcel_release(parcel);
	else
		baton_parcel_reset(parcel);
}

static struct baton_oneway oneway(u32 code, const struct baton_parcel *parcel)
{
	return (struct baton_oneway){ .handle = BATON_MANAGER, .code = code, .parcel = parcel };
}

static void retire_reports(struct app_thread *thread)
{
	struct outbox *outbox = &thread->outbox;
	struct report *report;

	while ((report = first_report(&outbox->reports))) {
		list_move(&report->message.node, &outbox->spare);
		parcel_recycle(&report->parcel);
		if (report->code == DROP_TOKEN)
			thread->host->drop(thread->ctx, report->handle);
	}
	outbox->nr_reports = 0;
}

/* The trace, the reports, and last the progress, which may say that nothing more is coming. */
static void send_outbox(struct app_thread *thread, enum thread_state state)
{
	struct baton_oneway batch[OUTBOX_MAX_REPORTS + 2];
	struct outbox *outbox = &thread->outbox;
	struct trace_entry progress = { TRACE_PROGRESS, .progress = { outbox->handled, state } };
	struct baton_parcel *last = &outbox->trace;
	struct baton_oneway *begin = batch + 1, *end = begin;
	struct report *report;
	int ret;

	list_for_each(report, &outbox->reports, message.node)
		if (report->code != DROP_TOKEN)
			*end++ = oneway(report->code, &report->parcel);
	if (end > begin && outbox->trace.size) {
		*--begin = oneway(CALL_TRACE, &outbox->trace);
		last = &outbox->request;
	}
	trace_entry_write(last, &progress);
	*end++ = oneway(CALL_TRACE, last);

	ret = thread->host->send(thread->ctx, begin, end - begin);
	if (ret)
		baton_looper_quit(thread->looper, ret);
	outbox->told = progress.progress;
	parcel_recycle(&outbox->trace);
	parcel_recycle(&outbox->request);
	retire_reports(thread);
}

static bool outbox_has_news(const struct outbox *outbox)
{
	return outbox->trace.size || outbox->nr_reports || outbox->told.handled != outbox->handled;
}

void report_flush(struct app_thread *thread, enum thread_state state)
{
	if (outbox_has_news(&thread->outbox) || thread->outbox.told.state != state)
		send_outbox(thread, state);
}

static void flush_news(struct app_thread *thread)
{
	if (outbox_has_news(&thread->outbox))
		send_outbox(thread, THREAD_RUNNING);
}

void report_before_app_code(struct app_thread *thread)
{
	if (!thread->program->builtin)
		flush_news(thread);
}

void report_trace(struct app_thread *thread, const struct trace_entry *entry)
{
	trace_entry_write(&thread->outbox.trace, entry);
	if (thread->outbox.trace.size > TRACE_FLUSH_SIZE)
		flush_news(thread);
}

static void report_queue(struct looper_message *message)
{
	struct app_thread *thread = container_of(message, struct report, message)->thread;

	list_add_tail(&message->node, &thread->outbox.reports);
	if (++thread->outbox.nr_reports == OUTBOX_MAX_REPORTS)
		flush_news(thread);
}

static struct report *report_new(struct app_thread *thread, u32 code, const void *payload)
{
	struct report *report = first_report(&thread->outbox.spare);

	if (report)
		list_del(&report->message.node);
	else
		report = xzalloc(sizeof(*report));
	looper_message_init(&report->message, report_queue);
	report->message.discard = report_discard;
	report->thread = thread;
	report->code = code;
	if (payload)
		schema_write(&report->parcel, call_lookup(code)->schema, payload);
	return report;
}

void report_token(struct baton_activity *activity, u32 code)
{
	struct token_call call = { activity->token };

	report_queue(&report_new(activity->thread, code, &call)->message);
}

void report_post_token(struct baton_activity *activity, u32 code)
{
	struct token_call call = { activity->token };

	looper_post(activity->thread->looper, &report_new(activity->thread, code, &call)->message);
}

static void explain_large_state(struct baton_activity *activity, const struct stopped_call *call,
				size_t size)
{
	struct app_thread *thread = activity->thread;
	bool persistent = bundle_parcel_size(call->persistent_state) > size / 2;

	strbuf_truncate(&thread->text, 0);
	bundle_print_largest(&thread->text, persistent ? call->persistent_state : call->state);
	error_set(
		&thread->app.error, -EMSGSIZE,
		"%s saved %zu bytes of state, over the limit of %u (TransactionTooLargeException). The largest keys: %s.",
		activity->component, size, SAVED_STATE_LIMIT, strbuf_str(&thread->text));
}

void report_stopped(struct baton_activity *activity)
{
	struct app_thread *thread = activity->thread;
	struct stopped_call call = { activity->token, activity->launch.state,
				     activity->launch.persistent_state };
	size_t size = bundle_parcel_size(call.state) + bundle_parcel_size(call.persistent_state);

	if (size <= SAVED_STATE_LIMIT) {
		looper_post(thread->looper, &report_new(thread, CALL_STOPPED, &call)->message);
		return;
	}
	explain_large_state(activity, &call, size);
	if (target_sdk(activity) >= SDK_LARGE_STATE_IS_FATAL)
		report_fatal_error(thread);
	report_error(thread);
}

void report_drop_token(struct app_thread *thread, struct baton_ref token)
{
	struct report *report;

	if (!thread->host->drop)
		return;
	report = report_new(thread, DROP_TOKEN, NULL);
	report->handle = token.id;
	looper_post(thread->looper, &report->message);
}

static int explain_call_failure(struct app_thread *thread, u32 code, int ret)
{
	const char *name = call_lookup(code)->name;
	struct error *err = &thread->app.error;

	if (ret == -EMSGSIZE)
		return error_set(err, ret,
				 "%s: the intent is over the limit of 1 MiB, or of %d categories",
				 name, INTENT_MAX_CATEGORIES);
	if (ret == -EPIPE || ret == -ESRCH) {
		baton_looper_quit(thread->looper, -EPIPE);
		return error_set(err, -EPIPE, "%s: the activity manager has gone", name);
	}
	return error_set(err, ret, "%s: %s", name, strerror(-ret));
}

int report_ask(struct app_thread *thread, u32 code, const struct schema *schema,
	       const void *payload, s32 *value, struct baton_ref *object)
{
	struct baton_parcel *request = &thread->outbox.request, *answer;
	struct call_reply reply;
	int ret;

	if (!thread->program->builtin && !pthread_equal(pthread_self(), thread->main_thread))
		thread->host->abort(
			thread->ctx,
			"only the main thread may call the manager: use baton_looper_post()");

	flush_news(thread);
	schema_write(request, schema, payload);
	ret = request->error ?: thread->host->call(thread->ctx, code, request, &answer);
	parcel_recycle(request);
	if (!ret)
		ret = schema_read(answer, &call_reply_schema, &reply);
	if (ret)
		return explain_call_failure(thread, code, ret);

	*value = reply.value;
	*object = reply.object;
	ret = min(reply.status, 0);
	if (reply.error)
		error_set(&thread->app.error, ret, "%s", reply.error);
	else if (ret)
		explain_call_failure(thread, code, ret);
	schema_clear(&call_reply_schema, &reply);
	return ret;
}

int report_call(struct app_thread *thread, u32 code, const void *payload, s32 *value)
{
	struct baton_ref none;

	return report_ask(thread, code, call_lookup(code)->schema, payload, value, &none);
}

int report_call_about(struct baton_activity *activity, u32 code, s32 value)
{
	/* A token_call is the beginning of a value_call. */
	struct value_call call = { activity->token, value };

	return report_call(activity->thread, code, &call, &value) ?: value;
}

static void trace_error(struct app_thread *thread, bool fatal)
{
	struct trace_entry entry = { TRACE_ERROR, .error = { thread->app.error.text, fatal } };

	report_trace(thread, &entry);
}

void report_error(struct app_thread *thread)
{
	trace_error(thread, false);
}

void report_fatal_error(struct app_thread *thread)
{
	trace_error(thread, true);
	report_crash(thread, thread->app.error.text);
}

void report_crash(struct app_thread *thread, const char *reason)
{
	report_flush(thread, THREAD_RUNNING);
	thread->host->abort(thread->ctx, reason);
	abort();
}
