// SPDX-License-Identifier: MIT
/* What "baton run --compare" makes of steps that are written by hand. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "report/report.h"

#define SCENARIO "input keyevent BACK\nexpect output done\nsleep 1\n"
#define NR_STEPS 2
#define SAME "t: no step differs between Android 13 and 14\n"
#define ONE_DIFFERS "\nt: 1 of 2 steps differs between Android 13 and 14\n"
#define HEAD "t:1: input keyevent BACK\n"

#define ARRAY(type, ...) ((__typeof__(type)[]){ __VA_ARGS__ })
#define LIST(name, ...) \
	.name = ARRAY(__VA_ARGS__), .nr_##name = ARRAY_SIZE(ARRAY(__VA_ARGS__))
#define CALLS(...) LIST(calls, struct step_call, __VA_ARGS__)
#define WHYS(...) LIST(whys, const char *, __VA_ARGS__)
#define CALL(package, name, id)                                     \
	{                                                           \
		.activity = package "/.A", .callback = (name),      \
		.process = (package), .pid = (id), .instance = (id) \
	}
#define TASK(number, state)                           \
	LIST(tasks, struct step_task,                 \
	     { .id = (number),                        \
	       .mode = "fullscreen",                  \
	       LIST(activities, struct step_activity, \
		    { "p/.A", (number), (state), (number) }) })

static struct step sides[MAX_RELEASES][NR_STEPS];

static int clear_sides(void **state)
{
	memset(sides, 0, sizeof(sides));
	return 0;
}

static void play_side(struct player *player, const struct play *play,
		      struct step *steps)
{
	player_begin(player, play);
	player_take_step(player, &(struct step){}); /* which sets the release */
	for (struct step *step = steps; player_wants_step(player); step++) {
		step->output = step->output ?: "";
		step->errors = step->status ? step->output : "";
		player_take_step(player, step);
	}
	player_end(player, NULL);
}

static void check_sides(u32 nr_sides, const char *expected)
{
	struct scenario *scenario;
	struct player player = {};
	bool differs = false;
	struct error err;
	size_t size;
	char *text;
	FILE *out = open_memstream(&text, &size);

	assert_int_equal(scenario_parse("t", NULL, SCENARIO, strlen(SCENARIO),
					&scenario, &err),
			 0);
	player_add_reporter(&player, compare_reporter(out, out, TEXT_STEPS,
						      false, &differs));
	for (u32 i = 0; i < nr_sides; i++)
		play_side(&player,
			  &(struct play){ scenario, FIRST_RELEASE + i, i > 0,
					  i + 1 < nr_sides, true },
			  sides[i]);
	assert_int_equal(player_finish(&player), OUTCOME_PASSED);
	assert_int_equal(fclose(out), 0);
	assert_string_equal(text, expected);
	assert_int_equal(differs, !strstr(expected, "no step differs"));
	scenario_free(scenario);
	free(text);
}

static void check(const char *expected)
{
	check_sides(2, expected);
}

static void pids_times_ids_and_races_do_not_count(void **state)
{
	sides[0][0] = (struct step){ .output = "WaitTime: 7\n",
				     TASK(2, "RESUMED"),
				     CALLS(CALL("p", "onPause", 1),
					   CALL("q", "onStart", 2),
					   CALL("q", "onPostCreate", 2)),
				     WHYS("one reason") };
	sides[1][0] = (struct step){ .output = "WaitTime: 112\n",
				     TASK(3, "RESUMED"),
				     CALLS(CALL("q", "onStart", 8),
					   CALL("p", "onPause", 9)),
				     WHYS("another") };
	check(SAME);
}

static void other_numbers_do(void **state)
{
	sides[0][0].output = "7";
	sides[1][0].output = "8";
	check(HEAD "  output   13  7\n"
		   "           14  8\n" ONE_DIFFERS);
}

static void the_order_within_a_process_counts(void **state)
{
	sides[0][0] = (struct step){ CALLS(CALL("p", "onStop", 1),
					   CALL("p", "onPause", 2)),
				     WHYS("A leaves task 2.") };
	sides[1][0] = (struct step){
		CALLS(CALL("p", "onPause", 1), CALL("p", "onStop", 1)),
		WHYS("A leaves task 3.", "From Android 14, \033.")
	};
	check(HEAD "  calls    13  A onStop, A onPause\n"
		   "           14  A onPause onStop\n"
		   "  why      14  From Android 14, \\x1b.\n" ONE_DIFFERS);
}

static void intents_are_compared(void **state)
{
	struct step_call calls[] = { CALL("p", "onCreate", 1),
				     CALL("p", "onCreate", 1) };

	calls[0].intent = "flg=0x1";
	calls[1].intent = "flg=0x2";
	sides[0][0] = (struct step){ .calls = calls, .nr_calls = 1 };
	sides[1][0] = (struct step){ .calls = calls + 1, .nr_calls = 1 };
	check(HEAD "  intents  13  A.onCreate: flg=0x1\n"
		   "           14  A.onCreate: flg=0x2\n" ONE_DIFFERS);
}

static void an_inherited_difference_is_shown_once(void **state)
{
	sides[0][0] = (struct step){ TASK(2, "RESUMED"), .resumed = "p/.A" };
	sides[0][1] = sides[0][0];
	check(HEAD "  tasks    13  [A:RESUMED]\n"
		   "           14  (none)\n"
		   "  resumed  13  A\n"
		   "           14  (none)\n" ONE_DIFFERS);
}

static void a_failure_does_not_end_the_comparison(void **state)
{
	sides[0][0].output = "done\n";
	sides[1][0] = (struct step){ .status = 1, .output = "no\n" };
	sides[1][1].output = "late\n";
	check(HEAD "  status   13  succeeds\n"
		   "           14  fails\n"
		   "  output   13  done\n"
		   "           14  no\n"
		   "  expect   13  holds: expect output done\n"
		   "           14  fails: expect output done\n\n"
		   "t:3: sleep 1\n"
		   "  output   13  (none)\n"
		   "           14  late\n\n"
		   "t: 2 of 2 steps differ between Android 13 and 14\n");
}

static void a_failure_on_each_release_is_noted(void **state)
{
	sides[0][1] = (struct step){ .status = 1, .output = "no\n" };
	sides[1][1] = sides[0][1];
	check("t:3: note: this fails on each release: sleep 1\n  no\n" SAME);
}

static void releases_that_agree_share_a_row(void **state)
{
	sides[1][0] = (struct step){ .output = "x", WHYS("From 14.") };
	sides[2][0] = sides[1][0];
	check_sides(4, HEAD
		    "  output   13,16     (none)\n"
		    "           14,15     x\n"
		    "  why      14,15     From 14.\n\n"
		    "t: 1 of 2 steps differs between Android 13, 14, 15 and 16\n");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(pids_times_ids_and_races_do_not_count,
				       clear_sides),
		cmocka_unit_test_setup(other_numbers_do, clear_sides),
		cmocka_unit_test_setup(the_order_within_a_process_counts,
				       clear_sides),
		cmocka_unit_test_setup(intents_are_compared, clear_sides),
		cmocka_unit_test_setup(an_inherited_difference_is_shown_once,
				       clear_sides),
		cmocka_unit_test_setup(a_failure_does_not_end_the_comparison,
				       clear_sides),
		cmocka_unit_test_setup(a_failure_on_each_release_is_noted,
				       clear_sides),
		cmocka_unit_test_setup(releases_that_agree_share_a_row,
				       clear_sides),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
