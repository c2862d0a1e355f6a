// SPDX-License-Identifier: MIT
#include "report/sketch.h"

#include <ctype.h>

#include "report/phrase.h"
#include "report/report.h"

const char *const facet_names[NR_FACETS] = {
	[FACET_STATUS] = "status",   [FACET_OUTPUT] = "output", [FACET_CALLS] = "calls",
	[FACET_INTENTS] = "intents", [FACET_TASKS] = "tasks",	[FACET_RESUMED] = "resumed",
	[FACET_RECENTS] = "recents", [FACET_RIGHTS] = "rights", [FACET_EXPECT] = "expect",
	[FACET_WHY] = "why",
};

/* These two only retell the other steps, and are full of pids and times. */
static bool retells(const struct scenario_command *command)
{
	return str_eq(command->request.argv[0], "logcat") ||
	       str_eq(command->request.argv[0], "dumpsys");
}

static void sketch_output(struct strbuf *out, const struct turn *turn)
{
	const char *output = retells(turn->command) ? turn->step->errors : turn->step->output;

	strbuf_puts(out, output);
	if (*output && !str_has_suffix(output, "\n"))
		strbuf_putc(out, '\n');
}

static int by_process(const void *left, const void *right)
{
	const struct step_call *a = *(const struct step_call **)left;
	const struct step_call *b = *(const struct step_call **)right;

	return strcmp(a->process, b->process) ?: (a > b) - (a < b);
}

static void sketch_call(struct strbuf *out, const struct step_call *call)
{
	strbuf_printf(out, " %s%s%s", call->fragment ?: "", call->fragment ? "." : "",
		      call->callback);
	if (str_eq(call->callback, "onActivityResult"))
		strbuf_printf(out, "(%d,%d)", call->request_code, call->result_code);
	if (!call->has_saved)
		return;
	strbuf_puts(out, "(saved state");
	for (u32 i = 0; i < call->nr_saved; i++)
		strbuf_printf(out, " %s=%s", call->saved[i].key, call->saved[i].value);
	strbuf_putc(out, ')');
}

static void sketch_calls(struct strbuf *out, struct strbuf *intents, const struct turn *turn,
			 bool with_minor_calls)
{
	const struct step_call **calls = NULL;
	u32 count = 0;

	for (u32 i = 0; i < turn->step->nr_calls; i++)
		if (with_minor_calls || !is_minor_call(&turn->step->calls[i]))
			*array_push(calls, count) = &turn->step->calls[i];
	if (!count)
		return;
	qsort(calls, count, sizeof(void *), by_process);
	for (u32 i = 0; i < count; i++) {
		const struct step_call *call = calls[i];
		const char *name = history_short_name(turn->history, call->activity);

		if (!i || !str_eq(call->process, calls[i - 1]->process))
			strbuf_printf(out, "%s%s", i ? "\n" : "", name);
		else if (call->instance != calls[i - 1]->instance)
			strbuf_printf(out, ", %s", name);
		sketch_call(out, call);
		if (call->intent)
			strbuf_printf(intents, "%s.%s: %s\n", name, call->callback, call->intent);
	}
	strbuf_putc(out, '\n');
	free(calls);
}

static void sketch_task(struct strbuf *out, const struct turn *turn, const struct step_task *task)
{
	strbuf_putc(out, '[');
	for (u32 i = 0; i < task->nr_activities; i++) {
		const struct step_activity *activity = &task->activities[i];

		strbuf_printf(out, "%s%s:%s%s", i ? " " : "",
			      history_short_name(turn->history, activity->activity),
			      activity->state, activity->finishing ? "(finishing)" : "");
	}
	strbuf_putc(out, ']');
	phrase_place(out, task);
	strbuf_putc(out, '\n');
}

static void sketch_expectations(struct strbuf *out, const struct turn *turn)
{
	struct mismatch mismatch = {};

	for (u32 i = 0; i < turn->command->nr_expectations; i++) {
		const struct expectation *expectation = &turn->command->expectations[i];
		bool holds = expectation_judge(expectation, turn->step, turn->history, &mismatch);

		strbuf_printf(out, "%s: %s\n", holds ? "holds" : "fails", expectation->text);
	}
	mismatch_release(&mismatch);
}

void sketch_make(struct sketch *sketch, const struct turn *turn, bool with_minor_calls)
{
	const struct step *step = turn->step;
	struct strbuf facets[NR_FACETS] = {};

	sketch->status = step->status;
	strbuf_printf(&facets[FACET_STATUS], "%s\n", step->status ? "fails" : "succeeds");
	sketch_output(&facets[FACET_OUTPUT], turn);
	sketch_calls(&facets[FACET_CALLS], &facets[FACET_INTENTS], turn, with_minor_calls);
	for (u32 i = 0; i < step->nr_tasks; i++)
		sketch_task(&facets[FACET_TASKS], turn, &step->tasks[i]);
	if (step->resumed)
		strbuf_printf(&facets[FACET_RESUMED], "%s\n",
			      history_short_name(turn->history, step->resumed));
	for (u32 i = 0; i < step->nr_recents; i++)
		strbuf_printf(&facets[FACET_RECENTS], "%s%c",
			      history_short_name(turn->history, step->recents[i]),
			      i + 1 < step->nr_recents ? ' ' : '\n');
	phrase_rights(&facets[FACET_RIGHTS], step);
	sketch_expectations(&facets[FACET_EXPECT], turn);
	for (u32 i = 0; i < step->nr_whys; i++)
		strbuf_printf(&facets[FACET_WHY], "%s\n", step->whys[i]);
	for (enum facet facet = 0; facet < NR_FACETS; facet++) {
		sketch->facets[facet] = xstrdup(strbuf_str(&facets[facet]));
		strbuf_release(&facets[facet]);
	}
}

void sketch_release(struct sketch *sketch)
{
	for (enum facet facet = 0; facet < NR_FACETS; facet++)
		free(sketch->facets[facet]);
}

static bool follows_label(const char *text, size_t offset)
{
	static const char *const labels[] = { "task ", "Task ", "pid ", "pid=", "Time: " };

	for (size_t i = 0; i < ARRAY_SIZE(labels); i++) {
		size_t len = strlen(labels[i]);

		if (offset >= len && str_has_prefix(text + offset - len, labels[i]))
			return true;
	}
	return false;
}

void sketch_blur(struct strbuf *out, const char *text, size_t len)
{
	bool blurring = false;

	for (size_t i = 0; i < len; i++) {
		blurring = isdigit((u8)text[i]) && (blurring || follows_label(text, i));
		if (!blurring)
			strbuf_putc(out, text[i]);
	}
}

bool sketches_agree(const struct sketch *a, const struct sketch *b, enum facet facet)
{
	struct strbuf left = {}, right = {};
	bool agree = str_eq(a->facets[facet], b->facets[facet]);

	if (agree || facet != FACET_OUTPUT)
		return agree;
	sketch_blur(&left, a->facets[facet], strlen(a->facets[facet]));
	sketch_blur(&right, b->facets[facet], strlen(b->facets[facet]));
	agree = str_eq(strbuf_str(&left), strbuf_str(&right));
	strbuf_release(&left);
	strbuf_release(&right);
	return agree;
}
