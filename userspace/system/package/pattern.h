/* SPDX-License-Identifier: MIT */
/*
 * The five ways in which a filter can describe a path or a scheme-specific
 * part.  Neither kind of glob ever goes back on a choice, just as on Android,
 * which is why ".*\\.pdf" does not match "/a.b.pdf".  A match takes linear time.
 */
#ifndef PACKAGE_PATTERN_H
#define PACKAGE_PATTERN_H

#include "base/strbuf.h"

enum pattern_kind {
	PATTERN_LITERAL,
	PATTERN_PREFIX,
	PATTERN_GLOB,
	PATTERN_ADVANCED_GLOB,
	PATTERN_SUFFIX,
};

struct pattern {
	enum pattern_kind kind;
	char *text;
};

struct pattern_list {
	struct pattern *items;
	u32 count;
};

void pattern_list_add(struct pattern_list *list, enum pattern_kind kind, const char *text);
void pattern_list_release(struct pattern_list *list);

/* Whether any of the patterns matches @string, which may be NULL. */
bool pattern_list_match(const struct pattern_list *list, const char *string);

/* What is wrong with an advanced glob, or NULL. */
const char *pattern_fault(const char *advanced_glob);

/* Appends a short string that @pattern is likely to match. */
void pattern_example(struct strbuf *out, const struct pattern *pattern);

#endif
