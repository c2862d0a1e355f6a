// SPDX-License-Identifier: MIT
/* The app's side of each transaction, against what Android 13's source does. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "lib/app_rig.h"
#include "standin/action.h"
#include "standin/program.h"

#define RESUMED "[activityResumed] [activityDrawn] [activityIdle]"

static struct rig rig;
static struct baton_intent intent = { .component = { "p", "p.A" } };
static struct baton_intent *intents[] = { &intent };
static struct result_info results[] = { { 7, -1 } };

static const struct transaction_item launch = {
	ITEM_LAUNCH,
	.launch = { 1, &intent, "p.A", { 411, 891 }, CONFIG_UI_MODE }
};
static const struct transaction_item relaunch = { ITEM_RELAUNCH,
						  .relaunch = { { 891, 411 } } };
static const struct transaction_item new_intent = {
	ITEM_NEW_INTENT, .new_intent = { { intents, 1 }, true }
};
static const struct transaction_item result = { ITEM_RESULT,
						.result = { { results, 1 } } };
static const struct transaction_item on_top = { ITEM_TOP_RESUMED,
						.top_resumed = { true } };
static const struct transaction_item off_top = { ITEM_TOP_RESUMED };
static const struct transaction_item resume = { ITEM_RESUME };
static const struct transaction_item pause = { ITEM_PAUSE };
static const struct transaction_item stop = { ITEM_STOP };
static const struct transaction_item destroy = { ITEM_DESTROY,
						 .destroy = { true } };

#define transact(...) rig_transact(&rig, __VA_ARGS__)
#define assert_story(expected) assert_string_equal(rig_run(&rig), expected)
#define assert_reasons(expected) \
	assert_string_equal(strbuf_str(&rig.reasons), expected)

static int clean_up(void **state)
{
	rig_stop(&rig);
	return 0;
}

static void begin(u32 target_sdk)
{
	rig_stop(&rig);
	rig_start(&rig, &standin_program, target_sdk);
}

static void begin_in(u32 target_sdk, struct transaction_item final)
{
	begin(target_sdk);
	transact(launch, final);
	rig_run(&rig);
}

static void act(struct action action)
{
	rig_send(&rig, CALL_ACTIONS,
		 &(struct actions_call){ { 1, BATON_REF_HANDLE },
					 { &action, 1 } });
}

static void set_rule(enum callback callback, bool once, struct action action)
{
	struct rule rule = { 1, "p.A", NULL, callback, once, { &action, 1 } };

	rig_send(&rig, CALL_RULES, &(struct rules_call){ &rule, 1 });
}

static void path_between_any_two_states(void **state)
{
	/* By the states' numbers: 1 created ... 5 stopped, 6 destroyed, 7 restarting. */
	static const char *const expected[][5] = {
		{ "2", "23", "234", "2345", "23456" },
		{ "", "3", "34", "5", "3456" },
		{ "4572", "", "4", "45", "456" },
		{ "572", "3", "", "5", "56" },
		{ "72", "723", "7234", "", "6" },
	};

	for (int from = LIFECYCLE_CREATED; from <= LIFECYCLE_STOPPED; from++) {
		for (int to = LIFECYCLE_STARTED; to <= LIFECYCLE_DESTROYED;
		     to++) {
			enum lifecycle path[MAX_PATH_STEPS];
			char text[MAX_PATH_STEPS + 1] = "";

			for (u32 i = lifecycle_path(from, to, path); i--;)
				text[i] = (char)('0' + path[i]);
			assert_string_equal(text, expected[from - 1][to - 2]);
		}
	}
}

static void whole_life_with_its_reasons_and_reports(void **state)
{
	begin(33);
	transact(launch, resume);
	transact(on_top);
	assert_story("onCreate onStart onPostCreate onResume onTopResumedGained " RESUMED);
	assert_reasons("performCreate handleStartActivity RESUME_ACTIVITY topStateChangedWhenResumed");
	assert_int_equal(rig.nr_sends, 1);

	transact(off_top);
	transact({ ITEM_PAUSE, .pause.user_leaving = true });
	transact(stop);
	assert_story("onTopResumedLost [activityTopResumedStateLost] onUserLeaveHint onPause [activityPaused] onStop onSaveInstanceState [activityStopped]");
	assert_reasons("topStateChangedWhenResumed performPause STOP_ACTIVITY_ITEM");

	transact(on_top);
	transact(resume);
	assert_story("onRestart onStart onResume onTopResumedGained " RESUMED);
	assert_reasons("performRestartActivity handleStartActivity RESUME_ACTIVITY topWhenResuming");

	transact(destroy);
	assert_story("onTopResumedLost onPause onStop onSaveInstanceState onDestroy [activityDestroyed]");
	assert_reasons("pausing performPause LIFECYCLER_STOP_ACTIVITY performDestroy");
	assert_int_equal(rig.kept, 0);
	assert_int_equal(rig.progress.handled, rig.sent);
	assert_int_equal(rig.progress.state, THREAD_IDLE);
}

static void target_sdk_says_when_state_is_saved(void **state)
{
	begin_in(10, resume);
	transact(stop);
	assert_story("onSaveInstanceState onPause onStop [activityStopped]");
	begin_in(27, resume);
	transact(stop);
	assert_story("onPause onSaveInstanceState onStop [activityStopped]");
	begin_in(28, resume);
	transact(stop);
	assert_story("onPause onStop onSaveInstanceState [activityStopped]");
}

static void target_sdk_says_when_a_result_comes(void **state)
{
	begin_in(31, stop);
	transact(result, resume);
	assert_story("onActivityResult(7,-1) onRestart onStart onResume " RESUMED);
	transact(result);
	assert_story("onPause onActivityResult(7,-1) onResume");
	assert_reasons("performPause ACTIVITY_RESULT ACTIVITY_RESULT");

	begin_in(32, stop);
	transact(result, resume);
	assert_story("onRestart onStart onActivityResult(7,-1) onResume " RESUMED);
	transact(result);
	assert_story("onPause onActivityResult(7,-1) onResume [activityDrawn] [activityIdle]");
	assert_reasons("performPause ACTIVITY_RESULT LIFECYCLER_RESUME_ACTIVITY");
}

static void result_and_intent_come_in_androids_two_orders(void **state)
{
	struct transaction_item loaded = launch;

	begin_in(33, pause);
	transact(result, new_intent, resume);
	rig_run(&rig);
	assert_true(str_has_prefix(rig.story.data,
				   "onActivityResult(7,-1) onNewIntent onResume ["));
	assert_reasons("ACTIVITY_RESULT LIFECYCLER_RESUME_ACTIVITY");

	begin(33);
	loaded.launch.results = result.result.results;
	loaded.launch.new_intents = new_intent.new_intent.intents;
	transact(loaded, resume);
	assert_story("onCreate onStart onPostCreate onNewIntent onActivityResult(7,-1) onResume " RESUMED);
}

static void finish_in_a_callback_skips_the_rest(void **state)
{
	static const struct {
		enum callback callback;
		const char *rest;
	} cases[] = {
		{ ON_CREATE, "[activityPaused] onDestroy [activityDestroyed]" },
		{ ON_START,
		  "[activityPaused] onStop onDestroy [activityDestroyed]" },
		{ ON_RESUME,
		  "onPause [activityPaused] onStop onDestroy [activityDestroyed]" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		begin(33);
		set_rule(cases[i].callback, false,
			 (struct action){ ACTION_FINISH });
		transact(launch, resume);
		assert_true(str_has_suffix(rig_run(&rig), " [activityResumed]"));
		transact({ ITEM_PAUSE, .pause.finished = true });
		transact(destroy);
		assert_story(cases[i].rest);
	}
}

static void launch_that_a_destroy_follows_never_happens(void **state)
{
	begin(33);
	transact(launch, resume);
	transact(pause);
	transact(destroy);
	assert_story("");
	assert_int_equal(rig.kept, 0);

	transact(launch, resume);
	transact({ ITEM_DESTROY });
	transact(launch, resume);
	assert_story("onCreate onStart onPostCreate onResume " RESUMED);
	assert_int_equal(rig.kept, 1);
}

static void token_is_kept_until_its_last_report(void **state)
{
	begin_in(33, pause);
	transact(stop);
	transact({ ITEM_DESTROY });
	assert_story("onStop onSaveInstanceState onDestroy [activityStopped]");
	assert_int_equal(rig.kept, 0);
}

static void relaunches_that_pile_up_become_one(void **state)
{
	begin_in(33, resume);
	act((struct action){ ACTION_SAVE, .key = "k", .value = "v" });
	transact(relaunch, resume);
	transact(relaunch, resume);
	assert_story("onPause onStop onSaveInstanceState onDestroy onCreate(v) onStart onRestoreInstanceState onPostCreate onResume [activityRelaunched] [activityResumed] [activityRelaunched] " RESUMED);
	assert_non_null(strstr(rig.reasons.data, "handleRelaunchActivity"));
}

static void recreate_ends_in_the_state_in_which_it_began(void **state)
{
	begin_in(33, stop);
	act((struct action){ ACTION_RECREATE });
	act((struct action){ ACTION_RECREATE });
	assert_story("onDestroy onCreate() onStart onRestoreInstanceState onPostCreate onResume onPause onStop onSaveInstanceState [activityDrawn] [activityStopped] [activityIdle]");
}

static void only_the_newest_handled_configuration_is_told(void **state)
{
	struct transaction_item day = { ITEM_CONFIGURATION,
					.configuration = { { 411, 891 } } };
	struct transaction_item night = day;

	night.configuration.config.night = true;
	begin_in(33, resume);
	transact(night);
	transact(day);
	assert_story("");
	transact(night);
	assert_story("onConfigurationChanged");
	transact({ ITEM_CONFIGURATION, .configuration = { { 891, 411 } } });
	assert_story("");
}

static void no_display_activity_must_finish(void **state)
{
	struct transaction_item hidden = launch;

	hidden.launch.no_display = true;
	begin(22);
	transact(hidden, resume);
	assert_true(str_has_suffix(rig_run(&rig),
				   "[activityResumed] [activityIdle]"));
	begin(23);
	transact(hidden, resume);
	assert_true(str_has_suffix(rig_run(&rig), "onResume crash"));
	assert_non_null(strstr(rig.errors.data, "p/.A did not call finish()"));
}

static void state_over_the_limit_is_explained(void **state)
{
	for (u32 sdk = 23; sdk <= 24; sdk++) {
		begin_in(sdk, pause);
		act((struct action){ ACTION_SAVE, .key = "title",
				     .value = "x" });
		act((struct action){ ACTION_SAVE_BYTES, .key = "photo",
				     .amount = 600000 });
		transact(stop);
		assert_story(sdk < 24 ? "onSaveInstanceState onStop" :
					"onSaveInstanceState onStop crash");
		assert_non_null(strstr(rig.errors.data,
				       "p/.A saved 600064 bytes"));
		assert_non_null(strstr(rig.errors.data,
				       "photo (600000 bytes), title (2 bytes)"));
	}
}

static void back_depends_on_the_place_in_the_task(void **state)
{
	struct token_call back = { { 1, BATON_REF_HANDLE } };

	begin_in(33, resume);
	rig_send(&rig, CALL_BACK_PRESSED, &back);
	assert_story("onBackPressed [getTaskForActivity] [onBackPressedOnTaskRoot]");
	rig.reply.value = 0;
	rig_send(&rig, CALL_BACK_PRESSED, &back);
	assert_story("onBackPressed [getTaskForActivity] [finishActivity]");
}

static void block_is_announced_and_busy_delays_only_idle(void **state)
{
	begin(33);
	set_rule(ON_RESUME, false, (struct action){ ACTION_BUSY, .amount = 50 });
	transact(launch, resume);
	rig_run(&rig);
	assert_true(str_has_suffix(rig.story.data, RESUMED));
	assert_int_equal(rig.nr_sends, 2);
	assert_int_equal(rig.now, 50);

	act((struct action){ ACTION_BLOCK, .amount = 7 });
	assert_story("held");
	assert_int_equal(rig.now, 57);
}

static void once_rule_fires_once_even_if_it_is_sent_again(void **state)
{
	begin_in(33, resume);
	for (int i = 0; i < 2; i++) {
		set_rule(ON_PAUSE, true,
			 (struct action){ ACTION_MOVE_TASK_TO_BACK });
		transact(pause);
		assert_story(i ? "onPause [activityPaused]" :
				 "onPause spent [moveActivityTaskToBack] [activityPaused]");
		transact(resume);
		rig_run(&rig);
	}
}

static void failed_action_is_reported_and_the_process_lives(void **state)
{
	begin_in(33, resume);
	rig.reply = (struct call_reply){ 0, START_CLASS_NOT_FOUND,
					 "no such class" };
	act((struct action){
		ACTION_START, -1,
		.intents = { &(struct baton_intent *){ &intent }, 1 } });
	assert_story("[startActivity]");
	assert_string_equal(rig.errors.data,
			    "p/.A: start: no such class (ActivityNotFoundException)");
}

static void strange_messages_are_only_counted(void **state)
{
	begin(33);
	rig_send(&rig, 100, NULL);
	rig_send(&rig, CALL_TRANSACTION, NULL);
	rig_send(&rig, CALL_STOPPED, &(struct stopped_call){});
	transact(off_top, pause);
	assert_story("");
	assert_int_equal(rig.progress.handled, rig.sent);
}

/* The leak sanitizer is the judge. */
static void death_inside_any_host_function_leaks_nothing(void **state)
{
	u32 fuse = 0;

	do {
		begin(33);
		rig.fuse = ++fuse;
		set_rule(ON_STOP, true, (struct action){ ACTION_BLOCK });
		transact(launch, resume);
		act((struct action){ ACTION_SAVE, .key = "k", .value = "v" });
		act((struct action){
			ACTION_SET_RESULT,
			.intents = { &(struct baton_intent *){ &intent }, 1 } });
		act((struct action){
			ACTION_START,
			.intents = { &(struct baton_intent *){ &intent }, 1 } });
		act((struct action){ ACTION_RECREATE });
		act((struct action){ ACTION_BUSY, .amount = 1 });
		transact(result, new_intent, stop);
		transact(relaunch, pause);
		rig_run(&rig);
		if (rig.fuse) {
			transact(destroy);
			rig_run(&rig);
		}
	} while (!rig.fuse);
	assert_in_range(fuse, 50, 1000);
}

#define TEST(test) cmocka_unit_test_teardown(test, clean_up)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(path_between_any_two_states),
		TEST(whole_life_with_its_reasons_and_reports),
		TEST(target_sdk_says_when_state_is_saved),
		TEST(target_sdk_says_when_a_result_comes),
		TEST(result_and_intent_come_in_androids_two_orders),
		TEST(finish_in_a_callback_skips_the_rest),
		TEST(launch_that_a_destroy_follows_never_happens),
		TEST(token_is_kept_until_its_last_report),
		TEST(relaunches_that_pile_up_become_one),
		TEST(recreate_ends_in_the_state_in_which_it_began),
		TEST(only_the_newest_handled_configuration_is_told),
		TEST(no_display_activity_must_finish),
		TEST(state_over_the_limit_is_explained),
		TEST(back_depends_on_the_place_in_the_task),
		TEST(block_is_announced_and_busy_delays_only_idle),
		TEST(once_rule_fires_once_even_if_it_is_sent_again),
		TEST(failed_action_is_reported_and_the_process_lives),
		TEST(strange_messages_are_only_counted),
		TEST(death_inside_any_host_function_leaks_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
