// SPDX-License-Identifier: MIT
#include "standin/act.h"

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

static const struct baton_intent *latest_intent(const struct baton_activity *activity)
{
	const struct memory *memory = baton_activity_data(activity);

	return memory->new_intent ?: baton_activity_intent(activity);
}

/* Gives 1, 0 or an error. */
static int condition_holds(struct baton_activity *activity, const struct action *action)
{
	const struct baton_intent *intent = latest_intent(activity);

	switch (action->code) {
	case IF_TASK_ROOT:
		return baton_activity_is_task_root(activity);
	case IF_RESTORED:
		return ((struct memory *)baton_activity_data(activity))->restored;
	case IF_FINISHING:
		return baton_activity_is_finishing(activity);
	case IF_ACTION:
		return str_eq(intent->action, action->key);
	case IF_CATEGORY:
		return baton_intent_has_category(intent, action->key);
	case IF_FLAG:
		return (intent->flags & action->flags) == action->flags;
	case IF_EXTRA:
		return baton_bundle_type(intent->extras, action->key) != BATON_TYPE_ABSENT ||
		       intent_find_pending(intent, action->key);
	case IF_REFERRER:
		return str_eq(baton_intent_referrer(intent), action->key);
	default:
		return str_eq(baton_activity_retained(activity), action->key);
	}
}

static int name_call(struct app_thread *thread, const struct name_call *call,
		     struct baton_ref *object)
{
	s32 value = 0;

	return report_ask(thread, CALL_NAME, &name_call_schema, call, &value, object) ?: value;
}

static int name_bind(struct app_thread *thread, char *name, struct baton_pending_intent *pending)
{
	struct name_call call = { name, true };
	struct baton_ref none;
	int ret;

	if (pending)
		call.pending = pending->ref;
	ret = name_call(thread, &call, &none);
	baton_pending_intent_free(pending);
	return ret;
}

static int make_pending(struct app_thread *thread, const struct action *action)
{
	struct baton_pending_intent *pending;

	return baton_pending_intent_get(&thread->app, action->code,
					(const struct baton_intent *const *)action->intents.items,
					action->intents.count, action->flags, action->lending, &pending) ?:
		       name_bind(thread, action->key, pending);
}

/* From the latest result, or else the latest intent. */
static int accept_pending(struct baton_activity *activity, const struct action *action)
{
	const struct memory *memory = baton_activity_data(activity);
	struct baton_pending_intent *pending =
		baton_activity_get_pending(activity, memory->result, action->key) ?:
			baton_activity_get_pending(activity, latest_intent(activity), action->key);

	if (!pending)
		return error_set(&activity->thread->app.error, -ENOKEY,
				 "it was handed no pending intent %s", action->key);
	return name_bind(activity->thread, action->key, pending);
}

static int start(struct app_thread *thread, struct baton_activity *activity,
		 const struct action *action, const struct baton_intent *intent)
{
	if (activity)
		return baton_activity_start_with(activity, intent, action->code, action->display,
						 action->flags);
	return baton_app_start_with(&thread->app, intent, action->display, action->flags);
}

static int use_pending(struct app_thread *thread, struct baton_activity *activity,
		       const struct action *action, struct baton_pending_intent *pending)
{
	const struct baton_intent *intent = action->intents.count ? action->intents.items[0] : NULL;
	struct standin *standin = thread->app.data;

	switch (action->kind) {
	case ACTION_SEND:
		return baton_pending_intent_send(pending, intent, action->lending);
	case ACTION_START_SENDER:
		return baton_activity_start_sender(activity, pending, intent, action->code,
						   action->lending);
	case ACTION_CANCEL:
		return baton_pending_intent_cancel(pending);
	case ACTION_NOTIFY:
		return baton_app_notify(&thread->app, action->key, action->value, pending);
	default:
		baton_intent_free(standin->handing);
		standin->handing = baton_intent_copy(intent);
		baton_intent_put_pending(standin->handing, action->key, pending);
		if (action->kind == ACTION_START)
			return start(thread, activity, action, standin->handing);
		baton_activity_set_result(activity, action->code, standin->handing);
		return 0;
	}
}

static int with_pending(struct app_thread *thread, struct baton_activity *activity,
			const struct action *action)
{
	struct baton_pending_intent *pending;
	struct baton_ref object = {};
	int ret = name_call(thread, &(struct name_call){ action->key }, &object);

	if (ret)
		return ret;
	pending = pending_adopt(thread, object);
	ret = use_pending(thread, activity, action, pending);
	baton_pending_intent_free(pending);
	return ret;
}

static int act_as_activity(struct baton_activity *activity, const struct action *action,
			   const struct baton_intent *intent)
{
	switch (action->kind) {
	case ACTION_SET_RESULT:
		if (action->key)
			return with_pending(activity->thread, activity, action);
		baton_activity_set_result(activity, action->code, intent);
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
	case ACTION_RETAIN:
		baton_activity_retain(activity, xstrdup(action->value), free);
		return 0;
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
	case ACTION_NAVIGATE_UP:
		return baton_activity_navigate_up(activity);
	case ACTION_NAVIGATE_UP_TO:
		/* The app catches what this throws. */
		baton_activity_navigate_up_to(activity, intent);
		return 0;
	case ACTION_ACCEPT:
		return accept_pending(activity, action);
	case ACTION_ENTER_PIP:
		return baton_activity_enter_pip(activity);
	case ACTION_AUTO_PIP:
		return baton_activity_set_auto_pip(activity, action->code);
	case ACTION_BACK_CALLBACK:
		baton_activity_take_back(activity, action->code);
		return 0;
	case ACTION_ADD_FRAGMENT:
		return baton_activity_add_fragment(activity, action->key, action->code);
	case ACTION_IF:
		return condition_holds(activity, action);
	default:
		return error_set(&activity->thread->app.error, -EINVAL, "no such action is known");
	}
}

static int refuse_without_activity(struct baton_app *app)
{
	return error_set(&app->error, -EINVAL, "it takes an activity");
}

static int act_once(struct app_thread *thread, struct baton_activity *activity,
		    const struct action *action)
{
	const struct baton_intent *const *intents =
		(const struct baton_intent *const *)action->intents.items;
	const struct baton_intent *intent = action->intents.count ? intents[0] : NULL;
	struct baton_app *app = &thread->app;

	if (!activity && action_needs_activity(action))
		return refuse_without_activity(app);
	switch (action->kind) {
	case ACTION_START:
		if (!action->key)
			return start(thread, activity, action, intent);
		fallthrough;
	case ACTION_SEND ... ACTION_NOTIFY:
		return with_pending(thread, activity, action);
	case ACTION_START_ACTIVITIES:
		if (activity)
			return baton_activity_start_activities(activity, intents,
							       action->intents.count);
		return baton_app_start_activities(app, intents, action->intents.count);
	case ACTION_START_STACK:
		return baton_app_start_stack(app, intent);
	case ACTION_PENDING:
		return make_pending(thread, action);
	case ACTION_GRANT_URI:
		return baton_app_grant_uri(app, action->key, action->value, action->flags);
	case ACTION_REVOKE_URI:
		return baton_app_revoke_uri(app, action->value, action->flags);
	case ACTION_TAKE_URI:
		return baton_app_take_uri(app, action->value, action->flags);
	case ACTION_RELEASE_URI:
		return baton_app_release_uri(app, action->value, action->flags);
	default:
		return activity ? act_as_activity(activity, action, intent) :
				  refuse_without_activity(app);
	}
}

/* What the same call would throw in Java; NULL for a failure that is only ours. */
static const char *exception_of(const struct action *action, int error)
{
	bool starts = action->kind == ACTION_START || action->kind == ACTION_START_ACTIVITIES;

	if (action->kind == ACTION_SEND && (error == -EIDRM || error == -ENOENT))
		return "CanceledException";
	switch (error) {
	case -EIDRM:
		return "SendIntentException";
	case -ENOENT:
		return "ActivityNotFoundException";
	case -EACCES:
	case -EPERM:
		return "SecurityException";
	case -ECANCELED:
		return starts ? "AndroidRuntimeException" : NULL;
	case -EINVAL:
		if (starts)
			return "AndroidRuntimeException";
		return action->kind == ACTION_PENDING ? "IllegalArgumentException" :
							"IllegalStateException";
	default:
		return NULL;
	}
}

void act(struct app_thread *thread, struct baton_activity *activity,
	 const struct action_list *actions)
{
	for (u32 i = 0; i < actions->count; i++) {
		const struct action *action = &actions->items[i];
		int ret = act_once(thread, activity, action);
		struct error *err = &thread->app.error;

		if (action->kind == ACTION_IF && ret == action->negated)
			return;
		/* What a locked task forbids, Android refuses in silence. */
		if (ret >= 0 || ret == -EBUSY)
			continue;
		if (exception_of(action, ret))
			error_set(err, ret, "%.900s (%s)", err->text, exception_of(action, ret));
		error_prefix(err, ret,
			     "%s: %s: ", activity ? activity->component : thread->app.bound.package,
			     action_name(action->kind) ?: "action");
		report_error(thread);
		return;
	}
}
