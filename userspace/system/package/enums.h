/* SPDX-License-Identifier: MIT */
/* The words that a manifest's attributes take.  Each table ends with a NULL name. */
#ifndef PACKAGE_ENUMS_H
#define PACKAGE_ENUMS_H

#include "base/util.h"

struct value_name {
	const char *name;
	s32 value;
};

/* These can be indexed by the value. */
extern const struct value_name launch_mode_words[];
extern const struct value_name document_mode_words[];
extern const struct value_name persistable_mode_words[];
extern const struct value_name lock_task_mode_words[];
extern const struct value_name uri_requirement_words[];

extern const struct value_name orientation_words[];
extern const struct value_name config_change_words[];
extern const struct value_name matching_flag_words[];

#endif
