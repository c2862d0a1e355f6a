// SPDX-License-Identifier: MIT
/* The expectations about what apps hand to each other: access and pending. */
#include "scenario/expect.h"

static int parse_access(struct expectation *expectation, const struct expect_line *line,
			struct error *err)
{
	static const char *const modes[] = { "r", "w", "rw", "none", NULL };

	expectation->key = xstrdup(line->argv[0]);
	expectation->value = xstrdup(line->argv[1]);
	expectation->verb = expect_choose("access", line->argv[2], modes, err);
	return expectation->verb ? 0 : -EINVAL;
}

/* The command's request has a probe for each of these lines. */
static bool judge_access(const struct trial *trial)
{
	const struct expectation *expectation = trial->expectation;
	const char *modes = NULL;

	for (u32 i = 0; i < trial->step->nr_probes; i++) {
		const struct step_access *probe = &trial->step->probes[i];

		if (str_eq(probe->package, expectation->key) &&
		    str_eq(probe->uri, expectation->value))
			modes = probe->modes;
	}
	strbuf_puts(&trial->mismatch->expected, expectation->verb);
	if (modes)
		strbuf_puts(&trial->mismatch->actual, modes);
	else
		strbuf_printf(&trial->mismatch->actual, "%s is not installed", expectation->key);
	return str_eq(modes, expectation->verb);
}

const struct expect_kind expect_access = {
	.name = "access",
	.usage = "PKG URI r|w|rw|none",
	.help = "This is all that PKG may do with URI: as its owner, by permission or by grant.",
	.min_words = 3,
	.max_words = 3,
	.parse = parse_access,
	.judge = judge_access,
};

static int parse_pending(struct expectation *expectation, const struct expect_line *line,
			 struct error *err)
{
	static const char *const verbs[] = { "same", "differs", "null", NULL };

	expectation->key = xstrdup(line->argv[0]);
	expectation->verb = expect_choose("relation", line->argv[1], verbs, err);
	if (!expectation->verb)
		return -EINVAL;
	if (str_eq(expectation->verb, "null") != (line->argc == 2))
		return error_set(err, -EINVAL, "write 'expect pending %s'", expect_pending.usage);
	if (line->argc == 3)
		expectation->value = xstrdup(line->argv[2]);
	return 0;
}

/* Prints what @name stands for, too.  NULL if it is not bound. */
static const struct step_pending *find_name(const struct trial *trial, const char *name)
{
	struct strbuf *actual = &trial->mismatch->actual;

	for (u32 i = 0; i < trial->step->nr_pending; i++) {
		const struct step_pending *pending = &trial->step->pending[i];

		if (!str_eq(pending->name, name))
			continue;
		if (pending->id)
			strbuf_printf(actual, "%s is record %llu: %s\n", name,
				      (unsigned long long)pending->id,
				      pending->intent ?: "cancelled");
		else
			strbuf_printf(actual, "%s is null\n", name);
		return pending;
	}
	strbuf_printf(actual, "no pending intent is called %s\n", name);
	return NULL;
}

static bool judge_pending(const struct trial *trial)
{
	const struct expectation *expectation = trial->expectation;
	const struct step_pending *first = find_name(trial, expectation->key), *second;
	bool same = str_eq(expectation->verb, "same");

	if (!expectation->value) {
		strbuf_printf(&trial->mismatch->expected, "%s is null", expectation->key);
		return first && !first->id;
	}
	second = find_name(trial, expectation->value);
	strbuf_puts(&trial->mismatch->expected, same ? "one record" : "two records");
	return first && second && first->id && second->id && (first->id == second->id) == same;
}

const struct expect_kind expect_pending = {
	.name = "pending",
	.usage = "NAME (same NAME | differs NAME | null)",
	.help = "The names stand for one pending intent, or for two; or the name is bound to null.",
	.min_words = 2,
	.max_words = 3,
	.needs = STEP_HELD,
	.parse = parse_pending,
	.judge = judge_pending,
};
