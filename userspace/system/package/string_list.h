/* SPDX-License-Identifier: MIT */
/* A list that owns its strings.  Zeroed, it is empty. */
#ifndef PACKAGE_STRING_LIST_H
#define PACKAGE_STRING_LIST_H

#include "base/util.h"

struct string_list {
	char **items;
	u32 count;
};

void string_list_add(struct string_list *list, const char *string);
bool string_list_has(const struct string_list *list, const char *string);
void string_list_release(struct string_list *list);

#endif
