// SPDX-License-Identifier: MIT
/*
 * The one door into an activity's code, and the one by which a start leaves.
 * Observers, hooks, the trace and the event log all hang here.
 */
#include "app/thread.h"

#define MAX_TRACED_INTENT (256U << 10)

_Static_assert((int)BATON_ON_TOP_RESUMED_LOST + 1 == (int)NR_CALLBACKS,
	       "enum baton_callback is enum callback");

struct baton_start {
	struct baton_activity *source;
	struct baton_intent *intent;
	struct result_info result; /* for an intercepted one, but for its request code */
	bool intercepted;
};

/* A callback, with the argument that it may have. */
struct invocation {
	enum callback callback;
	const struct baton_intent *intent;
	const struct result_info *result;
};

static const u32 event_tags[NR_CALLBACKS] = {
	[ON_CREATE] = WM_ON_CREATE_CALLED,
	[ON_RESTART] = WM_ON_RESTART_CALLED,
	[ON_START] = WM_ON_START_CALLED,
	[ON_RESUME] = WM_ON_RESUME_CALLED,
	[ON_PAUSE] = WM_ON_PAUSED_CALLED,
	[ON_STOP] = WM_ON_STOP_CALLED,
	[ON_DESTROY] = WM_ON_DESTROY_CALLED,
	[ON_ACTIVITY_RESULT] = WM_ON_ACTIVITY_RESULT_CALLED,
	[ON_TOP_RESUMED_GAINED] = WM_ON_TOP_RESUMED_GAINED_CALLED,
	[ON_TOP_RESUMED_LOST] = WM_ON_TOP_RESUMED_LOST_CALLED,
};

static void trace_saved_strings(struct baton_activity *activity, struct trace_callback *trace)
{
	const struct baton_bundle *state = activity->launch.state ?:
								    activity->launch.persistent_state;
	struct app_thread *thread = activity->thread;
	const char *key = NULL;

	trace->has_saved = state;
	/* A relaunch can hand on a state that no message could carry. */
	if (bundle_parcel_size(state) > SAVED_STATE_LIMIT)
		return;
	while ((key = baton_bundle_next_key(state, key)))
		if (bundle_string_of(key))
			*array_push(thread->pairs, trace->nr_saved) =
				(struct trace_pair){ key, bundle_string_of(key) };
	trace->saved = thread->pairs;
}

static const char *trace_intent(struct strbuf *text, const struct baton_intent *intent)
{
	size_t len = MAX_TRACED_INTENT;

	strbuf_truncate(text, 0);
	intent_print_full(text, intent);
	while (len && len < text->len && (text->data[len] & 0xc0) == 0x80)
		len--;
	strbuf_truncate(text, len);
	return strbuf_str(text);
}

static void trace_callback(struct baton_activity *activity, const struct invocation *call)
{
	struct app_thread *thread = activity->thread;
	struct trace_entry entry = { TRACE_CALLBACK };
	struct trace_callback *trace = &entry.callback;

	*trace = (struct trace_callback){
		.time = thread->host->now(thread->ctx),
		.instance = activity->launch.instance,
		.activity = activity->component,
		.callback = call->callback,
	};
	if (call->callback == ON_CREATE)
		trace_saved_strings(activity, trace);
	if (call->intent)
		trace->intent = trace_intent(&thread->text, call->intent);
	if (call->result) {
		trace->request_code = call->result->request_code;
		trace->result_code = call->result->result_code;
	}
	report_trace(thread, &entry);
}

static void trace_event(struct baton_activity *activity, enum callback callback, const char *reason)
{
	struct app_thread *thread = activity->thread;
	struct trace_entry entry = { TRACE_EVENT };

	entry.event = (struct trace_event){ thread->host->now(thread->ctx), event_tags[callback],
					    activity->launch.instance, activity->name, reason };
	report_trace(thread, &entry);
}

/* Those that are added meanwhile wait for the next occasion. */
static void notify(struct baton_activity *activity, enum callback callback, enum baton_phase phase)
{
	struct baton_app *app = &activity->thread->app;
	u32 count = app->nr_listeners;

	if (!count)
		return;
	report_before_app_code(activity->thread);
	app->calling_listeners++;
	for (u32 i = 0; i < count; i++)
		if (app->listeners[i].observer)
			app->listeners[i].observer(activity, (enum baton_callback)callback, phase,
						   app->listeners[i].data);
	app->calling_listeners--;
}

static void call_plain(void (*fn)(struct baton_activity *activity), struct baton_activity *activity)
{
	if (fn)
		fn(activity);
}

static void call_class(struct baton_activity *activity, const struct invocation *call)
{
	const struct baton_activity_class *class = activity->class;
	struct launch_item *launch = &activity->launch;

	switch (call->callback) {
	case ON_CREATE:
		if (class->on_create)
			class->on_create(activity, launch->state);
		break;
	case ON_RESTORE_INSTANCE_STATE:
		if (class->on_restore_instance_state)
			class->on_restore_instance_state(activity, launch->state);
		break;
	case ON_SAVE_INSTANCE_STATE:
		if (class->on_save_instance_state)
			class->on_save_instance_state(activity, launch->state);
		if (class->on_save_persistent_state && launch->persistable)
			class->on_save_persistent_state(activity, launch->persistent_state);
		break;
	case ON_NEW_INTENT:
		if (class->on_new_intent)
			class->on_new_intent(activity, call->intent);
		break;
	case ON_ACTIVITY_RESULT:
		if (class->on_activity_result && call->result)
			class->on_activity_result(activity, call->result->request_code,
						  call->result->result_code, call->result->data);
		break;
	case ON_TOP_RESUMED_GAINED:
	case ON_TOP_RESUMED_LOST:
		if (class->on_top_resumed_changed)
			class->on_top_resumed_changed(activity, activity->told_on_top);
		break;
	case ON_RESTART:
		call_plain(class->on_restart, activity);
		break;
	case ON_START:
		call_plain(class->on_start, activity);
		break;
	case ON_POST_CREATE:
		call_plain(class->on_post_create, activity);
		break;
	case ON_RESUME:
		call_plain(class->on_resume, activity);
		break;
	case ON_USER_LEAVE_HINT:
		call_plain(class->on_user_leave_hint, activity);
		break;
	case ON_PAUSE:
		call_plain(class->on_pause, activity);
		break;
	case ON_STOP:
		call_plain(class->on_stop, activity);
		break;
	case ON_DESTROY:
		call_plain(class->on_destroy, activity);
		break;
	case ON_CONFIGURATION_CHANGED:
		call_plain(class->on_configuration_changed, activity);
		break;
	case NR_CALLBACKS:
		break;
	}
}

static void invoke(struct baton_activity *activity, const struct invocation *call,
		   const char *reason)
{
	struct app_thread *thread = activity->thread;

	if (thread->observed)
		trace_callback(activity, call);
	notify(activity, call->callback, BATON_BEFORE);
	report_before_app_code(thread);
	if (thread->program->builtin)
		thread->program->builtin->enter(activity, call->callback);
	call_class(activity, call);
	if (reason)
		trace_event(activity, call->callback, reason);
	notify(activity, call->callback, BATON_AFTER);
}

void instrumentation_call(struct baton_activity *activity, enum callback callback,
			  const char *reason)
{
	struct invocation call = { callback,
				   callback == ON_CREATE ? activity->launch.intent : NULL };

	invoke(activity, &call, reason);
}

void instrumentation_new_intent(struct baton_activity *activity, const struct baton_intent *intent)
{
	invoke(activity, &(struct invocation){ ON_NEW_INTENT, .intent = intent }, NULL);
}

void instrumentation_result(struct baton_activity *activity, const struct result_info *result,
			    const char *reason)
{
	invoke(activity, &(struct invocation){ ON_ACTIVITY_RESULT, .result = result }, reason);
}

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

static int send_start(struct app_thread *thread, struct baton_activity *source,
		      const struct baton_intent *intent, s32 request_code)
{
	struct start_call call = { .intent = (struct baton_intent *)intent,
				   .request_code = request_code };
	s32 result = START_SUCCESS;
	int ret;

	if (source)
		call.token = source->token;
	ret = report_call(thread, CALL_START_ACTIVITY, &call, &result);
	return start_error(result) ?: ret;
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

int instrumentation_start(struct app_thread *thread, struct baton_activity *source,
			  const struct baton_intent *intent, s32 request_code)
{
	struct baton_start start = { source, .result.request_code = request_code };
	struct baton_app *app = &thread->app;
	u32 count = app->nr_listeners;
	int ret = 0;

	if (!intent)
		return error_set(&app->error, -EINVAL, "there is no intent to start");
	if (!count)
		return send_start(thread, source, intent, request_code);

	start.intent = baton_intent_copy(intent);
	app->calling_listeners++;
	for (u32 i = 0; i < count && !start.intercepted; i++)
		if (app->listeners[i].start_hook)
			app->listeners[i].start_hook(&start, app->listeners[i].data);
	app->calling_listeners--;

	if (start.intercepted)
		post_result(&start);
	else
		ret = send_start(thread, source, start.intent, request_code);
	baton_intent_free(start.intent);
	baton_intent_free(start.result.data);
	return ret;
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

static s64 add_listener(struct baton_app *app, struct listener listener)
{
	if (!app->calling_listeners) {
		u32 kept = 0;

		for (u32 i = 0; i < app->nr_listeners; i++)
			if (app->listeners[i].id)
				app->listeners[kept++] = app->listeners[i];
		app->nr_listeners = kept;
	}
	listener.id = ++app->last_listener;
	*array_push(app->listeners, app->nr_listeners) = listener;
	return listener.id;
}

int64_t baton_app_add_observer(struct baton_app *app, baton_observer_fn *fn, void *data)
{
	return add_listener(app, (struct listener){ .observer = fn, .data = data });
}

int64_t baton_app_add_start_hook(struct baton_app *app, baton_start_hook_fn *fn, void *data)
{
	return add_listener(app, (struct listener){ .start_hook = fn, .data = data });
}

int baton_app_remove_listener(struct baton_app *app, int64_t id)
{
	for (u32 i = 0; id && i < app->nr_listeners; i++) {
		if (app->listeners[i].id == id) {
			app->listeners[i] = (struct listener){};
			return 0;
		}
	}
	return error_set(&app->error, -ENOENT, "there is no observer or hook %lld", (long long)id);
}

const char *baton_callback_name(enum baton_callback callback)
{
	return callback_name(callback);
}
