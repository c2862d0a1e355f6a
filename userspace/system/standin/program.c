// SPDX-License-Identifier: MIT
/*
 * The stand-in hosts the activities of a package that has no program.  It does
 * nothing by itself: each call that it makes is an action of a scenario's, to
 * be done now or by a rule inside a callback.  The launcher is one too.
 */
#include "standin/program.h"

#include "standin/act.h"

/* They are read into the union of struct incoming. */
_Static_assert(sizeof(struct actions_call) <= sizeof(struct client_transaction), "no room");

static void standin_actions(struct app_thread *thread, const struct actions_call *call)
{
	struct baton_activity *activity = call->token.kind ? app_thread_find(thread, call->token) :
							     NULL;

	if (activity || call->token.kind == BATON_REF_NONE) {
		act(thread, activity, &call->actions);
		return;
	}
	error_set(&thread->app.error, -ENOENT,
		  "The activity was destroyed before its main thread came to the action.");
	report_error(thread);
}

static const struct schema *standin_schema_of(u32 code)
{
	if (code == CALL_ACTIONS)
		return &actions_call_schema;
	return code == CALL_RULES ? &rules_call_schema : NULL;
}

static void standin_handle(struct app_thread *thread, u32 code, void *payload)
{
	struct standin *standin = thread->app.data;
	struct rules_call *rules = payload;

	if (code == CALL_ACTIONS) {
		standin_actions(thread, payload);
	} else if (code == CALL_RULES) {
		schema_clear(&rules_call_schema, &standin->rules);
		standin->rules = *rules;
		*rules = (struct rules_call){};
	}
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

static void remember(struct baton_activity *activity, const struct invocation *call)
{
	struct memory *memory = baton_activity_data(activity);
	struct baton_intent **slot = call->result ? &memory->result : &memory->new_intent;

	if (call->callback == ON_CREATE) {
		memory->values = baton_bundle_copy(activity->launch.state ?:
							   activity->launch.persistent_state);
		memory->restored = memory->values;
	} else if (call->intent) {
		baton_intent_free(*slot);
		*slot = baton_intent_copy(call->intent);
	}
}

static bool standin_enter(struct baton_activity *activity, const struct invocation *call)
{
	struct standin *standin = activity->thread->app.data;
	bool any = false;

	if (!call->fragment)
		remember(activity, call);
	for (u32 i = 0; i < standin->rules.nr_rules; i++) {
		const struct rule *rule = &standin->rules.rules[i];

		if (rule->callback != call->callback || !str_eq(rule->class_name, activity->name) ||
		    !str_eq(rule->fragment, call->fragment) ||
		    (rule->once && !spend(activity->thread, rule)))
			continue;
		act(activity->thread, activity, &rule->actions);
		any = true;
	}
	return any;
}

/* A trampoline: the receiver at once starts the intent that it was sent. */
static void standin_receive(struct baton_app *app, const struct baton_intent *intent)
{
	struct baton_intent *lent = (struct baton_intent *)intent;
	struct action start = { ACTION_START, -1, .display = BATON_ANY_DISPLAY,
				.intents = { &lent, 1 } };

	act(thread_of(app), NULL, &(struct action_list){ &start, 1 });
}

static void standin_release_instance(struct baton_activity *activity)
{
	struct memory *memory = baton_activity_data(activity);

	baton_bundle_free(memory->values);
	baton_intent_free(memory->new_intent);
	baton_intent_free(memory->result);
}

static void standin_release(struct app_thread *thread)
{
	struct standin *standin = thread->app.data;

	schema_clear(&rules_call_schema, &standin->rules);
	baton_intent_free(standin->handing);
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

const struct app_program standin_program = {
	.any_class = &any_class,
	.application.on_receive = standin_receive,
	.builtin = &builtin,
};

const struct app_program launcher_program = {
	.classes = launcher_classes,
	.any_class = &any_class,
	.builtin = &builtin,
};
