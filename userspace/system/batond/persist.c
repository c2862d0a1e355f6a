// SPDX-License-Identifier: MIT
/* When the storage is written: soon after a change, and at once for whoever waits for that. */
#include <stdio.h>

#include "batond/daemon.h"

#define SAVE_DELAY (100 * NSEC_PER_MSEC)
#define SAVE_RETRY_DELAY (2 * NSEC_PER_SEC)
/* An app that crashes for a year must not wear the disk out. */
#define EXITS_INTERVAL (60 * NSEC_PER_SEC)

static void print_storage_notes(struct daemon *daemon)
{
	char *notes = strbuf_detach(&daemon->storage.notes);
	char *rest;

	for (char *line = strtok_r(notes, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
		fprintf(stderr, "batond: %s\n", line);
	free(notes);
}

static void save_soon(struct daemon *daemon)
{
	if (daemon->storage.lasting && !daemon->save_due)
		daemon->save_due = daemon->now + SAVE_DELAY;
}

static void note_exits(struct daemon *daemon)
{
	if (daemon->storage.lasting && !daemon->exits_due)
		daemon->exits_due = max(daemon->now + SAVE_DELAY, daemon->exits_allowed);
}

void persist_exits(struct daemon *daemon)
{
	struct error err;

	if (!daemon->exits_due)
		return;
	daemon->exits_due = 0;
	daemon->exits_allowed = daemon->now + EXITS_INTERVAL;
	if (storage_save_exits(&daemon->storage, &daemon->system->exits, &err))
		note_exits(daemon);
}

void persist_task_changed(void *ctx, const struct task *task)
{
	struct daemon *daemon = ctx;

	daemon->nr_task_changes++;
	storage_task_changed(&daemon->storage, task->id);
	save_soon(daemon);
}

void persist_exit(void *ctx, const struct exit_info *info)
{
	struct daemon *daemon = ctx;

	child_report_exit(daemon, info);
	note_exits(daemon);
}

int persist_package(void *ctx, struct package *package, struct error *err)
{
	struct daemon *daemon = ctx;
	int ret = storage_add_package(&daemon->storage, daemon->system->registry, package, err);

	print_storage_notes(daemon);
	daemon_read_clock(daemon);
	return ret;
}

int persist_erase_package(void *ctx, const struct package *package, struct error *err)
{
	struct daemon *daemon = ctx;

	return storage_remove_package(&daemon->storage, package, err);
}

void persist_erase_data(void *ctx, const struct package *package)
{
	struct daemon *daemon = ctx;

	cgroups_remove(&daemon->cgroups, package);
	storage_remove_data(&daemon->storage, package);
	note_exits(daemon);
	print_storage_notes(daemon);
	daemon_read_clock(daemon);
}

static void note_settings(struct daemon *daemon)
{
	if (storage_settings_differ(&daemon->storage, daemon->system->registry))
		save_soon(daemon);
}

u64 persist_version(const struct daemon *daemon)
{
	return daemon->nr_task_changes + registry_settings(daemon->system->registry)->version;
}

int persist_now(struct daemon *daemon, struct error *err)
{
	struct storage *storage = &daemon->storage;
	struct system *system = daemon->system;
	int ret;

	note_settings(daemon);
	if (!daemon->save_due)
		return 0;
	ret = storage_save_settings(storage, system->registry, err);
	ret = storage_save_tasks(storage, system->ams, err) ?: ret;
	if (ret && !daemon->save_failed)
		fprintf(stderr, "batond: %s; keeping what was stored before, and trying again\n",
			err->text);
	if (!ret && daemon->save_failed)
		fputs("batond: the recent tasks and the settings are stored again\n", stderr);
	daemon_read_clock(daemon);
	daemon->save_failed = ret;
	daemon->save_due = ret ? daemon->now + SAVE_RETRY_DELAY : 0;
	return ret;
}

void persist_for_app(struct daemon *daemon)
{
	struct baton_parcel view = parcel_view(daemon->reply.data, daemon->reply.size);
	struct call_reply reply;
	struct error err;
	int ret = schema_read(&view, &call_reply_schema, &reply) ?: reply.status;

	schema_clear(&call_reply_schema, &reply);
	reply.status = ret ? 0 : persist_now(daemon, &err);
	if (!reply.status)
		return;
	reply.error = err.text;
	baton_parcel_reset(&daemon->reply);
	schema_write(&daemon->reply, &call_reply_schema, &reply);
}

u64 persist_run(struct daemon *daemon)
{
	struct error err;

	note_settings(daemon);
	if (daemon->save_due && daemon->save_due <= daemon->now)
		persist_now(daemon, &err);
	if (daemon->exits_due <= daemon->now)
		persist_exits(daemon);
	return min(daemon->save_due ?: AMS_NEVER, daemon->exits_due ?: AMS_NEVER);
}

int persist_restore(struct daemon *daemon, struct error *err)
{
	struct storage *storage = &daemon->storage;
	struct system *system = daemon->system;
	int ret;

	ret = storage_load_packages(storage, system->registry, err)	    ?:
		      storage_load_settings(storage, system->registry, err) ?:
		      storage_load_exits(storage, &system->exits, err)	    ?:
		      storage_load_tasks(storage, system->ams, err);
	print_storage_notes(daemon);
	daemon_read_clock(daemon);
	daemon->restored = !ret;
	return ret;
}
