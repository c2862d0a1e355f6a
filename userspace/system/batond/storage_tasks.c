// SPDX-License-Identifier: MIT
/*
 * As on Android, a task is stored as its memento.  One that has no activities
 * begins again from its intent.
 *
 * A save removes records, then writes records, and last writes the list that
 * orders them.  So wherever it was cut short, a task that is listed but has no
 * record was removed, and one with a record that is not listed is new.
 */
#include "batond/storage.h"

struct recents_record {
	u32 *ids; /* latest first */
	u32 nr_ids;
	u32 locked; /* a task's id, or 0 */
	char *locked_by; /* NULL for the shell */
};

static DEFINE_SCHEMA(recents_schema, struct recents_record,
		     FIELD_ARRAY(struct recents_record, ids, nr_ids, u32_schema),
		     FIELD(struct recents_record, locked), FIELD(struct recents_record, locked_by));

static char *task_path(const struct storage *storage, u32 id)
{
	return xasprintf("%s/tasks/%u", storage->root, id);
}

static bool is_stored(const struct ams *ams, const struct task *task)
{
	if (task == ams->locked_task && kiosk_is_vacant(ams))
		return ams->lock_memento.identity.package;
	return recents_stores(ams, task);
}

static void write_task(struct baton_parcel *body, const struct ams *ams, const struct task *task)
{
	struct task_memento memento = {};

	if (task == ams->locked_task && ams->lock_memento.identity.package) {
		schema_write(body, &task_memento_schema, &ams->lock_memento);
		return;
	}
	memento_take(&memento, task);
	schema_write(body, &task_memento_schema, &memento);
	schema_clear(&task_memento_schema, &memento);
}

static struct stored_task *stored_task_find(struct storage *storage, u32 id)
{
	for (u32 i = 0; i < storage->nr_tasks; i++) {
		if (storage->tasks[i].id == id)
			return &storage->tasks[i];
	}
	return NULL;
}

static struct stored_task *stored_task_get(struct storage *storage, u32 id)
{
	struct stored_task *stored = stored_task_find(storage, id);

	if (!stored) {
		stored = array_push(storage->tasks, storage->nr_tasks);
		stored->id = id;
	}
	return stored;
}

void storage_task_changed(struct storage *storage, u32 id)
{
	struct stored_task *stored = stored_task_find(storage, id);

	if (stored)
		stored->current = false;
}

static int save_task(struct storage *storage, const struct ams *ams, const struct task *task,
		     struct error *err)
{
	struct stored_task *stored = stored_task_get(storage, task->id);
	struct baton_parcel body = {};
	int ret;

	if (stored->current)
		return 0;
	write_task(&body, ams, task);
	ret = write_if_changed(task_path(storage, task->id), RECORD_TASK, &body, &stored->hash,
			       err);
	stored->current = !ret;
	return ret;
}

static bool has_id(const u32 *ids, u32 count, u32 id)
{
	while (count && ids[count - 1] != id)
		count--;
	return count;
}

static int remove_gone(struct storage *storage, const struct recents_record *recents,
		       struct error *err)
{
	int ret = 0;

	for (u32 i = storage->nr_tasks; i-- && !ret;) {
		char *path;

		if (has_id(recents->ids, recents->nr_ids, storage->tasks[i].id))
			continue;
		path = task_path(storage, storage->tasks[i].id);
		ret = record_remove(path, err);
		if (!ret)
			storage->tasks[i] = storage->tasks[--storage->nr_tasks];
		free(path);
	}
	return ret;
}

/* The list is only trimmed on idle, and each task costs a sync. */
static void list_tasks(const struct ams *ams, struct recents_record *recents)
{
	const struct task *locked = ams->locked_task, *task;

	if (locked && is_stored(ams, locked)) {
		*array_push(recents->ids, recents->nr_ids) = locked->id;
		recents->locked = locked->id;
		recents->locked_by = ams->locked_by ? ams->locked_by->name : NULL;
	}
	list_for_each(task, &ams->recents, recents_node) {
		if (task != locked && is_stored(ams, task) &&
		    recents->nr_ids < ams->limits.max_recent_tasks)
			*array_push(recents->ids, recents->nr_ids) = task->id;
	}
}

int storage_save_tasks(struct storage *storage, const struct ams *ams, struct error *err)
{
	const struct task *locked = ams->locked_task, *task;
	struct recents_record recents = {};
	int ret = storage_save_lock(storage, ams, err);

	list_tasks(ams, &recents);
	ret = remove_gone(storage, &recents, err) ?: ret;

	/* One task that cannot be written must not cost the others. */
	if (locked && is_stored(ams, locked))
		ret = save_task(storage, ams, locked, err) ?: ret;
	list_for_each(task, &ams->recents, recents_node) {
		if (task != locked && has_id(recents.ids, recents.nr_ids, task->id))
			ret = save_task(storage, ams, task, err) ?: ret;
	}
	ret = storage_write(storage, "recents", RECORD_RECENTS, &recents_schema, &recents, &storage->recents_hash, err) ?:
		      ret;
	free(recents.ids);
	return ret;
}

static int load_task(struct storage *storage, struct ams *ams, u32 id, bool locked,
		     struct error *err)
{
	char *path = task_path(storage, id);
	struct task_memento memento = {};
	bool restored;
	u64 hash;
	int ret = storage_read(storage, path + strlen(storage->root) + 1, RECORD_TASK,
			       &task_memento_schema, &memento, &hash, err);

	restored = hash && !ams_restore_task(ams, id, &memento);
	if (hash && !restored && locked)
		ams_restore_vacancy(ams, id, &memento);
	if (hash && (restored || locked)) {
		stored_task_get(storage, id)->hash = hash;
	} else if (hash) {
		error_set(err, 0, "%s is a task of %s, which is not installed or not enabled", path,
			  memento.identity.class_name ?: "an activity");
		storage_set_aside(storage, path, -ENOENT, err);
	}
	schema_clear(&task_memento_schema, &memento);
	free(path);
	return ret;
}

int storage_load_tasks(struct storage *storage, struct ams *ams, struct error *err)
{
	struct recents_record recents = {};
	u32 *ids, count;
	int ret;

	if (!storage->lasting)
		return 0;
	ret = storage_read(storage, "recents", RECORD_RECENTS, &recents_schema, &recents,
			   &storage->recents_hash, err);
	count = storage_list(storage, "tasks", &ids);
	for (u32 i = count; i-- && !ret;) {
		if (!has_id(recents.ids, recents.nr_ids, ids[i]))
			ret = load_task(storage, ams, ids[i], false, err);
	}
	for (u32 i = 0; i < recents.nr_ids && !ret; i++) {
		if (has_id(ids, count, recents.ids[i]) && !ams_find_task(ams, recents.ids[i]))
			ret = load_task(storage, ams, recents.ids[i],
					recents.ids[i] == recents.locked, err);
	}
	if (!ret)
		ret = storage_load_lock(storage, ams, ams_find_task(ams, recents.locked),
					recents.locked_by,
					has_id(recents.ids, recents.nr_ids, recents.locked), err);
	schema_clear(&recents_schema, &recents);
	free(ids);
	return ret;
}
