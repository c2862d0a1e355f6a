/* SPDX-License-Identifier: MIT */
/*
 * The event log as logcat prints it.  The manager keeps only events; the few
 * lines of Android's system buffer that scripts look for are made from them.
 */
#ifndef SHELL_LOGCAT_H
#define SHELL_LOGCAT_H

#include "client/log.h"

enum log_format {
	LOG_THREADTIME,
	LOG_TIME,
	LOG_BRIEF,
	LOG_TAG,
	LOG_RAW
};

struct log_filter {
	enum log_format format;
	bool events;
	bool system;
	bool silent; /* tags are hidden unless a rule shows them */
	char **rules; /* "TAG" or "TAG:PRIORITY", where the tag may be "*" */
	u32 nr_rules;
	bool follow; /* neither -d nor -c was given */
};

/* Prints the lines for @entry that @filter lets through: none, one or two. */
void logcat_print(struct strbuf *out, const struct log_filter *filter,
		  const struct log_entry *entry);

#endif
