// SPDX-License-Identifier: MIT
#include "check/probe.h"

#include "check/habit.h"
#include "check/search.h"
#include "scenario/player.h"
#include "starts/print.h"

#define MAX_PLAYS 400 /* scripts for one rule */
#define MAX_OUTSIDE 1000

void probe_line(struct prober *prober, const char *step, const char *fmt, ...)
{
	struct script *script = &prober->script;
	va_list args;

	if (script->text.len)
		strbuf_putc(&script->text, '\n');
	va_start(args, fmt);
	strbuf_vprintf(&script->text, fmt, args);
	va_end(args);
	if (step)
		string_list_add(&script->steps, step);
}

void probe_intent(struct prober *prober, const struct start *start, const char *value)
{
	struct strbuf *text = &prober->script.text;

	if (start->to && !start->by_filter)
		strbuf_printf(text, " -n %s", start->to->short_component);
	else if (!start->implicit)
		strbuf_printf(text, " -p %s", prober->package);
	start_print_intent(text, start, value);
}

/* A pending intent reaches an activity that is not exported too. */
void probe_open(struct prober *prober, const struct activity_info *info, const char *intent)
{
	char *step = xasprintf("open %s", info->simple_name);

	probe_line(prober, NULL, "app --in %s pending open --flags IMMUTABLE -n %s%s",
		   prober->package, info->short_component, intent);
	probe_line(prober, step, "notification tap open");
	free(step);
}

/* The app is put in by hand, as "pm install" would read its files again for each play. */
static bool passes(const struct app *app, const struct scenario *scenario, u32 release)
{
	struct play play = { scenario, release };
	struct sim *sim = sim_new();
	struct player player = {};
	struct step step = {};
	struct error err;
	int ret = system_install(sim_system(sim), app->package, &err);

	player_begin(&player, &play);
	history_install(&player.history, app->package);
	while (!ret && player_wants_step(&player)) {
		struct request request = player_request(&player, &play, player.nr_steps);

		sim_play(sim, &request, &step);
		player_take_step(&player, &step);
	}
	player_end(&player, ret ? err.text : NULL);
	step_release(&step);
	sim_free(sim);
	return player_finish(&player) == OUTCOME_PASSED;
}

bool probe_finish(struct prober *prober, enum rule_id rule, bool harmful, struct culprit culprit,
		  u32 guards)
{
	const struct releases *releases = &prober->app->releases;
	struct strbuf *text = &prober->script.text;
	struct scenario *scenario = NULL;
	struct error err;
	u32 passed = 0;

	strbuf_putc(text, '\n');
	/* The code may have an intent that no command can spell. */
	if (prober->nr_plays[rule]++ < MAX_PLAYS)
		scenario_parse("probe", NULL, text->data, text->len, &scenario, &err);
	for (u32 i = 0; scenario && i < releases->count; i++) {
		u32 release = releases->numbers[i];

		if (!(guards & GUARD_NOT_ON_13 << (release - FIRST_RELEASE)) &&
		    passes(prober->app, scenario, release))
			passed |= BIT(release);
	}
	if (passed)
		findings_add_script(prober->findings, prober->app, rule, harmful, culprit,
				    &prober->script, passed);
	scenario_free(scenario);
	script_release(&prober->script);
	return passed;
}

bool probe_finish_start(struct prober *prober, enum rule_id rule, bool harmful,
			const struct start *start)
{
	struct culprit culprit = { app_screen(prober->app, start->to), start->site, start->from };

	return probe_finish(prober, rule, harmful && !start->in_library, culprit, start->guards);
}

void probes_run(struct findings *findings, const struct app *app)
{
	struct prober prober = { findings, app, app->package->name };
	const struct start **outside = NULL;
	u32 count = 0;

	for (u32 i = 0; app->from_code && i < app->starts.count; i++) {
		const struct start *start = &app->starts.all[i];

		if (start->to && !start->to->enabled)
			continue;
		if (start->kind == START_PENDING)
			probe_pending(&prober, start);
		else
			probe_start(&prober, start);
		if (start->to && start_is_from_outside(start) && count < MAX_OUTSIDE)
			*array_push(outside, count) = start;
	}
	for (const struct transition *send = app->sends; send && !app->from_code; send = send->next)
		*array_push(outside, count) = send->start;
	probe_pairs(&prober, outside, count);
	for (u32 i = 0; app->from_code && i < app->package->nr_activities; i++)
		probe_back(&prober, &app->screens[i]);
	free(outside);
}
