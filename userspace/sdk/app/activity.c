// SPDX-License-Identifier: MIT
/* What an app may ask about itself and its activities, and what it may have them do. */
#include <inttypes.h>

#include "app/thread.h"

struct baton_looper *baton_app_looper(const struct baton_app *app)
{
	return thread_of(app)->looper;
}

const char *baton_app_package(const struct baton_app *app)
{
	return app->bound.package;
}

const char *baton_app_process_name(const struct baton_app *app)
{
	return app->bound.process;
}

const char *baton_app_error(const struct baton_app *app)
{
	return app->error.text;
}

void baton_app_set_data(struct baton_app *app, void *data)
{
	app->data = data;
}

void *baton_app_data(const struct baton_app *app)
{
	return app->data;
}

static u32 config_value(const struct configuration *config, enum baton_config key)
{
	switch (key) {
	case BATON_CONFIG_WIDTH_DP:
		return config->width_dp;
	case BATON_CONFIG_HEIGHT_DP:
		return config->height_dp;
	case BATON_CONFIG_ROTATION:
		return config->rotation;
	case BATON_CONFIG_NIGHT:
		return config->night;
	case BATON_CONFIG_DENSITY:
		return config->density;
	case BATON_CONFIG_FONT_SCALE:
		return config->font_scale;
	case BATON_CONFIG_WINDOW:
		return config->mode;
	case BATON_CONFIG_DISPLAY:
		return config->display;
	}
	return 0;
}

uint32_t baton_app_config(const struct baton_app *app, enum baton_config key)
{
	return config_value(&app->bound.config, key);
}

uint32_t baton_activity_config(const struct baton_activity *activity, enum baton_config key)
{
	return config_value(&activity->launch.config, key);
}

struct baton_app *baton_activity_app(const struct baton_activity *activity)
{
	return &activity->thread->app;
}

void *baton_activity_data(const struct baton_activity *activity)
{
	return activity->instance.data;
}

const char *baton_activity_name(const struct baton_activity *activity)
{
	return activity->name;
}

const struct baton_intent *baton_activity_intent(const struct baton_activity *activity)
{
	return activity->launch.intent;
}

/* @intent may be the one that is replaced. */
static void intent_replace(struct baton_intent **slot, const struct baton_intent *intent)
{
	struct baton_intent *copy = baton_intent_copy(intent);

	baton_intent_free(*slot);
	*slot = copy;
}

void baton_activity_set_intent(struct baton_activity *activity, const struct baton_intent *intent)
{
	intent_replace(&activity->launch.intent, intent);
}

const struct baton_bundle *baton_activity_persistent_state(const struct baton_activity *activity)
{
	return activity->launch.persistent_state;
}

bool baton_activity_is_finishing(const struct baton_activity *activity)
{
	return activity->instance.finished;
}

bool baton_activity_is_changing_configurations(const struct baton_activity *activity)
{
	return activity->instance.relaunching;
}

int baton_activity_is_task_root(struct baton_activity *activity)
{
	return report_call_about(activity, CALL_IS_TASK_ROOT, 0);
}

const char *baton_activity_calling_package(const struct baton_activity *activity)
{
	return activity->launch.calling_package;
}

const char *baton_activity_launched_from(const struct baton_activity *activity)
{
	return activity->launch.launched_from;
}

void baton_activity_retain(struct baton_activity *activity, void *object,
			   void (*release)(void *object))
{
	void (*release_old)(void *object) = activity->release_retained;
	void *old = activity->retained;

	activity->retained = object;
	activity->release_retained = release;
	if (release_old && old != object)
		release_old(old);
}

void *baton_activity_retained(const struct baton_activity *activity)
{
	return activity->retained;
}

void baton_activity_set_result(struct baton_activity *activity, int result_code,
			       const struct baton_intent *data)
{
	activity->instance.result_code = result_code;
	intent_replace(&activity->instance.result_data, data);
	/* The result leaves later, when the app may have freed what it carries. */
	for (u32 i = 0;
	     activity->instance.result_data && i < activity->instance.result_data->nr_pending; i++)
		pending_hold(activity->thread, activity->token,
			     activity->instance.result_data->pending[i].ref.id);
}

/* @answer is an error, or whether the manager counts the activity as finishing. */
static int note_finish(struct baton_activity *activity, int answer)
{
	/* What the manager has forgotten is as finished as can be. */
	if (answer < 0 && answer != -ESTALE)
		return answer;
	activity->instance.finished |= answer != 0;
	if (activity->instance.finished)
		return 0;
	return error_set(&activity->thread->app.error, -EBUSY,
			 "%s cannot finish: its task is locked", activity->component);
}

static int finish(struct baton_activity *activity, enum finish_mode mode)
{
	struct finish_call call = { activity->token, activity->instance.result_code,
				    activity->instance.result_data, mode };
	s32 finishing = 0;

	return note_finish(activity,
			   report_call(activity->thread, CALL_FINISH, &call, &finishing) ?:
											   finishing);
}

int baton_activity_finish(struct baton_activity *activity)
{
	return finish(activity, FINISH_ACTIVITY_ONLY);
}

int baton_activity_finish_and_remove_task(struct baton_activity *activity)
{
	return finish(activity, FINISH_TASK_WITH_ROOT);
}

int baton_activity_finish_affinity(struct baton_activity *activity)
{
	if (activity->instance.result_code != BATON_RESULT_CANCELED ||
	    activity->instance.result_data)
		return error_set(&activity->thread->app.error, -EINVAL,
				 "finishAffinity() can not be called to deliver a result");
	return note_finish(activity, report_call_about(activity, CALL_FINISH_AFFINITY, 0));
}

static int call_for_status(struct baton_activity *activity, u32 code, s32 value)
{
	int ret = report_call_about(activity, code, value);

	return min(ret, 0);
}

int baton_activity_finish_activity(struct baton_activity *activity, int request_code)
{
	return call_for_status(activity, CALL_FINISH_SUB, request_code);
}

int baton_activity_navigate_back(struct baton_activity *activity)
{
	int root = baton_activity_is_task_root(activity);

	if (root <= 0)
		return root ?: baton_activity_finish(activity);
	/* Posting wakes the looper, should the caller be an outer loop. */
	report_post_token(activity, CALL_BACK_ON_TASK_ROOT);
	return 0;
}

void baton_activity_take_back(struct baton_activity *activity, bool take)
{
	activity->instance.takes_back = take;
}

static int navigate_up(struct baton_activity *activity, const struct baton_intent *intent)
{
	struct up_call call = { activity->token, (struct baton_intent *)intent,
				activity->instance.result_code, activity->instance.result_data };
	s32 value = 0;

	return report_call(activity->thread, CALL_NAVIGATE_UP, &call, &value) ?: value;
}

int baton_activity_navigate_up(struct baton_activity *activity)
{
	return navigate_up(activity, NULL);
}

int baton_activity_navigate_up_to(struct baton_activity *activity,
				  const struct baton_intent *intent)
{
	if (!intent)
		return error_set(&activity->thread->app.error, -EINVAL,
				 "there is no intent to go up to");
	return navigate_up(activity, intent);
}

int baton_activity_enter_pip(struct baton_activity *activity)
{
	if (activity->instance.stopped)
		return error_set(&activity->thread->app.error, -EINVAL,
				 "an activity that has stopped cannot enter picture-in-picture");
	return report_call_about(activity, CALL_ENTER_PIP, 0);
}

int baton_activity_set_auto_pip(struct baton_activity *activity, bool automatic)
{
	return call_for_status(activity, CALL_SET_AUTO_PIP, automatic);
}

int baton_activity_move_task_to_back(struct baton_activity *activity, bool non_root)
{
	return report_call_about(activity, CALL_MOVE_TASK_TO_BACK, non_root);
}

void baton_activity_recreate(struct baton_activity *activity)
{
	if (!activity->instance.finished)
		looper_post(activity->thread->looper, &activity->recreate);
}

int baton_activity_store_state(struct baton_activity *activity, const struct baton_bundle *state)
{
	struct stopped_call call = { activity->token, NULL, (struct baton_bundle *)state };
	s32 unused;

	return report_call(activity->thread, CALL_STORE_STATE, &call, &unused);
}

const char *baton_activity_window_name(struct baton_activity *activity)
{
	struct instance *instance = &activity->instance;
	int claim = instance->window_name ? 0 : report_call_about(activity, CALL_WINDOW, 0);

	if (claim > 0)
		instance->window_name = xasprintf(WINDOW_NAME_PREFIX "%" PRIu64 ".%d",
						  activity->launch.instance, claim);
	return instance->window_name;
}

int baton_activity_start_lock_task(struct baton_activity *activity)
{
	return call_for_status(activity, CALL_SET_LOCK_TASK, 1);
}

int baton_activity_stop_lock_task(struct baton_activity *activity)
{
	return call_for_status(activity, CALL_SET_LOCK_TASK, 0);
}
