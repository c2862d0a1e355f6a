/* SPDX-License-Identifier: MIT */
/*
 * The forms in which a run is told.  Each writes to a stream that its caller
 * opens, closes and checks for errors.  Documentation/reports.rst describes them.
 */
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include <stdio.h>

#include "scenario/player.h"

enum text_detail {
	TEXT_QUIET, /* verdicts and failures */
	TEXT_STEPS,
	TEXT_VERBOSE, /* also the minor callbacks and the event log, and nothing is cut */
};

/* These are shown only with TEXT_VERBOSE. */
static inline bool is_minor_call(const struct step_call *call)
{
	return str_eq(call->callback, "onPostCreate") ||
	       str_has_prefix(call->callback, "onTopResumed");
}

/* For a person.  Why a file cannot be played at all goes to @errors. */
struct reporter *text_reporter(FILE *out, FILE *errors, enum text_detail detail, bool colour);
/* JSON Lines.  The failures' messages go to @errors. */
struct reporter *json_reporter(FILE *out, FILE *errors);
struct reporter *html_reporter(FILE *out);
/* Chrome's trace format, for Perfetto. */
struct reporter *trace_reporter(FILE *out);
struct reporter *junit_reporter(FILE *out);
/*
 * For a file's unjudged plays on several releases: the steps that differ, as
 * text or as JSON Lines.  Sets @differs if there is one.
 */
struct reporter *compare_reporter(FILE *out, FILE *errors, enum text_detail detail, bool json,
				  bool *differs);

#endif
