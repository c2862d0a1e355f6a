// SPDX-License-Identifier: MIT
#include "app/thread.h"

struct baton_activity *app_thread_find(struct app_thread *thread, struct baton_ref token)
{
	return hash_find(&thread->by_token, token.id, struct baton_activity, by_token);
}

static void handle_bind(struct app_thread *thread, struct bind_call *call)
{
	if (thread->app.bound.package)
		return;
	thread->app.bound = *call;
	*call = (struct bind_call){};
	if (!thread->program->application.on_create)
		return;
	report_before_app_code(thread);
	thread->program->application.on_create(&thread->app);
}

static void handle_receive(struct app_thread *thread, const struct baton_intent *intent)
{
	if (!intent || !thread->program->application.on_receive)
		return;
	report_before_app_code(thread);
	thread->program->application.on_receive(&thread->app, intent);
}

static void handle_configuration(struct app_thread *thread, const struct configuration_item *item)
{
	u32 changes = configuration_diff(&thread->app.bound.config, &item->config) |
		      item->other_changes;

	thread->app.bound.config = item->config;
	if (!changes || !thread->program->application.on_configuration_changed)
		return;
	report_before_app_code(thread);
	thread->program->application.on_configuration_changed(&thread->app);
}

static void handle(struct app_thread *thread, struct incoming *incoming)
{
	const struct app_builtin *builtin = thread->program->builtin;
	struct baton_activity *activity;

	switch (incoming->code) {
	case CALL_BIND:
		handle_bind(thread, &incoming->bind);
		break;
	case CALL_TRANSACTION:
		transaction_execute(incoming);
		break;
	case CALL_CONFIGURATION:
		handle_configuration(thread, &incoming->configuration);
		break;
	case CALL_RECEIVE:
		handle_receive(thread, incoming->receive.intent);
		break;
	case CALL_BACK_PRESSED:
		activity = app_thread_find(thread, incoming->token.token);
		if (activity)
			perform_back(activity);
		break;
	case CALL_REQUEST_FINISH:
		activity = app_thread_find(thread, incoming->token.token);
		if (activity)
			baton_activity_finish(activity);
		break;
	case CALL_CRASH:
		report_crash(thread, "shell-induced crash");
	case CALL_OBSERVE:
		thread->observed = incoming->observe.on;
		break;
	case CALL_ACTIONS:
	case CALL_RULES:
	case CALL_MENU:
		if (builtin)
			builtin->handle(thread, incoming->code, &incoming->bind);
		break;
	default:
		/* A ping, or a message of a newer manager's: it is only counted. */
		break;
	}
}

static void incoming_free(struct incoming *incoming)
{
	if (incoming->schema)
		schema_clear(incoming->schema, &incoming->bind);
	list_del(&incoming->node);
	free(incoming);
}

static void incoming_run(struct looper_message *message)
{
	struct incoming *incoming = container_of(message, struct incoming, message);
	struct app_thread *thread = incoming->thread;

	handle(thread, incoming);
	thread->outbox.handled += !incoming->local;
	incoming_free(incoming);
}

static struct incoming *incoming_new(struct app_thread *thread)
{
	struct incoming *incoming = xmalloc(sizeof(*incoming));

	*incoming = (struct incoming){ .thread = thread };
	looper_message_init(&incoming->message, incoming_run);
	list_add_tail(&incoming->node, &thread->inbox);
	return incoming;
}

static const struct schema *payload_schema(const struct app_thread *thread, u32 code)
{
	const struct app_builtin *builtin = thread->program->builtin;

	if (code == CALL_ACTIONS || code == CALL_RULES || code == CALL_MENU)
		return builtin ? builtin->schema_of(code) : NULL;
	if ((code >= CALL_BIND && code < CALL_TRACE) || code == CALL_OBSERVE)
		return call_lookup(code) ? call_lookup(code)->schema : NULL;
	return NULL;
}

static void accept_message(struct app_thread *thread, u32 code, struct baton_parcel *parcel)
{
	struct incoming *incoming = incoming_new(thread);

	incoming->schema = payload_schema(thread, code);
	if (!incoming->schema || !schema_read(parcel, incoming->schema, &incoming->bind))
		incoming->code = code;
	if (incoming->code == CALL_TRANSACTION) {
		pending_hold_all(thread, incoming->transaction.token, parcel);
		transaction_pre_execute(incoming);
	}
	looper_post(thread->looper, &incoming->message);
}

void app_thread_receive(struct app_thread *thread, u64 deadline)
{
	struct baton_parcel *parcel;
	u32 code;
	int ret;

	while (!(ret = thread->host->receive(thread->ctx, deadline, &code, &parcel))) {
		accept_message(thread, code, parcel);
		deadline = 0;
	}
	if (ret != -EAGAIN)
		baton_looper_quit(thread->looper, ret);
}

static struct incoming *local_transaction(struct baton_activity *activity,
					  const struct transaction_item *item)
{
	struct incoming *incoming = incoming_new(activity->thread);

	incoming->code = CALL_TRANSACTION;
	incoming->schema = &client_transaction_schema;
	incoming->local = true;
	incoming->transaction = (struct client_transaction){
		.token = activity->token,
		.callbacks = xmemdup(item, sizeof(*item)),
		.nr_callbacks = 1,
	};
	transaction_pre_execute(incoming);
	return incoming;
}

void app_thread_post_item(struct baton_activity *activity, const struct transaction_item *item)
{
	looper_post(activity->thread->looper, &local_transaction(activity, item)->message);
}

void app_thread_run_item(struct baton_activity *activity, const struct transaction_item *item,
			 const struct transaction_item *final)
{
	struct incoming *incoming = local_transaction(activity, item);

	incoming->transaction.final = *final;
	incoming_run(&incoming->message);
}

static struct app_thread *host_looper_thread(struct baton_looper *looper)
{
	return container_of(looper, struct app_thread, host_looper);
}

static u64 host_looper_now(struct baton_looper *looper)
{
	struct app_thread *thread = host_looper_thread(looper);

	return thread->host->now(thread->ctx);
}

static void host_looper_poll(struct baton_looper *looper, u64 deadline)
{
	app_thread_receive(host_looper_thread(looper), deadline);
}

static const struct looper_backend host_backend = {
	.now = host_looper_now,
	.poll = host_looper_poll,
};

static void flush_for_looper(void *thread, bool idle)
{
	if (idle)
		report_flush(thread, THREAD_IDLE);
	else
		report_before_app_code(thread);
}

void app_thread_use_looper(struct app_thread *thread, struct baton_looper *looper)
{
	thread->looper = looper;
	looper->flush = flush_for_looper;
	looper->owner = thread;
}

struct app_thread *app_thread_new(const struct app_program *program, const struct app_host *host,
				  void *ctx)
{
	struct app_thread *thread = xzalloc(sizeof(*thread));

	thread->program = program;
	thread->host = host;
	thread->ctx = ctx;
	thread->main_thread = pthread_self();
	list_init(&thread->inbox);
	list_init(&thread->activities);
	list_init(&thread->owe_idle);
	list_init(&thread->pending_intents);
	outbox_init(&thread->outbox);
	looper_message_init(&thread->idler, perform_report_idle);
	looper_init(&thread->host_looper, &host_backend);
	app_thread_use_looper(thread, &thread->host_looper);
	if (program->builtin)
		thread->app.data = xzalloc(program->builtin->data_size);
	return thread;
}

int app_thread_attach(struct app_thread *thread, u64 process_id)
{
	struct attach_call call = { process_id, { APP_THREAD_COOKIE, BATON_REF_OBJECT } };
	s32 unused;

	return report_call(thread, CALL_ATTACH, &call, &unused);
}

int app_thread_run(struct app_thread *thread, u64 process_id)
{
	return app_thread_attach(thread, process_id) ?: baton_looper_run(thread->looper);
}

void app_thread_free(struct app_thread *thread)
{
	struct baton_activity *activity, *next_activity;
	struct baton_pending_intent *pending, *next_pending;
	struct incoming *incoming, *next;

	if (!thread)
		return;
	list_for_each_safe(activity, next_activity, &thread->activities, node)
		perform_forget(activity);
	if (thread->looper != &thread->host_looper)
		baton_looper_free(thread->looper);
	looper_release(&thread->host_looper);
	list_for_each_safe(incoming, next, &thread->inbox, node)
		incoming_free(incoming);
	if (thread->program->builtin) {
		thread->program->builtin->release(thread);
		free(thread->app.data);
	}
	list_for_each_safe(pending, next_pending, &thread->pending_intents, node)
		free(pending);
	free(thread->held);
	schema_clear(&intent_list_schema, &thread->leaving);
	hash_release(&thread->waiting);
	hash_release(&thread->by_token);
	outbox_release(&thread->outbox);
	schema_clear(call_lookup(CALL_BIND)->schema, &thread->app.bound);
	strbuf_release(&thread->text);
	free(thread->app.listeners);
	free(thread->pairs);
	free(thread);
}
