// SPDX-License-Identifier: MIT
/* Command lines, as far as they can be judged with no system; the scenarios do the rest. */
#include <setjmp.h>
#include <stdarg.h>

#include "scenario/words.h"
#include "shell/shell.h"
#include "shell/table.h"
#include "sim/sim.h"
#include "standin/parse.h"

#include <cmocka.h>

struct parsed {
	struct words words;
	struct shell_call call;
	struct error err;
};

static int parse(struct parsed *parsed, const char *text)
{
	char *line = xasprintf("%s\n", text);
	struct words_reader reader = { line, 1 };

	*parsed = (struct parsed){};
	assert_int_equal(words_read(&reader, &parsed->words, &parsed->err), 1);
	free(line);
	return shell_parse(&parsed->call, (int)parsed->words.argc,
			   parsed->words.argv, &parsed->err);
}

static void release(struct parsed *parsed)
{
	shell_call_release(&parsed->call);
	words_release(&parsed->words);
}

static void test_intents(void **state)
{
	static const char *const cases[][2] = {
		{ "am start -n a.b/.C", "cmp=a.b/.C" },
		{ "am start-activity --user 0 -n a.b/x.Y$Z -W",
		  "cmp=a.b/x.Y$Z" },
		{ "cmd activity start -a A -c C -c D -c C -d s://h -t t/u -i I -p P",
		  "act=A cat=[C,D] dat=s://h typ=t/u id=I pkg=P" },
		{ "am start a.b/.C",
		  "act=" BATON_ACTION_MAIN " cat=[" BATON_CATEGORY_LAUNCHER
		  "] cmp=a.b/.C" },
		{ "am start -a A a.b", "act=A pkg=a.b" },
		{ "am start https://h/p",
		  "act=" BATON_ACTION_VIEW " dat=https://h/p" },
		{ "am start -a A -f 268435456", "act=A flg=0x10000000" },
		{ "am start -a A -f 0x84000000", "act=A flg=0x84000000" },
		{ "am start -a A -f 'NEW_TASK | FLAG_ACTIVITY_CLEAR_TOP|0x1'",
		  "act=A flg=0x14000001" },
		{ "am start -a A -f Intent.FLAG_GRANT_READ_URI_PERMISSION",
		  "act=A flg=0x1" },
		{ "am start -a A --activity-no-history -f 0 --activity-clear-top",
		  "act=A flg=0x4000000" },
		{ "am start -a A --activity-match-external --grant-write-uri-permission",
		  "act=A flg=0x802" },
		{ "am start -a A -e a -W --ei b -0x10 --el c 010 --ez d T --ez e 0",
		  "act=A a=-W b=-16 c=10 d=true e=false" },
		{ "am start -a A --eia a 1,2, --esal b x,y --esn c --eu d u:v",
		  "act=A a=[1, 2] b=[x, y] c=null d=u:v" },
		{ "am start -a A --ef a 1.5f --eda b 0.25,2.5",
		  "act=A a=1.5 b=[0.25, 2.5]" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct parsed parsed;
		char *text;

		if (parse(&parsed, cases[i][0]))
			fail_msg("%s: %s", cases[i][0], parsed.err.text);
		text = baton_intent_to_string(parsed.call.intent);
		assert_string_equal(text, cases[i][1]);
		free(text);
		release(&parsed);
	}
}

static void test_refusals(void **state)
{
	static const char *const cases[][2] = {
		{ "lancher tap a.b",
		  "unknown command 'lancher'; did you mean 'launcher'?" },
		{ "am", "am: one of these must follow: start," },
		{ "am broadcast -a A",
		  "am: unknown command 'broadcast'; the choices are: start," },
		{ "pm list pakages",
		  "pm list: unknown command 'pakages'; did you mean 'packages'?" },
		{ "am start", "No intent supplied" },
		{ "am start --es a b", "No intent supplied" },
		{ "am start -n", "a value is missing after '-n'" },
		{ "am start -n Edit", "Bad component name: Edit" },
		{ "am start -n /Edit", "Bad component name" },
		{ "am start a.b c.d", "unexpected 'c.d'" },
		{ "am start -a A -f CLEAR_TPO", "did you mean 'CLEAR_TOP'?" },
		{ "am start -a A -f NEW_TASK|", "unknown flag ''" },
		{ "am start -a A -f 0x100000000", "unknown flag" },
		{ "am start -a A --activity-cleartop",
		  "did you mean '--activity-clear-top'?" },
		{ "am start -a A -w", "did you mean '-W'?" },
		{ "am start -a A --ei n 2147483648",
		  "--ei n takes a whole number of 32 bits" },
		{ "am start -a A --eia n 1,,2", "--eia n takes numbers" },
		{ "am start -a A --ez n maybe", "true or false" },
		{ "am start -a A --user 10", "unknown user '10'" },
		{ "am kill a.b c.d", "unexpected 'c.d'; usage: am kill PKG" },
		{ "am monkey --sed 1", "did you mean '--seed'?" },
		{ "app", "action is missing" },
		{ "app finnish", "did you mean 'finish'?" },
		{ "app finish then", "action is missing after 'then'" },
		{ "app finish crash", "unexpected 'crash'" },
		{ "app --form A finish", "did you mean '--from'?" },
		{ "app on A oncreate finish", "did you mean 'onCreate'?" },
		{ "app start -a A --requestcode 1",
		  "did you mean '--request-code'?" },
		{ "app set-result ok",
		  "the result code must be a whole number" },
		{ "app save-bytes k 99999999999",
		  "SIZE must be a whole number from 0 to" },
		{ "input keyevent BACK KEYCODE_HOEM", "did you mean 'HOME'?" },
		{ "input keyevent 24", "key '24' is not supported" },
		{ "wm user-rotation lock 4", "from 0 to 3" },
		{ "dumpsys activity activites", "did you mean 'activities'?" },
		{ "logcat -b event", "did you mean 'events'?" },
		{ "sleep -1", "SECONDS must be" },
		{ "sleep 1e3", "SECONDS must be" },
		{ "sleep nan", "SECONDS must be" },
		{ "sleep 99999999999", "SECONDS must be" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct parsed parsed;

		assert_int_equal(parse(&parsed, cases[i][0]), -EINVAL);
		if (!strstr(parsed.err.text, cases[i][1]))
			fail_msg("%s: %s", cases[i][0], parsed.err.text);
		release(&parsed);
	}
}

/* "then" joins actions only where a value is not due. */
static void test_actions(void **state)
{
	static const char line[] =
		"app on A onStop --once save then x then start -a then --request-code 7 then set-result -1 --es k v then set-result 2 then block 0.25";
	const struct action *actions;
	struct parsed parsed;

	assert_int_equal(parse(&parsed, line), 0);
	actions = parsed.call.rule.actions.items;
	assert_string_equal(parsed.call.rule.class_name, "A");
	assert_int_equal(parsed.call.rule.callback, ON_STOP);
	assert_true(parsed.call.rule.once);
	assert_int_equal(parsed.call.rule.actions.count, 5);
	assert_string_equal(actions[0].key, "then");
	assert_string_equal(actions[1].intents.items[0]->action, "then");
	assert_int_equal(actions[1].code, 7);
	assert_string_equal(baton_bundle_get_string(actions[2]
							    .intents.items[0]
							    ->extras,
						    "k", ""),
			    "v");
	assert_int_equal(actions[3].intents.count, 0);
	assert_int_equal(actions[4].amount, 250 * NSEC_PER_MSEC);
	release(&parsed);
}

static void test_log_lines(void **state)
{
	static const char *const cases[][2] = {
		{ "logcat -b events",
		  "01-02 00:00:01.500    97    97 I wm_activity_launch_time: [0,3,a/.B?x,1234]\n" },
		{ "logcat -b system -v time",
		  "01-02 00:00:01.500 I/ActivityTaskManager(   97): Displayed a/.B?x: +1s234ms\n" },
		{ "logcat -v raw",
		  "Displayed a/.B?x: +1s234ms\n[0,3,a/.B?x,1234]\n" },
		{ "logcat -v raw ActivityTaskManager:I *:S",
		  "Displayed a/.B?x: +1s234ms\n" },
		{ "logcat -v raw ActivityTaskManager:E", "[0,3,a/.B?x,1234]\n" },
		{ "logcat -s Activity", "" },
	};
	const struct event_value name = event_text("a/.B\nx"),
				 ms = event_number(1234);
	const struct log_entry entries[] = {
		{ 1,
		  86401500 * NSEC_PER_MSEC,
		  97,
		  { BATON_DISPLAYED, 3, { name, event_text(NULL), ms } } },
		{ 2,
		  86401500 * NSEC_PER_MSEC,
		  97,
		  { WM_ACTIVITY_LAUNCH_TIME,
		    4,
		    { event_number(0), event_number(3), name, ms } } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct strbuf out = {};
		struct parsed parsed;

		assert_int_equal(parse(&parsed, cases[i][0]), 0);
		for (size_t j = 0; j < ARRAY_SIZE(entries); j++)
			logcat_print(&out, &parsed.call.log, &entries[j]);
		assert_string_equal(strbuf_str(&out), cases[i][1]);
		strbuf_release(&out);
		release(&parsed);
	}
}

/* A client need not have checked what it sends. */
static void test_manager_checks_again(void **state)
{
	char *install[] = { "pm", "install", "-" }, *unknown[] = { "am", "" };
	struct sim *sim = sim_new();
	struct step step = {};

	sim_play(sim, &(struct request){ .argv = unknown }, &step);
	assert_int_equal(step.status, 2);
	sim_play(sim, &(struct request){ .argc = 2, .argv = unknown }, &step);
	assert_int_equal(step.status, 2);
	sim_play(sim, &(struct request){ .argc = 3, .argv = install }, &step);
	assert_int_equal(step.status, 1);
	assert_non_null(strstr(step.errors,
			       "Failure [INSTALL_FAILED_INVALID_APK"));
	step_release(&step);
	sim_free(sim);
}

static void test_every_program_has_help(void **state)
{
	struct strbuf all = {}, each = {};

	shell_print_help(&all, NULL);
	for (unsigned int i = 0; shell_program_name(i); i++) {
		strbuf_truncate(&each, 0);
		shell_print_help(&each, shell_program_name(i));
		assert_true(each.len > 2 && each.len < all.len);
		assert_true(str_has_prefix(each.data + 2,
					   shell_program_name(i)));
	}
	for (u32 kind = ACTION_START; kind < NR_ACTION_KINDS; kind++)
		assert_non_null(strstr(action_help, action_name(kind)));
	strbuf_release(&all);
	strbuf_release(&each);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(test_intents),
		cmocka_unit_test(test_refusals),
		cmocka_unit_test(test_actions),
		cmocka_unit_test(test_log_lines),
		cmocka_unit_test(test_manager_checks_again),
		cmocka_unit_test(test_every_program_has_help),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
