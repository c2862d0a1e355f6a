// SPDX-License-Identifier: MIT
#include "readers/folder.h"

#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_ENTRIES 10000

bool is_folder(const char *path)
{
	struct stat st;

	return !stat(*path ? path : ".", &st) && S_ISDIR(st.st_mode);
}

bool folder_has(const char *dir, const char *name)
{
	char *path = xasprintf("%s%s", dir, name);
	bool found = !access(path, F_OK);

	free(path);
	return found;
}

char *folder_join(const char *dir, const char *name)
{
	if (str_eq(name, ".") || str_eq(name, "./"))
		name = "";
	return xasprintf("%s%s%s", *name == '/' ? "" : dir, name,
			 !*name || str_has_suffix(name, "/") ? "" : "/");
}

char *folder_above(const char *dir)
{
	size_t len = strlen(dir);

	if (!len || str_has_suffix(dir, "./") || str_eq(dir, "/"))
		return xasprintf("%s../", dir);
	while (--len && dir[len - 1] != '/')
		;
	return xstrndup(dir, len);
}

static int is_shown(const struct dirent *entry)
{
	return entry->d_name[0] != '.';
}

static void find(const char *dir, const char *suffix, u32 depth, struct string_list *found,
		 u32 *seen)
{
	struct dirent **entries = NULL;
	int count = scandir(*dir ? dir : ".", &entries, is_shown, alphasort);

	for (int i = 0; i < count; i++) {
		char *path = xasprintf("%s%s/", dir, entries[i]->d_name);
		bool wanted = ++*seen <= MAX_ENTRIES, folder = wanted && is_folder(path);

		if (!folder)
			path[strlen(path) - 1] = '\0';
		if (wanted && str_has_suffix(path, suffix))
			string_list_add(found, path);
		if (folder && depth)
			find(path, suffix, depth - 1, found, seen);
		free(path);
		free(entries[i]);
	}
	free(entries);
}

void folder_find(const char *dir, const char *suffix, u32 depth, struct string_list *found)
{
	u32 seen = 0;

	find(dir, suffix, depth, found, &seen);
}
