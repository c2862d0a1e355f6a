/* SPDX-License-Identifier: MIT */
/*
 * "dumpsys activity": those of Android 13's lines that mean something here, in
 * its order and spelling, down to the stray brace in a record's name.
 */
#ifndef SHELL_DUMPSYS_H
#define SHELL_DUMPSYS_H

#include "shell/table.h"

struct dump {
	struct strbuf *out;
	const struct system *system;
	const struct ams *ams;
	const struct package *only; /* NULL for all */
};

static inline bool wanted(const struct dump *dump, const struct package *package)
{
	return !dump->only || dump->only == package;
}

/* Prints "@before ActivityRecord{...} @after", and the same for a process and a newline. */
void dump_activity_name(struct strbuf *out, const char *before, const struct activity *activity,
			const char *after);
void dump_process_name(struct strbuf *out, const char *before, const struct process *process);

/* The sections. */
void dump_activities(const struct dump *dump);
void dump_recents(const struct dump *dump);
void dump_exits(const struct dump *dump);
void dump_processes(const struct dump *dump);

#endif
