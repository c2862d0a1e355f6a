// SPDX-License-Identifier: MIT
/* The expectations about what was printed or logged: output, error, why and event. */
#include "scenario/expect.h"

static int parse_text(struct expectation *expectation, const struct expect_line *line,
		      struct error *err)
{
	const struct strbuf *input = &line->words->input;

	if (line->words->has_input && line->argc)
		return error_set(err, -EINVAL, "give TEXT or a here-document, not both");
	if (line->words->has_input)
		expectation->value = xstrndup(strbuf_str(input), input->len ? input->len - 1 : 0);
	else
		expectation->value = words_join(line->argc, line->argv);
	return 0;
}

static bool judge_output(const struct trial *trial)
{
	const char *output = trial->step->output;

	strbuf_printf(&trial->mismatch->expected, "output with %s", trial->expectation->value);
	strbuf_puts(&trial->mismatch->actual, *output ? output : "no output");
	return strstr(output, trial->expectation->value);
}

const struct expect_kind expect_output = {
	.name = "output",
	.usage = "TEXT",
	.help = "The command printed TEXT.",
	.min_words = 1,
	.max_words = WORDS_MAX,
	.takes_input = true,
	.parse = parse_text,
	.judge = judge_output,
};

static bool judge_no_output(const struct trial *trial)
{
	strbuf_printf(&trial->mismatch->expected, "no output with %s", trial->expectation->value);
	strbuf_puts(&trial->mismatch->actual, trial->step->output);
	return !strstr(trial->step->output, trial->expectation->value);
}

const struct expect_kind expect_no_output = {
	.name = "no-output",
	.usage = "TEXT",
	.help = "The command did not print TEXT.",
	.min_words = 1,
	.max_words = WORDS_MAX,
	.takes_input = true,
	.parse = parse_text,
	.judge = judge_no_output,
};

static bool judge_error(const struct trial *trial)
{
	const char *text = trial->expectation->value;
	const struct step *step = trial->step;

	strbuf_printf(&trial->mismatch->expected, "an error%s%s", *text ? " with " : "", text);
	strbuf_puts(&trial->mismatch->actual,
		    step->status ? step->output : "the command succeeded");
	return step->status && strstr(step->output, text);
}

const struct expect_kind expect_error = {
	.name = "error",
	.usage = "[TEXT]",
	.help = "The command failed, with TEXT in its message.",
	.max_words = WORDS_MAX,
	.takes_input = true,
	.parse = parse_text,
	.judge = judge_error,
};

static bool judge_why(const struct trial *trial)
{
	const struct step *step = trial->step;
	bool found = false;

	strbuf_printf(&trial->mismatch->expected, "a reason with %s", trial->expectation->value);
	for (u32 i = 0; i < step->nr_whys; i++) {
		strbuf_printf(&trial->mismatch->actual, "%s\n", step->whys[i]);
		found = found || strstr(step->whys[i], trial->expectation->value);
	}
	if (!step->nr_whys)
		strbuf_puts(&trial->mismatch->actual, "no reasons");
	return found;
}

const struct expect_kind expect_why = {
	.name = "why",
	.usage = "TEXT",
	.help = "One of the reasons has TEXT.",
	.min_words = 1,
	.max_words = WORDS_MAX,
	.needs = STEP_WHYS,
	.parse = parse_text,
	.judge = judge_why,
};

static int parse_event(struct expectation *expectation, const struct expect_line *line,
		       struct error *err)
{
	if (!event_tag_lookup(line->argv[0]))
		return error_set(err, -EINVAL, "no event has the tag '%s'", line->argv[0]);
	expectation->key = xstrdup(line->argv[0]);
	expectation->value = words_join(line->argc - 1, line->argv + 1);
	return 0;
}

static bool judge_event(const struct trial *trial)
{
	const char *tag = trial->expectation->key, *text = trial->expectation->value;
	struct strbuf *actual = &trial->mismatch->actual;
	bool found = false;

	strbuf_printf(&trial->mismatch->expected, "%s%s%s", tag, *text ? " with " : "", text);
	for (u32 i = 0; i < trial->step->nr_events; i++) {
		const struct event *event = &trial->step->events[i].event;
		const char *name = event_tag_name(event->tag) ?: "";
		size_t values;

		strbuf_printf(actual, "%s: ", name);
		values = actual->len;
		event_print(actual, event);
		found = found || (str_eq(name, tag) && strstr(actual->data + values, text));
		strbuf_putc(actual, '\n');
	}
	if (!trial->step->nr_events)
		strbuf_puts(actual, "no events");
	return found;
}

const struct expect_kind expect_event = {
	.name = "event",
	.usage = "TAG [TEXT]",
	.help = "An event with this tag was logged, with TEXT in its values.",
	.min_words = 1,
	.max_words = WORDS_MAX,
	.needs = STEP_EVENTS,
	.parse = parse_event,
	.judge = judge_event,
};
