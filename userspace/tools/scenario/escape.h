/* SPDX-License-Identifier: MIT */
/*
 * Text from a manifest, a scenario or an app must stay text wherever it is
 * shown.  These write what a terminal would obey, what reorders the letters
 * around it, and what is not UTF-8, as "\x1b" or "\u202e".
 */
#ifndef SCENARIO_ESCAPE_H
#define SCENARIO_ESCAPE_H

#include "base/strbuf.h"

/* A line break is escaped too. */
void escape_line(struct strbuf *out, const char *text);

/* Ends each line with a line break, and begins all but the first with @indent. */
void escape_block(struct strbuf *out, const char *text, const char *indent);

/* For the content of an element, or an attribute in double quotes. */
void escape_xml(struct strbuf *out, const char *text);

#endif
