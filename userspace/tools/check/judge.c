// SPDX-License-Identifier: MIT
/* Which rule a move has broken: by the manager's own reasons, and by the tasks that it left. */
#include "check/finding.h"

struct hearing {
	struct findings *findings;
	const struct stage *stage;
	const struct app *app;
	const struct path *path;
	const struct move *move;
};

/* Mostly the number of commands; between equals, the more lifelike path is the shorter. */
static u32 path_length(const struct path *path)
{
	static const u8 commands[MOVE_SETUP] = {
		[MOVE_TAP] = 2,	   [MOVE_OPEN] = 3, [MOVE_START] = 1,
		[MOVE_BACK] = 1,   [MOVE_HOME] = 1, [MOVE_RECENT] = 2,
		[MOVE_ROTATE] = 1, [MOVE_KILL] = 2, [MOVE_RESTORE] = 3,
	};
	u32 length = 0;

	for (u32 i = 0; i < path->count; i++) {
		const struct move *move = path->moves[i];

		length += commands[move->kind] * PATH_MAX_MOVES;
		if (move->kind == MOVE_START)
			length += move->screen->has_icon + !move->screen->ordinary;
		else if (move->kind == MOVE_OPEN)
			length += move->screen->door != DOOR_LINK;
	}
	return length;
}

void findings_add(struct findings *findings, const struct app *app, enum rule_id rule,
		  const struct screen *culprit, const struct path *path)
{
	struct finding *finding = &findings->of[rule];

	if (!culprit || !culprit->first_of_kind)
		return;
	if (!finding->kinds)
		finding->kinds = xzalloc(app->package->nr_activities * sizeof(bool));
	finding->kinds[culprit->first_of_kind - app->screens] = true;
	if (!finding->culprit || path_length(path) < path_length(&finding->path)) {
		finding->culprit = culprit;
		finding->path = *path;
	}
}

void findings_release(struct findings *findings)
{
	for (u32 i = 0; i < NR_RULES; i++) {
		free(findings->of[i].kinds);
		string_list_release(&findings->of[i].cycles);
	}
}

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

/* Asking for a result overrides launch modes, and a made-up request proves nothing else. */
static void blame(const struct hearing *hearing, enum rule_id rule,
		  const struct activity_info *info)
{
	if (is_about_results(rule) || !supposes_result(hearing->path))
		findings_add(hearing->findings, hearing->app, rule, app_screen(hearing->app, info),
			     hearing->path);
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

	for (u32 i = 0; i < ARRAY_SIZE(rules); i++)
		if (rules[i].cause == why->cause)
			blame(hearing, rules[i].rule, why->decider);
}

static void judge_second_root(const struct hearing *hearing, const struct why *why)
{
	const struct task *task = ams_find_task(hearing->stage->ams, why->task_id);
	const struct activity *root = task ? task_root(task) : NULL;

	if (!root || root == task_top(task) || root->info->target != why->subject->target)
		return;
	if (root->launched_from == hearing->app->package)
		blame(hearing,
		      hearing->app->transitions_file ? RULE_SECOND_ROOT_BY_APP : NOTE_SECOND_ROOT,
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
		blame(hearing, RULE_START_DROPPED, hearing->stage->before.top);
	else if (move->kind == MOVE_OPEN && move->screen->door >= DOOR_SHARE)
		blame(hearing, RULE_INTENT_DROPPED, why->subject);
}

/* Unless the transitions say so, nobody is taken to ask the icon's activity for a result. */
static bool may_be_asked(const struct hearing *hearing, const struct activity_info *info)
{
	const struct screen *screen = app_screen(hearing->app, info);

	return screen && (hearing->app->transitions_file || !screen->has_icon);
}

static void judge_canceled_result(const struct hearing *hearing, const struct why *why)
{
	if (why->cause == CAUSE_LAUNCH_MODE && may_be_asked(hearing, why->decider))
		blame(hearing, RULE_RESULT_CANCELED, why->decider);
	else if (why->cause == CAUSE_FLAG)
		blame(hearing, RULE_RESULT_CANCELED_BY_FLAG, why->decider);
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
		blame(hearing, RULE_RESULT_NO_HISTORY, receiver);
	else if (starts_and_finishes(app_screen(hearing->app, receiver->target)))
		blame(hearing, RULE_RESULT_RECEIVER_FINISHES, receiver);
}

static void judge_dropped_result(const struct hearing *hearing, const struct why *why)
{
	if (why->cause == CAUSE_RECEIVER_GONE)
		judge_lost_receiver(hearing, why->subject);
	else if (hearing->move->kind != MOVE_START || !may_be_asked(hearing, why->decider))
		return;
	else if (why->cause == CAUSE_LAUNCH_MODE)
		blame(hearing, RULE_RESULT_REUSED, why->decider);
	else if (hearing->app->transitions_file)
		blame(hearing, RULE_RESULT_REUSED_BY_FLAG, why->decider);
}

static void judge_why(const struct hearing *hearing, const struct why *why)
{
	if (why->effect == WHY_FINISHED && why->cause == CAUSE_RECENTS_REPLACED)
		judge_replaced_task(hearing, why);
	else if (hearing->move->kind == MOVE_TAP)
		judge_icon(hearing, why);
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
		blame(hearing, RULE_COPY_IN_CALLER, top->info);
	else if (screen->door != DOOR_MAIN)
		blame(hearing, NOTE_GUEST, top->info);
}

/* The app started @started, and it became the root of a task other than @other's. */
static void blame_split(const struct hearing *hearing, const struct activity_info *started,
			const struct activity_info *other)
{
	bool own_affinity = !str_eq(started->affinity, started->package->name);

	if (has_own_task(started))
		blame(hearing, RULE_BACK_LEAVES, started);
	else if (other->launch_mode == LAUNCH_SINGLE_INSTANCE)
		blame(hearing, RULE_BACK_LEAVES, other);
	else if (started->document_mode == DOCUMENT_ALWAYS ||
		 started->document_mode == DOCUMENT_INTO_EXISTING)
		blame(hearing, NOTE_DOCUMENTS, started);
	else if ((started->launch_mode == LAUNCH_SINGLE_TASK || hearing->app->transitions_file) &&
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
		blame(hearing, RULE_SPLASH_SKIPPED, hearing->app->splash->info);
	else if (restored && package_launcher(hearing->app->package))
		blame(hearing, NOTE_RESTORED, restored);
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
}
