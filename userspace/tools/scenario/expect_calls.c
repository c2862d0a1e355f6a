// SPDX-License-Identifier: MIT
/* The expectations about callbacks and what they were given: calls, quiet, saved and intent. */
#include "scenario/expect.h"

#define NR_ALWAYS_COUNTED 9

static const char *const callbacks[] = {
	"onCreate",
	"onRestart",
	"onStart",
	"onResume",
	"onPause",
	"onStop",
	"onDestroy",
	"onNewIntent",
	"onActivityResult",
	/* The rest count only in a line that names them. */
	"onSaveInstanceState",
	"onRestoreInstanceState",
	"onPostCreate",
	"onUserLeaveHint",
	"onConfigurationChanged",
	"onTopResumedGained",
	"onTopResumedLost",
	NULL,
};

/* Reads a number that @end follows, and steps over both. */
static bool parse_code(const char **at, char end, s32 *code)
{
	char *after;
	long long value = strtoll(*at, &after, 10);

	if (after == *at || *after != end || value < INT32_MIN || value > INT32_MAX)
		return false;
	*code = value;
	*at = after + 1;
	return true;
}

static int parse_codes(struct mention *mention, const char *text, struct error *err)
{
	const char *at = text + 1;

	if (!str_eq(mention->detail, "onActivityResult"))
		return error_set(err, -EINVAL, "only onActivityResult takes codes, not %s",
				 mention->detail);
	if (!parse_code(&at, ',', &mention->request_code) ||
	    !parse_code(&at, ')', &mention->result_code) || *at)
		return error_set(
			err, -EINVAL,
			"'%s' is not (REQUEST,RESULT): two numbers and no space, as in (7,-1)",
			text);
	mention->has_codes = true;
	return 0;
}

/* "ACTIVITY.CALLBACK" or "ACTIVITY.onActivityResult(7,-1)" */
static int parse_call(struct expectation *expectation, const char *word, struct error *err)
{
	const char *codes = strchrnul(word, '(');
	struct mention *mention = expectation_mention(expectation, word, codes - word);
	char *dot = strrchr(mention->name, '.');

	if (!dot || dot == mention->name)
		return error_set(err, -EINVAL, "'%s' is not ACTIVITY.CALLBACK, as in Edit.onCreate",
				 word);
	*dot = '\0';
	mention->detail = expect_choose("callback", dot + 1, callbacks, err);
	if (!mention->detail)
		return -EINVAL;
	return *codes ? parse_codes(mention, codes, err) : 0;
}

static int parse_calls(struct expectation *expectation, const struct expect_line *line,
		       struct error *err)
{
	expectation->value = words_join(line->argc, line->argv);
	for (u32 i = 0; i < line->argc; i++)
		if (parse_call(expectation, line->argv[i], err))
			return -EINVAL;
	return 0;
}

static bool call_counts(const struct trial *trial, const struct step_call *call)
{
	bool activity_counts = false, callback_counts = false;

	for (u32 i = 0; i < NR_ALWAYS_COUNTED; i++)
		callback_counts |= str_eq(callbacks[i], call->callback);
	for (u32 i = 0; i < trial->expectation->nr_mentions; i++) {
		/* Beside a name that means nothing, all are shown. */
		activity_counts |= !trial->activities[i] || trial_means(trial, i, call->activity);
		callback_counts |= str_eq(trial->expectation->mentions[i].detail, call->callback);
	}
	return activity_counts && callback_counts;
}

static bool call_matches(const struct trial *trial, u32 index, const struct step_call *call)
{
	const struct mention *mention;

	if (index >= trial->expectation->nr_mentions)
		return false;
	mention = &trial->expectation->mentions[index];
	return trial_means(trial, index, call->activity) &&
	       str_eq(mention->detail, call->callback) &&
	       (!mention->has_codes || (mention->request_code == call->request_code &&
					mention->result_code == call->result_code));
}

/* Prints the calls that count, and gives their number.  Clears @matched at a difference. */
static u32 walk_calls(const struct trial *trial, bool *matched)
{
	struct strbuf *actual = &trial->mismatch->actual;
	u32 seen = 0;

	for (u32 i = 0; i < trial->step->nr_calls; i++) {
		const struct step_call *call = &trial->step->calls[i];

		if (!call_counts(trial, call))
			continue;
		strbuf_printf(actual, "%s%s.%s", seen ? " " : "",
			      history_short_name(trial->history, call->activity), call->callback);
		if (str_eq(call->callback, "onActivityResult"))
			strbuf_printf(actual, "(%d,%d)", call->request_code, call->result_code);
		*matched &= call_matches(trial, seen++, call);
	}
	if (!seen)
		strbuf_puts(actual, "no callbacks");
	return seen;
}

static bool judge_calls(const struct trial *trial)
{
	bool matched = true;

	strbuf_puts(&trial->mismatch->expected, trial->expectation->value);
	return walk_calls(trial, &matched) == trial->expectation->nr_mentions && matched;
}

const struct expect_kind expect_calls = {
	.name = "calls",
	.usage = "ACTIVITY.CALLBACK...",
	.help = "These activities had just these callbacks, in this order.",
	.min_words = 1,
	.max_words = WORDS_MAX,
	.needs = STEP_CALLS,
	.parse = parse_calls,
	.judge = judge_calls,
};

static int parse_quiet(struct expectation *expectation, const struct expect_line *line,
		       struct error *err)
{
	expectation->value = words_join(line->argc, line->argv);
	for (u32 i = 0; i < line->argc; i++)
		expectation_mention(expectation, line->argv[i], strlen(line->argv[i]));
	return 0;
}

static bool judge_quiet(const struct trial *trial)
{
	bool matched = true;

	strbuf_printf(&trial->mismatch->expected, "no callbacks in %s", trial->expectation->value);
	return !walk_calls(trial, &matched);
}

const struct expect_kind expect_quiet = {
	.name = "quiet",
	.usage = "ACTIVITY...",
	.help = "These activities had no lifecycle callback.",
	.min_words = 1,
	.max_words = WORDS_MAX,
	.needs = STEP_CALLS,
	.parse = parse_quiet,
	.judge = judge_quiet,
};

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
	for (u32 i = 0; i < trial->step->nr_tasks; i++) {
		const struct step_task *task = &trial->step->tasks[i];

		for (u32 j = task->nr_activities; j--;) {
			const struct step_activity *activity = &task->activities[j];

			if (!activity->finishing && trial_means(trial, 0, activity->activity))
				return history_creation(trial->history, activity->instance);
		}
	}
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

static bool judge_intent(const struct trial *trial)
{
	const char *intent = trial->activities[0] ? trial->activities[0]->intent : NULL;

	strbuf_printf(&trial->mismatch->expected, "an intent with %s", trial->expectation->value);
	strbuf_puts(&trial->mismatch->actual, intent ?: "no intent so far");
	return intent && strstr(intent, trial->expectation->value);
}

const struct expect_kind expect_intent = {
	.name = "intent",
	.usage = "ACTIVITY TEXT",
	.help = "The latest intent that it got has TEXT in its printed form.",
	.min_words = 2,
	.max_words = WORDS_MAX,
	.looks_back = true,
	.parse = parse_intent,
	.judge = judge_intent,
};
