// SPDX-License-Identifier: MIT
/*
 * The list of recent tasks has the id of the locked one, and a record of its own
 * has the lock by name.  Either is enough.  If all that is left says only that
 * there was a lock, the kiosk stays vacant.
 */
#include <unistd.h>

#include "batond/storage.h"

#define LOCK_FILE "lock"

struct lock_record {
	char *package;
	char *class_name;
	char *by; /* NULL for a kiosk */
	bool configured;
};

static DEFINE_SCHEMA(lock_schema, struct lock_record, FIELD(struct lock_record, package),
		     FIELD(struct lock_record, class_name), FIELD(struct lock_record, by),
		     FIELD(struct lock_record, configured));

int storage_save_lock(struct storage *storage, const struct ams *ams, struct error *err)
{
	struct lock_record lock = { ams->kiosk.package, ams->kiosk.class_name, NULL,
				    ams->kiosk.configured };
	char *path;
	int ret;

	if (ams->locked_by)
		lock = (struct lock_record){ ams->locked_task->info->package->name,
					     ams->locked_task->info->name, ams->locked_by->name };
	if (lock.package)
		return storage_write(storage, LOCK_FILE, RECORD_LOCK, &lock_schema, &lock,
				     &storage->lock_hash, err);
	if (!storage->lock_hash)
		return 0;
	path = xasprintf("%s/" LOCK_FILE, storage->root);
	ret = record_remove(path, err);
	if (!ret)
		storage->lock_hash = 0;
	free(path);
	return ret;
}

int storage_load_lock(struct storage *storage, struct ams *ams, struct task *task, const char *by,
		      bool listed, struct error *err)
{
	bool was_locked = listed || !faccessat(storage->lock, LOCK_FILE, F_OK, 0);
	struct lock_record lock = {};
	int ret = storage_read(storage, LOCK_FILE, RECORD_LOCK, &lock_schema, &lock,
			       &storage->lock_hash, err);

	if (ret)
		return ret;
	if (!task && was_locked) {
		ams_set_kiosk(ams, lock.package ?: "", lock.class_name, lock.configured);
		by = lock.by;
		task = by ? ams->locked_task : NULL;
	}
	if (task && !kiosk_is_vacant(ams))
		ams_restore_lock(ams, task, by ? registry_find(ams->registry, by) : NULL);
	if (lock.package && str_eq(lock.package, ams->kiosk.package))
		ams_name_kiosk(ams, lock.package, lock.class_name, lock.configured);
	ams_reopen_kiosk(ams);
	/* A damaged record has been set aside, and the next boot must not find none. */
	if (storage_save_lock(storage, ams, err))
		strbuf_printf(&storage->notes, "%s\n", err->text);
	schema_clear(&lock_schema, &lock);
	return 0;
}
