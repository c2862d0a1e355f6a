// SPDX-License-Identifier: MIT
#include "check/search.h"

struct lister {
	const struct stage *stage;
	const struct app *app;
	struct screen *resumed;
	struct screen **used; /* those that the state knows, and that so are like no other */
	u32 nr_used;
	const struct screen *unusual; /* the first of the only such kind that may be used */
	bool supposes_starts;
	bool caller_covered;
	bool has_instances;
	const struct move **moves;
	u32 count;
};

static void offer(struct lister *lister, const struct move *move)
{
	if (move)
		*array_push(lister->moves, lister->count) = move;
}

static void use(struct lister *lister, const struct activity_info *info)
{
	struct screen *screen = app_screen(lister->app, info);

	if (!screen || screen->in_use)
		return;
	screen->in_use = true;
	*array_push(lister->used, lister->nr_used) = screen;
	if (!screen->ordinary)
		lister->unusual = screen->first_of_kind;
}

static void survey(struct lister *lister)
{
	const struct ams *ams = lister->stage->ams;
	const struct activity *activity;
	const struct task *task;

	list_for_each(task, &ams->recents, recents_node)
		use(lister, task->info);
	for_each_task(task, ams) {
		use(lister, task->info);
		list_for_each(activity, &task->activities, task_node) {
			if (!app_screen(lister->app, activity->info))
				continue;
			use(lister, activity->info);
			lister->has_instances |= activity->process != NULL;
			lister->caller_covered |= task->info->package == lister->app->caller;
		}
	}
}

static void offer_screen(struct lister *lister, const struct screen *screen)
{
	if (lister->unusual && !screen->ordinary && screen->first_of_kind != lister->unusual)
		return;
	offer(lister, screen->tap);
	if (lister->supposes_starts && lister->resumed->info->target != screen->info) {
		offer(lister, screen->start);
		offer(lister, screen->start_for_result);
	}
	if (!lister->caller_covered) {
		offer(lister, screen->open_new_task);
		offer(lister, screen->open);
	}
}

static void offer_recents(struct lister *lister)
{
	const struct ams *ams = lister->stage->ams;
	const struct task *task;

	list_for_each(task, &ams->recents, recents_node) {
		const struct activity *top = task_top(task);
		const struct screen *screen = app_screen(lister->app, top ? top->info : task->info);

		if (screen && recents_shows(ams, task))
			offer(lister, screen->recent);
	}
}

static void offer_user_moves(struct lister *lister)
{
	const struct ams *ams = lister->stage->ams;
	const struct app *app = lister->app;

	if (lister->resumed) {
		offer(lister, app->back);
		offer(lister, app->home);
		offer(lister, lister->resumed->restore);
		offer(lister, app->rotate[!ams->user_rotation]);
	}
	offer_recents(lister);
	if (lister->has_instances)
		offer(lister, app->kill);
}

static void offer_transitions(struct lister *lister, const struct transition *transition)
{
	for (; transition; transition = transition->next)
		offer(lister, transition->move);
}

u32 moves_list(const struct stage *stage, bool one_unusual_kind, const struct move ***moves)
{
	struct lister lister = { stage, stage->app, stage_resumed(stage) };
	const struct screen *top = lister.resumed ?
					   app_screen(stage->app, lister.resumed->info->target) :
					   NULL;

	offer_transitions(&lister, top ? top->transitions : NULL);
	*moves = lister.moves;
	if (top && top->passes_on)
		return lister.count;
	survey(&lister);
	if (!one_unusual_kind)
		lister.unusual = NULL;
	lister.supposes_starts = top && (!stage->app->knows_starts || top->open_ended);
	offer_transitions(&lister, stage->app->sends);
	for (u32 i = 0; i < lister.nr_used; i++)
		offer_screen(&lister, lister.used[i]);
	for (u32 i = 0; i < stage->app->nr_kinds; i++) {
		const struct screen *fresh = stage->app->kinds[i];

		while (fresh && fresh->in_use)
			fresh = fresh->next_of_kind;
		if (fresh)
			offer_screen(&lister, fresh);
	}
	offer_user_moves(&lister);

	for (u32 i = 0; i < lister.nr_used; i++)
		lister.used[i]->in_use = false;
	free(lister.used);
	*moves = lister.moves;
	return lister.count;
}
