// SPDX-License-Identifier: MIT
/*
 * The stand-in hosts the activities of a package that has no program.  It does
 * nothing by itself: each call that it makes is an action of a scenario's, to
 * be done now or by a rule inside a callback.  The launcher is one too.
 */
#include "standin/program.h"

#include "app/thread.h"
#include "standin/action.h"

/* They are read into the union of struct incoming. */
_Static_assert(sizeof(struct actions_call) <= sizeof(struct client_transaction), "no room");

struct standin {
	struct app_thread *thread;
	struct rules_call rules;
	u64 *spent; /* the --once rules that fired, which the manager may not know yet */
	u32 nr_spent;
	struct looper_message busy;
	u64 busy_until;
};

/* The data of an instance. */
struct memory {
	struct baton_bundle *values; /* what "save" left, on top of what was restored */
};

static struct baton_bundle *remembered(struct baton_activity *activity)
{
	struct memory *memory = baton_activity_data(activity);

	if (!memory->values)
		memory->values = baton_bundle_new();
	return memory->values;
}

static void block(struct app_thread *thread, u64 nanoseconds)
{
	report_flush(thread, THREAD_HELD);
	thread->host->sleep(thread->ctx, nanoseconds);
	report_flush(thread, THREAD_RUNNING);
}

/*
 * One message is always queued, so the looper is never idle.  While it is the
 * only one, it sleeps until another comes: to all others that is the same as a
 * stream of short messages, and it costs no instructions.
 */
static void stay_busy(struct looper_message *message)
{
	struct standin *standin = container_of(message, struct standin, busy);
	struct app_thread *thread = standin->thread;

	if (thread->host->now(thread->ctx) >= standin->busy_until)
		return;
	if (!looper_has_due(thread->looper)) {
		report_flush(thread, THREAD_IDLE);
		app_thread_receive(thread, standin->busy_until);
	}
	looper_post(thread->looper, message);
}

static void begin_busy(struct app_thread *thread, u64 nanoseconds)
{
	struct standin *standin = thread->app.data;
	u64 now = thread->host->now(thread->ctx);
	u64 until = now + min(nanoseconds, APP_NEVER - now);

	standin->busy_until = max(standin->busy_until, until);
	if (!standin->thread) {
		standin->thread = thread;
		looper_message_init(&standin->busy, stay_busy);
	}
	looper_post(thread->looper, &standin->busy);
}

static int save(struct baton_activity *activity, const struct action *action)
{
	if (!action->key || action->amount > ACTION_MAX_BYTES)
		return error_set(&activity->thread->app.error, -EINVAL,
				 "it takes a key, and at most %u bytes", ACTION_MAX_BYTES);
	if (action->kind == ACTION_SAVE)
		baton_bundle_put_string(remembered(activity), action->key, action->value);
	else
		baton_bundle_put_bytes(remembered(activity), action->key, NULL, action->amount);
	return 0;
}

static int run_action(struct baton_activity *activity, const struct action *action)
{
	switch (action->kind) {
	case ACTION_START:
		return baton_activity_start_for_result(activity, action->intent, action->code);
	case ACTION_SET_RESULT:
		baton_activity_set_result(activity, action->code, action->intent);
		return 0;
	case ACTION_FINISH:
		return baton_activity_finish(activity);
	case ACTION_FINISH_AFFINITY:
		return baton_activity_finish_affinity(activity);
	case ACTION_FINISH_AND_REMOVE_TASK:
		return baton_activity_finish_and_remove_task(activity);
	case ACTION_FINISH_ACTIVITY:
		return baton_activity_finish_activity(activity, action->code);
	case ACTION_MOVE_TASK_TO_BACK:
		return baton_activity_move_task_to_back(activity, true);
	case ACTION_RECREATE:
		baton_activity_recreate(activity);
		return 0;
	case ACTION_SAVE:
	case ACTION_SAVE_BYTES:
		return save(activity, action);
	case ACTION_BLOCK:
		block(activity->thread, action->amount);
		return 0;
	case ACTION_BUSY:
		begin_busy(activity->thread, action->amount);
		return 0;
	case ACTION_CRASH:
		report_crash(activity->thread, "the crash action");
	case ACTION_START_LOCK_TASK:
		return baton_activity_start_lock_task(activity);
	case ACTION_STOP_LOCK_TASK:
		return baton_activity_stop_lock_task(activity);
	default:
		return error_set(&activity->thread->app.error, -EINVAL, "no such action is known");
	}
}

static void run_actions(struct baton_activity *activity, const struct action_list *actions)
{
	for (u32 i = 0; i < actions->count; i++) {
		const struct action *action = &actions->items[i];
		int ret = run_action(activity, action);

		/* What a locked task forbids, Android refuses in silence. */
		if (ret >= 0 || (ret == -EBUSY && action->kind < ACTION_START_LOCK_TASK))
			continue;
		error_prefix(&activity->thread->app.error, ret, "%s: %s: ", activity->component,
			     action_name(action->kind) ?: "action");
		report_error(activity->thread);
		return;
	}
}

static void standin_actions(struct app_thread *thread, const struct actions_call *call)
{
	struct baton_activity *activity = app_thread_find(thread, call->token);

	if (activity) {
		run_actions(activity, &call->actions);
		return;
	}
	error_set(&thread->app.error, -ENOENT,
		  "The activity was destroyed before its main thread came to the action.");
	report_error(thread);
}

static const struct schema *standin_schema_of(u32 code)
{
	return code == CALL_ACTIONS ? &actions_call_schema : &rules_call_schema;
}

static void standin_handle(struct app_thread *thread, u32 code, void *payload)
{
	struct standin *standin = thread->app.data;
	struct rules_call *rules = payload;

	if (code == CALL_ACTIONS) {
		standin_actions(thread, payload);
		return;
	}
	schema_clear(&rules_call_schema, &standin->rules);
	standin->rules = *rules;
	*rules = (struct rules_call){};
}

/* Uses up a --once rule; false if that has been done before. */
static bool spend(struct app_thread *thread, const struct rule *rule)
{
	struct standin *standin = thread->app.data;

	for (u32 i = 0; i < standin->nr_spent; i++)
		if (standin->spent[i] == rule->id)
			return false;
	*array_push(standin->spent, standin->nr_spent) = rule->id;
	report_trace(thread, &(struct trace_entry){ TRACE_RULE_SPENT, .rule = rule->id });
	return true;
}

static void standin_enter(struct baton_activity *activity, enum callback callback)
{
	struct standin *standin = activity->thread->app.data;
	struct memory *memory = baton_activity_data(activity);

	if (callback == ON_CREATE)
		memory->values = baton_bundle_copy(activity->launch.state ?:
							   activity->launch.persistent_state);

	for (u32 i = 0; i < standin->rules.nr_rules; i++) {
		const struct rule *rule = &standin->rules.rules[i];

		if (rule->callback == callback && str_eq(rule->class_name, activity->name) &&
		    (!rule->once || spend(activity->thread, rule)))
			run_actions(activity, &rule->actions);
	}
}

static void standin_release_instance(struct baton_activity *activity)
{
	baton_bundle_free(((struct memory *)baton_activity_data(activity))->values);
}

static void standin_release(struct app_thread *thread)
{
	struct standin *standin = thread->app.data;

	schema_clear(&rules_call_schema, &standin->rules);
	free(standin->spent);
}

static void write_out(struct baton_activity *activity, struct baton_bundle *state)
{
	baton_bundle_put_all(state, ((struct memory *)baton_activity_data(activity))->values);
}

static bool ignore_back(struct baton_activity *activity)
{
	return true;
}

static const struct app_builtin builtin = {
	.data_size = sizeof(struct standin),
	.enter = standin_enter,
	.schema_of = standin_schema_of,
	.handle = standin_handle,
	.release_instance = standin_release_instance,
	.release = standin_release,
};

static const struct baton_activity_class any_class = {
	.data_size = sizeof(struct memory),
	.on_save_instance_state = write_out,
	.on_save_persistent_state = write_out,
};

static const struct baton_activity_class launcher_classes[] = {
	{
		.name = "com.baton.launcher.Launcher",
		.data_size = sizeof(struct memory),
		.on_save_instance_state = write_out,
		.on_back_pressed = ignore_back,
	},
	{}
};

const struct app_program standin_program = { .any_class = &any_class, .builtin = &builtin };
const struct app_program launcher_program = { .classes = launcher_classes, .builtin = &builtin };
