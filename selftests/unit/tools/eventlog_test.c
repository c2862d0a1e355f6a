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

static void other_lines_are_passed_over(void **state)
{
	check("# I/wm_pause_activity: " PAUSE "\n"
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

static bool equal(const char *left, const char *right)
{
	struct strbuf left_text = {}, right_text = {};
	struct eventlog a = {}, b = {};
	struct error err;
	bool same;

	assert_int_equal(parse(&a, left, &err), 0);
	assert_int_equal(parse(&b, right, &err), 0);
	same = eventlog_equal(&a, &b, &left_text, &right_text);
	assert_int_equal(same, str_eq(strbuf_str(&left_text),
				      strbuf_str(&right_text)));
	eventlog_release(&a);
	eventlog_release(&b);
	strbuf_release(&left_text);
	strbuf_release(&right_text);
	return same;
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

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(logcats_formats_are_read),
		cmocka_unit_test(android_studio_shortens_and_omits_tags),
		cmocka_unit_test(vendors_numbers_and_launchers_do_not_count),
		cmocka_unit_test(other_lines_are_passed_over),
		cmocka_unit_test(a_damaged_log_is_refused),
		cmocka_unit_test(order_counts_only_within_a_lane),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
