// SPDX-License-Identifier: MIT
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "base/random.h"
#include "scenario/escape.h"
#include "scenario/words.h"

/*
 * @expected has "LINE:<word><word>{input}" for each command, or "LINE!error".
 * A "?" after the words stands for a warning.
 */
static void check(const char *text, const char *expected)
{
	struct words_reader reader = { text, 1 };
	struct words words = {};
	struct strbuf out = {};
	struct error err;
	int ret;

	while ((ret = words_read(&reader, &words, &err)) > 0) {
		strbuf_printf(&out, "%u:", words.line);
		for (u32 i = 0; i < words.argc; i++)
			strbuf_printf(&out, "<%s>", words.argv[i]);
		if (words.warning.len)
			strbuf_putc(&out, '?');
		if (words.has_input)
			strbuf_printf(&out, "{%s}", strbuf_str(&words.input));
	}
	if (ret) {
		strbuf_printf(&out, "%u!%s", words.line, err.text);
		strbuf_truncate(&out, min(out.len, strlen(expected)));
	}
	assert_string_equal(strbuf_str(&out), expected);
	words_release(&words);
	strbuf_release(&out);
}

static void words_are_split_and_quoted_as_in_sh(void **state)
{
	check(" a\tb  c\t\n\n d", "1:<a><b><c>3:<d>");
	check("'a b'\"c d\"e '' \"\"", "1:<a bc de><><>");
	check("a\\ b \\' '\\' \"\\\"\\\\\\$\\n\"", "1:<a b><'><\\><\"\\$\\n>");
	check("a \\\n b\\ \t\nc \"d\\\ne\"\nf", "1:<a><bc><de>5:<f>");
}

static void nothing_is_expanded(void **state)
{
	check("$HOME A$B `id` * ~ ${x} A|B a&b;c x(7,-1) '|'",
	      "1:<$HOME><A$B><`id`><*><~><${x}><A|B><a&b;c><x(7,-1)><|>");
}

static void a_comment_begins_a_word(void **state)
{
	check("# it's\na#b '#c' \\#d #e 'f\n  #g\\\nh", "2:<a#b><#c><#d>4:<h>");
}

static void adb_is_dropped(void **state)
{
	check("adb shell am a\nadb\tlogcat\nadbd shell",
	      "1:<am><a>2:<logcat>3:<adbd><shell>");
	check("adb shell \"am start -f 'A|B'\"\nb",
	      "1:<am><start><-f><A|B>2:<b>");
}

static void what_comes_along_with_a_pasted_line_is_dropped(void **state)
{
	check("$ a\n% b\nme@host:~/x$ c\nemu64a:/ $ d\n$\n$x",
	      "1:<a>2:<b>3:<c>4:<d>6:<$x>");
	check("$ adb -s 10.0.0.2:5555 shell a\nadb -d -e b\n./adb -t 3 shell c\nadb.exe d",
	      "1:<a>2:<b>3:<c>4:<d>");
	check("adb install -r a\nadb -e uninstall b\nadb shell install",
	      "1:<pm><install><-r><a>2:<pm><uninstall><b>3:<install>");
	check("a 2>/dev/null\nb > /dev/null 2>&1 # c\nd 2>&1 <<E\nE\nadb shell 'e 2>&1'",
	      "1:<a>2:<b>3:<d>{}5:<e>");
	check("a '2>&1'\nb 2>&1 c\nd 2", "1:<a><2>&1>2:<b><2>&1><c>3:<d><2>");
	check("a > file", "1!a scenario has one command a line");
	check("adb -s", "1!the command is missing");
}

static void the_devices_shell_reads_the_words_again(void **state)
{
	check("adb shell a \"x?1\\&2\" \"'x?1&2'\" '\"x;y\"' A\\\\\\$B",
	      "1:<a><x?1&2><x?1&2><x;y><A$B>");
	check("adb shell a \\\"b c\\\" d\\\\ e '\"\\n\\\"\"' \"''\"",
	      "1:<a><b c><d e><\\n\"><>");
	check("adb shell 'a \"b&c\" d' e \"'f g'\"", "1:<a><b&c><d><e><f g>");
	check("adb shell \"a '\\\"b\\\"'\"", "1:<a><\"b\">");
	check("adb a \"'b'\"\nc \"'d&'\"", "1:<a><'b'>2:<c><'d&'>");
}

static void what_a_device_would_tear_stays_whole(void **state)
{
	check("adb shell a 'x?1&2'\nadb shell a x?1&2\nadb shell 'a x?1&2' b\nc",
	      "1:<a><x?1&2>?2:<a><x?1&2>?3:<a><x?1&2><b>?4:<c>");
	check("adb shell a 'b c'\nadb shell a \"O'Hara\" b\nadb shell a ''",
	      "1:<a><b c>?2:<a><O'Hara><b>?3:<a><>");
}

static void here_documents_are_input(void **state)
{
	check("a - <<EOF # c\n# $x 'y\n\nEOFX\nEOF\nb",
	      "1:<a><->{# $x 'y\n\nEOFX\n}6:<b>");
	check("a<< 'E F' b\nx\n  E F \t", "1:<a><b>{x\n}");
	check("a <<-E\n\t\tx\ty\n\tE\n", "1:<a>{x\ty\n}");
	check("a <<E\nE\nb '<<E'", "1:<a>{}3:<b><<<E>");
}

static void a_malformed_line_is_named(void **state)
{
	check("a\nb 'c\nd'", "1:<a>2!a quote (') is not closed");
	check("\"a\\", "1!a quote (\") is not closed");
	check("\na <<EOF\nx\nEOF x\n", "2!the here-document never ends");
	check("a <<", "1!'<<' needs a word");
	check("a <<A <<B\nA\nB", "1!a command can have only one");
	check("a | grep b", "1!a scenario has one command a line");
	check("adb shell", "1!the command is missing");
	check("<<E\nE", "1!the command is missing");
}

static void any_word_survives_quoting(void **state)
{
	static const char alphabet[] = "ab'\"\\ \t#<|$-";
	u64 seed = 1;

	for (int i = 0; i < 2000; i++) {
		struct strbuf word = {}, line = {};
		char *expected;

		for (u32 len = random_below(&seed, 6); len; len--)
			strbuf_putc(&word,
				    alphabet[random_below(&seed,
							  strlen(alphabet))]);
		words_quote(&line, strbuf_str(&word));
		expected = xasprintf("1:<%s>", strbuf_str(&word));
		check(line.data, expected);
		free(expected);
		strbuf_release(&word);
		strbuf_release(&line);
	}
}

static void shown_text_is_harmless(void **state)
{
	struct strbuf out = {};

	escape_line(&out, "\033[2J\r\n\x7f\xc2\x9b\xe2\x80\xae\xff é日");
	assert_string_equal(out.data,
			    "\\x1b[2J\\x0d\\x0a\\x7f\\u009b\\u202e\\xff é日");
	strbuf_truncate(&out, 0);
	escape_block(&out, "a\nok - b\n", "  ");
	assert_string_equal(out.data, "a\n  ok - b\n");
	strbuf_truncate(&out, 0);
	escape_xml(&out, "<a b=\"&\">\001");
	assert_string_equal(out.data, "&#60;a b=&#34;&#38;&#34;&#62;\\x01");
	strbuf_release(&out);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(words_are_split_and_quoted_as_in_sh),
		cmocka_unit_test(nothing_is_expanded),
		cmocka_unit_test(a_comment_begins_a_word),
		cmocka_unit_test(adb_is_dropped),
		cmocka_unit_test(what_comes_along_with_a_pasted_line_is_dropped),
		cmocka_unit_test(the_devices_shell_reads_the_words_again),
		cmocka_unit_test(what_a_device_would_tear_stays_whole),
		cmocka_unit_test(here_documents_are_input),
		cmocka_unit_test(a_malformed_line_is_named),
		cmocka_unit_test(any_word_survives_quoting),
		cmocka_unit_test(shown_text_is_harmless),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
