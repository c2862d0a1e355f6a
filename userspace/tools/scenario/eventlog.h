/* SPDX-License-Identifier: MIT */
/*
 * An event log cut down to what "expect log" compares: tag, class and reason.
 *
 * Processes run side by side, so two logs of one action differ in how their
 * lines interleave.  The order counts only within a lane: the manager has one,
 * and each activity has its own.
 */
#ifndef SCENARIO_EVENTLOG_H
#define SCENARIO_EVENTLOG_H

#include "base/error.h"
#include "client/step.h"

#define EVENTLOG_MAX_EVENTS 100000

struct eventlog_line {
	char *tag;
	char *class_name; /* after the last dot */
	char *reason; /* NULL if it has none */
	u32 index;
};

/* A zeroed one is empty. */
struct eventlog {
	struct eventlog_line *lines; /* by lane, and in order within each */
	u32 count;
};

/* From logcat's @text, which is cut up; its first line is @line of the file @name. */
int eventlog_parse(struct eventlog *log, char *text, const char *name, u32 line, struct error *err);
void eventlog_from_step(struct eventlog *log, const struct step *step);
void eventlog_release(struct eventlog *log);

/*
 * Whether each lane has the same events in both; with @excerpt, @actual may have
 * others before, between and after.  Unless the texts are NULL, the lanes that
 * differ are printed, with a mark at the first difference in each.
 */
bool eventlog_agrees(const struct eventlog *expected, const struct eventlog *actual, bool excerpt,
		     struct strbuf *expected_text, struct strbuf *actual_text);

#endif
