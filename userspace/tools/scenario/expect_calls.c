// SPDX-License-Identifier: MIT
/* The expectations about callbacks: calls, quiet, order and result. */
#include "protocol/observe.h"
#include "scenario/expect.h"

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

static int parse_callback(struct mention *mention, const char *word, struct error *err)
{
	const char *names[NR_CALLBACKS + 1] = {};
	u32 count = 0;

	for (u32 i = 0; i < NR_CALLBACKS; i++) {
		if (callback_exists(i, mention->fragment))
			names[count++] = callback_name(i);
	}
	mention->detail = expect_choose(mention->fragment ? "callback of a fragment" : "callback",
					word, names, err);
	return mention->detail ? 0 : -EINVAL;
}

static void split_fragment(struct mention *mention)
{
	char *plus = strchr(mention->name, '+');

	if (!plus)
		return;
	mention->fragment = xstrdup(plus + 1);
	*plus = '\0';
}

/* "ACTIVITY.CALLBACK", "ACTIVITY+FRAGMENT.CALLBACK" or "ACTIVITY.onActivityResult(7,-1)" */
static int parse_call(struct expectation *expectation, const char *word, struct error *err)
{
	const char *codes = strchrnul(word, '(');
	struct mention *mention = expectation_mention(expectation, word, codes - word);
	char *dot = strrchr(mention->name, '.');

	if (!dot || dot == mention->name)
		return error_set(err, -EINVAL, "'%s' is not ACTIVITY.CALLBACK, as in Edit.onCreate",
				 word);
	*dot = '\0';
	split_fragment(mention);
	if (parse_callback(mention, dot + 1, err))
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

/* Whether @call is of the activity, or the fragment, of mention @index. */
static bool is_owner(const struct trial *trial, u32 index, const struct step_call *call)
{
	return trial_means(trial, index, call->activity) &&
	       str_eq(trial->expectation->mentions[index].fragment, call->fragment);
}

static bool call_counts(const struct trial *trial, const struct step_call *call)
{
	bool callback_counts = (u32)callback_lookup(call->callback) <= ON_ACTIVITY_RESULT;
	bool owner_counts = false;

	for (u32 i = 0; i < trial->expectation->nr_mentions; i++) {
		/* Beside a name that means nothing, all are shown. */
		owner_counts |= !trial->activities[i] || is_owner(trial, i, call);
		callback_counts |= str_eq(trial->expectation->mentions[i].detail, call->callback);
	}
	return owner_counts && callback_counts;
}

static bool call_matches(const struct trial *trial, u32 index, const struct step_call *call)
{
	const struct mention *mention;

	if (index >= trial->expectation->nr_mentions)
		return false;
	mention = &trial->expectation->mentions[index];
	return is_owner(trial, index, call) && str_eq(mention->detail, call->callback) &&
	       (!mention->has_codes || (mention->request_code == call->request_code &&
					mention->result_code == call->result_code));
}

static void print_call(const struct trial *trial, const struct step_call *call)
{
	struct strbuf *actual = &trial->mismatch->actual;

	strbuf_printf(actual, "%s%s%s%s.%s", actual->len ? " " : "",
		      history_short_name(trial->history, call->activity), call->fragment ? "+" : "",
		      call->fragment ?: "", call->callback);
	if (str_eq(call->callback, "onActivityResult"))
		strbuf_printf(actual, "(%d,%d)", call->request_code, call->result_code);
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
		print_call(trial, call);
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
	expect_parse_names(expectation, line, err);
	for (u32 i = 0; i < expectation->nr_mentions; i++)
		split_fragment(&expectation->mentions[i]);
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

static bool judge_order(const struct trial *trial)
{
	const struct expectation *expectation = trial->expectation;
	u32 matched = 0;

	for (u32 i = 0; i < trial->step->nr_calls; i++) {
		const struct step_call *call = &trial->step->calls[i];

		if (call_counts(trial, call))
			print_call(trial, call);
		matched += call_matches(trial, matched, call);
	}
	strbuf_printf(&trial->mismatch->expected, "in this order: %s", expectation->value);
	if (!trial->mismatch->actual.len)
		strbuf_puts(&trial->mismatch->actual, "no callbacks");
	return matched == expectation->nr_mentions;
}

const struct expect_kind expect_order = {
	.name = "order",
	.usage = "ACTIVITY.CALLBACK...",
	.help = "These callbacks came in this order, with any others among them.",
	.min_words = 1,
	.max_words = WORDS_MAX,
	.needs = STEP_CALLS,
	.parse = parse_calls,
	.judge = judge_order,
};

static int parse_result(struct expectation *expectation, const struct expect_line *line,
			struct error *err)
{
	struct mention *mention = expectation_mention(expectation, line->argv[0],
						      strlen(line->argv[0]));
	const char *request = line->argv[1], *result = line->argv[2];

	mention->detail = callback_name(ON_ACTIVITY_RESULT);
	mention->has_codes = true;
	expectation->value = words_join(line->argc - 3, line->argv + 3);
	if (!parse_code(&request, '\0', &mention->request_code) ||
	    !parse_code(&result, '\0', &mention->result_code))
		return error_set(
			err, -EINVAL,
			"REQUEST and CODE must be numbers, as in 'expect result Main 7 -1'");
	return 0;
}

static bool judge_result(const struct trial *trial)
{
	const struct mention *mention = trial->expectation->mentions;
	const char *text = trial->expectation->value;
	struct strbuf *actual = &trial->mismatch->actual;
	bool found = false;

	strbuf_printf(&trial->mismatch->expected, "request %d, result %d%s%s",
		      mention->request_code, mention->result_code, *text ? ", data with " : "",
		      text);
	for (u32 i = 0; i < trial->step->nr_calls; i++) {
		const struct step_call *call = &trial->step->calls[i];

		if (!is_owner(trial, 0, call) || !str_eq(call->callback, mention->detail))
			continue;
		strbuf_printf(actual, "request %d, result %d, %s\n", call->request_code,
			      call->result_code, call->intent ?: "no data");
		found |= call_matches(trial, 0, call) && strstr(call->intent ?: "", text);
	}
	if (!actual->len)
		strbuf_puts(actual, "no result");
	return found;
}

const struct expect_kind expect_result = {
	.name = "result",
	.usage = "ACTIVITY REQUEST CODE [TEXT]",
	.help = "It got this result, with TEXT in the printed form of its data.",
	.min_words = 3,
	.max_words = WORDS_MAX,
	.needs = STEP_CALLS,
	.parse = parse_result,
	.judge = judge_result,
};
