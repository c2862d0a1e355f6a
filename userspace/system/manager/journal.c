// SPDX-License-Identifier: MIT
#include "manager/core.h"

static void copy_call(struct step *step, const struct step_call *from)
{
	struct step_call *call = arena_push(&step->arena, step->calls, step->nr_calls);
	struct arena *arena = &step->arena;

	*call = *from;
	call->activity = arena_strdup(arena, from->activity);
	call->process = arena_strdup(arena, from->process);
	call->intent = arena_strdup(arena, from->intent);
	call->fragment = arena_strdup(arena, from->fragment);
	call->saved = arena_alloc(arena, from->nr_saved * sizeof(*from->saved));
	for (u32 i = 0; i < from->nr_saved; i++) {
		call->saved[i].key = arena_strdup(arena, from->saved[i].key);
		call->saved[i].value = arena_strdup(arena, from->saved[i].value);
	}
}

void journal_callback(struct core *core, const struct process *process,
		      const struct trace_callback *callback)
{
	u64 now = core_now(core);
	struct step_call call = {
		.time = core->epoch + min(callback->time, now),
		.instance = callback->instance,
		.activity = callback->activity,
		.callback = callback_name(callback->callback),
		.process = process->name,
		.pid = process->pid,
		.request_code = callback->request_code,
		.result_code = callback->result_code,
		.has_saved = callback->has_saved,
		.intent = callback->intent,
		.fragment = callback->fragment,
	};
	struct job *job;

	for (u32 i = 0; i < callback->nr_saved; i++)
		*array_push(call.saved, call.nr_saved) =
			(struct step_pair){ callback->saved[i].key, callback->saved[i].value };
	list_for_each(job, &core->jobs, node) {
		if (job->parts & STEP_CALLS)
			copy_call(job->order->step, &call);
		if (job->command.observe)
			job->command.observe(&job->command, &call);
	}
	free(call.saved);
}

static void copy_event(struct step *step, const struct log_entry *from)
{
	struct log_entry *entry = arena_push(&step->arena, step->events, step->nr_events);
	struct event_value *values = entry->event.values;

	*entry = *from;
	for (u32 i = 0; i < from->event.nr_values; i++)
		values[i].text = arena_strdup(&step->arena, values[i].text);
}

void journal_event(struct core *core, const struct log_entry *entry)
{
	struct job *job;

	list_for_each(job, &core->jobs, node) {
		if ((job->parts & STEP_EVENTS) && entry->event.tag < FIRST_SYSTEM_LINE)
			copy_event(job->order->step, entry);
	}
}

void journal_why(struct core *core, const struct why *why)
{
	struct strbuf text = {};
	struct job *job;

	list_for_each(job, &core->jobs, node) {
		struct step *step = job->order->step;

		if (job->parts & STEP_WHY_DATA)
			*arena_push(&step->arena, step->why_data, step->nr_why_data) = *why;
		if (!(job->parts & STEP_WHYS))
			continue;
		if (!text.len)
			why_print(&text, why);
		*arena_push(&step->arena, step->whys,
			    step->nr_whys) = arena_strdup(&step->arena, strbuf_str(&text));
	}
	strbuf_release(&text);
}

static void list_items(const struct client_transaction *transaction, struct step_message *message,
		       struct arena *arena)
{
	for (u32 i = 0; i < transaction->nr_callbacks; i++)
		*arena_push(arena, message->items,
			    message->nr_items) = item_kind_name(transaction->callbacks[i].kind);
	if (transaction->final.kind != ITEM_NONE)
		*arena_push(arena, message->items,
			    message->nr_items) = item_kind_name(transaction->final.kind);
}

void message_describe(const struct core *core, u32 code, const struct baton_parcel *parcel,
		      struct step_message *message, struct arena *arena)
{
	const struct call_info *info = call_lookup(code);
	struct baton_parcel reader = *parcel;
	const struct activity *activity = NULL;
	struct strbuf text = {};
	void *payload;

	*message = (struct step_message){ .to_manager = code < CALL_BIND,
					  .one_way = info->one_way,
					  .name = info->name,
					  .text = "",
					  .size = parcel->size };
	if (parcel->nr_refs && parcel->refs[0].kind == BATON_REF_OBJECT)
		activity = ams_find_activity(core->system.ams, parcel->refs[0].id);
	if (activity) {
		message->activity = arena_strdup(arena, activity->info->short_component);
		message->instance = activity->id;
	}
	if (!info->schema)
		return;

	payload = xmalloc(info->schema->size);
	reader.position = 0;
	if (!schema_read(&reader, info->schema, payload)) {
		if (code == CALL_TRANSACTION)
			list_items(payload, message, arena);
		schema_print(&text, info->schema, payload);
		message->text = arena_strdup(arena, strbuf_str(&text));
		schema_clear(info->schema, payload);
	}
	strbuf_release(&text);
	free(payload);
}

void journal_message(struct core *core, const struct process *process, u32 code,
		     const struct baton_parcel *parcel)
{
	struct job *job;

	list_for_each(job, &core->jobs, node) {
		struct step *step = job->order->step;
		struct step_message *message;

		if (!(job->parts & STEP_MESSAGES) || code >= CALL_TRACE || !call_lookup(code))
			continue;
		message = arena_push(&step->arena, step->messages, step->nr_messages);
		message_describe(core, code, parcel, message, &step->arena);
		message->time = core->epoch + core_now(core);
		message->process = arena_strdup(&step->arena, process->name);
		message->pid = process->pid;
	}
}

/* Only once the model has admitted an attach is it known whose it was. */
void journal_attach(struct core *core, const struct process *process)
{
	struct attach_call call = { process->id, process->thread };

	baton_parcel_reset(&core->outgoing);
	schema_write(&core->outgoing, call_lookup(CALL_ATTACH)->schema, &call);
	journal_message(core, process, CALL_ATTACH, &core->outgoing);
}

static u64 time_at(const char *item, size_t offset)
{
	return *(const u64 *)(item + offset);
}

/* By insertion: it is stable, and few entries are out of place, and those not far. */
static void sort_by_time(void *items, u32 count, size_t size, size_t offset)
{
	for (u32 i = 1; i < count; i++) {
		char *from = (char *)items + i * size, *to = from, *late;

		while (to != items && time_at(to - size, offset) > time_at(from, offset))
			to -= size;
		if (to == from)
			continue;
		late = xmemdup(from, size);
		memmove(to + size, to, from - to);
		memcpy(to, late, size);
		free(late);
	}
}

void journal_sort(struct step *step)
{
	sort_by_time(step->calls, step->nr_calls, sizeof(*step->calls),
		     offsetof(struct step_call, time));
	sort_by_time(step->events, step->nr_events, sizeof(*step->events),
		     offsetof(struct log_entry, time));
}
