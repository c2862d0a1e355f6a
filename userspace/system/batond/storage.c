// SPDX-License-Identifier: MIT
#include "batond/storage.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_TREE_DEPTH 256

static int make_folder(const char *path, mode_t mode)
{
	if (!mkdir(path, mode))
		return chmod(path, mode);
	return errno == EEXIST ? 0 : -1;
}

/* Apps must be able to pass through each, on the way to their data. */
static int make_folders(const char *path)
{
	char *part = xstrdup(path);
	int ret = 0;

	for (char *at = part; *at && !ret; at++) {
		if (at[1] != '/')
			continue;
		at[1] = '\0';
		ret = make_folder(part, 0755);
		at[1] = '/';
	}
	free(part);
	return ret ?: make_folder(path, 0711);
}

static int make_inner_folder(struct storage *storage, const char *name)
{
	return mkdirat(storage->lock, name, 0700) && errno != EEXIST ? -1 : 0;
}

int storage_open(struct storage *storage, const char *root, struct error *err)
{
	*storage = (struct storage){ .lasting = root, .lock = -1 };
	if (!root)
		return 0;

	if (!make_folders(root))
		storage->root = realpath(root, NULL);
	if (storage->root)
		storage->lock = open(root, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (storage->lock < 0 || make_inner_folder(storage, "packages") ||
	    make_inner_folder(storage, "settings") || make_inner_folder(storage, "tasks"))
		return error_set(err, -errno, "cannot keep the state in %s: %m", root);
	if (flock(storage->lock, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK)
		return error_set(err, -EWOULDBLOCK, "another batond keeps its state in %s", root);
	return 0;
}

void storage_close(struct storage *storage)
{
	if (storage->root && !storage->lasting)
		remove_tree(AT_FDCWD, storage->root);
	if (storage->lock >= 0)
		close(storage->lock);
	strbuf_release(&storage->notes);
	free(storage->tasks);
	free(storage->settings);
	free(storage->root);
}

static int compare_numbers(const void *a, const void *b)
{
	return (*(const u32 *)a > *(const u32 *)b) - (*(const u32 *)a < *(const u32 *)b);
}

u32 storage_list(const struct storage *storage, const char *folder, u32 **numbers)
{
	char *path = xasprintf("%s/%s", storage->root, folder);
	DIR *dir = opendir(path);
	struct dirent *entry;
	u32 count = 0;

	free(path);
	*numbers = NULL;
	if (!dir)
		return 0;
	while ((entry = readdir(dir))) {
		char *end;
		unsigned long number = strtoul(entry->d_name, &end, 10);

		if (number && number <= INT32_MAX && !*end)
			*array_push(*numbers, count) = number;
		else if (str_eq(end, ".new"))
			unlinkat(dirfd(dir), entry->d_name, 0);
	}
	closedir(dir);
	if (count)
		qsort(*numbers, count, sizeof(u32), compare_numbers);
	return count;
}

int write_if_changed(char *path, enum record_kind kind, struct baton_parcel *body, u64 *hash,
		     struct error *err)
{
	u64 new_hash = hash_bytes(HASH_SEED, body->data, body->size);
	int ret = new_hash == *hash ? 0 : record_write(path, kind, body, err);

	if (!ret)
		*hash = new_hash;
	parcel_release(body);
	free(path);
	return ret;
}

int storage_set_aside(struct storage *storage, const char *path, int error, struct error *err)
{
	char *aside;

	if (!error || error == -EPROTO)
		return error;
	aside = xasprintf("%s.bad", path);
	if (rename(path, aside))
		strbuf_printf(&storage->notes, "%s; going on without it\n", err->text);
	else
		strbuf_printf(&storage->notes, "%s; set aside as %s\n", err->text, aside);
	free(aside);
	return 0;
}

static int remove_below(int parent, const char *name, unsigned int depth)
{
	struct dirent *entry;
	DIR *dir;
	int fd;

	if (!unlinkat(parent, name, 0) || errno == ENOENT)
		return 0;
	if (depth > MAX_TREE_DEPTH)
		return -ELOOP;
	fd = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
	dir = fd < 0 ? NULL : fdopendir(fd);
	if (!dir)
		return -errno;
	while ((entry = readdir(dir))) {
		if (!str_eq(entry->d_name, ".") && !str_eq(entry->d_name, ".."))
			remove_below(fd, entry->d_name, depth + 1);
	}
	closedir(dir);
	return unlinkat(parent, name, AT_REMOVEDIR) ? -errno : 0;
}

int remove_tree(int parent, const char *name)
{
	return remove_below(parent, name, 0);
}
