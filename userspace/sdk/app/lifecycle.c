// SPDX-License-Identifier: MIT
/*
 * The steps of an activity's life, each with the callbacks that Android
 * makes in it.  A step that does not apply does nothing: an activity that
 * finishes in onCreate passes through them all, and hears only onDestroy.
 */
#include "app/thread.h"

static bool is_resumed(const struct baton_activity *activity)
{
	return activity->state == LIFECYCLE_RESUMED;
}

static bool is_hidden(const struct baton_activity *activity)
{
	return activity->state == LIFECYCLE_CREATED || activity->state == LIFECYCLE_STOPPED;
}

static void bundle_replace(struct baton_bundle **slot, struct baton_bundle *bundle)
{
	baton_bundle_free(*slot);
	*slot = bundle;
}

/* ".Edit" is the class of that name in the package, or failing that in any namespace. */
static const struct baton_activity_class *find_class(struct app_thread *thread, const char *name)
{
	const struct baton_activity_class *entry, *found = NULL;
	const char *package = thread->app.bound.package;
	const char *relative = name;

	if (package && str_has_prefix(name, package))
		relative += strlen(package);
	for (entry = thread->program->classes; entry && entry->name; entry++) {
		if (!strcmp(entry->name, name) || !strcmp(entry->name, relative))
			return entry;
		if (!found && *entry->name == '.' && str_has_suffix(name, entry->name))
			found = entry;
	}
	return found ?: thread->program->any_class;
}

static void instance_create(struct baton_activity *activity)
{
	size_t size = activity->class->data_size;

	activity->instance = (struct instance){ .data = size ? xzalloc(size) : NULL };
	fragments_restore(activity, activity->launch.state);
	instrumentation_call(activity, ON_CREATE, "performCreate");
	activity->state = LIFECYCLE_CREATED;
	activity->instance.fresh = true;
	activity->instance.launching = true;
}

static void instance_release(struct baton_activity *activity)
{
	const struct app_builtin *builtin = activity->thread->program->builtin;

	if (builtin && activity->instance.data)
		builtin->release_instance(activity);
	fragments_release(activity);
	free(activity->instance.data);
	free(activity->instance.window_name);
	baton_intent_free(activity->instance.result_data);
	activity->instance = (struct instance){};
	looper_remove(activity->thread->looper, &activity->drawn);
	list_del(&activity->idle_node);
}

static void report_drawn(struct looper_message *message)
{
	struct baton_activity *activity = container_of(message, struct baton_activity, drawn);

	if (!activity->instance.finished)
		report_token(activity, CALL_DRAWN);
}

void perform_report_idle(struct looper_message *message)
{
	struct app_thread *thread = container_of(message, struct app_thread, idler);
	struct baton_activity *activity;

	while ((activity = list_first(&thread->owe_idle, struct baton_activity, idle_node))) {
		list_del(&activity->idle_node);
		if (!activity->instance.finished)
			report_token(activity, CALL_IDLE);
	}
}

/* recreate() is a relaunch that ends in the state in which it began. */
static void relaunch_locally(struct looper_message *message)
{
	static const struct transaction_item finals[] = {
		[LIFECYCLE_STARTED] = { ITEM_START },
		[LIFECYCLE_RESUMED] = { ITEM_RESUME },
		[LIFECYCLE_PAUSED] = { ITEM_PAUSE, .pause.dont_report = true },
		[LIFECYCLE_STOPPED] = { ITEM_STOP },
	};
	struct baton_activity *activity = container_of(message, struct baton_activity, recreate);
	struct transaction_item item = { ITEM_RELAUNCH,
					 .relaunch.config = activity->launch.config };

	if (activity->state >= LIFECYCLE_STARTED)
		app_thread_run_item(activity, &item, &finals[activity->state]);
}

struct baton_activity *perform_launch(struct app_thread *thread, struct baton_ref token,
				      struct launch_item *launch)
{
	const struct baton_activity_class *class;
	struct baton_activity *activity;

	if (!launch->class_name || !baton_intent_component_class(launch->intent)) {
		error_set(&thread->app.error, -EBADMSG, "The manager launched no class.");
		report_fatal_error(thread);
	}
	class = find_class(thread, launch->class_name);
	if (!class) {
		error_set(
			&thread->app.error, -ENOENT,
			"Unable to instantiate activity %s: the manifest declares it, but the program's table of classes lacks it.",
			launch->class_name);
		report_fatal_error(thread);
	}

	strbuf_truncate(&thread->text, 0);
	component_print(&thread->text, &launch->intent->component);
	activity = xmalloc(sizeof(*activity));
	*activity = (struct baton_activity){
		.thread = thread,
		.token = token,
		.class = class,
		.name = xstrdup(launch->intent->component.class_name),
		.component = xstrdup(thread->text.data),
		.launch = *launch,
	};
	*launch = (struct launch_item){};
	list_init(&activity->idle_node);
	looper_message_init(&activity->drawn, report_drawn);
	looper_message_init(&activity->commit, fragments_commit);
	looper_message_init(&activity->recreate, relaunch_locally);
	list_add_tail(&activity->node, &thread->activities);
	hash_add(&thread->by_token, &activity->by_token, token.id);

	instance_create(activity);
	return activity;
}

void perform_forget(struct baton_activity *activity)
{
	instance_release(activity);
	/* With a process that is ending, an app's own code does not run. */
	if (activity->thread->program->builtin)
		baton_activity_retain(activity, NULL, NULL);
	looper_remove(activity->thread->looper, &activity->recreate);
	hash_del(&activity->thread->by_token, &activity->by_token);
	list_del(&activity->node);
	schema_clear(&launch_item_schema, &activity->launch);
	baton_bundle_free(activity->launch_state);
	free(activity->name);
	free(activity->component);
	free(activity);
}

void perform_restart(struct baton_activity *activity)
{
	if (!activity->instance.stopped)
		return;
	activity->instance.stopped = false;
	instrumentation_call(activity, ON_RESTART, "performRestartActivity");
}

void perform_start(struct baton_activity *activity)
{
	if (!is_hidden(activity) || activity->instance.finished)
		return;
	instrumentation_call(activity, ON_START, "handleStartActivity");
	activity->state = LIFECYCLE_STARTED;

	if (!activity->instance.fresh)
		return;
	activity->instance.fresh = false;
	if (activity->launch.state || activity->launch.persistent_state)
		instrumentation_call(activity, ON_RESTORE_INSTANCE_STATE, NULL);
	instrumentation_call(activity, ON_POST_CREATE, NULL);
}

static void tell_on_top(struct baton_activity *activity, bool on_top, const char *reason)
{
	if (activity->told_on_top == on_top)
		return;
	activity->told_on_top = on_top;
	instrumentation_call(activity, on_top ? ON_TOP_RESUMED_GAINED : ON_TOP_RESUMED_LOST,
			     reason);
}

void perform_set_on_top(struct baton_activity *activity, bool on_top)
{
	activity->on_top = on_top;
	if (is_resumed(activity))
		tell_on_top(activity, on_top, "topStateChangedWhenResumed");
}

void perform_new_intents(struct baton_activity *activity, const struct intent_list *intents)
{
	for (u32 i = 0; i < intents->count; i++)
		if (intents->items[i])
			instrumentation_new_intent(activity, intents->items[i]);
}

static void deliver_results(struct baton_activity *activity, const struct result_list *results,
			    const char *reason)
{
	for (u32 i = 0; i < results->count; i++)
		instrumentation_result(activity, &results->items[i], reason);
}

static void call_resume(struct baton_activity *activity, const char *reason)
{
	instrumentation_call(activity, ON_RESUME, reason);
	if (!activity->launch.no_display || activity->instance.finished ||
	    target_sdk(activity) < SDK_NO_DISPLAY_MUST_FINISH)
		return;
	error_set(
		&activity->thread->app.error, -EINVAL,
		"Activity %s did not call finish() prior to onResume() completing, as its NoDisplay theme requires.",
		activity->component);
	report_fatal_error(activity->thread);
}

/* Only an old app is still resumed here; the executor has paused a newer one. */
void perform_results(struct baton_activity *activity, const struct result_list *results)
{
	bool resumed = is_resumed(activity);

	if (resumed)
		instrumentation_call(activity, ON_PAUSE, "performPause");
	deliver_results(activity, results, "ACTIVITY_RESULT");
	if (resumed)
		call_resume(activity, "ACTIVITY_RESULT");
}

/* An app that saves before onPause, and is launched paused, keeps the state that it came with. */
static void keep_launch_state(struct baton_activity *activity)
{
	if (!activity->instance.launching || target_sdk(activity) >= SDK_SAVES_AFTER_PAUSE)
		return;
	bundle_replace(&activity->launch_state, activity->launch.state);
	activity->launch.state = NULL;
}

void perform_end_transaction(struct baton_activity *activity)
{
	if (activity->launch_state && activity->state == LIFECYCLE_PAUSED)
		bundle_replace(&activity->launch.state, baton_bundle_copy(activity->launch_state));
	bundle_replace(&activity->launch_state, NULL);
	activity->instance.launching = false;
}

void perform_resume(struct baton_activity *activity, bool doomed, const char *reason)
{
	struct launch_item *launch = &activity->launch;
	struct app_thread *thread = activity->thread;

	if (activity->instance.finished || is_resumed(activity))
		return;
	perform_new_intents(activity, &launch->new_intents);
	schema_clear(&intent_list_schema, &launch->new_intents);
	deliver_results(activity, &launch->results, reason);
	schema_clear(&result_list_schema, &launch->results);

	call_resume(activity, reason);
	keep_launch_state(activity);
	bundle_replace(&launch->state, NULL);
	bundle_replace(&launch->persistent_state, NULL);
	activity->state = LIFECYCLE_RESUMED;
	tell_on_top(activity, activity->on_top, "topWhenResuming");

	if (doomed)
		return;
	if (!launch->no_display)
		looper_post(thread->looper, &activity->drawn);
	list_move(&activity->idle_node, &thread->owe_idle);
	looper_post_idle(thread->looper, &thread->idler);
}

static void save_state(struct baton_activity *activity)
{
	bundle_replace(&activity->launch.state, baton_bundle_new());
	if (activity->launch.persistable)
		bundle_replace(&activity->launch.persistent_state, baton_bundle_new());
	instrumentation_call(activity, ON_SAVE_INSTANCE_STATE, NULL);
	fragments_save(activity, activity->launch.state);
}

static void pause_if_resumed(struct baton_activity *activity)
{
	if (!is_resumed(activity))
		return;
	tell_on_top(activity, false, "pausing");
	instrumentation_call(activity, ON_PAUSE, "performPause");
	activity->state = LIFECYCLE_PAUSED;
}

void perform_pause(struct baton_activity *activity, bool finished, bool user_leaving)
{
	if (user_leaving)
		instrumentation_call(activity, ON_USER_LEAVE_HINT, NULL);
	activity->instance.finished |= finished;
	if (!activity->instance.finished && target_sdk(activity) < SDK_SAVES_AFTER_PAUSE)
		save_state(activity);
	pause_if_resumed(activity);
}

static void call_stop(struct baton_activity *activity, bool may_save, const char *reason)
{
	bool save = may_save && !activity->instance.finished && !activity->launch.state &&
		    target_sdk(activity) >= SDK_SAVES_AFTER_PAUSE;
	bool after = target_sdk(activity) >= SDK_SAVES_AFTER_STOP;

	if (save && !after)
		save_state(activity);
	if (!activity->instance.stopped) {
		activity->instance.stopped = true;
		instrumentation_call(activity, ON_STOP, reason);
	}
	activity->state = LIFECYCLE_STOPPED;
	if (save && after)
		save_state(activity);
}

void perform_stop(struct baton_activity *activity, const char *reason)
{
	if (is_hidden(activity) && activity->instance.finished)
		return;
	pause_if_resumed(activity);
	call_stop(activity, true, reason);
}

static void instance_destroy(struct baton_activity *activity)
{
	pause_if_resumed(activity);
	if (!is_hidden(activity))
		call_stop(activity, false, "destroy");
	instrumentation_call(activity, ON_DESTROY, "performDestroy");
	activity->state = LIFECYCLE_DESTROYED;
	instance_release(activity);
}

void perform_destroy(struct baton_activity *activity, bool finished)
{
	activity->instance.finished |= finished;
	instance_destroy(activity);
	if (finished)
		report_token(activity, CALL_DESTROYED);
	baton_activity_retain(activity, NULL, NULL);
	pending_drop_all(activity->thread, activity->token);
	report_drop_token(activity->thread, activity->token);
	perform_forget(activity);
}

void deliveries_move(struct result_list *results, struct intent_list *intents,
		     struct relaunch_item *from)
{
	for (u32 i = 0; i < from->results.count; i++)
		*array_push(results->items, results->count) = from->results.items[i];
	for (u32 i = 0; i < from->new_intents.count; i++)
		*array_push(intents->items, intents->count) = from->new_intents.items[i];
	from->results.count = 0;
	from->new_intents.count = 0;
}

void perform_relaunch(struct baton_activity *activity, struct relaunch_item *relaunch)
{
	activity->instance.relaunching = true;
	if (is_resumed(activity))
		perform_pause(activity, false, false);
	if (!is_hidden(activity))
		call_stop(activity, true, "handleRelaunchActivity");
	instance_destroy(activity);

	deliveries_move(&activity->launch.results, &activity->launch.new_intents, relaunch);
	activity->launch.config = relaunch->config;
	instance_create(activity);
}

void perform_configure(struct baton_activity *activity, const struct configuration_item *item)
{
	u32 changes = configuration_diff(&activity->launch.config, &item->config) |
		      item->other_changes;
	u32 from = activity->launch.config.mode, to = item->config.mode;

	activity->launch.config = item->config;
	if ((from == WINDOW_PINNED) != (to == WINDOW_PINNED))
		instrumentation_call(activity, ON_PICTURE_IN_PICTURE_MODE_CHANGED, NULL);
	if ((from == WINDOW_FULLSCREEN) != (to == WINDOW_FULLSCREEN))
		instrumentation_call(activity, ON_MULTI_WINDOW_MODE_CHANGED, NULL);
	if (changes && !(changes & ~activity->launch.handled_changes))
		instrumentation_call(activity, ON_CONFIGURATION_CHANGED, NULL);
}

void perform_back(struct baton_activity *activity)
{
	if (activity->launch.back_callback && activity->instance.takes_back)
		instrumentation_call(activity, ON_BACK_INVOKED, NULL);
	else if (activity->launch.back_callback || !instrumentation_back(activity))
		baton_activity_navigate_back(activity);
}
