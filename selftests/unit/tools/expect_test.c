// SPDX-License-Identifier: MIT
/* Each kind of expectation holds when it is right, and says how it is wrong when it is not. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "scenario/player.h"
#include "sim/sim.h"

#define INSTALL(package)                                                         \
	"pm install --package " package " - <<EOF\n"                             \
	"<manifest xmlns:a='http://schemas.android.com/apk/res/android'>"        \
	"<application><activity a:name='.A' a:exported='true'/>"                 \
	"<activity a:name='.B'/><activity a:name='.Outer$Inner'/></application>" \
	"</manifest>\nEOF\n"

/* Four lines. */
#define AT_A INSTALL("p.q") "am start -n p.q/.A\n"
#define AT_B AT_A "app start -n p.q/.B --request-code 7 --es k v\n"
#define BACK_AT_A AT_B "app set-result -1 then finish\n"

static char *play(const char *text, enum outcome expected)
{
	struct control *control = sim_control(sim_new());
	struct strbuf message = {};
	enum outcome outcome = play_text("t.scn", text, control, &message);

	control_close(control);
	if (outcome != expected)
		fail_msg("outcome %d of:\n%s\n%s", outcome, text,
			 strbuf_str(&message));
	return strbuf_detach(&message);
}

static void holds(const char *text)
{
	free(play(text, OUTCOME_PASSED));
}

static void says(enum outcome outcome, const char *text, const char *part)
{
	char *message = play(text, outcome);

	if (!strstr(message, part))
		fail_msg("'%s' lacks '%s'", message, part);
	free(message);
}

static void fails(const char *text, const char *expected, const char *actual)
{
	char *part = xasprintf("  expected: %s\n  actual:   %s", expected,
			       actual);

	says(OUTCOME_FAILED, text, part);
	free(part);
}

static void malformed(const char *text, const char *part)
{
	says(OUTCOME_BROKEN, text, part);
}

static void tasks(void **state)
{
	holds("expect tasks");
	holds(AT_B
	      "expect tasks [A:STOPPED B:RESUMED]\nexpect tasks [ p.q/.A p.q/p.q.B ]");
	holds(AT_B "app start -n p.q/.Outer$Inner -f NEW_TASK|MULTIPLE_TASK\n"
		   "expect tasks [Inner][A B]");
	fails(AT_B "expect tasks [B A]", "[B A]", "[A B]\n");
	fails(AT_B "expect tasks [A] [B]", "[A] [B]", "[A B]\n");
	fails(AT_B "expect tasks [A]", "[A]", "[A B]\n");
	fails(AT_B "expect tasks [A B] [A]", "[A B] [A]", "[A B]\n");
	fails(AT_B "expect tasks [A:PAUSED B]", "[A:PAUSED B]",
	      "[A:STOPPED B:RESUMED]\n");
	fails(AT_A "expect tasks", "no tasks", "[A]\n");
	fails(INSTALL("p.q") "expect tasks [A]", "[A]", "no tasks\n");
}

static void tasks_leave_out_what_is_finishing(void **state)
{
	holds(AT_B "app on B onPause block 5\napp finish\nexpect tasks [A]");
}

static void resumed(void **state)
{
	holds("expect resumed Launcher\ninput keyevent SLEEP\nexpect resumed none");
	fails(AT_B "expect resumed A", "A", "B\n");
	fails(AT_B "expect resumed none", "none", "B\n");
	fails(AT_A "input keyevent SLEEP\nexpect resumed A", "A", "none\n");
}

static void calls(void **state)
{
	holds(AT_B
	      "expect calls A.onPause B.onCreate B.onStart B.onResume A.onStop\n"
	      "expect calls p.q/.A.onPause A.onStop A.onSaveInstanceState");
	fails(AT_B "expect calls A.onStop A.onPause", "A.onStop A.onPause",
	      "A.onPause A.onStop\n");
	fails(AT_B "expect calls A.onPause", "A.onPause",
	      "A.onPause A.onStop\n");
	fails(AT_B "expect calls A.onPause A.onStop A.onDestroy",
	      "A.onPause A.onStop A.onDestroy", "A.onPause A.onStop\n");
	fails(AT_B "sleep 1\nexpect calls B.onResume", "B.onResume",
	      "no callbacks\n");
}

static void calls_check_result_codes(void **state)
{
	holds(BACK_AT_A
	      "expect calls A.onRestart A.onStart A.onActivityResult(7,-1) A.onResume\n"
	      "expect calls A.onRestart A.onStart A.onActivityResult A.onResume");
	says(OUTCOME_FAILED,
	     BACK_AT_A
	     "expect calls A.onRestart A.onStart A.onActivityResult(7,0) A.onResume",
	     "actual:   A.onRestart A.onStart A.onActivityResult(7,-1) A.onResume\n");
	says(OUTCOME_FAILED,
	     BACK_AT_A
	     "expect calls A.onRestart A.onStart A.onActivityResult(8,-1) A.onResume",
	     "t.scn:7: ");
}

static void quiet(void **state)
{
	holds(AT_B "expect quiet Launcher Inner");
	fails(AT_B "expect quiet Inner A", "no callbacks in Inner A",
	      "A.onPause A.onStop\n");
}

static void saved(void **state)
{
	holds(AT_A
	      "expect saved A none\napp save k 'v w' then recreate\nsleep 1\n"
	      "expect saved A k 'v w'");
	fails(AT_A "expect saved A k v", "k=v", "none\n");
	fails(AT_A "app save k v then recreate\nexpect saved A k w", "k=w",
	      "k=v\n");
	fails(AT_A "app save k v then recreate\nexpect saved A none", "none",
	      "k=v\n");
	fails(AT_A "expect saved B none", "none", "B has had no onCreate\n");
}

static void saved_means_the_frontmost_instance(void **state)
{
	holds(AT_A
	      "app save k v then recreate\napp start -n p.q/.A\nexpect saved A none\n"
	      "input keyevent BACK\nexpect saved A k v");
}

static void intent(void **state)
{
	holds(AT_B
	      "expect intent B k=v\napp start -n p.q/.B -f SINGLE_TOP -a NEW\n"
	      "input keyevent HOME\nexpect intent B act=NEW");
	fails(AT_B "expect intent B k=w", "an intent with k=w", "cmp=p.q/.B");
	fails(AT_B
	      "app start -n p.q/.B -f SINGLE_TOP -a NEW\nexpect intent B k=v",
	      "an intent with k=v", "act=NEW");
	fails(AT_A "expect intent B cmp=", "an intent with cmp=",
	      "no intent so far\n");
}

static void log_of_events(void **state)
{
	holds(AT_A "sleep 1\nexpect log - <<EOF\nEOF");
	says(OUTCOME_FAILED,
	     AT_B "expect log - <<EOF\nwm_stop_activity: [0,1,p.q/.A]\nEOF",
	     "expected: from the manager:\n            > wm_stop_activity A\n");
	says(OUTCOME_FAILED,
	     AT_B "expect log - <<EOF\nwm_stop_activity: [0,1,p.q/.A]\nEOF",
	     "actual:   from the manager:\n            > wm_create_activity B\n");
}

#define EXCERPT(lines) AT_B "expect log --excerpt - <<EOF\n" lines "EOF"
#define A_STOPS "wm_stop_activity: [0,1,p.q/.A]\n"

static void excerpt_of_a_log(void **state)
{
	holds(EXCERPT(A_STOPS));
	holds(AT_B "expect log - --excerpt <<EOF\n" A_STOPS "EOF");
	says(OUTCOME_FAILED, EXCERPT(A_STOPS A_STOPS),
	     "wm_stop_activity A\n            > wm_stop_activity A\n");
	says(OUTCOME_FAILED, EXCERPT("I/other: text\n"), "none of the wm_*");
	says(OUTCOME_FAILED, AT_B "expect log - <<EOF\n" A_STOPS "EOF",
	     "'expect log --excerpt' would hold");
	malformed("expect log --excerpt", "write 'expect log FILE'");
	malformed("expect log a b", "write 'expect log FILE'");
	malformed("expect log --exerpt a", "did you mean '--excerpt'?");
}

static void only_what_matters_must_be_utf8(void **state)
{
	holds("# gr\xf6\xdf\nsleep 1 # \x83\x5c\nexpect resumed Launcher");
	holds("pm install --package p.q - <<E\n<manifest><!-- \xe9 --></manifest>\nE");
	holds(EXCERPT("I/other: \xe9\n" A_STOPS));
	malformed("\nam start -a \xe9", "t.scn:2: byte 0xe9 is not UTF-8");
	malformed("pm install - <<E\n<!-- \xe8 -->\n<manifest \xe9/>\nE",
		  "t.scn:3: byte 0xe9 is not UTF-8");
	malformed("expect log - <<E\n\nwm_stop_activity: [0,1,p/.\xe9]\nE",
		  "t.scn:3: wm_stop_activity has bytes that are not UTF-8");
}

static void output(void **state)
{
	holds(AT_A "expect output Starting: Intent\nexpect no-output Error\n"
		   "pm list packages\nexpect output <<EOF\npackage:p.q\nEOF");
	fails(AT_A "expect output Stopping", "output with Stopping",
	      "Starting: Intent");
	fails(AT_A "expect no-output Starting", "no output with Starting",
	      "Starting: Intent");
}

static void error(void **state)
{
	holds(AT_A
	      "am start -n p.q/.C\n\n# why\nexpect error does not exist\nexpect resumed A");
	holds(AT_A
	      "pm install nowhere.xml\nexpect error nowhere.xml\nexpect tasks [A]");
	fails(AT_A "expect error", "an error", "the command succeeded\n");
	fails(AT_A "am start -n p.q/.C\nexpect error denied",
	      "an error with denied", "Starting");
	fails(AT_A "am start -n p.q/.C", "the command to succeed", "Error");
	says(OUTCOME_FAILED,
	     AT_A "am start -n p.q/.C\nexpect tasks [A]\nexpect error",
	     "next line");
}

static void why_and_event(void **state)
{
	holds(AT_B "expect why B\nexpect event wm_stop_activity p.q/.A");
	fails(AT_B "sleep 1\nexpect why B", "a reason with B", "no reasons\n");
	fails(AT_B "expect event wm_stop_activity .B",
	      "wm_stop_activity with .B", "wm_");
}

static void a_name_that_means_nothing_never_holds(void **state)
{
	says(OUTCOME_FAILED, AT_B "expect quiet Iner",
	     "'Iner'; did you mean 'Inner'?");
	says(OUTCOME_FAILED, AT_B "expect quiet p.r/.Outer$Inner",
	     "mean 'p.q/.Outer$Inner'?");
	says(OUTCOME_FAILED, AT_A INSTALL("p.r") "expect quiet B",
	     "one of p.q/.B, p.r/.B");
	fails(AT_A INSTALL("p.r") "expect resumed p.r/.A", "p.r/.A", "p.q/.A\n");
	holds(AT_A INSTALL(
		"p.r") "pm uninstall p.r\nexpect resumed A\nexpect quiet p.r/.A");
}

static void malformed_lines_are_refused_with_their_place(void **state)
{
	malformed(AT_A "expect taskss [A]",
		  "t.scn:5: unknown expectation 'taskss'; did you mean 'tasks'?");
	malformed("\nexpcet tasks",
		  "t.scn:2: unknown command 'expcet'; did you mean 'expect'?");
	malformed("expect calls A.onCraete", "did you mean 'onCreate'?");
	malformed("expect calls onCreate", "is not ACTIVITY.CALLBACK");
	malformed("expect calls A.onActivityResult(7)", "two numbers");
	malformed("expect calls A.onActivityResult(7,4294967295)",
		  "two numbers");
	malformed("expect calls A.onStop(1,2)", "only onActivityResult");
	malformed("expect calls", "too few words");
	malformed("expect resumed A B", "too many words");
	malformed("expect saved A k", "needs a value");
	malformed("expect tasks A", "outside brackets");
	malformed("expect tasks [A [B]", "not closed");
	malformed("expect tasks []", "cannot be empty");
	malformed("expect tasks [A:STOPED]", "did you mean 'STOPPED'?");
	malformed("expect tasks <<E\nE", "takes no here-document");
	malformed("expect log nowhere.log", "t.scn:1: nowhere.log: ");
	malformed("expect log - <<E\n\nwm_stop_activity: [0\nE",
		  "t.scn:3: the values");
	malformed("\npm install - <<E\n<manifest>\n<a></b>\nE", "t.scn:4: ");
	malformed("am\u00a0start -n p/.A", "no-break space");
	malformed("\033[32m# it's green", "a colour code");
}

static void limits_are_refused(void **state)
{
	struct strbuf text = {};

	strbuf_puts(&text, "expect quiet");
	for (int i = 0; i < WORDS_MAX; i++)
		strbuf_puts(&text, " A");
	malformed(text.data, "at most 10000 words");
	strbuf_truncate(&text, 0);
	strbuf_puts(&text, "expect tasks ");
	for (int i = 0; i <= WORDS_MAX; i++)
		strbuf_puts(&text, "[A]");
	malformed(text.data, "at most 10000 activities");
	strbuf_truncate(&text, 0);
	for (int i = 0; i <= SCENARIO_MAX_LINES; i++)
		strbuf_puts(&text, "expect tasks\n");
	malformed(text.data, "t.scn:200001: a scenario may have at most");
	strbuf_release(&text);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(tasks),
		cmocka_unit_test(tasks_leave_out_what_is_finishing),
		cmocka_unit_test(resumed),
		cmocka_unit_test(calls),
		cmocka_unit_test(calls_check_result_codes),
		cmocka_unit_test(quiet),
		cmocka_unit_test(saved),
		cmocka_unit_test(saved_means_the_frontmost_instance),
		cmocka_unit_test(intent),
		cmocka_unit_test(log_of_events),
		cmocka_unit_test(excerpt_of_a_log),
		cmocka_unit_test(only_what_matters_must_be_utf8),
		cmocka_unit_test(output),
		cmocka_unit_test(error),
		cmocka_unit_test(why_and_event),
		cmocka_unit_test(a_name_that_means_nothing_never_holds),
		cmocka_unit_test(malformed_lines_are_refused_with_their_place),
		cmocka_unit_test(limits_are_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
