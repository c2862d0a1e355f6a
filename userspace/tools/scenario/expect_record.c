// SPDX-License-Identifier: MIT
/* The expectations about one property of an activity's frontmost record. */
#include "args/cursor.h"
#include "release/trait.h"
#include "scenario/expect.h"

static int parse_property(struct expectation *expectation, const struct expect_line *line,
			  struct error *err)
{
	expectation_mention(expectation, line->argv[0], strlen(line->argv[0]));
	expectation->value = xstrdup(line->argv[1]);
	return 0;
}

static int parse_choice(struct expectation *expectation, const struct expect_line *line,
			const char *const *choices, struct error *err)
{
	if (!expect_choose(expectation->kind->name, line->argv[1], choices, err))
		return -EINVAL;
	return parse_property(expectation, line, err);
}

/* @actual is NULL if there is no record. */
static bool judge_property(const struct trial *trial, const char *actual)
{
	strbuf_puts(&trial->mismatch->expected, trial->expectation->value);
	if (actual)
		strbuf_puts(&trial->mismatch->actual, actual);
	else
		strbuf_printf(&trial->mismatch->actual, "no task holds %s",
			      trial->expectation->mentions->name);
	return str_eq(actual, trial->expectation->value);
}

static int parse_state(struct expectation *expectation, const struct expect_line *line,
		       struct error *err)
{
	if (str_eq(line->argv[1], "none"))
		return parse_property(expectation, line, err);
	return parse_choice(expectation, line, activity_states, err);
}

static bool judge_state(const struct trial *trial)
{
	const struct step_activity *activity = trial_frontmost(trial, NULL);

	return judge_property(trial, activity ? activity->state : "none");
}

const struct expect_kind expect_state = {
	.name = "state",
	.usage = "ACTIVITY STATE|none",
	.help = "Its frontmost record that is not finishing is in STATE, or there is none.",
	.min_words = 2,
	.max_words = 2,
	.needs = STEP_TASKS,
	.parse = parse_state,
	.judge = judge_state,
};

static int parse_mode(struct expectation *expectation, const struct expect_line *line,
		      struct error *err)
{
	static const char *const modes[] = { "fullscreen", "pinned", "top", "bottom", NULL };

	return parse_choice(expectation, line, modes, err);
}

static bool judge_mode(const struct trial *trial)
{
	const struct step_task *task;

	return judge_property(trial, trial_frontmost(trial, &task) ? task->mode : NULL);
}

const struct expect_kind expect_mode = {
	.name = "mode",
	.usage = "ACTIVITY fullscreen|pinned|top|bottom",
	.help = "Its task has this windowing mode, or this half of a split screen.",
	.min_words = 2,
	.max_words = 2,
	.needs = STEP_TASKS,
	.parse = parse_mode,
	.judge = judge_mode,
};

static int parse_display(struct expectation *expectation, const struct expect_line *line,
			 struct error *err)
{
	s64 id;

	if (!parse_integer(line->argv[1], 0, INT32_MAX, &id))
		return error_set(err, -EINVAL, "'%s' is not the id of a display", line->argv[1]);
	return parse_property(expectation, line, err);
}

static bool judge_display(const struct trial *trial)
{
	const struct step_task *task;
	char *id = trial_frontmost(trial, &task) ? xasprintf("%u", task->display) : NULL;
	bool holds = judge_property(trial, id);

	free(id);
	return holds;
}

const struct expect_kind expect_display = {
	.name = "display",
	.usage = "ACTIVITY ID",
	.help = "Its task is on this display.",
	.min_words = 2,
	.max_words = 2,
	.needs = STEP_TASKS,
	.parse = parse_display,
	.judge = judge_display,
};

static int parse_orientation(struct expectation *expectation, const struct expect_line *line,
			     struct error *err)
{
	static const char *const orientations[] = { "portrait", "landscape", NULL };

	return parse_choice(expectation, line, orientations, err);
}

static bool judge_orientation(const struct trial *trial)
{
	const struct step_activity *activity = trial_frontmost(trial, NULL);

	return judge_property(trial, activity ?
					     activity->orientation ?: "it has not been launched" :
					     NULL);
}

const struct expect_kind expect_orientation = {
	.name = "orientation",
	.usage = "ACTIVITY portrait|landscape",
	.help = "The latest configuration that it was given has this orientation.",
	.min_words = 2,
	.max_words = 2,
	.needs = STEP_TASKS,
	.parse = parse_orientation,
	.judge = judge_orientation,
};

static bool judge_caller(const struct trial *trial)
{
	const struct step_activity *activity = trial_frontmost(trial, NULL);

	if (trait_holds(TRAIT_CALLER_IDENTITY, trial->step->android, 0))
		return judge_property(trial, activity ? activity->caller ?: "none" : NULL);
	trait_print(&trial->mismatch->note, TRAIT_CALLER_IDENTITY);
	return judge_property(trial, "this release has no getLaunchedFromPackage()");
}

const struct expect_kind expect_caller = {
	.name = "caller",
	.usage = "ACTIVITY PKG|none",
	.help = "getLaunchedFromPackage() gives it this.  From Android 14.",
	.min_words = 2,
	.max_words = 2,
	.needs = STEP_TASKS,
	.parse = parse_property,
	.judge = judge_caller,
};
