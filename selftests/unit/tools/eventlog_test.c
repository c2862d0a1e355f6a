// SPDX-License-Identifier: MIT
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "scenario/eventlog.h"

#define PAUSE "[0,7,p/.ui.A,userLeaving=true,finish]"
#define PAUSED "wm_pause_activity A finish;"

static int parse(struct eventlog *log, const char *text, struct error *err)
{
	char *copy = xstrdup(text);
	int ret = eventlog_parse(log, copy, "f", 1, err);

	free(copy);
	return ret;
}

/* @expected has "TAG CLASS REASON;" for each event, or the head of the error. */
static void check(const char *text, const char *expected)
{
	struct eventlog log = {};
	struct strbuf out = {};
	struct error err;
	int ret = parse(&log, text, &err);

	for (u32 i = 0; !ret && i < log.count; i++)
		strbuf_printf(&out, "%s %s %s;", log.lines[i].tag,
			      log.lines[i].class_name,
			      log.lines[i].reason ?: "-");
	if (ret)
		strbuf_printf(&out, "%.*s",
			      (int)(strlen(expected) ?: sizeof(err)), err.text);
	assert_string_equal(strbuf_str(&out), expected);
	eventlog_release(&log);
	strbuf_release(&out);
}

static void logcats_formats_are_read(void **state)
{
	static const char *const heads[] = {
		"03-04 05:06:07.890  100  101 I wm_pause_activity: ",
		"03-04 05:06:07.890\t100\t101\tI\twm_pause_activity:\t",
		"2024-03-04 05:06:07.890123 +0100  100  101 I wm_pause_activity: ",
		"03-04 05:06:07.890 system  100  101 I wm_pause_activity: ",
		"  1709528767.890  100  101 I wm_pause_activity: ",
		"03-04 05:06:07.890 I/wm_pause_activity(  100): ",
		"I/wm_pause_activity(  100): ",
		"I/wm_pause_activity( 1000:  100): ",
		"I/wm_pause_activity: ",
		"wm_pause_activity: ",
		"[ 03-04 05:06:07.890   100:  101 I/wm_pause_activity ]\n",
		"\033[38;5;40m03-04 05:06:07.890  100  101 I wm_pause_activity: \033[0m",
		"2024-03-04 05:06:07.890 100-101/system_process I/wm_pause_activity: ",
		"2024-03-04 05:06:07.890 100-101/? I/wm_pause_activity: ",
		"2024-03-04 05:06:07.890   100-101   wm_pause_activity       system_server    I  ",
		"2024-03-04 05:06:07.890 100-101 wm_pause_activity pid-100 I ",
		"05:06:07.890 wm_pause_activity        I  ",
	};

	for (size_t i = 0; i < ARRAY_SIZE(heads); i++) {
		char *text = xasprintf("--------- beginning of events\n%s" PAUSE
				       "\n",
				       heads[i]);

		check(text, PAUSED);
		free(text);
	}
	check("# saved\n```json\n{\"logcatMessages\": [{\"header\": {\"tag\": \"wm_pause_activity\"},\n"
	      "\"message\": \" " PAUSE " \"}]}\n```\n",
	      PAUSED);
	check("I(  100) " PAUSE "  (wm_pause_activity)", PAUSED);
	check("{\"logcatMessages\": [{\"header\": {\"tag\": \"wm_pause_activity\"},\n"
	      "\"message\": \"" PAUSE "\"}]}",
	      PAUSED);
}

static void android_studio_shortens_and_omits_tags(void **state)
{
	check("05:06:07.890 9-9 wm_on_top_...ned_called p  I  [7,p.A,one]\n"
	      "05:06:07.891 9-9                         p  I  [7,p.A,two]\n"
	      "05:06:07.892 9-9 other                   p  I  [7,p.A,three]\n"
	      "05:06:07.893 9-9 wm_on_acti...ult_called p  I  [7,p.A,four]\n",
	      "wm_on_top_resumed_gained_called A one;wm_on_top_resumed_gained_called A two;"
	      "wm_on_activity_result_called A four;");
	check("05:06:07.890 9-9 wm_on...lled p I [7,p.A,x]",
	      "f:1: the tag 'wm_on...lled' is cut");
}

static void vendors_numbers_and_launchers_do_not_count(void **state)
{
	check("I/wm_on_stop_called: [0,7,p.ui.QuickLauncher,STOP,12]\n"
	      "I/wm_finish_activity: [0,7,3,p/q.Outer$Inner,proc died without state saved]\n"
	      "I/wm_new_intent: [0,7,3,p/.A,VIEW,NULL,x://a,b[c],0]",
	      "wm_finish_activity Outer$Inner proc died without state saved;wm_new_intent A -;"
	      "wm_on_stop_called Launcher STOP;");
}

static void values_may_have_names(void **state)
{
	check("I/wm_on_stop_called: [Token=7,Component Name=p.A,Reason=STOP,time=9ms]\n"
	      "I/wm_pause_activity: [0, Name=p/.A, User Leaving=userLeaving=true, Reason=finish]\n"
	      "I/wm_stop_activity: [0,Token=7,Component Name=Main]",
	      PAUSED "wm_stop_activity Main -;wm_on_stop_called A STOP;");
}

static void what_later_releases_add_is_passed_over(void **state)
{
	check("I/wm_task_moved: [5,5,0,1,3]\n"
	      "I/wm_relaunch_resume_activity: [0,7,5,p/.A,480]\n"
	      "I/wm_enter_pip: [0,7,p/.A,true]\n"
	      "I/wm_on_restart_called: [0,7,p.A,performRestart,0]",
	      "wm_on_restart_called A performRestart;");
}

#define ENTRY(tag, text) \
	"{\"header\": {\"tag\": \"" tag "\"}, \"message\": \"" text "\"}"

static void an_export_may_have_anything_in_its_strings(void **state)
{
	struct strbuf text = {};

	strbuf_puts(&text, "{\"logcatMessages\": [");
	strbuf_puts(&text, ENTRY("a", "\\u0000 \\uD83D \\\\u0000 \\\\") ",");
	strbuf_puts(&text, "{\"header\": {\"tag\": \"b\"}, \"message\": \"\\\"");
	for (int i = 0; i < 200000; i++)
		strbuf_puts(&text, ",[{");
	strbuf_puts(&text, "\"}," ENTRY("wm_pause_activity", PAUSE) "]}");
	check(text.data, PAUSED);
	strbuf_truncate(&text, strlen("{\"logcatMessages\": ["));
	for (int i = 0; i < 500000; i++)
		strbuf_puts(&text, "0,");
	check(text.data, "f: a log in JSON may have at most");
	strbuf_release(&text);
	check("{\"a\\", "f:1: ");
}

static void other_lines_are_passed_over(void **state)
{
	check("# I/wm_pause_activity: " PAUSE "\n"
	      "// no wm_stop_activity [sic]\n"
	      "I/wm_on_idle_called: p.A\n"
	      "I/wm_task_moved: [1,1,2]\n"
	      "03-04 05:06:07.890 9 9 I Mine: saw wm_pause_activity: " PAUSE
	      "\n"
	      "\tat a.wrapped(Line.java:1)\n",
	      "");
}

static void a_damaged_log_is_refused(void **state)
{
	check("\nI/wm_pause_activity: [0,7,p/.A,user",
	      "f:2: the values of wm_pause_activity");
	check("I/wm_stop_activity: [0,7]",
	      "f:1: wm_stop_activity names no activity");
	check("I/wm_on_stop_called: [7,p.A]",
	      "f:1: wm_on_stop_called has no reason");
	check("I/a: b\n100;wm_pause_activity;" PAUSE,
	      "f:2: this event is in none");
	check("# raw\n" PAUSE, "f:2: not logcat text");
	check("{\n\"a\": }", "f:2: ");
	check("{}", "f: JSON, but without");
}

static bool agree(const char *left, const char *right, bool excerpt)
{
	struct strbuf left_text = {}, right_text = {};
	struct eventlog a = {}, b = {};
	struct error err;
	bool same;

	assert_int_equal(parse(&a, left, &err), 0);
	assert_int_equal(parse(&b, right, &err), 0);
	same = eventlog_agrees(&a, &b, excerpt, &left_text, &right_text);
	assert_int_equal(same, str_eq(strbuf_str(&left_text),
				      strbuf_str(&right_text)));
	eventlog_release(&a);
	eventlog_release(&b);
	strbuf_release(&left_text);
	strbuf_release(&right_text);
	return same;
}

static bool equal(const char *left, const char *right)
{
	return agree(left, right, false);
}

#define STOP(name) "wm_stop_activity: [0,7,p/." name "]\n"
#define ON(what, name) "wm_on_" what "_called: [7,p." name ",why]\n"

static void order_counts_only_within_a_lane(void **state)
{
	assert_true(equal(STOP("A") ON("stop", "A") ON("start", "B"),
			  ON("start", "B") ON("stop", "A") STOP("A")));
	assert_false(equal(STOP("A") STOP("B"), STOP("B") STOP("A")));
	assert_false(equal(ON("stop", "A") ON("start", "A"),
			   ON("start", "A") ON("stop", "A")));
	assert_false(equal(STOP("A"), STOP("A") ON("stop", "A")));
	assert_false(equal(STOP("A") STOP("A"), STOP("A")));
	assert_false(equal(ON("stop", "A"), ON("stop", "B")));
	assert_false(equal(ON("stop", "A"), "wm_on_stop_called: [7,p.A,other]"));
}

static void an_excerpt_may_leave_out_any_event(void **state)
{
	const char *all = STOP("A") STOP("B") ON("stop", "A") STOP("C")
		STOP("A");

	assert_true(agree(all, all, true));
	assert_true(agree(STOP("B"), all, true));
	assert_true(agree(STOP("A") STOP("A"), all, true));
	assert_true(agree(STOP("C") ON("stop", "A") STOP("A"), all, true));
	assert_false(agree(STOP("C") STOP("B"), all, true));
	assert_false(agree(STOP("B") STOP("B"), all, true));
	assert_false(agree(STOP("B") ON("stop", "B"), all, true));
	assert_false(agree("wm_on_stop_called: [7,p.A,other]", all, true));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(logcats_formats_are_read),
		cmocka_unit_test(android_studio_shortens_and_omits_tags),
		cmocka_unit_test(vendors_numbers_and_launchers_do_not_count),
		cmocka_unit_test(values_may_have_names),
		cmocka_unit_test(what_later_releases_add_is_passed_over),
		cmocka_unit_test(an_export_may_have_anything_in_its_strings),
		cmocka_unit_test(other_lines_are_passed_over),
		cmocka_unit_test(a_damaged_log_is_refused),
		cmocka_unit_test(order_counts_only_within_a_lane),
		cmocka_unit_test(an_excerpt_may_leave_out_any_event),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
