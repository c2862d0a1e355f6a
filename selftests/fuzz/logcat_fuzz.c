// SPDX-License-Identifier: MIT
/* Any text gives a log that equals itself and no shorter one, or an error that names the file. */
#include <assert.h>

#include "base/text.h"
#include "scenario/eventlog.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

static void compare(const struct eventlog *log)
{
	struct strbuf expected = {}, actual = {};
	struct eventlog shorter = *log;

	assert(eventlog_agrees(log, log, false, &expected, &actual));
	if (shorter.count) {
		shorter.count--;
		assert(!eventlog_agrees(log, &shorter, false, &expected,
					&actual));
	}
	strbuf_release(&expected);
	strbuf_release(&actual);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct eventlog log = {};
	struct strbuf text = {};
	struct error err;

	if (text_decode("fuzz.log", data, size, &text, &err) ||
	    (text.len && eventlog_parse(&log, text.data, "fuzz.log", 1, &err)))
		assert(str_has_prefix(err.text, "fuzz.log:"));
	else
		compare(&log);
	eventlog_release(&log);
	strbuf_release(&text);
	return 0;
}
