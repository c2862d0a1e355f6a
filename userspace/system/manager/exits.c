// SPDX-License-Identifier: MIT
#include "manager/exits.h"

/* clang-format off */
static DEFINE_SCHEMA(exit_schema, struct exit_info,
	FIELD(struct exit_info, time),
	FIELD(struct exit_info, pid),
	FIELD(struct exit_info, uid),
	FIELD(struct exit_info, package),
	FIELD(struct exit_info, process),
	FIELD(struct exit_info, reason),
	FIELD(struct exit_info, status),
	FIELD(struct exit_info, description));

DEFINE_SCHEMA(exit_list_schema, struct exit_list,
	FIELD_ARRAY(struct exit_list, items, count, exit_schema));
/* clang-format on */

static void remove_at(struct exit_list *exits, u32 index)
{
	struct exit_info *info = &exits->items[index];

	schema_clear(&exit_schema, info);
	memmove(info, info + 1, (--exits->count - index) * sizeof(*info));
}

static void keep_latest(struct exit_list *exits, const char *package, u32 most)
{
	for (u32 i = exits->count, seen = 0; i--;) {
		if (str_eq(exits->items[i].package, package) && ++seen > most)
			remove_at(exits, i);
	}
}

void exits_add(struct exit_list *exits, const struct exit_info *info)
{
	keep_latest(exits, info->package, EXITS_PER_PACKAGE - 1);
	while (exits->count >= EXITS_IN_ALL)
		remove_at(exits, 0);
	*array_push(exits->items, exits->count) = *info;
}

void exits_forget(struct exit_list *exits, const char *package)
{
	keep_latest(exits, package, 0);
}
