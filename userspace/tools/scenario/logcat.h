/* SPDX-License-Identifier: MIT */
/*
 * Reads logcat's text into tags and messages.  The formats are threadtime,
 * time, brief, tag, process and long, with any of logcat's modifiers,
 * and those of Android Studio: the old window, the new one, and its JSON export.
 * They need not be told apart, since each has a priority letter beside the tag.
 */
#ifndef SCENARIO_LOGCAT_H
#define SCENARIO_LOGCAT_H

#include "base/error.h"

/*
 * Gets each entry.  Android Studio may have put "..." for the middle of @tag.
 * @message may be changed.  A negative return ends the reading.
 */
typedef int logcat_entry_fn(void *data, const char *tag, char *message, struct error *err);

/* Cuts up @text, whose first line is @line of the file @name.  Errors begin with the place. */
int logcat_read(char *text, const char *name, u32 line, logcat_entry_fn *fn, void *data,
		struct error *err);

#endif
