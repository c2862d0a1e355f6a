// SPDX-License-Identifier: MIT
/* <baton/app.h> as an app with its own classes sees it. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "lib/app_rig.h"

static struct rig rig;
static struct strbuf seen;
static struct baton_app *app;
static struct baton_activity *current;
static struct baton_intent intent = { .component = { "p", "p.Alias" } };
static s64 own_id;

static void remember(struct baton_activity *activity,
		     const struct baton_bundle *saved)
{
	int *counter = baton_activity_data(activity);

	assert_int_equal((*counter)++, 0);
	/* So the manager knows where it is, should this hang. */
	assert_non_null(strstr(rig.story.data, "onCreate"));
	current = activity;
	strbuf_printf(&seen, "create(%d,%d) ",
		      baton_bundle_get_int(saved, "n", 0),
		      baton_bundle_get_int(baton_activity_persistent_state(activity),
					   "n", 0));
}

static void save(struct baton_activity *activity, struct baton_bundle *state)
{
	baton_bundle_put_int(state, "n", 1);
}

static void save_persistent(struct baton_activity *activity,
			    struct baton_bundle *state)
{
	baton_bundle_put_int(state, "n", 2);
}

static void note_destroy(struct baton_activity *activity)
{
	strbuf_printf(&seen, "destroy(%d) ",
		      baton_activity_is_changing_configurations(activity));
}

static void note_result(struct baton_activity *activity, int request_code,
			int result_code, const struct baton_intent *data)
{
	strbuf_printf(&seen, "result(%d,%d,%s) ", request_code, result_code,
		      baton_intent_action(data));
}

static void app_created(struct baton_app *created)
{
	app = created;
	strbuf_printf(&seen, "%s ", baton_app_package(app));
}

static void app_configured(struct baton_app *configured)
{
	strbuf_printf(&seen, "night=%u ",
		      baton_app_config(app, BATON_CONFIG_NIGHT));
}

static const struct baton_activity_class classes[] = {
	{ .name = "other.Main" },
	{
		.name = ".Main",
		.data_size = sizeof(int),
		.on_create = remember,
		.on_save_instance_state = save,
		.on_save_persistent_state = save_persistent,
		.on_destroy = note_destroy,
		.on_activity_result = note_result,
	},
	{}
};

static const struct app_program program = { classes,
					    NULL,
					    { app_created, app_configured } };

static void assert_seen(const char *expected)
{
	rig_run(&rig);
	assert_string_equal(strbuf_str(&seen), expected);
	strbuf_release(&seen);
}

static void launch(char *class_name)
{
	rig_transact(&rig,
		     { ITEM_LAUNCH, .launch = { 1, &intent, class_name,
						.persistable = true } },
		     { ITEM_RESUME });
}

static int set_up(void **state)
{
	rig_start(&rig, &program, 33);
	launch("namespace.Main");
	assert_seen("p create(0,0) ");
	return 0;
}

static int clean_up(void **state)
{
	rig_stop(&rig);
	return 0;
}

static void new_instance_gets_both_states_and_the_intent_that_was_set(void **state)
{
	baton_activity_set_intent(current,
				  &(struct baton_intent){ .action = "set" });
	baton_activity_recreate(current);
	assert_seen("destroy(1) create(1,2) ");
	assert_string_equal(baton_intent_action(baton_activity_intent(current)),
			    "set");
	assert_string_equal(baton_activity_name(current), "p.Alias");
	assert_null(baton_activity_persistent_state(current));
}

static void class_that_the_table_lacks_is_named(void **state)
{
	launch("p.NotMain");
	assert_seen("destroy(0) ");
	assert_true(str_has_suffix(rig.story.data, "crash"));
	assert_non_null(strstr(rig.errors.data, "activity p.NotMain"));
}

static void application_hears_of_real_changes(void **state)
{
	struct configuration_item night = { { 411, 891, .night = true } };

	rig_send(&rig, CALL_CONFIGURATION, &night);
	rig_send(&rig, CALL_CONFIGURATION, &night);
	assert_seen("night=1 ");
}

static void observe(struct baton_activity *activity,
		    enum baton_callback callback, enum baton_phase phase,
		    void *name)
{
	if (callback == BATON_ON_DESTROY)
		strbuf_printf(&seen, "%s%c ", (char *)name,
			      phase == BATON_BEFORE ? '<' : '>');
}

static void hand_over(struct baton_activity *activity,
		      enum baton_callback callback, enum baton_phase phase,
		      void *data)
{
	if (callback != BATON_ON_DESTROY)
		return;
	assert_int_equal(baton_app_remove_listener(app, own_id), 0);
	baton_app_add_observer(app, observe, "late");
}

static void observers_surround_callbacks_and_may_come_and_go(void **state)
{
	own_id = baton_app_add_observer(app, hand_over, NULL);
	baton_app_add_observer(app, observe, "a");
	rig_transact(&rig, { ITEM_DESTROY });
	assert_seen("a< destroy(0) a> late> ");
	assert_int_equal(baton_app_remove_listener(app, own_id), -ENOENT);
	assert_int_equal(baton_app_remove_listener(app, 0), -ENOENT);
}

static void redirect(struct baton_start *start, void *data)
{
	assert_ptr_equal(baton_start_source(start), current);
	baton_intent_set_action(baton_start_intent(start), "redirected");
}

static void intercept(struct baton_start *start, void *data)
{
	if (baton_start_request_code(start) == 5)
		baton_start_intercept(start, BATON_RESULT_OK,
				      baton_start_intent(start));
}

static void hooks_watch_change_and_intercept_a_start(void **state)
{
	baton_app_add_start_hook(app, redirect, NULL);
	baton_app_add_start_hook(app, intercept, NULL);
	strbuf_truncate(&rig.story, 0);
	assert_int_equal(baton_activity_start_for_result(current, &intent, 4),
			 0);
	assert_int_equal(baton_activity_start_for_result(current, &intent, 5),
			 0);
	assert_string_equal(rig.story.data, "[startActivity]");
	assert_null(intent.action);
	assert_seen("result(5,-1,redirected) ");
	assert_int_equal(rig.progress.handled, rig.sent);
}

static void refusals_have_a_number_and_a_sentence(void **state)
{
	assert_int_equal(baton_app_start_activity(app, &intent), -EINVAL);
	assert_non_null(strstr(baton_app_error(app), "NEW_TASK"));
	assert_int_equal(baton_activity_start(current, NULL), -EINVAL);

	rig.reply = (struct call_reply){ 0, START_PERMISSION_DENIED,
					 "not exported" };
	assert_int_equal(baton_activity_start(current, &intent), -EACCES);
	assert_string_equal(baton_app_error(app), "not exported");

	rig.reply = (struct call_reply){};
	assert_int_equal(baton_activity_finish(current), -EBUSY);
	assert_false(baton_activity_is_finishing(current));
	baton_activity_set_result(current, BATON_RESULT_OK, NULL);
	assert_int_equal(baton_activity_finish_affinity(current), -EINVAL);

	rig.reply.status = -ESTALE;
	assert_int_equal(baton_activity_finish(current), 0);
	assert_true(baton_activity_is_finishing(current));
}

static void callback_numbers_are_those_of_the_protocol(void **state)
{
	assert_string_equal(baton_callback_name(BATON_ON_CREATE), "onCreate");
	assert_string_equal(baton_callback_name(BATON_ON_ACTIVITY_RESULT),
			    "onActivityResult");
	assert_string_equal(baton_callback_name(BATON_ON_USER_LEAVE_HINT),
			    "onUserLeaveHint");
	assert_string_equal(baton_callback_name(BATON_ON_TOP_RESUMED_LOST),
			    "onTopResumedLost");
}

#define TEST(test) cmocka_unit_test_setup_teardown(test, set_up, clean_up)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(new_instance_gets_both_states_and_the_intent_that_was_set),
		TEST(class_that_the_table_lacks_is_named),
		TEST(application_hears_of_real_changes),
		TEST(observers_surround_callbacks_and_may_come_and_go),
		TEST(hooks_watch_change_and_intercept_a_start),
		TEST(refusals_have_a_number_and_a_sentence),
		TEST(callback_numbers_are_those_of_the_protocol),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
