// SPDX-License-Identifier: MIT
/* The settings of each package that has any are one record, named by its uid. */
#include "batond/storage.h"

static char *settings_path(const struct storage *storage, u32 uid)
{
	return xasprintf("%s/settings/%u", storage->root, uid);
}

static struct stored_settings *stored_get(struct storage *storage, u32 uid)
{
	struct stored_settings *stored;

	for (u32 i = 0; i < storage->nr_settings; i++) {
		if (storage->settings[i].uid == uid)
			return &storage->settings[i];
	}
	stored = array_push(storage->settings, storage->nr_settings);
	stored->uid = uid;
	return stored;
}

/* NULL if no installed package has @uid. */
static const char *name_of(const struct registry *registry, u32 uid)
{
	const struct package *package = registry_find_uid(registry, uid);

	return package ? package->name : NULL;
}

bool storage_settings_differ(const struct storage *storage, const struct registry *registry)
{
	return storage->lasting &&
	       storage->settings_version != registry_settings(registry)->version;
}

/* Gives 1 if there is nothing to store, and no record any more. */
static int save_one(const struct storage *storage, const struct registry *registry,
		    struct stored_settings *stored, struct error *err)
{
	const char *package = name_of(registry, stored->uid);
	char *path = settings_path(storage, stored->uid);
	struct baton_parcel body = {};
	int ret;

	if (package && settings_write(&body, registry_settings(registry), package))
		return write_if_changed(path, RECORD_SETTINGS, &body, &stored->hash, err);
	ret = record_remove(path, err);
	parcel_release(&body);
	free(path);
	return ret ?: 1;
}

int storage_save_settings(struct storage *storage, const struct registry *registry,
			  struct error *err)
{
	const struct settings *settings = registry_settings(registry);
	const struct setting *setting;
	int failed = 0;

	if (!storage_settings_differ(storage, registry))
		return 0;
	list_for_each(setting, &settings->all, node) {
		const struct package *package = registry_find(registry, setting->package);

		if (package)
			stored_get(storage, package->uid);
	}
	for (u32 i = storage->nr_settings; i--;) {
		int ret = save_one(storage, registry, &storage->settings[i], err);

		if (ret > 0)
			storage->settings[i] = storage->settings[--storage->nr_settings];
		failed = min(failed, ret);
	}
	if (!failed)
		storage->settings_version = settings->version;
	return failed;
}

static int load_one(struct storage *storage, struct registry *registry, u32 uid, struct error *err)
{
	const char *package = name_of(registry, uid);
	char *path = settings_path(storage, uid);
	struct baton_parcel body = {};
	int ret = record_read(path, RECORD_SETTINGS, &body, err);

	if (!ret && (!package || settings_read(&body, registry_settings(registry), package)))
		ret = error_set(err, -EBADMSG,
				"%s does not hold the settings of an installed package", path);
	if (!ret)
		stored_get(storage, uid)->hash = hash_bytes(HASH_SEED, body.data, body.size);
	ret = storage_set_aside(storage, path, ret, err);
	parcel_release(&body);
	free(path);
	return ret;
}

int storage_load_settings(struct storage *storage, struct registry *registry, struct error *err)
{
	u32 *uids = NULL;
	u32 count = storage->lasting ? storage_list(storage, "settings", &uids) : 0;
	int ret = 0;

	for (u32 i = 0; i < count && !ret; i++)
		ret = load_one(storage, registry, uids[i], err);
	storage->settings_version = registry_settings(registry)->version;
	free(uids);
	return ret;
}
