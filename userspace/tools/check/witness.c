// SPDX-License-Identifier: MIT
/* The scenario for a finding.  It expects what happens today, so it passes until that is fixed. */
#include "check/report.h"
#include "protocol/observe.h"
#include "scenario/escape.h"

struct witness {
	struct stage stage;
	const struct finding *finding;
	enum rule_id rule;
	struct script script;
	struct strbuf *out; /* its text */
	size_t expected; /* how much of that comes before the closing comments */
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

static void write_recents(const struct witness *witness)
{
	const struct ams *ams = witness->stage.ams;
	const struct task *task;

	strbuf_puts(witness->out, "expect recents");
	list_for_each(task, &ams->recents, recents_node)
		if (!task->home && recents_shows(ams, task))
			strbuf_printf(witness->out, " %s",
				      app_name_of(witness->stage.app, task->info));
	strbuf_putc(witness->out, '\n');
}

static void write_outcome(struct witness *witness)
{
	const struct stage *stage = &witness->stage;
	const struct finding *finding = witness->finding;
	const struct screen *aim = finding->path.moves[finding->path.count - 1]->screen;
	const struct app *app = stage->app;

	if (stage->ams->resumed)
		strbuf_printf(witness->out, "expect resumed %s\n",
			      app_name_of(app, stage->ams->resumed->info));
	for (u32 i = 0; i < app->package->nr_activities; i++) {
		const struct screen *screen = &app->screens[i];

		if (screen->info->enabled)
			write_calls(witness, screen->info,
				    screen == aim || screen == finding->culprits->screen);
	}
	if (witness->rule == RULE_TASK_VANISHES || witness->rule == RULE_TASK_RETURNS)
		write_recents(witness);
	witness->expected = witness->script.text.len;
	for (u32 i = 0; i < stage->step.nr_whys; i++)
		print_comment(witness->out, stage->step.whys[i]);
}

static void played(struct stage *stage, const struct move *move)
{
	struct witness *witness = container_of(stage, struct witness, stage);

	strbuf_printf(witness->out, "%s\n", move->text);
	if (move->kind != MOVE_SETUP)
		string_list_add(&witness->script.steps, move->label);
}

/* Gives whether the rule fires at the end of the path on @release. */
static bool play_path(struct witness *witness, const struct entry *entry, const struct app *app,
		      u32 release)
{
	const struct path *path = &entry->finding->path;
	struct findings *findings = xzalloc(sizeof(*findings));
	bool played_all = true, fires = false;
	struct error err;

	*witness = (struct witness){ { app, release, .flags = STEP_CALLS | STEP_WHYS,
				       .played = played },
				     entry->finding,
				     entry->rule - check_rules,
				     .out = &witness->script.text };
	stage_reset(&witness->stage, &err);
	for (u32 i = 0; played_all && i < path->count; i++) {
		played_all = stage_play(&witness->stage, path->moves[i]);
		write_tasks(witness);
	}
	write_outcome(witness);
	if (played_all)
		findings_judge(findings, &witness->stage, path);
	for (enum weight weight = 0; weight < NR_WEIGHTS; weight++)
		fires |= findings->of[witness->rule][weight].nr_culprits;
	findings_release(findings);
	free(findings);
	stage_release(&witness->stage);
	return fires;
}

/* Gives the releases on which the path shows the trouble; the script's are those on which it is the same. */
static u32 write_script(struct script *script, const struct entry *entry, const struct app *app)
{
	struct witness first, other;
	u32 shown = 0;

	play_path(&first, entry, app, entry->finding->release);
	for (u32 i = 0; i < app->releases.count; i++) {
		u32 release = app->releases.numbers[i];

		shown |= play_path(&other, entry, app, release) ? BIT(release) : 0;
		if ((shown | entry->finding->releases) & BIT(release) &&
		    other.expected == first.expected &&
		    !memcmp(other.script.text.data, first.script.text.data, first.expected))
			first.script.releases |= BIT(release);
		script_release(&other.script);
	}
	*script = first.script;
	return shown;
}

static void print_setting(struct strbuf *out, const struct app *app, const struct path *path)
{
	bool needs_caller = false;

	for (u32 i = 0; i < path->count; i++)
		needs_caller |= path->moves[i]->kind == MOVE_OPEN;
	if (needs_caller)
		strbuf_puts(out, app->caller_text.data);
	for (u32 i = 0; i < app->nr_rules; i++)
		strbuf_printf(out, "%s\n", app->rules[i]->text);
	strbuf_puts(out, strbuf_str(&app->from_text));
}

void witness_write(struct entry *entry, const struct app *app)
{
	const struct finding *finding = entry->finding;
	struct strbuf *out = &entry->scenario;
	struct script played = {};
	const struct script *script = finding->script.text.len ? &finding->script : &played;
	u32 releases = finding->releases |
		       (script == &played ? write_script(&played, entry, app) : 0);

	print_comment(out, entry->title);
	print_comment(out, entry->rule->cause);
	strbuf_puts(out, "device android");
	for (u32 i = 0; i < app->releases.count; i++) {
		u32 release = app->releases.numbers[i];

		if (releases & BIT(release))
			entry->releases.numbers[entry->releases.count++] = release;
		if (script->releases & BIT(release))
			strbuf_printf(out, " %u", release);
	}
	strbuf_printf(out, "\n%s", app->install_text.data);
	if (script == &played)
		print_setting(out, app, &finding->path);
	strbuf_printf(out, "\n%s", script->text.data);
	for (u32 i = 0; i < script->steps.count; i++)
		string_list_add(&entry->steps, script->steps.items[i]);
	script_release(&played);
}
