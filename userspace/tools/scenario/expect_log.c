// SPDX-License-Identifier: MIT
/* "expect log": a step's events against those that a device logged. */
#include "base/text.h"
#include "scenario/expect.h"

#define EXCERPT "--excerpt"

/* Every app on a device writes to its log, and not all of them write text. */
static int parse_bytes(struct expectation *expectation, const struct strbuf *bytes,
		       const char *name, u32 line, struct error *err)
{
	struct strbuf text = {};
	int ret = text_decode_as(TEXT_REPLACE, name, bytes->data, bytes->len, &text, err);

	if (!ret && text.len)
		ret = eventlog_parse(&expectation->log, text.data, name, line, err);
	strbuf_release(&text);
	return ret;
}

static int parse_file(struct expectation *expectation, const char *name, const char *folder,
		      struct error *err)
{
	char *path = folder && *name != '/' ? xasprintf("%s/%s", folder, name) : xstrdup(name);
	struct strbuf bytes = {};
	int ret = file_read(path, EXPECT_MAX_LOG_SIZE, &bytes, err);

	expectation->log_size = bytes.len;
	if (!ret)
		ret = parse_bytes(expectation, &bytes, path, 1, err);
	strbuf_release(&bytes);
	free(path);
	return ret;
}

static int parse_log(struct expectation *expectation, const struct expect_line *line,
		     struct error *err)
{
	const struct words *words = line->words;
	const char *name = "-";
	u32 nr_names = 0;

	for (u32 i = 0; i < line->argc; i++) {
		if (!str_has_prefix(line->argv[i], "--")) {
			name = line->argv[i];
			nr_names++;
		} else if (expect_choose("option", line->argv[i], (const char *[]){ EXCERPT, NULL },
					 err)) {
			expectation->excerpt = true;
		} else {
			return -EINVAL;
		}
	}
	if (nr_names > 1 || str_eq(name, "-") != words->has_input)
		return error_set(err, -EINVAL, "write 'expect log FILE' or 'expect log - <<EOF'");
	if (words->has_input)
		return parse_bytes(expectation, &words->input, line->file, words->input_line, err);
	return parse_file(expectation, name, line->folder, err);
}

static bool judge_log(const struct trial *trial)
{
	const struct eventlog *expected = &trial->expectation->log;
	bool excerpt = trial->expectation->excerpt;
	struct mismatch *mismatch = trial->mismatch;
	struct eventlog actual = {};
	bool holds;

	eventlog_from_step(&actual, trial->step);
	holds = eventlog_agrees(expected, &actual, excerpt, &mismatch->expected, &mismatch->actual);
	if (!expected->count) {
		holds = holds && !excerpt;
		strbuf_puts(
			&mismatch->note,
			"the log has none of the wm_* events that are compared; 'adb logcat -b events' has them since Android 11");
	} else if (!holds && eventlog_agrees(expected, &actual, true, NULL, NULL)) {
		strbuf_puts(
			&mismatch->note,
			"all of the log's events happened, in order, but so did others; 'expect log " EXCERPT
			"' would hold");
	}
	eventlog_release(&actual);
	return holds;
}

const struct expect_kind expect_log = {
	.name = "log",
	.usage = "[" EXCERPT "] FILE",
	.help = "The events agree with a device's event log, or with a part of one.",
	.min_words = 1,
	.max_words = 2,
	.needs = STEP_EVENTS,
	.takes_input = true,
	.parse = parse_log,
	.judge = judge_log,
};
