// SPDX-License-Identifier: MIT
/* The scenario for a finding.  It expects what happens today, so it passes until that is fixed. */
#include "check/report.h"
#include "protocol/observe.h"
#include "scenario/escape.h"

struct witness {
	struct stage stage;
	struct entry *entry;
	struct strbuf *out;
};

static void print_comment(struct strbuf *out, const char *text)
{
	strbuf_puts(out, "# ");
	escape_line(out, text);
	strbuf_putc(out, '\n');
}

static void write_tasks(const struct witness *witness)
{
	const struct activity *activity;
	const struct task *task;

	strbuf_puts(witness->out, "expect tasks");
	for_each_task(task, witness->stage.ams) {
		if (task->home || !task_root(task))
			continue;
		list_for_each(activity, &task->activities, task_node)
			if (!activity->finishing)
				strbuf_printf(witness->out, " %s%s",
					      activity == task_root(task) ? "[" : "",
					      app_name_of(witness->stage.app, activity->info));
		strbuf_putc(witness->out, ']');
	}
	strbuf_putc(witness->out, '\n');
}

/* Between two instances the order is open, so such an activity gets no line. */
static void write_calls(const struct witness *witness, const struct activity_info *info,
			bool or_quiet)
{
	const struct step *step = &witness->stage.step;
	struct strbuf calls = {};
	bool several = false;
	u64 instance = 0;

	for (u32 i = 0; i < step->nr_calls; i++) {
		const struct step_call *call = &step->calls[i];
		int callback = callback_lookup(call->callback);

		if (callback > ON_ACTIVITY_RESULT || !str_eq(call->activity, info->short_component))
			continue;
		several |= instance && instance != call->instance;
		instance = call->instance;
		strbuf_printf(&calls, " %s.%s", app_name_of(witness->stage.app, info),
			      call->callback);
		if (callback == ON_ACTIVITY_RESULT)
			strbuf_printf(&calls, "(%d,%d)", call->request_code, call->result_code);
	}
	if (calls.len && !several)
		strbuf_printf(witness->out, "expect calls%s\n", calls.data);
	else if (!calls.len && or_quiet)
		strbuf_printf(witness->out, "expect quiet %s\n",
			      app_name_of(witness->stage.app, info));
	strbuf_release(&calls);
}

static void write_outcome(const struct witness *witness)
{
	const struct stage *stage = &witness->stage;
	const struct finding *finding = witness->entry->finding;
	const struct screen *aim = finding->path.moves[finding->path.count - 1]->screen;
	const struct app *app = stage->app;

	if (stage->ams->resumed)
		strbuf_printf(witness->out, "expect resumed %s\n",
			      app_name_of(app, stage->ams->resumed->info));
	for (u32 i = 0; i < app->package->nr_activities; i++) {
		const struct screen *screen = &app->screens[i];

		if (screen->info->enabled)
			write_calls(witness, screen->info,
				    screen == aim || screen == finding->culprit);
	}
	for (u32 i = 0; i < stage->step.nr_whys; i++)
		print_comment(witness->out, stage->step.whys[i]);
}

static void played(struct stage *stage, const struct move *move)
{
	struct witness *witness = container_of(stage, struct witness, stage);

	strbuf_printf(witness->out, "%s\n", move->text);
	if (move->kind != MOVE_SETUP)
		string_list_add(&witness->entry->steps, move->label);
}

static void print_setting(struct strbuf *out, const struct app *app, const struct path *path)
{
	bool needs_caller = false;

	for (u32 i = 0; i < path->count; i++)
		needs_caller |= path->moves[i]->kind == MOVE_OPEN;
	if (app->from && app->from->releases.count)
		strbuf_printf(out, "device android %u\n", app->from->releases.numbers[0]);
	strbuf_puts(out, app->install_text.data);
	if (needs_caller)
		strbuf_puts(out, app->caller_text.data);
	for (u32 i = 0; i < app->nr_rules; i++)
		strbuf_printf(out, "%s\n", app->rules[i]->text);
	strbuf_puts(out, strbuf_str(&app->from_text));
	strbuf_putc(out, '\n');
}

void witness_write(struct entry *entry, const struct app *app)
{
	const struct path *path = &entry->finding->path;
	struct witness witness = {
		.stage = { .app = app, .flags = STEP_CALLS | STEP_WHYS, .played = played },
		.entry = entry,
		.out = &entry->scenario,
	};
	struct error err;

	print_comment(witness.out, entry->title);
	print_comment(witness.out, entry->rule->cause);
	print_setting(witness.out, app, path);
	stage_reset(&witness.stage, &err);
	for (u32 i = 0; i < path->count; i++) {
		stage_play(&witness.stage, path->moves[i]);
		write_tasks(&witness);
	}
	write_outcome(&witness);
	stage_release(&witness.stage);
}
