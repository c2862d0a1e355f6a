// SPDX-License-Identifier: MIT
/*
 * The one door into an activity's code.  Observers, fragments, the trace and the
 * event log all hang here.
 */
#include "app/thread.h"

#define MAX_TRACED_INTENT (256U << 10)

_Static_assert((int)BATON_ON_DETACH + 1 == (int)NR_CALLBACKS,
	       "enum baton_callback is enum callback");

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
		.fragment = call->fragment,
	};
	if (call->callback == ON_CREATE && !call->fragment)
		trace_saved_strings(activity, trace);
	if (call->intent)
		trace->intent = trace_intent(&thread->text, call->intent);
	if (call->result) {
		trace->request_code = call->result->request_code;
		trace->result_code = call->result->result_code;
	}
	report_trace(thread, &entry);
}

static void trace_event(struct baton_activity *activity, enum callback callback, const char *reason,
			u64 began)
{
	struct app_thread *thread = activity->thread;
	struct trace_entry entry = { TRACE_EVENT };

	entry.event = (struct trace_event){ thread->host->now(thread->ctx), event_tags[callback],
					    activity->launch.instance, activity->name, reason };
	entry.event.duration_ms = (entry.event.time - began) / NSEC_PER_MSEC;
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

/* Gives true only for a Back that the class has dealt with. */
static bool call_class(struct baton_activity *activity, const struct invocation *call)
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
	case ON_MULTI_WINDOW_MODE_CHANGED:
		if (class->on_multi_window_mode_changed)
			class->on_multi_window_mode_changed(activity, launch->config.mode !=
									      WINDOW_FULLSCREEN);
		break;
	case ON_PICTURE_IN_PICTURE_MODE_CHANGED:
		if (class->on_picture_in_picture_mode_changed)
			class->on_picture_in_picture_mode_changed(activity, launch->config.mode ==
										    WINDOW_PINNED);
		break;
	case ON_BACK_PRESSED:
		return class->on_back_pressed && class->on_back_pressed(activity);
	case ON_BACK_INVOKED:
		call_plain(class->on_back_invoked, activity);
		break;
	default:
		break;
	}
	return false;
}

/* Gives whether the app's code stands in for what would be inherited. */
static bool invoke(struct baton_activity *activity, const struct invocation *call,
		   const char *reason)
{
	struct app_thread *thread = activity->thread;
	const struct app_builtin *builtin = thread->program->builtin;
	u64 began = reason ? thread->host->now(thread->ctx) : 0;
	bool handled = false;

	fragments_follow(activity, call->callback, MOMENT_BEFORE);
	if (thread->observed)
		trace_callback(activity, call);
	notify(activity, call->callback, BATON_BEFORE);
	fragments_follow(activity, call->callback, MOMENT_IN_SUPER);
	report_before_app_code(thread);
	if (builtin)
		handled = builtin->enter(activity, call);
	handled |= call_class(activity, call);
	if (reason)
		trace_event(activity, call->callback, reason, began);
	notify(activity, call->callback, BATON_AFTER);
	fragments_follow(activity, call->callback, MOMENT_AFTER);
	return handled;
}

bool instrumentation_back(struct baton_activity *activity)
{
	return invoke(activity, &(struct invocation){ ON_BACK_PRESSED }, NULL);
}

void instrumentation_fragment(struct baton_activity *activity, const char *name,
			      enum callback callback)
{
	const struct invocation call = { callback, .fragment = name };
	struct app_thread *thread = activity->thread;

	if (thread->observed)
		trace_callback(activity, &call);
	report_before_app_code(thread);
	if (thread->program->builtin)
		thread->program->builtin->enter(activity, &call);
	if (activity->class->on_fragment)
		activity->class->on_fragment(activity, name, (enum baton_callback)callback);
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
	invoke(activity, &(struct invocation){ ON_ACTIVITY_RESULT, result->data, result }, reason);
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
