// SPDX-License-Identifier: MIT
/*
 * A stack grows without bound if going round a cycle of transitions leaves more
 * activities each time.  The list of transitions proposes the shortest cycle,
 * and the simulator judges it.  Where a transition clears or reuses instead,
 * it is struck out, and the next shortest cycle gets its turn.
 */
#include "check/search.h"

#define MAX_CYCLE 32
#define ROUNDS 4
#define SETTLING_ROUNDS 2 /* in which even singleTask makes its first instance */

struct cycle {
	struct transition *steps[MAX_CYCLE]; /* the last is the one that has just been taken */
	u32 count;
};

static struct screen *target_of(const struct app *app, const struct transition *transition)
{
	return app_screen(app, transition->move->screen->info->target);
}

static bool trace_cycle(const struct app *app, struct transition *const *reached_by,
			struct transition *closing, struct cycle *cycle)
{
	struct transition *step = closing;

	for (cycle->count = 0; cycle->count < MAX_CYCLE;
	     step = reached_by[step->from - app->screens]) {
		for (u32 i = cycle->count++; i; i--)
			cycle->steps[i] = cycle->steps[i - 1];
		cycle->steps[0] = step;
		if (step->from == target_of(app, closing))
			return true;
	}
	return false;
}

static bool find_cycle(const struct app *app, struct transition *closing, struct cycle *cycle)
{
	u32 count = 0, nr_screens = app->package->nr_activities;
	struct transition **reached_by = xreallocarray(NULL, nr_screens,
						       sizeof(struct transition *));
	struct screen **queue = NULL;
	bool found;

	memset(reached_by, 0, nr_screens * sizeof(struct transition *));
	*array_push(queue, count) = target_of(app, closing);
	reached_by[queue[0] - app->screens] = closing;
	for (u32 i = 0; i < count; i++) {
		for (struct transition *step = queue[i]->transitions; step; step = step->next) {
			struct screen *to = target_of(app, step);

			if (step->cleared || reached_by[to - app->screens])
				continue;
			reached_by[to - app->screens] = step;
			*array_push(queue, count) = to;
		}
	}
	found = reached_by[closing->from - app->screens] &&
		trace_cycle(app, reached_by, closing, cycle);
	free(reached_by);
	free(queue);
	return found;
}

static u32 count_activities(const struct stage *stage)
{
	const struct task *task;
	u32 count = 0;

	for_each_task(task, stage->ams)
		count += task->nr_activities;
	return count;
}

static bool step_cleared(const struct step *step)
{
	for (u32 i = 0; i < step->nr_why_data; i++) {
		const struct why *why = &step->why_data[i];

		if (why->effect == WHY_NEW_INTENT || why->effect == WHY_REORDERED ||
		    why->effect == WHY_INTENT_DROPPED ||
		    (why->effect == WHY_FINISHED && why->cause == CAUSE_FLAG))
			return true;
	}
	return false;
}

enum outcome_of_cycle {
	CYCLE_GROWS,
	CYCLE_CLEARS,
	CYCLE_LEVEL
};

static enum outcome_of_cycle go_round(struct stage *stage, const struct cycle *cycle)
{
	bool grows = true, clears = false;

	for (u32 round = 0; round < ROUNDS; round++) {
		u32 before = count_activities(stage);

		for (u32 i = 0; i < cycle->count; i++) {
			struct transition *step = cycle->steps[i];
			const struct screen *resumed = stage_resumed(stage);

			/* One with no window has gone on by itself. */
			if (step->from->info->no_display)
				continue;
			if (!resumed || resumed->info->target != step->from->info ||
			    !stage_play(stage, step->move))
				return clears ? CYCLE_CLEARS : CYCLE_LEVEL;
			step->cleared |= step_cleared(&stage->step);
			clears |= step->cleared;
		}
		grows &= round < SETTLING_ROUNDS || count_activities(stage) > before;
	}
	return grows ? CYCLE_GROWS : clears ? CYCLE_CLEARS : CYCLE_LEVEL;
}

/* Going from one item to the next, and on to another, is meant to stack up. */
static bool is_harmful(const struct cycle *cycle)
{
	bool goes_back = false;

	for (u32 i = 0; i < cycle->count; i++) {
		const struct start *start = cycle->steps[i]->start;

		if (!start)
			return true;
		if (cycle->steps[i]->unsure)
			return false;
		goes_back |= !start->nr_extras && !start->has_data && !start->for_result;
	}
	/* A start of the same screen is mostly in shared code, which tests where it runs. */
	return goes_back && cycle->count > 1;
}

static void report(struct search *search, const struct stage *stage, struct path path,
		   const struct cycle *cycle)
{
	const struct transition *closing = cycle->steps[cycle->count - 1];
	struct culprit culprit = { closing->move->screen };
	struct strbuf text = {};
	struct finding *finding;

	strbuf_puts(&text, closing->from->info->simple_name);
	for (u32 i = 0; i < cycle->count; i++) {
		struct transition *step = cycle->steps[(i + cycle->count - 1) % cycle->count];

		strbuf_printf(&text, " -> %s", step->move->screen->info->simple_name);
		step->in_cycle = true;
	}
	strbuf_printf(&text, " (%s)", closing->place);

	/* Two rounds in all show it: @path has begun the first. */
	for (u32 round = 0; round < 2; round++)
		for (u32 i = 0; i < cycle->count - round; i++)
			if (!cycle->steps[i]->from->info->no_display)
				path.moves[path.count++] = cycle->steps[i]->move;
	if (closing->start)
		culprit.site = closing->start->site;
	finding = findings_add_path(&search->findings, stage, RULE_STACK_GROWS, is_harmful(cycle),
				    culprit, &path);
	string_list_add(&finding->cycles, text.data);
	finding->releases = UINT32_MAX; /* no release differs in this */
	strbuf_release(&text);
}

void growth_try(struct search *search, struct stage *stage, const struct path *path,
		struct transition *transition)
{
	enum outcome_of_cycle outcome = CYCLE_CLEARS;
	struct cycle cycle;

	while (outcome == CYCLE_CLEARS && !transition->cleared && !transition->in_cycle &&
	       find_cycle(search->app, transition, &cycle)) {
		stage_replay(stage, path);
		outcome = go_round(stage, &cycle);
		if (outcome == CYCLE_GROWS)
			report(search, stage, *path, &cycle);
	}
}
