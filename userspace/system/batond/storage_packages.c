// SPDX-License-Identifier: MIT
#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "batond/accounts.h"
#include "batond/storage.h"

#define NR_APP_UIDS (LAST_APP_UID - FIRST_APP_UID + 1)

static char *package_path(const struct storage *storage, u32 uid, bool copy)
{
	return xasprintf("%s/packages/%u%s", storage->root, uid, copy ? COPY_SUFFIX : "");
}

char *storage_data_dir(const struct storage *storage, const struct package *package)
{
	return xasprintf("%s/data/%s", storage->root, package->name);
}

static bool is_app_uid(u32 uid)
{
	return uid >= FIRST_APP_UID && uid <= LAST_APP_UID;
}

/*
 * A data folder may outlive a damaged record.  Its owner is then kept for a
 * package of that name, which this gives, and from all others.
 */
static u32 mark_data_owners(const struct storage *storage, const char *name, bool *taken)
{
	char *path = xasprintf("%s/data", storage->root);
	DIR *dir = opendir(path);
	struct dirent *entry;
	struct stat info;
	u32 own = 0;

	free(path);
	if (!dir)
		return 0;
	while ((entry = readdir(dir))) {
		if (fstatat(dirfd(dir), entry->d_name, &info, AT_SYMLINK_NOFOLLOW) ||
		    !is_app_uid(info.st_uid))
			continue;
		if (str_eq(entry->d_name, name) && !taken[info.st_uid - FIRST_APP_UID])
			own = info.st_uid;
		taken[info.st_uid - FIRST_APP_UID] = true;
	}
	closedir(dir);
	return own;
}

/* The next free uid after the last one given, so none is reused until all have been; or 0. */
static u32 pick_uid(struct storage *storage, const struct registry *registry, const char *name)
{
	bool taken[NR_APP_UIDS] = {};
	const struct package *other;
	u32 own;

	for (u32 i = 0; (other = registry_at(registry, i)); i++) {
		if (is_app_uid(other->uid))
			taken[other->uid - FIRST_APP_UID] = true;
	}
	own = storage->root ? mark_data_owners(storage, name, taken) : 0;
	for (u32 i = 0; i < NR_APP_UIDS && !own; i++) {
		u32 index = storage->uids_given++ % NR_APP_UIDS;

		if (!taken[index] && !account_is_taken(FIRST_APP_UID + index))
			own = FIRST_APP_UID + index;
	}
	return own;
}

static int make_data_root(struct storage *storage)
{
	char template[] = "/tmp/baton-XXXXXX";
	char *path;
	int ret;

	if (!storage->root) {
		if (!mkdtemp(template))
			return -1;
		storage->root = xstrdup(template);
		chmod(template, 0711);
	}
	path = xasprintf("%s/data", storage->root);
	ret = mkdir(path, 0711) && errno != EEXIST ? -1 : chmod(path, 0711);
	free(path);
	return ret;
}

/* An update may have changed whom the package runs as. */
static int own_folder(const char *path, const struct account *account)
{
	struct stat st;

	if ((mkdir(path, 0700) && errno != EEXIST) || lstat(path, &st))
		return -errno;
	if (st.st_uid == account->uid)
		return 0;
	return hand_over_tree(path, st.st_uid, account->uid, account->gid) ?: sync_folder_of(path);
}

static int make_data_dir(struct storage *storage, const struct package *package,
			 const struct account *account, struct error *err)
{
	char *path;
	int ret;

	if (make_data_root(storage))
		return error_set(err, -errno, "cannot make a folder for data in %s: %m",
				 storage->root ?: "/tmp");
	path = storage_data_dir(storage, package);
	ret = own_folder(path, account);
	if (ret)
		error_set(err, ret, "cannot make %s for uid %u: %s", path, account->uid,
			  strerror(-ret));
	free(path);
	return ret;
}

int storage_prepare_package(struct storage *storage, const struct package *package,
			    struct account *account, struct error *err)
{
	int ret = account_find(package, account, err);

	return ret || !package->exec ? ret : make_data_dir(storage, package, account, err);
}

static void name_package(struct storage *storage, const struct package *package)
{
	struct error err;

	if (account_add_name(package, &err))
		strbuf_printf(&storage->notes, "%s\n", err.text);
}

static int save_uids(struct storage *storage, struct error *err)
{
	return storage_write(storage, "uids", RECORD_UIDS, &u32_schema, &storage->uids_given,
			     &storage->uids_hash, err);
}

/* A copy that is out of date would be worse than none. */
static int write_package(const struct storage *storage, u32 uid, const struct baton_parcel *body,
			 struct error *err)
{
	char *path = package_path(storage, uid, false), *copy = package_path(storage, uid, true);
	int ret = record_write(path, RECORD_PACKAGE, body, err);

	if (!ret && record_write(copy, RECORD_PACKAGE, body, err))
		record_remove(copy, err);
	free(path);
	free(copy);
	return ret;
}

int storage_add_package(struct storage *storage, const struct registry *registry,
			struct package *package, struct error *err)
{
	struct baton_parcel body = {};
	struct account account;
	int ret;

	if (!package->uid)
		package->uid = pick_uid(storage, registry, package->name);
	if (!package->uid)
		return error_set(err, -ENOSPC, "all %d uids for apps are taken", NR_APP_UIDS);
	ret = account_find(package, &account, err);
	schema_clear(&account_schema, &account);
	if (!ret && storage->lasting) {
		package_write(&body, package);
		ret = save_uids(storage, err) ?: write_package(storage, package->uid, &body, err);
		parcel_release(&body);
	}
	if (ret)
		return ret;
	name_package(storage, package);
	/* If this fails, so does the next start, which tries again. */
	if (storage_prepare_package(storage, package, &account, err))
		strbuf_printf(&storage->notes, "%s\n", err->text);
	schema_clear(&account_schema, &account);
	return 0;
}

int storage_remove_package(struct storage *storage, const struct package *package,
			   struct error *err)
{
	int ret = 0;

	for (int copy = 1; copy >= 0 && storage->lasting && !ret; copy--) {
		char *path = package_path(storage, package->uid, copy);

		ret = record_remove(path, err);
		free(path);
	}
	if (!ret)
		account_remove_name(package);
	return ret;
}

void storage_remove_data(struct storage *storage, const struct package *package)
{
	char *path;
	int ret;

	if (!storage->root)
		return;
	path = storage_data_dir(storage, package);
	ret = remove_tree(AT_FDCWD, path);
	sync_folder_of(path);
	if (ret)
		strbuf_printf(&storage->notes, "cannot remove all of %s: %s\n", path,
			      strerror(-ret));
	free(path);
}

static int add_stored(struct storage *storage, struct registry *registry, u32 uid,
		      struct baton_parcel *body, struct error *err)
{
	struct package *package;
	int ret;

	if (!is_app_uid(uid))
		return error_set(err, -EBADMSG, "its name is no app's uid");
	ret = package_read(body, &package, err);
	if (ret)
		return ret;
	package->uid = uid;
	storage->uids_given = max(storage->uids_given, uid - FIRST_APP_UID + 1);
	ret = registry_add(registry, package, err);
	if (!ret)
		name_package(storage, package);
	package_put(package);
	return ret;
}

/* Reads the record or else its copy, and makes the other the same. */
static int read_package(struct storage *storage, u32 uid, const char *path,
			struct baton_parcel *body, struct error *err)
{
	char *copy_path = package_path(storage, uid, true);
	int ret = record_read(path, RECORD_PACKAGE, body, err);
	struct baton_parcel copy = {};
	struct error ignored;
	bool has_copy = !record_read(copy_path, RECORD_PACKAGE, &copy, &ignored);

	if (!ret && (copy.size != body->size || memcmp(copy.data, body->data, copy.size) != 0)) {
		record_write(copy_path, RECORD_PACKAGE, body, &ignored);
	} else if (ret && ret != -EPROTO && has_copy) {
		strbuf_printf(&storage->notes, "%s; restoring it from its copy\n", err->text);
		record_write(path, RECORD_PACKAGE, &copy, &ignored);
		*body = copy;
		copy = (struct baton_parcel){};
		ret = 0;
	}
	parcel_release(&copy);
	free(copy_path);
	return ret;
}

static int load_package(struct storage *storage, struct registry *registry, u32 uid,
			struct error *err)
{
	char *path = package_path(storage, uid, false), *copy = package_path(storage, uid, true);
	struct baton_parcel body = {};
	int ret = read_package(storage, uid, path, &body, err);

	if (!ret && add_stored(storage, registry, uid, &body, err))
		ret = error_prefix(err, -EBADMSG, "%s cannot be used: ", path);
	if (ret && ret != -EPROTO)
		unlink(copy);
	ret = storage_set_aside(storage, path, ret, err);
	parcel_release(&body);
	free(path);
	free(copy);
	return ret;
}

int storage_load_packages(struct storage *storage, struct registry *registry, struct error *err)
{
	u32 *uids, count;
	int ret;

	if (!storage->lasting)
		return 0;
	ret = storage_read(storage, "uids", RECORD_UIDS, &u32_schema, &storage->uids_given,
			   &storage->uids_hash, err);
	count = storage_list(storage, "packages", &uids);
	for (u32 i = 0; i < count && !ret; i++)
		ret = load_package(storage, registry, uids[i], err);
	free(uids);
	/* Version 1 had no such record, and the last package may be the next to go. */
	if (!ret && count)
		save_uids(storage, err);
	return ret;
}
