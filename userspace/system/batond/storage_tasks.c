// SPDX-License-Identifier: MIT
/*
 * As on Android, a task is stored with its identity and with those activities
 * at its bottom that ask for it.  One without any begins again from its intent.
 *
 * A save removes records, then writes records, and last writes the list that
 * orders them.  So wherever it was cut short, a task that is listed but has no
 * record was removed, and one with a record that is not listed is new.
 */
#include <unistd.h>

#include "batond/storage.h"
#include "protocol/schema.h"

struct activity_record {
	char *package;
	char *class_name;
	struct baton_intent *intent;
	struct baton_bundle *persistent_state;
};

struct task_record {
	struct activity_record identity;
	char *affinity;
	struct activity_record *activities;
	u32 nr_activities;
};

struct recents_record {
	u32 *ids; /* latest first */
	u32 nr_ids;
	u32 locked; /* a task's id, or 0 */
	char *locked_by; /* NULL for the shell */
};

static DEFINE_SCHEMA(activity_schema, struct activity_record,
		     FIELD(struct activity_record, package),
		     FIELD(struct activity_record, class_name),
		     FIELD(struct activity_record, intent),
		     FIELD(struct activity_record, persistent_state));

static DEFINE_SCHEMA(task_schema, struct task_record,
		     FIELD_AS(struct task_record, identity, activity_schema),
		     FIELD(struct task_record, affinity),
		     FIELD_ARRAY(struct task_record, activities, nr_activities, activity_schema));

static DEFINE_SCHEMA(recents_schema, struct recents_record,
		     FIELD_ARRAY(struct recents_record, ids, nr_ids, u32_schema),
		     FIELD(struct recents_record, locked), FIELD(struct recents_record, locked_by));

static char *task_path(const struct storage *storage, u32 id)
{
	return xasprintf("%s/tasks/%u", storage->root, id);
}

static char *recents_path(const struct storage *storage)
{
	return xasprintf("%s/recents", storage->root);
}

static bool is_stored(const struct ams *ams, const struct task *task)
{
	if (task->home || !task->info || !task->intent)
		return false;
	return task == ams->locked_task ||
	       (task->info->persistable_mode != PERSIST_NEVER &&
		!(task->intent->flags & BATON_FLAG_EXCLUDE_FROM_RECENTS));
}

static bool persists(const struct activity *activity, bool is_root)
{
	u32 flags = activity->intent->flags;

	if (activity->info->persistable_mode != PERSIST_ACROSS_REBOOTS ||
	    (flags & BATON_FLAG_EXCLUDE_FROM_RECENTS))
		return false;
	return is_root || !(flags & BATON_FLAG_CLEAR_WHEN_TASK_RESET) ||
	       (flags & BATON_FLAG_RETAIN_IN_RECENTS);
}

/* A pending intent is a driver object, and ends with the manager. */
static struct activity_record record_of(const struct activity_info *info,
					const struct baton_intent *intent,
					const struct baton_bundle *state)
{
	struct baton_intent *copy = baton_intent_copy(intent);

	intent_drop_pending(copy);
	return (struct activity_record){ xstrdup(info->package->name), xstrdup(info->name), copy,
					 baton_bundle_copy(state) };
}

static void write_task(struct baton_parcel *body, const struct task *task)
{
	struct task_record record = {
		.identity = record_of(task->info, task->intent, NULL),
		.affinity = xstrdup(task->affinity),
	};
	const struct activity *activity;

	list_for_each(activity, &task->activities, task_node) {
		if (activity->finishing)
			continue;
		if (!persists(activity, !record.nr_activities) ||
		    record.nr_activities == SCHEMA_MAX_ITEMS)
			break;
		*array_push(record.activities, record.nr_activities) =
			record_of(activity->info, activity->intent, activity->persistent_state);
	}
	schema_write(body, &task_schema, &record);
	schema_clear(&task_schema, &record);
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

static int save_task(struct storage *storage, const struct task *task, struct error *err)
{
	struct stored_task *stored = stored_task_get(storage, task->id);
	struct baton_parcel body = {};
	int ret;

	if (stored->current)
		return 0;
	write_task(&body, task);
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

int storage_save_tasks(struct storage *storage, const struct ams *ams, struct error *err)
{
	struct recents_record recents = {
		.locked = ams->locked_task ? ams->locked_task->id : 0,
		.locked_by = ams->locked_by ? ams->locked_by->name : NULL,
	};
	struct baton_parcel body = {};
	const struct task *task;
	int ret, failed;

	/* The list is only trimmed on idle, and each task costs a sync. */
	list_for_each(task, &ams->recents, recents_node) {
		if (is_stored(ams, task) &&
		    (recents.nr_ids < ams->limits.max_recent_tasks || task == ams->locked_task))
			*array_push(recents.ids, recents.nr_ids) = task->id;
	}
	ret = remove_gone(storage, &recents, err);

	/* One task that cannot be written must not cost the others. */
	list_for_each(task, &ams->recents, recents_node) {
		if (has_id(recents.ids, recents.nr_ids, task->id))
			ret = save_task(storage, task, err) ?: ret;
	}
	schema_write(&body, &recents_schema, &recents);
	free(recents.ids);
	failed = write_if_changed(recents_path(storage), RECORD_RECENTS, &body,
				  &storage->recents_hash, err);
	return failed ?: ret;
}

static int read_record(const char *path, enum record_kind kind, const struct schema *schema,
		       void *object, u64 *hash, struct error *err)
{
	struct baton_parcel body = {};
	int ret = record_read(path, kind, &body, err);

	*hash = hash_bytes(HASH_SEED, body.data, body.size);
	if (!ret && schema_read(&body, schema, object))
		ret = error_set(err, -EBADMSG, "%s is damaged: its content is malformed", path);
	parcel_release(&body);
	return ret;
}

static const struct activity_info *find_info(const struct registry *registry,
					     const struct activity_record *record)
{
	const struct activity_info *info;

	if (!record->package || !record->class_name || !record->intent ||
	    !record->intent->component.package)
		return NULL;
	info = registry_find_activity(registry, record->package, record->class_name);
	return info && registry_is_enabled(registry, info) ? info : NULL;
}

static int restore_task(const struct registry *registry, struct ams *ams, u32 id,
			const struct task_record *record)
{
	const struct activity_info *info = find_info(registry, &record->identity);
	struct task *task = NULL;

	if (info)
		task = ams_restore_task(ams, id, info, record->identity.intent, record->affinity);
	if (!task)
		return -ENOENT;
	for (u32 i = 0; i < record->nr_activities; i++) {
		const struct activity_record *activity = &record->activities[i];

		info = find_info(registry, activity);
		if (!info)
			break;
		ams_restore_activity(ams, task, info, activity->intent, activity->persistent_state);
	}
	return 0;
}

static int load_task(struct storage *storage, const struct registry *registry, struct ams *ams,
		     u32 id, struct error *err)
{
	char *path = task_path(storage, id);
	struct task_record record = {};
	u64 hash;
	int ret = read_record(path, RECORD_TASK, &task_schema, &record, &hash, err);

	if (!ret && restore_task(registry, ams, id, &record))
		ret = error_set(err, -ENOENT, "%s is a task of %s, which is not installed", path,
				record.identity.class_name ?: "an activity");
	if (!ret)
		stored_task_get(storage, id)->hash = hash;
	ret = storage_set_aside(storage, path, ret, err);
	schema_clear(&task_schema, &record);
	free(path);
	return ret;
}

static int load_recents(struct storage *storage, struct recents_record *recents, struct error *err)
{
	char *path = recents_path(storage);
	int ret = 0;

	if (!access(path, F_OK))
		ret = read_record(path, RECORD_RECENTS, &recents_schema, recents,
				  &storage->recents_hash, err);
	ret = storage_set_aside(storage, path, ret, err);
	free(path);
	return ret;
}

int storage_load_tasks(struct storage *storage, const struct registry *registry, struct ams *ams,
		       struct stored_lock *lock, struct error *err)
{
	struct recents_record recents = {};
	u32 *ids, count;
	int ret;

	*lock = (struct stored_lock){};
	if (!storage->lasting)
		return 0;
	ret = load_recents(storage, &recents, err);
	count = storage_list(storage, "tasks", &ids);
	for (u32 i = count; i-- && !ret;) {
		if (!has_id(recents.ids, recents.nr_ids, ids[i]))
			ret = load_task(storage, registry, ams, ids[i], err);
	}
	for (u32 i = 0; i < recents.nr_ids && !ret; i++) {
		if (has_id(ids, count, recents.ids[i]) && !ams_find_task(ams, recents.ids[i]))
			ret = load_task(storage, registry, ams, recents.ids[i], err);
	}
	lock->task_id = recents.locked;
	if (recents.locked_by)
		lock->by = registry_find(registry, recents.locked_by);
	schema_clear(&recents_schema, &recents);
	free(ids);
	return ret;
}
