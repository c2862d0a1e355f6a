/* SPDX-License-Identifier: MIT */
/*
 * How a package's processes are run: what the installer opens for them, closes
 * to them and allows them.  None of it comes from the manifest.
 */
#ifndef PACKAGE_LAUNCH_H
#define PACKAGE_LAUNCH_H

#include "base/error.h"
#include "package/string_list.h"
#include "protocol/schema.h"

#define LAUNCH_MAX_TEXT (32U << 10) /* all its words together */
#define LAUNCH_MAX_WORDS 1000 /* in each list */
#define LIMIT_NONE UINT64_MAX

/* These are stored. */
#define CONFINE_NO_NETWORK BIT(0)
#define CONFINE_PRIVATE_TMP BIT(1)
#define CONFINE_READ_ONLY BIT(2)
#define CONFINE_SECCOMP BIT(3)
#define CONFINE_NO_LOCK_TASK BIT(4)
#define CONFINE_NO_FREEZE BIT(5)
#define LAUNCH_WRAPPED BIT(16)

/* 0 stands for the default. */
struct limits {
	u64 memory_max; /* in bytes */
	u64 pids_max;
	u64 cpu_weight;
};

/* Zeroed, it is the default.  schema_clear() frees it. */
struct launch {
	struct string_list arguments;
	struct string_list environment; /* "KEY=VALUE" */
	struct string_list groups; /* names or numbers */
	char *user; /* NULL for the package's own uid */
	struct limits limits;
	u32 flags; /* CONFINE_* and LAUNCH_WRAPPED */
};

extern const struct schema launch_schema;

/* The options' lines for a --help text, and their names up to a NULL. */
extern const char launch_options_help[];
const char *launch_option_name(u32 index);
bool launch_option_takes_value(u32 index);
int launch_option_set(struct launch *launch, u32 index, const char *value, struct error *err);

/* For one that came in a parcel. */
int launch_check(const struct launch *launch, struct error *err);
/* @to is zeroed. */
void launch_copy(struct launch *to, const struct launch *from);

#endif
