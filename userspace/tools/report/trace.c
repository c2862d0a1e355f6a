// SPDX-License-Identifier: MIT
/*
 * Chrome's trace format.  A command is a slice on a track of the manager's; a
 * message is a mark at either end, joined by a flow; a callback is a mark in
 * its process.  The files of a run follow each other in time, and a file that
 * is played on several releases counts as one for each.
 */
#include "report/json.h"
#include "report/timeline.h"

/* Only the instant of a mark is known, but a flow needs slices to join. */
#define MARK_NS 1000ULL
#define FILE_GAP_NS (10 * NSEC_PER_MSEC)
#define FIRST_SPARE_ID (1 << 22) /* above any pid */
#define COMMAND_TRACK (1 << 30) /* added to the manager's id */

struct trace_reporter {
	struct reporter reporter;
	FILE *out;
	const char *separator;
	char *title; /* of this file's track of commands */
	json_t *ids; /* this file's pids, and the number that each goes by */
	json_t *used_ids; /* by any file */
	int nr_spare_ids;
	u32 nr_flows;
	bool started; /* this file has had a step */
	u64 shift; /* from this file's clock to the trace's */
	u64 end; /* of the latest slice, by the trace's clock */
};

static struct trace_reporter *to_trace(struct reporter *reporter)
{
	return container_of(reporter, struct trace_reporter, reporter);
}

static json_t *microseconds(u64 ns)
{
	return json_real((double)ns / 1000);
}

static json_t *new_event(const char *phase, const char *category, const char *name, int id,
			 u64 time)
{
	return json_pack("{s:s, s:s, s:o, s:i, s:i, s:o}", "ph", phase, "cat", category, "name",
			 json_text(name), "pid", id, "tid", id, "ts", microseconds(time));
}

/* Takes both objects.  The keys of @more are added to @event. */
static void emit(struct trace_reporter *r, json_t *event, json_t *more)
{
	json_object_update_new(event, more);
	fputs(r->separator, r->out);
	json_dumpf(event, r->out, JSON_COMPACT | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(15));
	r->separator = ",\n";
	json_decref(event);
}

static void emit_name(struct trace_reporter *r, const char *what, int id, int track,
		      const char *name)
{
	emit(r, new_event("M", "__metadata", what, id, 0),
	     json_pack("{s:i, s:{s:o}}", "tid", track, "args", "name", json_text(name)));
}

/* A process goes by its pid, unless one of an earlier file had that. */
static int process_id(struct trace_reporter *r, s32 pid, const char *name)
{
	char *key = xasprintf("%d", pid);
	int id = json_integer_value(json_object_get(r->ids, key));

	if (!id) {
		id = json_object_get(r->used_ids, key) ? FIRST_SPARE_ID + r->nr_spare_ids++ : pid;
		json_object_set_new(r->ids, key, json_integer(id));
		json_object_set_new(r->used_ids, key, json_true());
		emit_name(r, "process_name", id, id, name);
		emit_name(r, "thread_name", id, id, "main");
	}
	free(key);
	return id;
}

/* Marks never overlap: one is put off until that before it has ended.  Gives its start. */
static u64 emit_mark(struct trace_reporter *r, const char *category, const char *name, int id,
		     u64 time, json_t *args)
{
	u64 start = max(time + r->shift, r->end);

	r->end = start + MARK_NS;
	emit(r, new_event("X", category, name, id, start),
	     json_pack("{s:o, s:o}", "dur", microseconds(MARK_NS), "args", args));
	return start;
}

static void emit_message(struct trace_reporter *r, const struct step_message *message, int manager)
{
	int process = process_id(r, message->pid, message->process);
	int from = message->to_manager ? process : manager;
	int to = message->to_manager ? manager : process;
	struct strbuf name = {};
	u64 sent, taken;

	for (u32 i = 0; i < message->nr_items; i++)
		strbuf_printf(&name, "%s%s", i ? " + " : "", message->items[i]);
	if (!name.len)
		strbuf_puts(&name, message->name);
	sent = emit_mark(r, "send", name.data, from, message->time, json_message(message));
	taken = emit_mark(r, "receive", name.data, to, message->time, json_message(message));
	r->nr_flows++;
	emit(r, new_event("s", "message", message->name, from, sent),
	     json_pack("{s:i}", "id", r->nr_flows));
	emit(r, new_event("f", "message", message->name, to, taken),
	     json_pack("{s:i, s:s}", "id", r->nr_flows, "bp", "e"));
	strbuf_release(&name);
}

static void emit_call(struct trace_reporter *r, const struct turn *turn,
		      const struct step_call *call)
{
	char *name = xasprintf("%s%s%s.%s", history_short_name(turn->history, call->activity),
			       call->fragment ? "+" : "", call->fragment ?: "", call->callback);

	emit_mark(r, "callback", name, process_id(r, call->pid, call->process), call->time,
		  json_call(call));
	free(name);
}

static void trace_begin(struct reporter *reporter, const char *name, u32 release)
{
	struct trace_reporter *r = to_trace(reporter);

	free(r->title);
	r->title = release ? xasprintf("%s on Android %u", name, release) : xstrdup(name);
	json_object_clear(r->ids);
	r->started = false;
}

static void trace_turn(struct reporter *reporter, const struct turn *turn)
{
	struct trace_reporter *r = to_trace(reporter);
	const struct step *step = turn->step;
	int manager = process_id(r, step->manager_pid, "batond");
	struct timeline at = { .step = step };
	json_t *args = json_turn(turn);
	u64 start;

	if (!r->started) {
		r->shift = r->end + (r->end ? FILE_GAP_NS : 0) - step->start_time;
		r->started = true;
		emit_name(r, "thread_name", manager, COMMAND_TRACK + manager, r->title);
	}
	start = max(step->start_time + r->shift, r->end);
	r->end = start + MARK_NS;
	while (timeline_next(&at)) {
		if (at.message)
			emit_message(r, at.message, manager);
		else
			emit_call(r, turn, at.call);
	}
	r->end = max(r->end, step->end_time + r->shift);
	json_object_del(args, "calls");
	emit(r, new_event("X", "command", turn->command->text ?: "(the start)", manager, start),
	     json_pack("{s:i, s:o, s:o}", "tid", COMMAND_TRACK + manager, "dur",
		       microseconds(r->end - start), "args", args));
}

static void trace_finish(struct reporter *reporter, const struct totals *totals)
{
	struct trace_reporter *r = to_trace(reporter);

	fputs("\n]}\n", r->out);
	json_decref(r->ids);
	json_decref(r->used_ids);
	free(r->title);
	free(r);
}

struct reporter *trace_reporter(FILE *out)
{
	struct trace_reporter *r = xzalloc(sizeof(*r));

	r->reporter.needs = STEP_SCENARIO | STEP_MESSAGES;
	r->reporter.begin = trace_begin;
	r->reporter.turn = trace_turn;
	r->reporter.finish = trace_finish;
	r->out = out;
	r->separator = "";
	r->ids = json_object();
	r->used_ids = json_object();
	fputs("{\"displayTimeUnit\":\"ms\",\"traceEvents\":[\n", out);
	return &r->reporter;
}
