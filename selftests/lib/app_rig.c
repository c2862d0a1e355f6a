// SPDX-License-Identifier: MIT
#include "lib/app_rig.h"

static void add_word(struct strbuf *text, const char *word)
{
	strbuf_printf(text, "%s%s", text->len ? " " : "", word);
}

static struct rig *enter(void *ctx)
{
	struct rig *rig = ctx;

	if (rig->fuse && !--rig->fuse)
		longjmp(rig->death, 1);
	return rig;
}

static u64 rig_now(void *ctx)
{
	return enter(ctx)->now;
}

static void note_callback(struct rig *rig, const struct trace_callback *callback)
{
	add_word(&rig->story, callback_name(callback->callback));
	if (callback->callback == ON_ACTIVITY_RESULT)
		strbuf_printf(&rig->story, "(%d,%d)", callback->request_code,
			      callback->result_code);
	if (callback->has_saved)
		strbuf_printf(&rig->story, "(%s)",
			      callback->nr_saved ? callback->saved->value : "");
}

static void note_trace(struct rig *rig, const struct baton_parcel *parcel)
{
	struct baton_parcel view = parcel_view(parcel->data, parcel->size);
	struct trace_entry entry;

	while (parcel_remaining(&view) &&
	       !schema_read(&view, &trace_entry_schema, &entry)) {
		if (entry.kind == TRACE_CALLBACK)
			note_callback(rig, &entry.callback);
		else if (entry.kind == TRACE_EVENT)
			add_word(&rig->reasons, entry.event.reason);
		else if (entry.kind == TRACE_ERROR)
			add_word(&rig->errors, entry.error.text);
		else if (entry.kind == TRACE_PROGRESS)
			rig->progress = entry.progress;
		else if (entry.kind == TRACE_RULE_SPENT)
			add_word(&rig->story, "spent");
		schema_clear(&trace_entry_schema, &entry);
	}
}

static void note_message(struct rig *rig, u32 code,
			 const struct baton_parcel *parcel)
{
	if (code == CALL_TRACE) {
		note_trace(rig, parcel);
		return;
	}
	add_word(&rig->story, "[");
	strbuf_printf(&rig->story, "%s%s]", call_lookup(code)->name,
		      parcel->nr_refs && !rig->kept ? " with a dropped token" :
						      "");
}

static int rig_call(void *ctx, u32 code, const struct baton_parcel *parcel,
		    struct baton_parcel **reply)
{
	struct rig *rig = enter(ctx);

	note_message(rig, code, parcel);
	baton_parcel_reset(&rig->answer);
	schema_write(&rig->answer, &call_reply_schema, &rig->reply);
	*reply = &rig->answer;
	return 0;
}

static int rig_take(void *ctx, const struct baton_oneway *messages, size_t count)
{
	struct rig *rig = enter(ctx);

	rig->nr_sends++;
	for (size_t i = 0; i < count; i++)
		note_message(rig, messages[i].code, messages[i].parcel);
	return 0;
}

static int rig_receive(void *ctx, u64 deadline, u32 *code,
		       struct baton_parcel **parcel)
{
	struct rig *rig = enter(ctx);

	if (rig->received == rig->sent) {
		rig->now = max(rig->now, deadline);
		return -EAGAIN;
	}
	*code = rig->codes[rig->received % RIG_MAX_QUEUED];
	*parcel = &rig->queue[rig->received++ % RIG_MAX_QUEUED];
	return 0;
}

static void rig_keep(void *ctx, u64 handle)
{
	enter(ctx)->kept++;
}

static void rig_drop(void *ctx, u64 handle)
{
	enter(ctx)->kept--;
}

static void rig_sleep(void *ctx, u64 nanoseconds)
{
	struct rig *rig = enter(ctx);

	add_word(&rig->story,
		 rig->progress.state == THREAD_HELD ? "held" : "asleep");
	rig->now += nanoseconds;
}

static void rig_abort(void *ctx, const char *reason)
{
	struct rig *rig = ctx;

	add_word(&rig->story, "crash");
	longjmp(rig->death, 1);
}

static const struct app_host rig_host = {
	rig_now,  rig_call, rig_take,  rig_receive,
	rig_keep, rig_drop, rig_sleep, rig_abort,
};

void rig_start(struct rig *rig, const struct app_program *program,
	       u32 target_sdk)
{
	*rig = (struct rig){ .reply.value = 1 };
	rig->thread = app_thread_new(program, &rig_host, rig);
	rig_send(rig, CALL_BIND,
		 &(struct bind_call){ "p", "p", target_sdk, { 411, 891 } });
	rig_send(rig, CALL_OBSERVE, &(struct observe_call){ true });
}

void rig_stop(struct rig *rig)
{
	app_thread_free(rig->thread);
	for (int i = 0; i < RIG_MAX_QUEUED; i++)
		parcel_release(&rig->queue[i]);
	parcel_release(&rig->answer);
	strbuf_release(&rig->story);
	strbuf_release(&rig->reasons);
	strbuf_release(&rig->errors);
	*rig = (struct rig){};
}

void rig_send(struct rig *rig, u32 code, const void *payload)
{
	struct baton_parcel *parcel = &rig->queue[rig->sent % RIG_MAX_QUEUED];
	const struct schema *schema = payload ? call_lookup(code)->schema :
						NULL;

	rig->codes[rig->sent++ % RIG_MAX_QUEUED] = code;
	baton_parcel_reset(parcel);
	if (code == CALL_ACTIONS || code == CALL_RULES)
		schema = rig->thread->program->builtin->schema_of(code);
	if (payload)
		schema_write(parcel, schema, payload);
}

void rig_send_items(struct rig *rig, struct transaction_item *items, u32 count)
{
	struct client_transaction transaction = { { 1, BATON_REF_HANDLE },
						  items,
						  count };

	if (items[count - 1].kind >= ITEM_START)
		transaction.final = items[--transaction.nr_callbacks];
	rig_send(rig, CALL_TRANSACTION, &transaction);
}

static void run_until_idle(struct app_thread *thread)
{
	for (u64 deadline = 0; deadline != APP_NEVER;
	     deadline = looper_step(thread->looper))
		app_thread_receive(thread, deadline);
}

const char *rig_run(struct rig *rig)
{
	strbuf_truncate(&rig->story, 0);
	strbuf_truncate(&rig->reasons, 0);
	rig->nr_sends = 0;
	if (!setjmp(rig->death))
		run_until_idle(rig->thread);
	return strbuf_str(&rig->story);
}
