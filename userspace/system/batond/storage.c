// SPDX-License-Identifier: MIT
#include "batond/storage.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/io.h"

static int make_inner_folder(struct storage *storage, const char *name)
{
	return mkdirat(storage->lock, name, 0700) && errno != EEXIST ? -1 : 0;
}

int storage_open(struct storage *storage, const char *root, struct error *err)
{
	*storage = (struct storage){ .lasting = root, .lock = -1 };
	if (!root)
		return 0;

	if (!make_folders(root, 0711))
		storage->root = realpath(root, NULL);
	if (storage->root)
		storage->lock = open(root, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (storage->lock < 0 || make_inner_folder(storage, "packages") ||
	    make_inner_folder(storage, "settings") || make_inner_folder(storage, "tasks"))
		return error_set(err, -errno, "cannot keep the state in %s: %m", root);
	if (flock(storage->lock, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK)
		return error_set(err, -EWOULDBLOCK, "another batond keeps its state in %s", root);
	/* The folders may be new. */
	fsync(storage->lock);
	sync_folder_of(storage->root);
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
	u32 count = 0, distinct = 0;

	free(path);
	*numbers = NULL;
	if (!dir)
		return 0;
	while ((entry = readdir(dir))) {
		char *end;
		unsigned long number = strtoul(entry->d_name, &end, 10);

		if (number && number <= INT32_MAX && (!*end || str_eq(end, COPY_SUFFIX)))
			*array_push(*numbers, count) = number;
		else if (str_has_suffix(end, ".new"))
			unlinkat(dirfd(dir), entry->d_name, 0);
	}
	closedir(dir);
	if (count)
		qsort(*numbers, count, sizeof(u32), compare_numbers);
	for (u32 i = 0; i < count; i++) {
		if (!i || (*numbers)[i] != (*numbers)[i - 1])
			(*numbers)[distinct++] = (*numbers)[i];
	}
	return distinct;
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

int storage_read(struct storage *storage, const char *name, enum record_kind kind,
		 const struct schema *schema, void *object, u64 *hash, struct error *err)
{
	char *path = xasprintf("%s/%s", storage->root, name);
	struct baton_parcel body = {};
	int ret = record_read(path, kind, &body, err);

	if (!ret && schema_read(&body, schema, object))
		ret = error_set(err, -EBADMSG, "%s is damaged: its content is malformed", path);
	*hash = ret ? 0 : hash_bytes(HASH_SEED, body.data, body.size);
	ret = ret == -ENOENT ? 0 : storage_set_aside(storage, path, ret, err);
	parcel_release(&body);
	free(path);
	return ret;
}

int storage_write(struct storage *storage, const char *name, enum record_kind kind,
		  const struct schema *schema, const void *object, u64 *hash, struct error *err)
{
	struct baton_parcel body = {};

	schema_write(&body, schema, object);
	return write_if_changed(xasprintf("%s/%s", storage->root, name), kind, &body, hash, err);
}

int storage_load_exits(struct storage *storage, struct exit_list *exits, struct error *err)
{
	if (!storage->lasting)
		return 0;
	return storage_read(storage, "exits", RECORD_EXITS, &exit_list_schema, exits,
			    &storage->exits_hash, err);
}

int storage_save_exits(struct storage *storage, const struct exit_list *exits, struct error *err)
{
	if (!exits->count && !storage->exits_hash)
		return 0;
	return storage_write(storage, "exits", RECORD_EXITS, &exit_list_schema, exits,
			     &storage->exits_hash, err);
}
