/* SPDX-License-Identifier: MIT */
/*
 * An expectation is a line that begins with "expect".  It is parsed with the
 * scenario and judged against the step of the command above it.  Each kind is
 * a row of one table, with a function for either job.
 *
 * Names are looked up when the line is judged, as only then is it known what
 * is installed.  A name that means no activity fails the line, so that a
 * misspelt "expect quiet" cannot hold.
 */
#ifndef SCENARIO_EXPECT_H
#define SCENARIO_EXPECT_H

#include "scenario/eventlog.h"
#include "scenario/history.h"
#include "scenario/words.h"

#define EXPECT_MAX_LOG_SIZE (32U << 20)

/* An activity that the line names, and what it says of it. */
struct mention {
	char *name;
	char *fragment; /* NULL for the activity itself */
	const char *detail; /* a state, a callback or another fixed word; or NULL */
	bool ends_task;
	bool has_codes; /* for onActivityResult */
	s32 request_code;
	s32 result_code;
};

struct expectation {
	const struct expect_kind *kind;
	u32 line;
	char *text; /* the line, as typed */
	struct mention *mentions;
	u32 nr_mentions;
	char *key; /* of "expect saved"; a tag, a package, or a pending intent's name */
	char *value; /* its value, or the TEXT of another kind */
	const char *verb; /* a fixed word that is about no activity: "same", "rw" */
	struct step_pixel pixel;
	struct eventlog log;
	size_t log_size;
	bool excerpt; /* @log need not be all that happened */
};

/* How an expectation or a command failed.  Each part may have several lines. */
struct mismatch {
	struct strbuf expected;
	struct strbuf actual;
	struct strbuf note;
};

/* What a kind's parser is given. */
struct expect_line {
	const struct words *words;
	u32 argc; /* the words after the kind's name */
	char *const *argv;
	const char *file; /* of the scenario */
	const char *folder; /* that paths are relative to, or NULL */
};

/* What a kind's judge is given. */
struct trial {
	const struct expectation *expectation;
	const struct known_activity **activities; /* for each mention; NULL if it means none */
	const struct step *step;
	const struct history *history;
	struct mismatch *mismatch; /* to fill in, whether or not the line holds */
};

struct expect_kind {
	const char *name;
	const char *usage;
	const char *help;
	u32 min_words, max_words;
	u32 needs; /* the STEP_* parts that it looks at */
	bool looks_back; /* at the calls of earlier steps */
	bool takes_input; /* a here-document may stand for its last word */
	int (*parse)(struct expectation *expectation, const struct expect_line *line,
		     struct error *err);
	bool (*judge)(const struct trial *trial);
};

extern const struct expect_kind expect_tasks, expect_task, expect_resumed, expect_recents,
	expect_state, expect_mode, expect_display, expect_orientation, expect_caller, expect_calls,
	expect_quiet, expect_order, expect_result, expect_saved, expect_intent, expect_no_intent,
	expect_access, expect_pending, expect_log, expect_output, expect_error, expect_no_output,
	expect_why, expect_event, expect_pixel;
extern const char *const activity_states[]; /* ends with NULL */

/* Release @expectation even on failure. */
int expectation_parse(struct expectation *expectation, const struct words *words, const char *file,
		      const char *folder, struct error *err);
void expectation_release(struct expectation *expectation);

/* Gives whether it holds.  If not, @mismatch says how. */
bool expectation_judge(const struct expectation *expectation, const struct step *step,
		       const struct history *history, struct mismatch *mismatch);

void mismatch_release(struct mismatch *mismatch);

void expect_print_help(struct strbuf *out);

/* For the kinds. */
struct mention *expectation_mention(struct expectation *expectation, const char *name, size_t len);
/* A parser for a line whose words are all activities. */
int expect_parse_names(struct expectation *expectation, const struct expect_line *line,
		       struct error *err);
/* The entry of @choices, which ends with NULL, that equals @word; or NULL and @err. */
const char *expect_choose(const char *what, const char *word, const char *const *choices,
			  struct error *err);
/* Whether mention @index means @component, which may be NULL. */
bool trial_means(const struct trial *trial, u32 index, const char *component);
/* The frontmost record of the first mention that is not finishing, or NULL.  @task may be NULL. */
const struct step_activity *trial_frontmost(const struct trial *trial,
					    const struct step_task **task);

#endif
