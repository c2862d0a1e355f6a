// SPDX-License-Identifier: MIT
/* Which rule a move has broken: by the manager's own reasons, and by the tasks that it left. */
#include "check/finding.h"
#include "check/habit.h"

struct hearing {
	struct findings *findings;
	const struct stage *stage;
	const struct app *app;
	const struct path *path;
	const struct move *move;
};

static bool is_about_results(enum rule_id rule)
{
	return rule >= RULE_RESULT_CANCELED && rule <= RULE_RESULT_RECEIVER_FINISHES;
}

static bool supposes_result(const struct path *path)
{
	for (u32 i = 0; i < path->count; i++)
		if (path->moves[i]->screen &&
		    path->moves[i] == path->moves[i]->screen->start_for_result)
			return true;
	return false;
}

/* A link, a share or a file. */
static bool door_has_content(const struct screen *screen)
{
	const struct intent_filter *filter = screen->filter;

	return filter && screen->door >= DOOR_SHARE &&
	       (screen->door != DOOR_INTENT || filter->schemes.count || filter->types.count);
}

/* Whether the app's own code makes each start on the way.  With only a manifest, any will do. */
static bool is_real(const struct hearing *hearing)
{
	for (u32 i = 0; hearing->app->knows_starts && i < hearing->path->count; i++) {
		const struct move *move = hearing->path->moves[i];

		if (move->transition ? move->transition->unsure : move->kind == MOVE_START)
			return false;
		if (move->screen && move->screen->foreign)
			return false;
		/* That another app opens it by name, or by a bare action, is no more than a guess. */
		if (hearing->app->from_code && move->kind == MOVE_OPEN &&
		    !door_has_content(move->screen))
			return false;
	}
	return true;
}

/* The last start on the way that is from @screen or to it, or else its onCreate. */
static struct site site_of(const struct hearing *hearing, const struct screen *screen)
{
	for (u32 i = hearing->path->count; i--;) {
		const struct move *move = hearing->path->moves[i];
		const struct start *start = move->transition ? move->transition->start : NULL;

		if (start && (move->screen->host == screen->host || start->from == screen->host))
			return start->site;
	}
	return screen->host->on_create;
}

/* Asking for a result overrides launch modes, and a made-up request proves nothing else. */
static void blame_if(const struct hearing *hearing, bool harmful, enum rule_id rule,
		     const struct activity_info *info)
{
	const struct screen *screen = app_screen(hearing->app, info);
	bool supposed = supposes_result(hearing->path);
	struct culprit culprit = { screen };

	if (!screen || !screen->first_of_kind || (supposed && !is_about_results(rule)))
		return;
	/* One that finishes as soon as it is covered is never come back to. */
	if (screen->host->finishes_when_left && hearing->app->from_code &&
	    (rule == RULE_NEW_INTENT_IGNORED || rule == RULE_INTENT_DROPPED ||
	     rule == RULE_TASK_VANISHES))
		harmful = false;
	culprit.site = rule == RULE_GUARD_SWALLOWS ? screen->host->root_guard :
						     site_of(hearing, screen);
	findings_add_path(hearing->findings, hearing->stage, rule,
			  harmful && !supposed && is_real(hearing), culprit, hearing->path);
}

static void blame(const struct hearing *hearing, enum rule_id rule,
		  const struct activity_info *info)
{
	blame_if(hearing, true, rule, info);
}

/* An activity that never sets a result has none to lose. */
static void blame_result(const struct hearing *hearing, enum rule_id rule,
			 const struct activity_info *info)
{
	bool answers = !hearing->app->from_code;

	for (u32 i = 0; i < hearing->path->count; i++) {
		const struct move *move = hearing->path->moves[i];

		if (move->transition && move->transition->start &&
		    move->transition->start->for_result)
			answers = move->screen->host->sets_result;
	}
	blame_if(hearing, answers, rule, info);
}

static bool is_ours(const struct hearing *hearing, const struct activity *activity)
{
	return activity && activity->info->package == hearing->app->package;
}

/* The next task after @after that is the app's and not the one with @id. */
static const struct task *other_task(const struct hearing *hearing, const struct task *after,
				     u32 id)
{
	const struct task *task = task_next(hearing->stage->ams, after);

	while (task && (task->id == id || !is_ours(hearing, task_root(task))))
		task = task_next(hearing->stage->ams, task);
	return task;
}

static void judge_icon_finish(const struct hearing *hearing, const struct why *why)
{
	static const struct {
		enum why_cause cause;
		enum rule_id rule;
	} rules[] = {
		{ CAUSE_LAUNCH_MODE, RULE_ICON_CLEARS },
		{ CAUSE_DOCUMENT_MODE, RULE_ICON_CLEARS_DOCUMENT },
		{ CAUSE_CLEAR_TASK_ON_LAUNCH, RULE_CLEAR_ON_LAUNCH },
		{ CAUSE_FINISH_ON_TASK_LAUNCH, RULE_FINISH_ON_LAUNCH },
		{ CAUSE_CLEAR_WHEN_TASK_RESET, RULE_CLEAR_WHEN_RESET },
	};

	/* The low ones do what the app has asked for. */
	for (u32 i = 0; i < ARRAY_SIZE(rules); i++)
		if (rules[i].cause == why->cause)
			blame_if(hearing,
				 !hearing->app->from_code ||
					 check_rules[rules[i].rule].severity != SEVERITY_LOW,
				 rules[i].rule, why->decider);
}

static void judge_second_root(const struct hearing *hearing, const struct why *why)
{
	const struct task *task = ams_find_task(hearing->stage->ams, why->task_id);
	const struct activity *root = task ? task_root(task) : NULL;

	/* An activity that finishes at once, as a guard makes it, leaves the task as it was. */
	if (!root || root == task_top(task) || root->info->target != why->subject->target ||
	    task_top(task)->info != why->subject ||
	    app_screen(hearing->app, why->subject)->passes_on ||
	    app_screen(hearing->app, why->subject)->host->root_guard.class_name)
		return;
	if (root->launched_from == hearing->app->package)
		blame(hearing,
		      hearing->app->knows_starts ? RULE_SECOND_ROOT_BY_APP : NOTE_SECOND_ROOT,
		      why->subject);
	else if (root->intent->action && !str_eq(root->intent->action, BATON_ACTION_MAIN))
		blame(hearing, RULE_SECOND_ROOT, why->subject);
	else
		blame(hearing, NOTE_SECOND_ROOT, why->subject);
}

static void judge_second_task(const struct hearing *hearing, const struct why *why)
{
	for (const struct task *task = NULL; (task = other_task(hearing, task, why->task_id));)
		if (task_root(task)->info == why->subject && !task->intent->data)
			blame(hearing, RULE_SECOND_TASK, why->subject);
}

static void judge_icon(const struct hearing *hearing, const struct why *why)
{
	/* A home app means to clear its task. */
	if (hearing->move->screen->is_home || !app_screen(hearing->app, why->subject))
		return;
	if (why->effect == WHY_FINISHED)
		judge_icon_finish(hearing, why);
	else if (why->effect == WHY_ADDED && why->cause == CAUSE_OTHER_INTENT)
		judge_second_root(hearing, why);
	else if (why->effect == WHY_NEW_TASK && why->cause == CAUSE_DOCUMENT_MODE)
		judge_second_task(hearing, why);
}

static bool has_own_task(const struct activity_info *info)
{
	return info && info->launch_mode >= LAUNCH_SINGLE_INSTANCE;
}

/* Either the task that went or the one that took its place is there by its launch mode. */
static void judge_replaced_task(const struct hearing *hearing, const struct why *why)
{
	const struct activity_info *root = hearing->stage->before.root;

	if (!root || !str_eq(root->affinity, why->subject->affinity))
		return;
	if (has_own_task(why->subject))
		blame(hearing, RULE_HOME_DESTROYS, why->subject);
	else if (has_own_task(root))
		blame(hearing, RULE_HOME_DESTROYS, root);
}

/* Whether the move's intent has something that the screen may not have had yet. */
static bool carries_news(const struct hearing *hearing)
{
	const struct move *move = hearing->move;
	const struct start *start = move->transition ? move->transition->start : NULL;
	bool came_otherwise = false;

	if (!start)
		return move->kind == MOVE_OPEN && door_has_content(move->screen);
	for (u32 i = 0; i < hearing->path->count; i++)
		came_otherwise |= hearing->path->moves[i] != move &&
				  hearing->path->moves[i]->screen &&
				  hearing->path->moves[i]->screen->host == move->screen->host &&
				  hearing->path->moves[i]->kind <= MOVE_SEND;
	return start_varies(start) || (came_otherwise && (start->nr_extras || start->has_data));
}

/* The same link again asks for the same page.  Two shares are equal to Android, and differ. */
static bool differs_only_in_extras(const struct hearing *hearing, const struct screen *screen)
{
	const struct intent_filter *filter = screen->filter;

	if (hearing->app->from_code)
		return screen->door == DOOR_SHARE && screen->host->reads_extras &&
		       !screen->passes_on;
	return screen->door == DOOR_SHARE ||
	       (filter && !filter->schemes.count && !filter->types.count);
}

/* A bare start that hands over to the app, as a splash screen's does, is content with its task. */
static bool needs_its_screen(const struct hearing *hearing)
{
	const struct transition *transition = hearing->move->transition;

	if (!transition || !transition->start)
		return true;
	return !transition->start->computed &&
	       (carries_news(hearing) ||
		!(hearing->move->screen->has_icon || transition->finishes));
}

static void judge_dropped_intent(const struct hearing *hearing, const struct why *why)
{
	const struct move *move = hearing->move;

	if (!move->screen || why->subject != move->screen->info)
		return;
	/* A bare start asks for no more than to see the screen. */
	if (stage_resumed(hearing->stage) == move->screen &&
	    !(move->kind == MOVE_OPEN && move->screen->filter))
		return;
	if (move->kind == MOVE_START)
		blame_if(hearing, needs_its_screen(hearing), RULE_START_DROPPED,
			 hearing->stage->before.top);
	else if (move->kind == MOVE_OPEN && move->screen->door >= DOOR_SHARE)
		blame_if(hearing, differs_only_in_extras(hearing, move->screen),
			 RULE_INTENT_DROPPED, why->subject);
}

static void judge_new_intent(const struct hearing *hearing, const struct why *why)
{
	const struct screen *screen = hearing->move->screen;
	const struct transition *transition = hearing->move->transition;

	if (!hearing->app->from_code || !screen || why->subject->target != screen->info->target ||
	    screen->host->takes_new_intents || screen->passes_on || !carries_news(hearing))
		return;
	/* An activity that starts itself again, and finishes, gets a new instance. */
	if (transition && transition->finishes && transition->from->host == screen->host)
		return;
	blame_if(hearing,
		 transition ? host_reads(screen->host, transition->start) :
			      screen->host->reads_extras || screen->host->reads_data,
		 RULE_NEW_INTENT_IGNORED, screen->info);
}

/* It was put on top of a task, and its guard, which is meant for the icon, has finished it. */
static void judge_guard(const struct hearing *hearing, const struct why *why)
{
	const struct screen *screen = hearing->move->screen;
	const struct step *step = &hearing->stage->step;

	if (!screen || why->subject != screen->info || why->cause == CAUSE_EMPTY_TASK ||
	    !habit_swallows(hearing->app, screen) || !carries_news(hearing))
		return;
	for (u32 i = 0; i < step->nr_why_data; i++)
		if (step->why_data[i].effect == WHY_FINISHED &&
		    step->why_data[i].cause == CAUSE_FLAG)
			return;
	blame(hearing, RULE_GUARD_SWALLOWS, screen->info);
}

/* Recents has begun a finished task again, with the intent that began it the first time. */
static void judge_return(const struct hearing *hearing, const struct why *why)
{
	const struct screen *screen = app_screen(hearing->app, why->subject);
	bool apart, one_off = false;

	if (!screen || screen != hearing->move->screen || screen->has_icon ||
	    screen->host->tests_history)
		return;
	/* In the app's own task, what leads into the app may well come back. */
	apart = !str_eq(screen->info->affinity, hearing->app->package->name);
	if (screen->passes_on || screen->info->no_display)
		one_off = apart ||
			  (screen->passes_on && !screen->transitions && !screen->open_ended);
	for (u32 i = 0; screen->host->finishes_itself && i < hearing->path->count; i++) {
		const struct move *move = hearing->path->moves[i];

		one_off |= move->kind == MOVE_SEND && move->screen == screen &&
			   (apart || screen->info->show_when_locked);
	}
	if (one_off)
		blame_if(hearing, hearing->app->knows_starts, RULE_TASK_RETURNS, screen->info);
}

/* Unless the transitions say so, nobody is taken to ask the icon's activity for a result. */
static bool may_be_asked(const struct hearing *hearing, const struct activity_info *info)
{
	const struct screen *screen = app_screen(hearing->app, info);

	return screen && (hearing->app->knows_starts || !screen->has_icon);
}

static void judge_canceled_result(const struct hearing *hearing, const struct why *why)
{
	if (why->cause == CAUSE_LAUNCH_MODE && may_be_asked(hearing, why->decider))
		blame_result(hearing, RULE_RESULT_CANCELED, why->decider);
	else if (why->cause == CAUSE_FLAG)
		blame_result(hearing, RULE_RESULT_CANCELED_BY_FLAG, why->decider);
}

static bool starts_and_finishes(const struct screen *screen)
{
	const struct transition *transition = screen ? screen->transitions : NULL;

	while (transition &&
	       !(transition->finishes && strstr(transition->move->text, "--request-code")))
		transition = transition->next;
	return transition;
}

/* A receiver that the user closed, or that a start cleared, wants no answer any more. */
static void judge_lost_receiver(const struct hearing *hearing, const struct activity_info *receiver)
{
	if (hearing->move->kind != MOVE_BACK && hearing->move->kind != MOVE_START)
		return;
	if (receiver->no_history && hearing->move->kind == MOVE_BACK)
		blame_result(hearing, RULE_RESULT_NO_HISTORY, receiver);
	else if (starts_and_finishes(app_screen(hearing->app, receiver->target)))
		blame_result(hearing, RULE_RESULT_RECEIVER_FINISHES, receiver);
}

static void judge_dropped_result(const struct hearing *hearing, const struct why *why)
{
	if (why->cause == CAUSE_RECEIVER_GONE)
		judge_lost_receiver(hearing, why->subject);
	else if (hearing->move->kind != MOVE_START || !may_be_asked(hearing, why->decider))
		return;
	else if (why->cause == CAUSE_LAUNCH_MODE)
		blame_result(hearing, RULE_RESULT_REUSED, why->decider);
	else if (hearing->app->knows_starts)
		blame_result(hearing, RULE_RESULT_REUSED_BY_FLAG, why->decider);
}

static void judge_why(const struct hearing *hearing, const struct why *why)
{
	if (why->effect == WHY_FINISHED && why->cause == CAUSE_RECENTS_REPLACED)
		judge_replaced_task(hearing, why);
	else if (hearing->move->kind == MOVE_TAP)
		judge_icon(hearing, why);
	else if (hearing->move->kind == MOVE_RECENT && why->effect <= WHY_ADDED)
		judge_return(hearing, why);
	else if (why->effect == WHY_NEW_INTENT)
		judge_new_intent(hearing, why);
	else if (why->effect == WHY_ADDED && hearing->move->kind != MOVE_START)
		judge_guard(hearing, why);
	else if (why->effect == WHY_INTENT_DROPPED)
		judge_dropped_intent(hearing, why);
	else if (why->effect == WHY_RESULT_CANCELED && hearing->move->kind == MOVE_START)
		judge_canceled_result(hearing, why);
	else if (why->effect == WHY_RESULT_DROPPED)
		judge_dropped_result(hearing, why);
}

static void judge_open(const struct hearing *hearing)
{
	const struct activity *top = hearing->stage->ams->resumed;
	const struct screen *screen = hearing->move->screen;

	if (!top || top->info != screen->info || top->task->id != hearing->stage->before.task_id ||
	    !other_task(hearing, NULL, top->task->id))
		return;
	if (screen->door >= DOOR_INTENT && !top->info->translucent)
		blame(hearing, NOTE_COPY_IN_CALLER, top->info);
	else if (screen->door != DOOR_MAIN)
		blame(hearing, NOTE_GUEST, top->info);
}

/* A pop-up or an alarm's screen asks to be apart, and a splash screen is gone in a moment. */
static bool is_passing(const struct hearing *hearing, const struct activity_info *info)
{
	const struct screen *screen = app_screen(hearing->app, info);

	return info->exclude_from_recents ||
	       (hearing->app->from_code && (screen->passes_on || screen == hearing->app->splash));
}

/* The app started @started, and it became the root of a task other than @other's. */
static void blame_split(const struct hearing *hearing, const struct activity_info *started,
			const struct activity_info *other)
{
	bool own_affinity = !str_eq(started->affinity, started->package->name);

	if (is_passing(hearing, started) || is_passing(hearing, other))
		return;
	if (has_own_task(started))
		blame(hearing, RULE_BACK_LEAVES, started);
	else if (other->launch_mode == LAUNCH_SINGLE_INSTANCE)
		blame(hearing, RULE_BACK_LEAVES, other);
	else if (started->document_mode == DOCUMENT_ALWAYS ||
		 started->document_mode == DOCUMENT_INTO_EXISTING)
		blame(hearing, NOTE_DOCUMENTS, started);
	else if ((started->launch_mode == LAUNCH_SINGLE_TASK || hearing->app->knows_starts) &&
		 (!started->affinity || !str_eq(started->affinity, other->affinity)))
		blame(hearing, RULE_BACK_LEAVES_AFFINITY, own_affinity ? started : other);
}

/* Back to an app that opened ours is as it should be, and so are tasks that others began. */
static void judge_back(const struct hearing *hearing)
{
	const struct activity *now = hearing->stage->ams->resumed;
	const struct front *left = &hearing->stage->before;
	const struct package *package = hearing->app->package;

	if (!now || !now->task->home || !app_screen(hearing->app, left->root))
		return;
	for (const struct task *task = NULL; (task = other_task(hearing, task, left->task_id));) {
		const struct activity *root = task_root(task);

		if (left->root_launched_from == package)
			blame_split(hearing, left->root, root->info);
		else if (root->launched_from == package)
			blame_split(hearing, root->info, left->root);
	}
}

static void judge_restore(const struct hearing *hearing)
{
	const struct step *step = &hearing->stage->step;
	const struct activity_info *restored = NULL;

	/* After a link, the launcher activity had not run before the death either. */
	if (hearing->path->moves[0]->kind == MOVE_OPEN)
		return;

	for (u32 i = 0; i < step->nr_why_data; i++) {
		const struct why *why = &step->why_data[i];
		const struct screen *screen = app_screen(hearing->app, why->subject->target);

		if (screen && screen->has_icon)
			return;
		if (screen && why->effect == WHY_RESTORED && !restored)
			restored = why->subject;
	}
	if (restored && hearing->app->splash)
		blame_if(hearing, !hearing->app->from_code, RULE_SPLASH_SKIPPED,
			 hearing->app->splash->info);
	else if (restored && package_launcher(hearing->app->package))
		blame(hearing, NOTE_RESTORED, restored);
}

static bool is_excluded(const struct task *task)
{
	return task->info->exclude_from_recents ||
	       task->intent->flags & BATON_FLAG_EXCLUDE_FROM_RECENTS;
}

/* A screen that is meant to be in recents lives in a task which is not. */
static void judge_recents(const struct hearing *hearing)
{
	const struct ams *ams = hearing->stage->ams;
	const struct task *other;

	for (const struct task *task = NULL; (task = other_task(hearing, task, 0));) {
		const struct activity *top = task_top(task);
		const struct screen *screen = app_screen(hearing->app, top->info);
		const struct task *culprit = is_excluded(task) ? task : NULL;

		if (!screen || screen->passes_on || top->info->exclude_from_recents ||
		    top->intent->flags & BATON_FLAG_EXCLUDE_FROM_RECENTS ||
		    recents_shows(ams, task) ||
		    !str_eq(task->affinity, hearing->app->package->name))
			continue;
		list_for_each(other, &ams->recents, recents_node)
			if (!culprit && is_excluded(other) &&
			    str_eq(other->affinity, task->affinity))
				culprit = other;
		screen = culprit ? app_screen(hearing->app, culprit->info->target) : NULL;
		/* On the icon's activity it is meant for the app, unless that is only a splash screen. */
		if (screen && (!screen->has_icon || screen == hearing->app->splash))
			blame_if(hearing, hearing->app->knows_starts, RULE_TASK_VANISHES,
				 culprit->info);
	}
}

void findings_judge(struct findings *findings, const struct stage *stage, const struct path *path)
{
	const struct hearing hearing = { findings, stage, stage->app, path,
					 path->moves[path->count - 1] };

	for (u32 i = 0; i < stage->step.nr_why_data; i++)
		judge_why(&hearing, &stage->step.why_data[i]);
	if (hearing.move->kind == MOVE_OPEN)
		judge_open(&hearing);
	else if (hearing.move->kind == MOVE_BACK)
		judge_back(&hearing);
	else if (hearing.move->kind == MOVE_RESTORE)
		judge_restore(&hearing);
	if (!stage_resumed(stage))
		judge_recents(&hearing);
}
