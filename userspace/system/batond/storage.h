/* SPDX-License-Identifier: MIT */
/*
 * What outlives the manager: installed packages, their settings, recent tasks
 * and the apps' data folders.  Each package and each task is a record of its
 * own, so damage to one file costs that one thing, and the file is set aside.
 * What a kiosk cannot do without, its package and its lock, is there twice.
 *
 * Volatile storage keeps nothing.  It has data folders all the same, in a
 * temporary folder that it makes when the first is needed.
 */
#ifndef BATOND_STORAGE_H
#define BATOND_STORAGE_H

#include "ams/ams.h"
#include "base/strbuf.h"
#include "batond/record.h"
#include "batond/tree.h"
#include "manager/exits.h"
#include "zygote/zygote.h"

#define COPY_SUFFIX ".copy"

struct stored_task {
	u32 id;
	u64 hash; /* of its record */
	bool current; /* the task has not changed since */
};

/* The settings of one package. */
struct stored_settings {
	u32 uid;
	u64 hash; /* of their record */
};

struct storage {
	char *root;
	bool lasting;
	int lock;
	u32 uids_given;
	u64 uids_hash;
	struct strbuf notes; /* a line for each thing that was set aside or left behind */
	struct stored_task *tasks; /* as on disk */
	u32 nr_tasks;
	u64 recents_hash;
	u64 lock_hash;
	u64 exits_hash;
	u64 settings_version; /* that is on disk */
	struct stored_settings *settings; /* likewise */
	u32 nr_settings;
};

/* Creates @root if need be, and locks it.  With NULL the storage is volatile. */
int storage_open(struct storage *storage, const char *root, struct error *err);
void storage_close(struct storage *storage);

/* All skip what is damaged, with a note.  They fail for a later version's file. */
int storage_load_packages(struct storage *storage, struct registry *registry, struct error *err);
int storage_load_settings(struct storage *storage, struct registry *registry, struct error *err);
int storage_load_exits(struct storage *storage, struct exit_list *exits, struct error *err);
/* And locks what was locked. */
int storage_load_tasks(struct storage *storage, struct ams *ams, struct error *err);

/* Gives @package a uid if it has none, and a name and a data folder if it has a program. */
int storage_add_package(struct storage *storage, const struct registry *registry,
			struct package *package, struct error *err);
/* Before each start: whom it runs as, and a data folder of theirs.  As account_find(). */
int storage_prepare_package(struct storage *storage, const struct package *package,
			    struct account *account, struct error *err);
int storage_remove_package(struct storage *storage, const struct package *package,
			   struct error *err);
void storage_remove_data(struct storage *storage, const struct package *package);

void storage_task_changed(struct storage *storage, u32 id);
/* Writes what differs from the disk.  After a failure the disk has an earlier state. */
int storage_save_tasks(struct storage *storage, const struct ams *ams, struct error *err);

int storage_save_exits(struct storage *storage, const struct exit_list *exits, struct error *err);

/* The same for the settings. */
bool storage_settings_differ(const struct storage *storage, const struct registry *registry);
int storage_save_settings(struct storage *storage, const struct registry *registry,
			  struct error *err);

/* A path to free. */
char *storage_data_dir(const struct storage *storage, const struct package *package);

/* For the parts of the storage. */

/* The numbers that name files in a folder of the root, in rising order; to be freed. */
u32 storage_list(const struct storage *storage, const char *folder, u32 **numbers);
/* A record that is one struct.  One that is missing or set aside leaves @object zeroed. */
int storage_read(struct storage *storage, const char *name, enum record_kind kind,
		 const struct schema *schema, void *object, u64 *hash, struct error *err);
int storage_write(struct storage *storage, const char *name, enum record_kind kind,
		  const struct schema *schema, const void *object, u64 *hash, struct error *err);
/* Writes @body unless it is what *@hash says that the file has.  Releases it, and frees @path. */
int write_if_changed(char *path, enum record_kind kind, struct baton_parcel *body, u64 *hash,
		     struct error *err);
/* Renames a file that is of no use, and notes why.  Passes on only -EPROTO. */
int storage_set_aside(struct storage *storage, const char *path, int error, struct error *err);

/* The lock's own record, which says that there is a lock even when it is damaged. */
int storage_save_lock(struct storage *storage, const struct ams *ams, struct error *err);
/* @task is what the list of recent tasks names, if it is there; @listed, that it names one. */
int storage_load_lock(struct storage *storage, struct ams *ams, struct task *task, const char *by,
		      bool listed, struct error *err);

#endif
