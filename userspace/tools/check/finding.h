/* SPDX-License-Identifier: MIT */
/*
 * A rule is one trouble with one cause.  It gives one finding at most, however
 * many activities and paths show it, and that keeps the shortest path.  Where
 * the harm, or the start that leads to it, is in doubt, it gives a note instead.
 * What is true of nearly every app has rules too, but those only give notes.
 */
#ifndef CHECK_FINDING_H
#define CHECK_FINDING_H

#include "check/stage.h"

/* In the order of their harm. */
enum rule_id {
	RULE_MUTABLE_IMPLICIT,
	RULE_NO_MUTABILITY,
	RULE_IMPLICIT_UNEXPORTED,
	RULE_NO_NEW_TASK,
	RULE_TRAMPOLINE,
	RULE_BLOCKED,
	RULE_BACK_NOT_CALLED,
	RULE_PENDING_COLLIDE,
	RULE_GUARD_SWALLOWS,
	RULE_NEW_INTENT_IGNORED,
	RULE_SECOND_START_DROPPED,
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
	RULE_HANDLED_AGAIN,
	RULE_HANDLED_FROM_RECENTS,
	RULE_TASK_VANISHES,
	RULE_TASK_RETURNS,
	RULE_SECOND_ROOT_BY_APP,
	RULE_INTENT_DROPPED,
	RULE_START_DROPPED,
	RULE_BACK_LEAVES,
	RULE_BACK_LEAVES_AFFINITY,
	RULE_STACK_GROWS,
	RULE_SPLASH_SKIPPED,
	RULE_CLEAR_ON_LAUNCH,
	RULE_FINISH_ON_LAUNCH,
	RULE_CLEAR_WHEN_RESET,
	NOTE_RESTORED,
	NOTE_SECOND_ROOT,
	NOTE_COPY_IN_CALLER,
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

struct culprit {
	const struct screen *screen; /* NULL if the trouble is with no activity */
	struct site site;
	const struct host *from; /* whose code that is, where that tells two of them apart */
};

/* A scenario that was written for one case, after its line that installs the app. */
struct script {
	struct strbuf text;
	struct string_list steps;
	u32 releases; /* on which it passes: a bit for each, by its number */
};

struct finding {
	struct culprit *culprits; /* the first is shown; none if the rule never fired */
	u32 nr_culprits;
	u32 releases; /* on which it happens, likewise */
	/* What shows it: a script if that has text, or else a path on a release. */
	struct script script;
	struct path path;
	u32 release;
	struct string_list cycles; /* for a stack that grows: "A -> B -> A (FILE:LINE)" */
};

enum weight {
	WEIGHT_FINDING,
	WEIGHT_NOTE,
	WEIGHT_ACCEPTED, /* a finding that a baseline or tools:ignore has accepted */
	NR_WEIGHTS
};

struct findings {
	struct finding of[NR_RULES][NR_WEIGHTS];
};

/* Both give the finding that it went to.  Without @harmful, that is a note. */
struct finding *findings_add_path(struct findings *findings, const struct stage *stage,
				  enum rule_id rule, bool harmful, struct culprit culprit,
				  const struct path *path);
/* Takes what is in @script, if that is the first for the finding. */
struct finding *findings_add_script(struct findings *findings, const struct app *app,
				    enum rule_id rule, bool harmful, struct culprit culprit,
				    struct script *script, u32 releases);
void findings_release(struct findings *findings);
void script_release(struct script *script);

/* Applies the rules to the last move of @path, which @stage has just played. */
void findings_judge(struct findings *findings, const struct stage *stage, const struct path *path);

#endif
