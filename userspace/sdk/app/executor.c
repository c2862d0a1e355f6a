// SPDX-License-Identifier: MIT
/*
 * The manager names only the state that it wants.  The executor finds the steps
 * that lead there, and puts a transaction's callbacks where Android promises
 * them: a result or a new intent right before onResume.
 */
#include "app/thread.h"

/* A transaction under way. */
struct execution {
	struct app_thread *thread;
	struct incoming *incoming;
	struct baton_activity *activity; /* NULL before its launch and after its destruction */
};

struct item_ops {
	void (*pre_execute)(struct incoming *incoming, struct transaction_item *item);
	void (*execute)(struct execution *run, struct transaction_item *item);
	void (*post_execute)(struct execution *run, struct transaction_item *item);
	enum lifecycle target; /* of a final item */
};

static enum lifecycle next_step(enum lifecycle from, enum lifecycle to)
{
	if (from == LIFECYCLE_RESTARTING)
		return LIFECYCLE_STARTED;
	if (from == LIFECYCLE_STOPPED && to < from)
		return LIFECYCLE_RESTARTING;
	if (from == LIFECYCLE_PAUSED && to == LIFECYCLE_RESUMED)
		return to;
	return from + 1;
}

u32 lifecycle_path(enum lifecycle from, enum lifecycle to, enum lifecycle path[MAX_PATH_STEPS])
{
	u32 count = 0;

	/* What is visible but was never in front stops without coming there. */
	if (from == LIFECYCLE_STARTED && to == LIFECYCLE_STOPPED) {
		path[0] = to;
		return 1;
	}
	while (from != to)
		path[count++] = from = next_step(from, to);
	return count;
}

static void take_step(struct execution *run, enum lifecycle step)
{
	switch (step) {
	case LIFECYCLE_RESTARTING:
		perform_restart(run->activity);
		break;
	case LIFECYCLE_STARTED:
		perform_start(run->activity);
		break;
	case LIFECYCLE_RESUMED:
		perform_resume(run->activity, run->incoming->doomed, "LIFECYCLER_RESUME_ACTIVITY");
		break;
	case LIFECYCLE_PAUSED:
		perform_pause(run->activity, false, false);
		break;
	case LIFECYCLE_STOPPED:
		perform_stop(run->activity, "LIFECYCLER_STOP_ACTIVITY");
		break;
	default:
		/* Only an item creates or destroys. */
		break;
	}
}

/* With @stop_short, the last step is left to the final item, which has its particulars. */
static void cycle_to(struct execution *run, enum lifecycle target, bool stop_short)
{
	enum lifecycle path[MAX_PATH_STEPS];
	u32 count = lifecycle_path(run->activity->state, target, path);

	for (u32 i = 0; i + stop_short < count; i++)
		take_step(run, path[i]);
}

#define for_each_waiting(earlier, incoming)                        \
	hash_for_each_match(earlier, &(incoming)->thread->waiting, \
			    (incoming)->transaction.token.id, by_token)

static struct transaction_item *find_callback(struct incoming *incoming, enum item_kind kind)
{
	for (u32 i = 0; i < incoming->transaction.nr_callbacks; i++)
		if (incoming->transaction.callbacks[i].kind == kind)
			return &incoming->transaction.callbacks[i];
	return NULL;
}

/* The token would go away with its message. */
static void launch_pre_execute(struct incoming *incoming, struct transaction_item *item)
{
	struct app_thread *thread = incoming->thread;

	if (thread->host->keep)
		thread->host->keep(thread->ctx, incoming->transaction.token.id);
}

static void launch_execute(struct execution *run, struct transaction_item *item)
{
	/* The manager gave up on an instance, and never heard that it was destroyed. */
	if (run->activity)
		perform_destroy(run->activity, false);
	run->activity = perform_launch(run->thread, run->incoming->transaction.token,
				       &item->launch);
}

/* Relaunches that pile up become one: the first, with the newest configuration. */
static void relaunch_pre_execute(struct incoming *incoming, struct transaction_item *item)
{
	struct incoming *earlier;

	for_each_waiting(earlier, incoming) {
		struct transaction_item *first = find_callback(earlier, ITEM_RELAUNCH);

		if (!first || first->relaunch.merged || earlier->doomed)
			continue;
		if (!incoming->local)
			first->relaunch.config = item->relaunch.config;
		deliveries_move(&first->relaunch.results, &first->relaunch.new_intents,
				&item->relaunch);
		item->relaunch.merged = true;
		return;
	}
}

static void relaunch_execute(struct execution *run, struct transaction_item *item)
{
	if (!item->relaunch.merged)
		perform_relaunch(run->activity, &item->relaunch);
}

static void relaunch_post_execute(struct execution *run, struct transaction_item *item)
{
	if (!run->incoming->local)
		report_token(run->activity, CALL_RELAUNCHED);
}

static void new_intent_execute(struct execution *run, struct transaction_item *item)
{
	perform_new_intents(run->activity, &item->new_intent.intents);
}

static void result_execute(struct execution *run, struct transaction_item *item)
{
	perform_results(run->activity, &item->result.results);
}

static void top_resumed_execute(struct execution *run, struct transaction_item *item)
{
	perform_set_on_top(run->activity, item->top_resumed.on_top);
}

static void top_resumed_post_execute(struct execution *run, struct transaction_item *item)
{
	if (!item->top_resumed.on_top)
		report_call_about(run->activity, CALL_TOP_RESUMED_LOST, 0);
}

/* Only the newest configuration is delivered. */
static void configuration_pre_execute(struct incoming *incoming, struct transaction_item *item)
{
	struct incoming *earlier;

	for_each_waiting(earlier, incoming) {
		struct transaction_item *stale = find_callback(earlier, ITEM_CONFIGURATION);

		if (!stale)
			continue;
		item->configuration.other_changes |= stale->configuration.other_changes;
		stale->kind = ITEM_NONE;
	}
}

static void configuration_execute(struct execution *run, struct transaction_item *item)
{
	perform_configure(run->activity, &item->configuration);
}

static void start_execute(struct execution *run, struct transaction_item *item)
{
	perform_start(run->activity);
}

static void resume_execute(struct execution *run, struct transaction_item *item)
{
	perform_resume(run->activity, run->incoming->doomed, "RESUME_ACTIVITY");
}

static void resume_post_execute(struct execution *run, struct transaction_item *item)
{
	report_token(run->activity, CALL_RESUMED);
}

static void pause_execute(struct execution *run, struct transaction_item *item)
{
	perform_pause(run->activity, item->pause.finished, item->pause.user_leaving);
}

static void pause_post_execute(struct execution *run, struct transaction_item *item)
{
	if (!item->pause.dont_report)
		report_call_about(run->activity, CALL_PAUSED, 0);
}

static void stop_execute(struct execution *run, struct transaction_item *item)
{
	perform_stop(run->activity, "STOP_ACTIVITY_ITEM");
}

static void stop_post_execute(struct execution *run, struct transaction_item *item)
{
	report_stopped(run->activity);
}

static void destroy_pre_execute(struct incoming *incoming, struct transaction_item *item)
{
	struct incoming *earlier;

	for_each_waiting(earlier, incoming)
		earlier->doomed = true;
	incoming->doomed = true;
}

static void destroy_execute(struct execution *run, struct transaction_item *item)
{
	perform_destroy(run->activity, item->destroy.finished);
	run->activity = NULL;
}

static const struct item_ops item_ops[NR_ITEM_KINDS] = {
	[ITEM_LAUNCH] = { launch_pre_execute, launch_execute },
	[ITEM_RELAUNCH] = { relaunch_pre_execute, relaunch_execute, relaunch_post_execute },
	[ITEM_NEW_INTENT] = { NULL, new_intent_execute },
	[ITEM_RESULT] = { NULL, result_execute },
	[ITEM_TOP_RESUMED] = { NULL, top_resumed_execute, top_resumed_post_execute },
	[ITEM_CONFIGURATION] = { configuration_pre_execute, configuration_execute },
	[ITEM_START] = { NULL, start_execute, NULL, LIFECYCLE_STARTED },
	[ITEM_RESUME] = { NULL, resume_execute, resume_post_execute, LIFECYCLE_RESUMED },
	[ITEM_PAUSE] = { NULL, pause_execute, pause_post_execute, LIFECYCLE_PAUSED },
	[ITEM_STOP] = { NULL, stop_execute, stop_post_execute, LIFECYCLE_STOPPED },
	[ITEM_DESTROY] = { destroy_pre_execute, destroy_execute, NULL, LIFECYCLE_DESTROYED },
};

static void item_pre_execute(struct incoming *incoming, struct transaction_item *item)
{
	if (item_ops[item->kind].pre_execute)
		item_ops[item->kind].pre_execute(incoming, item);
}

static void item_execute(struct execution *run, struct transaction_item *item)
{
	const struct item_ops *ops = &item_ops[item->kind];

	if (ops->execute)
		ops->execute(run, item);
	if (ops->post_execute)
		ops->post_execute(run, item);
}

void transaction_pre_execute(struct incoming *incoming)
{
	struct client_transaction *transaction = &incoming->transaction;

	for (u32 i = 0; i < transaction->nr_callbacks; i++)
		item_pre_execute(incoming, &transaction->callbacks[i]);
	item_pre_execute(incoming, &transaction->final);
	hash_add(&incoming->thread->waiting, &incoming->by_token, transaction->token.id);
}

static bool precedes_resume(const struct execution *run, const struct transaction_item *item)
{
	if (item->kind == ITEM_RESULT)
		return target_sdk(run->activity) >= SDK_RESULT_BEFORE_RESUME;
	return item->kind == ITEM_NEW_INTENT && item->new_intent.resume;
}

/* The nearer of the two states from which onResume is the next step. */
static enum lifecycle state_before_resume(enum lifecycle state)
{
	bool in_front = state == LIFECYCLE_RESUMED || state == LIFECYCLE_PAUSED;

	return in_front ? LIFECYCLE_PAUSED : LIFECYCLE_STARTED;
}

static void execute_callbacks(struct execution *run, struct client_transaction *transaction)
{
	/* As in Android, only the first such callback leaves onResume to the final item. */
	bool final_resumes = transaction->final.kind == ITEM_RESUME;

	for (u32 i = 0; i < transaction->nr_callbacks; i++) {
		struct transaction_item *item = &transaction->callbacks[i];

		if (!run->activity && item->kind != ITEM_LAUNCH)
			continue;
		if (!precedes_resume(run, item)) {
			item_execute(run, item);
			continue;
		}
		cycle_to(run, state_before_resume(run->activity->state), false);
		item_execute(run, item);
		cycle_to(run, LIFECYCLE_RESUMED, final_resumes);
		final_resumes = false;
	}
}

void transaction_execute(struct incoming *incoming)
{
	struct client_transaction *transaction = &incoming->transaction;
	enum lifecycle target = item_ops[transaction->final.kind].target;
	struct app_thread *thread = incoming->thread;
	struct execution run = { thread, incoming, app_thread_find(thread, transaction->token) };

	hash_del(&thread->waiting, &incoming->by_token);

	/* What is to be destroyed before it was created is never created. */
	if (incoming->doomed && !run.activity) {
		if (find_callback(incoming, ITEM_LAUNCH))
			report_drop_token(thread, transaction->token);
		pending_drop_all(thread, transaction->token);
		return;
	}

	execute_callbacks(&run, transaction);
	if (run.activity && target != LIFECYCLE_NEW) {
		cycle_to(&run, target, true);
		item_execute(&run, &transaction->final);
	}
	if (run.activity)
		perform_end_transaction(run.activity);
}
