// SPDX-License-Identifier: MIT
/* The one door by which a start leaves the app, with the hooks that may change or stop it. */
#include "app/thread.h"

struct baton_start {
	struct baton_activity *source;
	struct baton_intent *intent;
	struct result_info result; /* for an intercepted one, but for its request code */
	bool intercepted;
};

static int start_error(s32 result)
{
	switch (result) {
	case START_INTENT_NOT_RESOLVED:
	case START_CLASS_NOT_FOUND:
		return -ENOENT;
	case START_PERMISSION_DENIED:
		return -EACCES;
	case START_FORWARD_AND_REQUEST_CONFLICT:
		return -EINVAL;
	case START_RETURN_LOCK_TASK_MODE_VIOLATION:
		return -EBUSY;
	default:
		return result < 0 ? -ECANCELED : 0;
	}
}

/* As in Android, the result of an intercepted start comes in a transaction like any other. */
static void post_result(struct baton_start *start)
{
	struct transaction_item item = { ITEM_RESULT };

	if (!start->source || start->result.request_code < 0)
		return;
	item.result.results = (struct result_list){ xmemdup(&start->result, sizeof(start->result)),
						    1 };
	start->result.data = NULL;
	app_thread_post_item(start->source, &item);
}

/* Gives the intent that is to leave, which is a copy; or NULL if a hook has stopped the start. */
static struct baton_intent *run_hooks(struct app_thread *thread, struct baton_activity *source,
				      const struct baton_intent *intent, s32 request_code)
{
	struct baton_start start = { source, baton_intent_copy(intent), { request_code } };
	struct baton_app *app = &thread->app;
	u32 count = app->nr_listeners;

	app->calling_listeners++;
	for (u32 i = 0; i < count && !start.intercepted; i++)
		if (app->listeners[i].start_hook)
			app->listeners[i].start_hook(&start, app->listeners[i].data);
	app->calling_listeners--;
	if (!start.intercepted)
		return start.intent;
	post_result(&start);
	baton_intent_free(start.intent);
	baton_intent_free(start.result.data);
	return NULL;
}

/* Takes @intent. */
static void add_leaving(struct intent_list *leaving, struct baton_intent *intent)
{
	struct baton_intent *shared = intent_with_streams_as_clips(intent);

	*array_push(leaving->items, leaving->count) = shared ?: intent;
	if (shared)
		baton_intent_free(intent);
}

static int check_intents(struct app_thread *thread, const struct baton_intent *const *intents,
			 size_t count)
{
	if (count > START_MAX_INTENTS)
		return error_set(&thread->app.error, -EINVAL, "there are over %u intents",
				 START_MAX_INTENTS);
	for (size_t i = 0; i < max(count, 1); i++) {
		if (!count || !intents[i])
			return error_set(&thread->app.error, -EINVAL,
					 "there is no intent to start");
	}
	return 0;
}

int intents_prepare(struct app_thread *thread, const struct baton_intent *const *intents,
		    size_t count)
{
	int ret = check_intents(thread, intents, count);

	schema_clear(&intent_list_schema, &thread->leaving);
	for (size_t i = 0; !ret && i < count; i++)
		add_leaving(&thread->leaving, baton_intent_copy(intents[i]));
	return ret;
}

/* The same, but each passes the hooks first, which may themselves start activities. */
static int starts_prepare(struct app_thread *thread, struct baton_activity *source,
			  const struct baton_intent *const *intents, size_t count, s32 request_code)
{
	int ret = check_intents(thread, intents, count);
	struct intent_list leaving = {};

	for (size_t i = 0; !ret && i < count; i++) {
		struct baton_intent *intent = run_hooks(thread, source, intents[i], request_code);

		if (intent)
			add_leaving(&leaving, intent);
	}
	schema_clear(&intent_list_schema, &thread->leaving);
	thread->leaving = leaving;
	return ret;
}

static int send_start(struct app_thread *thread, u32 code, const void *call)
{
	s32 result = START_SUCCESS;
	int ret = report_call(thread, code, call, &result);

	schema_clear(&intent_list_schema, &thread->leaving);
	return start_error(result) ?: ret;
}

static int start_one(struct app_thread *thread, struct baton_activity *source,
		     const struct baton_intent *intent, s32 request_code, int display, u32 options)
{
	struct start_call call = {
		.intent = (struct baton_intent *)intent,
		.request_code = request_code,
		.options = { display >= 0, max(display, 0), options & BATON_START_SHARE_IDENTITY,
			     options & BATON_START_CHOOSER },
	};
	int ret;

	if (options & ~(BATON_START_SHARE_IDENTITY | BATON_START_CHOOSER))
		return error_set(&thread->app.error, -EINVAL, "0x%x has an unknown option",
				 options);
	if (source)
		call.token = source->token;
	/* Most intents leave as they are, and need no copy. */
	if (!intent || intent->extras || thread->app.nr_listeners) {
		ret = starts_prepare(thread, source, &intent, 1, request_code);
		if (ret || !thread->leaving.count)
			return ret;
		call.intent = thread->leaving.items[0];
	}
	return send_start(thread, CALL_START_ACTIVITY, &call);
}

static int start_many(struct app_thread *thread, struct baton_activity *source,
		      const struct baton_intent *const *intents, size_t count, bool parent_stack)
{
	int ret = starts_prepare(thread, source, intents, count, -1);
	struct starts_call call = { .intents = thread->leaving, .parent_stack = parent_stack };

	if (ret || !thread->leaving.count)
		return ret;
	if (source)
		call.token = source->token;
	return send_start(thread, CALL_START_ACTIVITIES, &call);
}

static int check_new_task(struct baton_app *app, const struct baton_intent *intent)
{
	if (!intent || (intent->flags & BATON_FLAG_NEW_TASK))
		return 0;
	return error_set(&app->error, -EINVAL,
			 "a start from outside an activity needs BATON_FLAG_NEW_TASK");
}

int baton_app_start_with(struct baton_app *app, const struct baton_intent *intent, int display,
			 uint32_t options)
{
	u32 target = app->bound.target_sdk;
	bool excused = target >= SDK_STARTS_WITHOUT_NEW_TASK && target < SDK_NEEDS_NEW_TASK_AGAIN;

	if (!excused && check_new_task(app, intent))
		return -EINVAL;
	return start_one(thread_of(app), NULL, intent, -1, display, options);
}

int baton_app_start_activity(struct baton_app *app, const struct baton_intent *intent)
{
	return baton_app_start_with(app, intent, BATON_ANY_DISPLAY, 0);
}

int baton_app_start_activities(struct baton_app *app, const struct baton_intent *const *intents,
			       size_t count)
{
	return check_new_task(app, count ? intents[0] : NULL) ?:
		       start_many(thread_of(app), NULL, intents, count, false);
}

int baton_app_start_stack(struct baton_app *app, const struct baton_intent *intent)
{
	return start_many(thread_of(app), NULL, &intent, 1, true);
}

int baton_activity_start_with(struct baton_activity *activity, const struct baton_intent *intent,
			      int request_code, int display, uint32_t options)
{
	return start_one(activity->thread, activity, intent, request_code, display, options);
}

int baton_activity_start_for_result(struct baton_activity *activity,
				    const struct baton_intent *intent, int request_code)
{
	return baton_activity_start_with(activity, intent, request_code, BATON_ANY_DISPLAY, 0);
}

int baton_activity_start(struct baton_activity *activity, const struct baton_intent *intent)
{
	return baton_activity_start_for_result(activity, intent, -1);
}

int baton_activity_start_activities(struct baton_activity *activity,
				    const struct baton_intent *const *intents, size_t count)
{
	return start_many(activity->thread, activity, intents, count, false);
}

struct baton_activity *baton_start_source(const struct baton_start *start)
{
	return start->source;
}

struct baton_intent *baton_start_intent(struct baton_start *start)
{
	return start->intent;
}

int baton_start_request_code(const struct baton_start *start)
{
	return start->result.request_code;
}

void baton_start_intercept(struct baton_start *start, int result_code,
			   const struct baton_intent *data)
{
	baton_intent_free(start->result.data);
	start->result.data = baton_intent_copy(data);
	start->result.result_code = result_code;
	start->intercepted = true;
}
