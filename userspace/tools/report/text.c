// SPDX-License-Identifier: MIT
#include <stdarg.h>

#include "report/phrase.h"
#include "report/report.h"
#include "scenario/escape.h"

#define LABEL_WIDTH 9
#define INDENT "         "
#define MAX_TASKS 10
#define MAX_ACTIVITIES 12
#define MAX_PADDING 32

#define PLAIN NULL
#define BOLD "1"
#define DIM "2"
#define RED "1;31"
#define GREEN "32"
#define BRIGHT_GREEN "1;32"
#define YELLOW "33"
#define MAGENTA "35"
#define CYAN "36"

struct text_reporter {
	struct reporter reporter;
	FILE *out;
	FILE *errors;
	enum text_detail detail;
	bool colour;
	bool in_file; /* which has had no verdict yet */
	struct strbuf text; /* not yet written */
	const char *label; /* for the next row */
	struct strbuf tasks; /* these two as they were last shown */
	struct strbuf rights;
};

static struct text_reporter *to_text(struct reporter *reporter)
{
	return container_of(reporter, struct text_reporter, reporter);
}

/* All text goes through here, and so is harmless. */
static __printf(3, 4) void put(struct text_reporter *r, const char *style, const char *fmt, ...)
{
	struct strbuf raw = {};
	va_list args;

	va_start(args, fmt);
	strbuf_vprintf(&raw, fmt, args);
	va_end(args);
	if (style && r->colour)
		strbuf_printf(&r->text, "\033[%sm", style);
	escape_line(&r->text, strbuf_str(&raw));
	if (style && r->colour)
		strbuf_puts(&r->text, "\033[0m");
	strbuf_release(&raw);
}

static void end_row(struct text_reporter *r)
{
	strbuf_putc(&r->text, '\n');
}

/* Only the first row of a section has its label. */
static void begin_row(struct text_reporter *r)
{
	if (r->label)
		put(r, DIM, "  %-*s", LABEL_WIDTH - 2, r->label);
	else
		strbuf_puts(&r->text, INDENT);
	r->label = NULL;
}

static void flush(struct text_reporter *r)
{
	fputs(strbuf_str(&r->text), r->out);
	fflush(r->out);
	strbuf_truncate(&r->text, 0);
}

static int width_of(const char *text)
{
	int width = 0;

	for (; *text; text++)
		width += (*text & 0xc0) != 0x80;
	return width;
}

static void put_padded(struct text_reporter *r, const char *style, const char *text, int width)
{
	put(r, style, "%s", text);
	put(r, PLAIN, "%*s", max(min(width, MAX_PADDING) - width_of(text), 0) + 2, "");
}

static void show_comment(struct text_reporter *r, const char *comment)
{
	while (comment && *comment) {
		int len = strcspn(comment, "\n");

		put(r, MAGENTA, "# %.*s", len, comment);
		end_row(r);
		comment += len + 1;
	}
}

static void show_output(struct text_reporter *r, const struct step *step)
{
	r->label = step->status ? "error" : "output";
	if (!*step->output)
		return;
	begin_row(r);
	escape_block(&r->text, step->output, INDENT);
}

static bool is_shown(const struct text_reporter *r, const struct step_call *call)
{
	return r->detail == TEXT_VERBOSE || !is_minor_call(call);
}

static void show_callback(struct text_reporter *r, const struct step_call *call)
{
	const char *style = PLAIN;

	if (str_eq(call->callback, "onCreate") || str_eq(call->callback, "onResume"))
		style = GREEN;
	else if (str_eq(call->callback, "onDestroy"))
		style = YELLOW;
	if (call->fragment)
		put(r, DIM, "%s.", call->fragment);
	put(r, style, "%s", call->callback);
	if (str_eq(call->callback, "onActivityResult"))
		put(r, style, "(%d,%d)", call->request_code, call->result_code);
	else if (call->has_saved)
		put(r, style, "(saved state)");
}

static char *process_title(const struct step_call *call)
{
	return xasprintf("%s[%d]", call->process, call->pid);
}

/* In the order of time, with a row for each run of callbacks in one instance. */
static void show_calls(struct text_reporter *r, const struct turn *turn)
{
	const struct step_call *calls = turn->step->calls, *last = NULL;
	const struct step_call *end = calls + turn->step->nr_calls;
	int process_width = 0, name_width = 0;

	for (const struct step_call *call = calls; call < end; call++) {
		char *process = process_title(call);

		process_width = max(process_width, width_of(process));
		name_width = max(name_width,
				 width_of(history_short_name(turn->history, call->activity)));
		free(process);
	}
	r->label = "calls";
	for (const struct step_call *call = calls; call < end; call++) {
		char *process;

		if (!is_shown(r, call))
			continue;
		if (last && last->instance == call->instance && last->pid == call->pid) {
			put(r, PLAIN, " ");
		} else {
			if (last)
				end_row(r);
			begin_row(r);
			process = process_title(call);
			put_padded(r, CYAN, last && last->pid == call->pid ? "" : process,
				   process_width);
			put_padded(r, BOLD, history_short_name(turn->history, call->activity),
				   name_width);
			free(process);
		}
		show_callback(r, call);
		last = call;
	}
	if (last)
		end_row(r);
}

static void show_events(struct text_reporter *r, const struct step *step)
{
	struct strbuf values = {};

	r->label = "events";
	for (u32 i = 0; i < step->nr_events; i++) {
		const struct log_entry *entry = &step->events[i];

		strbuf_truncate(&values, 0);
		event_print(&values, &entry->event);
		begin_row(r);
		put(r, DIM, "%5d ", entry->pid);
		put(r, PLAIN, "%s: %s", event_tag_name(entry->event.tag) ?: "", values.data);
		end_row(r);
	}
	strbuf_release(&values);
}

/* A reason stays on one line, so that it can be searched for. */
static void show_whys(struct text_reporter *r, const struct step *step)
{
	r->label = "why";
	for (u32 i = 0; i < step->nr_whys; i++) {
		begin_row(r);
		put(r, YELLOW, "%s", step->whys[i]);
		end_row(r);
	}
}

static void show_activity(struct text_reporter *r, const struct turn *turn,
			  const struct step_activity *activity)
{
	bool resumed = str_eq(activity->state, "RESUMED");

	put(r, resumed ? BRIGHT_GREEN : PLAIN, "%s",
	    history_short_name(turn->history, activity->activity));
	put(r, resumed ? GREEN : DIM, ":%s%s", activity->state,
	    activity->finishing ? "(finishing)" : "");
}

static void show_task(struct text_reporter *r, const struct turn *turn,
		      const struct step_task *task)
{
	struct strbuf place = {};
	u32 cut = 0;

	if (r->detail != TEXT_VERBOSE && task->nr_activities > MAX_ACTIVITIES)
		cut = task->nr_activities - MAX_ACTIVITIES + 1;
	begin_row(r);
	put(r, DIM, "#%-3u", task->id);
	put(r, PLAIN, "[");
	for (u32 i = 0; i < task->nr_activities; i++) {
		if (i == 1 && cut) {
			put(r, DIM, " ...%u more...", cut);
			i += cut;
		}
		put(r, PLAIN, "%s", i ? " " : "");
		show_activity(r, turn, &task->activities[i]);
	}
	put(r, PLAIN, "]");
	phrase_place(&place, task);
	if (place.len)
		put(r, DIM, "%s", place.data);
	strbuf_release(&place);
	end_row(r);
}

/* They are left out after a step that touched none of them. */
static void show_tasks(struct text_reporter *r, const struct turn *turn)
{
	const struct step *step = turn->step;
	u32 count = r->detail == TEXT_VERBOSE ? step->nr_tasks : min(step->nr_tasks, MAX_TASKS);
	size_t start = r->text.len;

	r->label = "tasks";
	for (u32 i = 0; i < count; i++)
		show_task(r, turn, &step->tasks[i]);
	if (count < step->nr_tasks) {
		begin_row(r);
		put(r, DIM, "...%u more", step->nr_tasks - count);
		end_row(r);
	}
	if (!step->nr_calls && str_eq(r->text.data + start, strbuf_str(&r->tasks))) {
		strbuf_truncate(&r->text, start);
		return;
	}
	strbuf_truncate(&r->tasks, 0);
	strbuf_puts(&r->tasks, r->text.data + start);
}

/* They are shown when they have changed. */
static void show_rights(struct text_reporter *r, const struct step *step)
{
	struct strbuf rights = {};

	phrase_rights(&rights, step);
	if (!str_eq(strbuf_str(&rights), strbuf_str(&r->rights))) {
		r->label = "rights";
		begin_row(r);
		escape_block(&r->text, rights.len ? rights.data : "none", INDENT);
	}
	strbuf_release(&r->rights);
	r->rights = rights;
}

static void text_begin(struct reporter *reporter, const char *name, u32 release)
{
	struct text_reporter *r = to_text(reporter);

	strbuf_truncate(&r->tasks, 0);
	strbuf_truncate(&r->rights, 0);
	if (r->in_file)
		end_row(r);
	r->in_file = true;
	put(r, BOLD, "== %s", name);
	if (release)
		put(r, BOLD, " on Android %u", release);
	end_row(r);
	flush(r);
}

static void text_turn(struct reporter *reporter, const struct turn *turn)
{
	const struct scenario_command *command = turn->command;
	struct text_reporter *r = to_text(reporter);

	end_row(r);
	show_comment(r, command->comment);
	if (command->text) {
		put(r, DIM, "%u: ", command->line);
		put(r, BOLD, "%s", command->text);
		end_row(r);
	}
	show_output(r, turn->step);
	show_calls(r, turn);
	if (r->detail == TEXT_VERBOSE)
		show_events(r, turn->step);
	show_whys(r, turn->step);
	show_tasks(r, turn);
	show_rights(r, turn->step);
	for (u32 i = 0; i < turn->nr_held; i++) {
		put(r, GREEN, "  %-*s", LABEL_WIDTH - 2, "holds");
		put(r, PLAIN, "%s", command->expectations[i].text);
		end_row(r);
	}
	flush(r);
}

static void text_end(struct reporter *reporter, const struct verdict *verdict)
{
	struct text_reporter *r = to_text(reporter);
	bool passed = verdict->outcome == OUTCOME_PASSED;

	r->in_file = false;
	if (r->detail != TEXT_QUIET)
		end_row(r);
	flush(r);
	if (!passed)
		fputs(verdict->message, verdict->outcome == OUTCOME_BROKEN ? r->errors : r->out);
	put(r, passed ? BRIGHT_GREEN : RED, "%s", passed ? "ok" : "not ok");
	put(r, PLAIN, " - %s", verdict->name);
	end_row(r);
	flush(r);
}

static void text_finish(struct reporter *reporter, const struct totals *totals)
{
	struct text_reporter *r = to_text(reporter);

	put(r, totals->failed ? RED : BRIGHT_GREEN, "%u passed, %u failed", totals->passed,
	    totals->failed);
	end_row(r);
	flush(r);
	strbuf_release(&r->text);
	strbuf_release(&r->tasks);
	strbuf_release(&r->rights);
	free(r);
}

struct reporter *text_reporter(FILE *out, FILE *errors, enum text_detail detail, bool colour)
{
	struct text_reporter *r = xzalloc(sizeof(*r));

	r->out = out;
	r->errors = errors;
	r->detail = detail;
	r->colour = colour;
	r->reporter.end = text_end;
	r->reporter.finish = text_finish;
	if (detail == TEXT_QUIET)
		return &r->reporter;
	r->reporter.begin = text_begin;
	r->reporter.turn = text_turn;
	r->reporter.needs = STEP_CALLS | STEP_WHYS | STEP_TASKS | STEP_HELD;
	if (detail == TEXT_VERBOSE)
		r->reporter.needs |= STEP_EVENTS;
	return &r->reporter;
}
