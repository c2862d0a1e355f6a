// SPDX-License-Identifier: MIT
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <unistd.h>

#include <cmocka.h>

#include "base/text.h"

#define DECODES(bytes, expected) check(bytes, sizeof(bytes) - 1, 0, expected)
#define REFUSED(bytes, message) \
	check(bytes, sizeof(bytes) - 1, -EILSEQ, message)

static void check(const char *bytes, size_t size, int code, const char *expected)
{
	struct strbuf out = {};
	struct error err;

	assert_int_equal(text_decode("f", bytes, size, &out, &err), code);
	assert_string_equal(strbuf_str(&out), code ? "" : expected);
	if (code && !str_has_prefix(err.text, expected))
		fail_msg("\"%s\" does not begin with \"%s\"", err.text,
			 expected);
	strbuf_release(&out);
}

static void every_line_ending_becomes_one(void **state)
{
	DECODES("", "");
	DECODES("a\r\nb\rc\nd\r\r\ne\r\rf", "a\nb\nc\nd\ne\n\nf");
}

static void marks_are_dropped(void **state)
{
	DECODES("\xef\xbb\xbfx\n\xef\xbb\xbfy", "x\ny");
	DECODES("\xff\xfex\0\r\0\n\0\xe9\0", "x\n\xc3\xa9");
	DECODES("\xfe\xff\0x\xd8\x3d\xde\x00", "x\xf0\x9f\x98\x80");
}

static void utf16_is_known_without_a_mark(void **state)
{
	DECODES("#\0 \0\x2d\x4e\n\0", "# \xe4\xb8\xad\n");
	DECODES("\0#\0 \x4e\x2d\0\n", "# \xe4\xb8\xad\n");
}

static void other_encodings_are_refused_with_their_line(void **state)
{
	REFUSED("one\r\ncaf\xe9\n", "f:2: byte 0xe9 is not UTF-8");
	REFUSED("\xc0\xaf", "f:1: byte 0xc0");
	REFUSED("\xed\xa0\x80", "f:1: byte 0xed");
	REFUSED("\xe4\xb8", "f:1: byte 0xe4");
	REFUSED("\xff\xfe\0\0x\0\0\0", "f:1: the encoding is UTF-32");
	REFUSED("\xff\xfe\n\0\x3d\xd8", "f:2: half a character");
	REFUSED("\xff\xfex\0y", "f:1: half a character");
	REFUSED("a long line of text\nand\0 more", "f:2: a NUL byte");
}

static void the_limit_holds_for_a_pipe(void **state)
{
	for (size_t limit = 4; limit <= 5; limit++) {
		struct strbuf out = {};
		struct error err;
		int fds[2];

		assert_int_equal(pipe(fds), 0);
		assert_int_equal(write(fds[1], "12345", 5), 5);
		close(fds[1]);
		assert_int_equal(file_read_fd(fds[0], "p", limit, &out, &err),
				 limit == 5 ? 0 : -EFBIG);
		assert_string_equal(strbuf_str(&out), limit == 5 ? "12345" : "");
		close(fds[0]);
		strbuf_release(&out);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_line_ending_becomes_one),
		cmocka_unit_test(marks_are_dropped),
		cmocka_unit_test(utf16_is_known_without_a_mark),
		cmocka_unit_test(other_encodings_are_refused_with_their_line),
		cmocka_unit_test(the_limit_holds_for_a_pipe),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
