/* SPDX-License-Identifier: MIT */
/* How the latest processes ended: what "dumpsys activity exit-info" shows, and batond stores. */
#ifndef MANAGER_EXITS_H
#define MANAGER_EXITS_H

#include "protocol/schema.h"

#define EXITS_PER_PACKAGE 16
#define EXITS_IN_ALL 256

struct exit_info {
	u64 time; /* nanoseconds since 1970 */
	s32 pid;
	u32 uid;
	char *package;
	char *process;
	u32 reason; /* enum exit_reason */
	s32 status;
	char *description;
};

/* Zeroed, it is empty. */
struct exit_list {
	struct exit_info *items; /* oldest first */
	u32 count;
};

extern const struct schema exit_list_schema;

/* Takes the strings of @info, and makes room by forgetting the oldest. */
void exits_add(struct exit_list *exits, const struct exit_info *info);
void exits_forget(struct exit_list *exits, const char *package);

#endif
