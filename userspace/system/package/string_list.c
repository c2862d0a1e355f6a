// SPDX-License-Identifier: MIT
#include "package/string_list.h"

void string_list_add(struct string_list *list, const char *string)
{
	*array_push(list->items, list->count) = xstrdup(string);
}

bool string_list_has(const struct string_list *list, const char *string)
{
	for (u32 i = 0; i < list->count; i++)
		if (!strcmp(list->items[i], string))
			return true;
	return false;
}

void string_list_release(struct string_list *list)
{
	for (u32 i = 0; i < list->count; i++)
		free(list->items[i]);
	free(list->items);
	*list = (struct string_list){};
}
