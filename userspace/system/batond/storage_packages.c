// SPDX-License-Identifier: MIT
#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "batond/storage.h"

#define NR_APP_UIDS (LAST_APP_UID - FIRST_APP_UID + 1)

static char *package_path(const struct storage *storage, u32 uid)
{
	return xasprintf("%s/packages/%u", storage->root, uid);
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

/* The next free uid after the last one given, so that none is reused soon; 0 if there is none. */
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

		if (!taken[index])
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

static int make_data_dir(struct storage *storage, const struct package *package, struct error *err)
{
	char *path;
	int ret = 0;

	if (!package->exec)
		return 0;
	if (make_data_root(storage))
		return error_set(err, -errno, "cannot make a folder for data in %s: %m",
				 storage->root ?: "/tmp");
	path = storage_data_dir(storage, package);
	if ((mkdir(path, 0700) && errno != EEXIST) || lchown(path, package->uid, package->uid))
		ret = error_set(err, -errno, "cannot make %s for uid %u: %m", path, package->uid);
	free(path);
	return ret;
}

int storage_add_package(struct storage *storage, const struct registry *registry,
			struct package *package, struct error *err)
{
	struct baton_parcel body = {};
	char *path;
	int ret;

	if (!package->uid)
		package->uid = pick_uid(storage, registry, package->name);
	if (!package->uid)
		return error_set(err, -ENOSPC, "all %d uids for apps are taken", NR_APP_UIDS);
	ret = make_data_dir(storage, package, err);
	if (ret || !storage->lasting)
		return ret;

	path = package_path(storage, package->uid);
	package_write(&body, package);
	ret = record_write(path, RECORD_PACKAGE, &body, err);
	parcel_release(&body);
	free(path);
	return ret;
}

int storage_remove_package(struct storage *storage, const struct package *package,
			   struct error *err)
{
	char *path;
	int ret;

	if (!storage->lasting)
		return 0;
	path = package_path(storage, package->uid);
	ret = record_remove(path, err);
	free(path);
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
	storage->uids_given = uid - FIRST_APP_UID + 1;
	ret = registry_add(registry, package, err);
	if (!ret && make_data_dir(storage, package, err))
		strbuf_printf(&storage->notes, "%s\n", err->text);
	package_put(package);
	return ret;
}

static int load_package(struct storage *storage, struct registry *registry, u32 uid,
			struct error *err)
{
	char *path = package_path(storage, uid);
	struct baton_parcel body = {};
	int ret = record_read(path, RECORD_PACKAGE, &body, err);

	if (!ret && add_stored(storage, registry, uid, &body, err))
		ret = error_prefix(err, -EBADMSG, "%s cannot be used: ", path);
	ret = storage_set_aside(storage, path, ret, err);
	parcel_release(&body);
	free(path);
	return ret;
}

int storage_load_packages(struct storage *storage, struct registry *registry, struct error *err)
{
	u32 *uids = NULL;
	u32 count = storage->lasting ? storage_list(storage, "packages", &uids) : 0;
	int ret = 0;

	for (u32 i = 0; i < count && !ret; i++)
		ret = load_package(storage, registry, uids[i], err);
	free(uids);
	return ret;
}
