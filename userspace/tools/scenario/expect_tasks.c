// SPDX-License-Identifier: MIT
/* The expectations about where things stand after a step: tasks and resumed. */
#include "scenario/expect.h"

static const char *const states[] = {
	"INITIALIZING", "STARTED", "RESUMED",	 "PAUSING",   "PAUSED",
	"STOPPING",	"STOPPED", "DESTROYING", "DESTROYED", NULL,
};

/* "NAME" or "NAME:STATE" */
static int parse_activity(struct expectation *expectation, const char *at, size_t len,
			  struct error *err)
{
	struct mention *mention = expectation_mention(expectation, at, len);
	char *colon = strchr(mention->name, ':');

	if (!colon)
		return 0;
	*colon = '\0';
	mention->detail = expect_choose("state", colon + 1, states, err);
	return mention->detail ? 0 : -EINVAL;
}

static int parse_task(struct expectation *expectation, const char **text, struct error *err)
{
	u32 first = expectation->nr_mentions;
	const char *at = *text;

	if (*at++ != '[')
		return error_set(err, -EINVAL,
				 "'%s' is outside brackets; write [ROOT ... TOP] for each task",
				 *text);
	while (*(at += strspn(at, " ,")) != ']') {
		size_t len = strcspn(at, " ,[]");

		if (!len)
			return error_set(err, -EINVAL, "a '[' is not closed");
		if (expectation->nr_mentions == WORDS_MAX)
			return error_set(err, -E2BIG, "a line may name at most %d activities",
					 WORDS_MAX);
		if (parse_activity(expectation, at, len, err))
			return -EINVAL;
		at += len;
	}
	if (expectation->nr_mentions == first)
		return error_set(
			err, -EINVAL,
			"a task cannot be empty; 'expect tasks' alone means that there is none");
	expectation->mentions[expectation->nr_mentions - 1].ends_task = true;
	*text = at + 1 + strspn(at + 1, " ");
	return 0;
}

static int parse_tasks(struct expectation *expectation, const struct expect_line *line,
		       struct error *err)
{
	const char *at;

	expectation->value = words_join(line->argc, line->argv);
	for (at = expectation->value; *at;)
		if (parse_task(expectation, &at, err))
			return -EINVAL;
	return 0;
}

/* One past the topmost activity that counts; 0 if the task is left out. */
static u32 counted_end(const struct step_task *task)
{
	u32 end = task->home ? 0 : task->nr_activities;

	while (end && task->activities[end - 1].finishing)
		end--;
	return end;
}

static bool activity_matches(const struct trial *trial, u32 index,
			     const struct step_activity *activity, bool ends_task)
{
	const struct mention *mention;

	if (index >= trial->expectation->nr_mentions)
		return false;
	mention = &trial->expectation->mentions[index];
	return trial_means(trial, index, activity->activity) && mention->ends_task == ends_task &&
	       (!mention->detail || str_eq(mention->detail, activity->state));
}

static bool judge_tasks(const struct trial *trial)
{
	const struct expectation *expectation = trial->expectation;
	struct strbuf *actual = &trial->mismatch->actual;
	bool with_states = strchr(expectation->value, ':');
	bool holds = true;
	u32 seen = 0;

	for (u32 i = 0; i < trial->step->nr_tasks; i++) {
		const struct step_task *task = &trial->step->tasks[i];
		const char *before = seen ? " [" : "[";
		u32 end = counted_end(task);

		for (u32 j = 0; j < end; j++) {
			const struct step_activity *activity = &task->activities[j];

			if (activity->finishing)
				continue;
			holds &= activity_matches(trial, seen++, activity, j + 1 == end);
			strbuf_puts(actual, before);
			strbuf_puts(actual, history_short_name(trial->history, activity->activity));
			if (with_states)
				strbuf_printf(actual, ":%s", activity->state);
			before = " ";
		}
		if (end)
			strbuf_putc(actual, ']');
	}
	if (!seen)
		strbuf_puts(actual, "no tasks");
	strbuf_puts(&trial->mismatch->expected,
		    expectation->nr_mentions ? expectation->value : "no tasks");
	return holds && seen == expectation->nr_mentions;
}

const struct expect_kind expect_tasks = {
	.name = "tasks",
	.usage = "[ROOT ... TOP]...",
	.help = "These are all the tasks, front first.  NAME:STATE also checks the state.",
	.max_words = WORDS_MAX,
	.needs = STEP_TASKS,
	.parse = parse_tasks,
	.judge = judge_tasks,
};

static int parse_resumed(struct expectation *expectation, const struct expect_line *line,
			 struct error *err)
{
	if (!str_eq(line->argv[0], "none"))
		expectation_mention(expectation, line->argv[0], strlen(line->argv[0]));
	return 0;
}

static bool judge_resumed(const struct trial *trial)
{
	const struct mention *mention = trial->expectation->mentions;
	const char *resumed = trial->step->resumed;

	strbuf_puts(&trial->mismatch->expected, mention ? mention->name : "none");
	strbuf_puts(&trial->mismatch->actual,
		    resumed ? history_short_name(trial->history, resumed) : "none");
	return mention ? trial_means(trial, 0, resumed) : !resumed;
}

const struct expect_kind expect_resumed = {
	.name = "resumed",
	.usage = "ACTIVITY|none",
	.help = "This activity is the resumed one.",
	.min_words = 1,
	.max_words = 1,
	.needs = STEP_TASKS,
	.parse = parse_resumed,
	.judge = judge_resumed,
};
