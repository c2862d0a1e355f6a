// SPDX-License-Identifier: MIT
/* The expectations about what an activity was last given: saved, intent and no-intent. */
#include "scenario/expect.h"

static int parse_saved(struct expectation *expectation, const struct expect_line *line,
		       struct error *err)
{
	expectation_mention(expectation, line->argv[0], strlen(line->argv[0]));
	if (line->argc == 3) {
		expectation->key = xstrdup(line->argv[1]);
		expectation->value = xstrdup(line->argv[2]);
	} else if (!str_eq(line->argv[1], "none")) {
		return error_set(err, -EINVAL, "the key '%s' needs a value; 'none' means no state",
				 line->argv[1]);
	}
	return 0;
}

/* That of the frontmost instance that is not finishing, or failing one, the latest of any. */
static const struct creation *find_creation(const struct trial *trial)
{
	const struct step_activity *activity = trial_frontmost(trial, NULL);

	if (activity)
		return history_creation(trial->history, activity->instance);
	return trial->activities[0] ? trial->activities[0]->creation : NULL;
}

static void print_pair(struct strbuf *out, const char *key, const char *value)
{
	words_quote(out, key);
	strbuf_putc(out, '=');
	words_quote(out, value);
	strbuf_putc(out, '\n');
}

static bool judge_saved(const struct trial *trial)
{
	const struct expectation *expectation = trial->expectation;
	const struct creation *creation = find_creation(trial);
	struct strbuf *actual = &trial->mismatch->actual;
	bool found = false;

	if (expectation->key)
		print_pair(&trial->mismatch->expected, expectation->key, expectation->value);
	else
		strbuf_puts(&trial->mismatch->expected, "none");
	if (!creation) {
		strbuf_printf(actual, "%s has had no onCreate", expectation->mentions->name);
		return false;
	}
	if (!creation->nr_saved)
		strbuf_puts(actual, creation->has_saved ? "a saved state with no strings" : "none");
	for (u32 i = 0; i < creation->nr_saved; i++) {
		const struct step_pair *pair = &creation->saved[i];

		print_pair(actual, pair->key, pair->value);
		found |= str_eq(pair->key, expectation->key) &&
			 str_eq(pair->value, expectation->value);
	}
	return expectation->key ? found : !creation->has_saved;
}

const struct expect_kind expect_saved = {
	.name = "saved",
	.usage = "ACTIVITY (KEY VALUE | none)",
	.help = "Its latest onCreate got this saved state.",
	.min_words = 2,
	.max_words = 3,
	.needs = STEP_TASKS,
	.looks_back = true,
	.parse = parse_saved,
	.judge = judge_saved,
};

static int parse_intent(struct expectation *expectation, const struct expect_line *line,
			struct error *err)
{
	expectation_mention(expectation, line->argv[0], strlen(line->argv[0]));
	expectation->value = words_join(line->argc - 1, line->argv + 1);
	return 0;
}

/*
 * That of the frontmost record.  For one that has none, such as an activity
 * that finished in onCreate, "expect intent" takes the latest of any instance.
 */
static const char *find_intent(const struct trial *trial)
{
	const struct step_activity *activity = trial_frontmost(trial, NULL);
	const struct creation *creation;

	if (!activity)
		return trial->activities[0] && trial->expectation->kind == &expect_intent ?
			       trial->activities[0]->intent :
			       NULL;
	creation = history_creation(trial->history, activity->instance);
	return creation ? creation->intent : NULL;
}

static bool judge_intent(const struct trial *trial)
{
	bool wanted = trial->expectation->kind == &expect_intent;
	const char *intent = find_intent(trial);

	strbuf_printf(&trial->mismatch->expected, "an intent with%s %s", wanted ? "" : "out",
		      trial->expectation->value);
	strbuf_puts(&trial->mismatch->actual, intent ?: "no intent so far");
	return intent && !strstr(intent, trial->expectation->value) != wanted;
}

const struct expect_kind expect_intent = {
	.name = "intent",
	.usage = "ACTIVITY TEXT",
	.help = "The latest intent that it got has TEXT in its printed form.",
	.min_words = 2,
	.max_words = WORDS_MAX,
	.needs = STEP_TASKS,
	.looks_back = true,
	.parse = parse_intent,
	.judge = judge_intent,
};

const struct expect_kind expect_no_intent = {
	.name = "no-intent",
	.usage = "ACTIVITY TEXT",
	.help = "It got an intent, and the latest does not have TEXT.",
	.min_words = 2,
	.max_words = WORDS_MAX,
	.needs = STEP_TASKS,
	.looks_back = true,
	.parse = parse_intent,
	.judge = judge_intent,
};
