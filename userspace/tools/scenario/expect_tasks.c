// SPDX-License-Identifier: MIT
/* The expectations about where things stand after a step: tasks, task, resumed and recents. */
#include "scenario/expect.h"

const char *const activity_states[] = {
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
	mention->detail = expect_choose("state", colon + 1, activity_states, err);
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

/* One past the topmost activity that counts. */
static u32 counted_end(const struct step_task *task)
{
	u32 end = task->nr_activities;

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

/* Prints @task, and gives whether it matches the mentions from *@next on, which it steps over. */
static bool walk_task(const struct trial *trial, const struct step_task *task, u32 *next)
{
	struct strbuf *actual = &trial->mismatch->actual;
	const char *before = actual->len ? " [" : "[";
	u32 end = counted_end(task);
	bool holds = true;

	for (u32 i = 0; i < end; i++) {
		const struct step_activity *activity = &task->activities[i];

		if (activity->finishing)
			continue;
		holds &= activity_matches(trial, (*next)++, activity, i + 1 == end);
		strbuf_puts(actual, before);
		strbuf_puts(actual, history_short_name(trial->history, activity->activity));
		if (strchr(trial->expectation->value, ':'))
			strbuf_printf(actual, ":%s", activity->state);
		before = " ";
	}
	if (end)
		strbuf_putc(actual, ']');
	return holds;
}

static bool judge_tasks(const struct trial *trial)
{
	const struct expectation *expectation = trial->expectation;
	bool holds = true;
	u32 seen = 0;

	for (u32 i = 0; i < trial->step->nr_tasks; i++) {
		if (!trial->step->tasks[i].home)
			holds &= walk_task(trial, &trial->step->tasks[i], &seen);
	}
	if (!seen)
		strbuf_puts(&trial->mismatch->actual, "no tasks");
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

static int parse_one_task(struct expectation *expectation, const struct expect_line *line,
			  struct error *err)
{
	const char *at = expectation->value = words_join(line->argc, line->argv);

	if (parse_task(expectation, &at, err))
		return -EINVAL;
	return *at ? error_set(err, -EINVAL, "'%s' follows the task; 'expect tasks' takes several",
			       at) :
		     0;
}

static bool judge_task(const struct trial *trial)
{
	bool found = false;

	for (u32 i = 0; i < trial->step->nr_tasks; i++) {
		u32 seen = 0;

		found |= walk_task(trial, &trial->step->tasks[i], &seen) && seen;
	}
	strbuf_printf(&trial->mismatch->expected, "a task %s", trial->expectation->value);
	return found;
}

const struct expect_kind expect_task = {
	.name = "task",
	.usage = "[ROOT ... TOP]",
	.help = "Some task holds just these.",
	.min_words = 1,
	.max_words = WORDS_MAX,
	.needs = STEP_TASKS,
	.parse = parse_one_task,
	.judge = judge_task,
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
	.help = "This activity is resumed, and has the top position.",
	.min_words = 1,
	.max_words = 1,
	.needs = STEP_TASKS,
	.parse = parse_resumed,
	.judge = judge_resumed,
};

static bool judge_recents(const struct trial *trial)
{
	const struct expectation *expectation = trial->expectation;
	bool holds = trial->step->nr_recents == expectation->nr_mentions;
	struct strbuf *actual = &trial->mismatch->actual;

	for (u32 i = 0; i < trial->step->nr_recents; i++) {
		const char *began = trial->step->recents[i];

		strbuf_printf(actual, "%s%s", i ? " " : "",
			      history_short_name(trial->history, began));
		holds = holds && trial_means(trial, i, began);
	}
	if (!actual->len)
		strbuf_puts(actual, "no entries");
	strbuf_puts(&trial->mismatch->expected,
		    expectation->nr_mentions ? expectation->value : "no entries");
	return holds;
}

const struct expect_kind expect_recents = {
	.name = "recents",
	.usage = "[ACTIVITY]...",
	.help = "These began the tasks that the recents screen shows, latest first.",
	.max_words = WORDS_MAX,
	.needs = STEP_HELD,
	.parse = expect_parse_names,
	.judge = judge_recents,
};
