/* SPDX-License-Identifier: MIT */
/*
 * A scenario, parsed: commands, each with the expectations that follow it.
 *
 * Parsing reads every manifest and log that the scenario names, and turns each
 * command into a request.  So whatever is malformed shows before a system is
 * started, and playing needs no files.  Documentation/scenarios.rst has the
 * language.
 */
#ifndef SCENARIO_SCENARIO_H
#define SCENARIO_SCENARIO_H

#include "command/request.h"
#include "scenario/expect.h"
#include "scenario/releases.h"

#define SCENARIO_MAX_SIZE (16U << 20)
#define SCENARIO_MAX_LINES 200000 /* of commands and expectations */
#define SCENARIO_MAX_WORDS 1000000
#define SCENARIO_MAX_LOADED (32U << 20) /* its packages and logs together */

struct scenario_command {
	u32 line;
	/* As typed.  NULL for the stand-in that expectations at the head of a file speak of. */
	char *text;
	char *comment; /* the lines right above it, or NULL */
	char *warning; /* that a device would read it otherwise, or NULL */
	char **argv; /* which @request borrows */
	u32 argc;
	struct request request;
	bool names_releases; /* it is "device android N...", and @request is for the first */
	struct package *package; /* that it installs */
	/* Why it is malformed, where that is expected.  @request then does nothing. */
	char *refusal;
	struct expectation *expectations;
	u32 nr_expectations;
};

struct scenario {
	char *name;
	struct scenario_command *commands;
	u32 nr_commands;
	struct releases releases; /* of its "device android" line; none without one */
	bool looks_back; /* an expectation needs the calls of earlier steps */
};

/* Errors begin with "NAME:LINE: " where there is a line.  The path "-" is standard input. */
int scenario_read(const char *path, struct scenario **scenario, struct error *err);

/* @data is in any encoding that base/text.h takes.  Paths start at @folder, which may be NULL. */
int scenario_parse(const char *name, const char *folder, const void *data, size_t size,
		   struct scenario **scenario, struct error *err);

void scenario_free(struct scenario *scenario); /* takes NULL */

/* Whether the line after @command is "expect error". */
static inline bool command_may_fail(const struct scenario_command *command)
{
	return command->nr_expectations && command->expectations->kind == &expect_error;
}

#endif
