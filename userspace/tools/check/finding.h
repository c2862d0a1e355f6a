/* SPDX-License-Identifier: MIT */
/*
 * A rule is one trouble with one cause.  It gives one finding at most, however
 * many activities and paths show it, and that keeps the shortest path.  What
 * is true of nearly every app has rules too, but those only give notes.
 */
#ifndef CHECK_FINDING_H
#define CHECK_FINDING_H

#include "check/stage.h"

/* In the order of their harm. */
enum rule_id {
	RULE_ICON_CLEARS,
	RULE_ICON_CLEARS_DOCUMENT,
	RULE_HOME_DESTROYS,
	RULE_SECOND_ROOT,
	RULE_SECOND_TASK,
	RULE_RESULT_CANCELED,
	RULE_RESULT_CANCELED_BY_FLAG,
	RULE_RESULT_NO_HISTORY,
	RULE_RESULT_REUSED,
	RULE_RESULT_REUSED_BY_FLAG,
	RULE_RESULT_RECEIVER_FINISHES,
	RULE_SECOND_ROOT_BY_APP,
	RULE_INTENT_DROPPED,
	RULE_START_DROPPED,
	RULE_BACK_LEAVES,
	RULE_BACK_LEAVES_AFFINITY,
	RULE_STACK_GROWS,
	RULE_SPLASH_SKIPPED,
	RULE_COPY_IN_CALLER,
	RULE_CLEAR_ON_LAUNCH,
	RULE_FINISH_ON_LAUNCH,
	RULE_CLEAR_WHEN_RESET,
	NOTE_RESTORED,
	NOTE_SECOND_ROOT,
	NOTE_GUEST,
	NOTE_DOCUMENTS,
	NR_RULES
};

enum severity {
	SEVERITY_HIGH,
	SEVERITY_MEDIUM,
	SEVERITY_LOW,
	SEVERITY_NOTE
};

#define MAX_REMEDIES 2

struct remedy {
	const char *fix;
	const char *cost;
};

/* In the texts, '@' stands for the activity at fault. */
struct check_rule {
	const char *name; /* for JSON and file names, and so for ever */
	enum severity severity;
	const char *attribute; /* at fault; NULL if the cause is not in the manifest */
	const char *title;
	const char *cause;
	const struct remedy *remedies[MAX_REMEDIES];
	/* It takes a start that the app may never make: low, unless the transitions have it. */
	bool supposes_start;
};

extern const struct check_rule check_rules[NR_RULES];

struct finding {
	const struct screen *culprit; /* on @path; NULL if the rule never fired */
	struct path path;
	bool *kinds; /* by the index of a kind's first screen: whether it is at fault */
	struct string_list cycles; /* for a stack that grows: "A -> B -> A (FILE:LINE)" */
};

struct findings {
	struct finding of[NR_RULES];
};

void findings_add(struct findings *findings, const struct app *app, enum rule_id rule,
		  const struct screen *culprit, const struct path *path);
void findings_release(struct findings *findings);

/* Applies the rules to the last move of @path, which @stage has just played. */
void findings_judge(struct findings *findings, const struct stage *stage, const struct path *path);

#endif
