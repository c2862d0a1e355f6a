// SPDX-License-Identifier: MIT
#include "scenario/expect.h"

#include "base/suggest.h"

static const struct expect_kind *const kinds[] = {
	&expect_tasks,	   &expect_task,      &expect_resumed,	   &expect_recents, &expect_state,
	&expect_mode,	   &expect_display,   &expect_orientation, &expect_caller,  &expect_calls,
	&expect_quiet,	   &expect_order,     &expect_result,	   &expect_saved,   &expect_intent,
	&expect_no_intent, &expect_access,    &expect_pending,	   &expect_log,	    &expect_output,
	&expect_error,	   &expect_no_output, &expect_why,	   &expect_event,   &expect_pixel,
};

const char *expect_choose(const char *what, const char *word, const char *const *choices,
			  struct error *err)
{
	struct suggestion suggestion = { .typed = word };
	struct strbuf all = {};

	for (const char *const *choice = choices; *choice; choice++)
		if (str_eq(*choice, word))
			return *choice;
	for (; *choices; choices++) {
		suggest_offer(&suggestion, *choices);
		strbuf_printf(&all, " %s", *choices);
	}
	if (suggestion.best)
		error_set(err, 0, "unknown %s '%s'; did you mean '%s'?", what, word,
			  suggestion.best);
	else
		error_set(err, 0, "unknown %s '%s'; the choices are:%s", what, word, all.data);
	strbuf_release(&all);
	return NULL;
}

static const struct expect_kind *find_kind(const char *name, struct error *err)
{
	const char *names[ARRAY_SIZE(kinds) + 1] = {};

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		if (str_eq(kinds[i]->name, name))
			return kinds[i];
		names[i] = kinds[i]->name;
	}
	expect_choose("expectation", name, names, err);
	return NULL;
}

void expect_print_help(struct strbuf *out)
{
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		strbuf_printf(out, "  expect %s %s\n      %s\n", kinds[i]->name, kinds[i]->usage,
			      kinds[i]->help);
}

int expectation_parse(struct expectation *expectation, const struct words *words, const char *file,
		      const char *folder, struct error *err)
{
	const struct expect_kind *kind = find_kind(words->argc > 1 ? words->argv[1] : "", err);
	struct expect_line line = { .words = words, .file = file, .folder = folder };

	if (!kind)
		return -EINVAL;
	line.argc = words->argc - 2;
	line.argv = words->argv + 2;
	expectation->kind = kind;
	expectation->line = words->line;
	expectation->text = xstrdup(strbuf_str(&words->text));
	if (words->has_input && !kind->takes_input)
		return error_set(err, -EINVAL, "'expect %s' takes no here-document", kind->name);
	if (line.argc + words->has_input < kind->min_words || line.argc > kind->max_words)
		return error_set(err, -EINVAL, "too %s words; write 'expect %s %s'",
				 line.argc > kind->max_words ? "many" : "few", kind->name,
				 kind->usage);
	return kind->parse(expectation, &line, err);
}

struct mention *expectation_mention(struct expectation *expectation, const char *name, size_t len)
{
	struct mention *mention = array_push(expectation->mentions, expectation->nr_mentions);

	mention->name = xstrndup(name, len);
	return mention;
}

int expect_parse_names(struct expectation *expectation, const struct expect_line *line,
		       struct error *err)
{
	expectation->value = words_join(line->argc, line->argv);
	for (u32 i = 0; i < line->argc; i++)
		expectation_mention(expectation, line->argv[i], strlen(line->argv[i]));
	return 0;
}

void expectation_release(struct expectation *expectation)
{
	for (u32 i = 0; i < expectation->nr_mentions; i++) {
		free(expectation->mentions[i].name);
		free(expectation->mentions[i].fragment);
	}
	free(expectation->mentions);
	free(expectation->text);
	free(expectation->key);
	free(expectation->value);
	eventlog_release(&expectation->log);
}

bool trial_means(const struct trial *trial, u32 index, const char *component)
{
	return trial->activities[index] && str_eq(trial->activities[index]->component, component);
}

const struct step_activity *trial_frontmost(const struct trial *trial,
					    const struct step_task **task)
{
	for (u32 i = 0; i < trial->step->nr_tasks; i++) {
		const struct step_task *at = &trial->step->tasks[i];

		for (u32 j = at->nr_activities; j--;) {
			if (at->activities[j].finishing ||
			    !trial_means(trial, 0, at->activities[j].activity))
				continue;
			if (task)
				*task = at;
			return &at->activities[j];
		}
	}
	return NULL;
}

bool expectation_judge(const struct expectation *expectation, const struct step *step,
		       const struct history *history, struct mismatch *mismatch)
{
	struct trial trial = { expectation, NULL, step, history, mismatch };
	bool holds = true;
	struct error err;

	strbuf_truncate(&mismatch->expected, 0);
	strbuf_truncate(&mismatch->actual, 0);
	strbuf_truncate(&mismatch->note, 0);
	trial.activities = xreallocarray(NULL, expectation->nr_mentions + 1, sizeof(void *));
	for (u32 i = 0; i < expectation->nr_mentions; i++) {
		trial.activities[i] = history_lookup(history, expectation->mentions[i].name, &err);
		if (!trial.activities[i] && holds)
			strbuf_puts(&mismatch->note, err.text);
		holds = holds && trial.activities[i];
	}
	holds = expectation->kind->judge(&trial) && holds;
	free(trial.activities);
	return holds;
}

void mismatch_release(struct mismatch *mismatch)
{
	strbuf_release(&mismatch->expected);
	strbuf_release(&mismatch->actual);
	strbuf_release(&mismatch->note);
}
