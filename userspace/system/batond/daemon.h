/* SPDX-License-Identifier: MIT */
/*
 * batond is the host that ties a system to the real machine.  It has one thread
 * and one epoll loop, and waits for nobody but the disk and, for a bounded
 * time, an activity controller.
 *
 *	main.c		the start and the end
 *	config.c	options, and the file that has the same
 *	daemon.c	the loop, and the system's host functions
 *	children.c	the zygote and the apps' processes
 *	cgroup*.c	their limits, and the freezer
 *	accounts.c	their users and groups
 *	systemd.c	readiness and the watchdog
 *	clients.c	commands, queries and the controller (client/wire.h)
 *	publish.c	lifecycle events on netlink
 *	persist.c	when to write
 *	storage*.c	packages, settings, tasks and data folders, in files of record.c
 */
#ifndef BATOND_DAEMON_H
#define BATOND_DAEMON_H

#include <baton/endpoint.h>
#include <baton/notify.h>

#include "batond/cgroup.h"
#include "batond/config.h"
#include "batond/storage.h"
#include "batond/systemd.h"
#include "manager/host.h"

/* What woke the loop. */
enum source {
	SOURCE_DRIVER,
	SOURCE_ZYGOTE,
	SOURCE_SIGNALS,
	SOURCE_LIFELINE,
	NR_SOURCES
};

struct children {
	struct hash_table by_id;
	struct list living; /* or not yet forked */
	struct list ended; /* of which the model is yet to hear */
	char *zygote_path;
	int zygote; /* the socket; -1 while there is none */
	pid_t zygote_pid;
	u64 next_zygote; /* the earliest time to start another */
};

struct publisher {
	struct baton_notify *notify;
	struct baton_parcel batch;
	u32 flags; /* LIFECYCLE_* */
	u64 due; /* 0 if there is nothing to publish */
};

struct daemon {
	struct system *system;
	struct baton_endpoint *endpoint;
	struct baton_parcel reply;
	int epoll;
	int signals;
	uid_t uid;
	u64 now; /* read once for each message */
	u64 next_epoch_check;
	bool stopping;
	bool terminated; /* by a signal */
	bool reloading;
	struct watchdog watchdog;

	struct cgroups cgroups;
	int freeze_after; /* as in struct config */
	bool said_vacant;
	struct children children;
	struct publisher publisher;
	struct list clients; /* whose commands are under way */
	u64 *watched; /* a handle for each living client */
	u32 nr_watched;
	u64 controller; /* one of those, or 0 */
	u64 screen; /* likewise */
	u64 screen_peer;

	struct storage storage;
	u64 save_due; /* 0 if the tasks and the settings are stored */
	u64 nr_task_changes;
	u64 exits_due; /* likewise */
	u64 exits_allowed; /* unless somebody waits for them */
	bool save_failed;
	bool restored; /* until then, saving would overwrite what is stored */

	u64 warnings_since;
	u32 nr_warnings;
};

/* Becomes the manager, and restores what is stored.  -EBUSY if there is a manager. */
int daemon_open(struct daemon *daemon, const struct config *config, struct error *err);
void daemon_configure(struct daemon *daemon, const struct config *config);
/* Also after daemon_open() failed. */
void daemon_close(struct daemon *daemon);
/* Serves until ->reloading or ->stopping is set: by a signal, or by SOURCE_LIFELINE. */
void daemon_run(struct daemon *daemon);
/* Lets the activities save their state, for a few seconds or until another signal. */
void daemon_put_to_sleep(struct daemon *daemon);
int daemon_poll_for(struct daemon *daemon, int fd, enum source source);
void daemon_read_clock(struct daemon *daemon);
/* To standard error, and not so often that an app could fill a disk. */
__printf(2, 3) void daemon_warn(struct daemon *daemon, const char *fmt, ...);

int persist_restore(struct daemon *daemon, struct error *err);
/* Writes the tasks and the settings now, if they have changed. */
int persist_now(struct daemon *daemon, struct error *err);
void persist_exits(struct daemon *daemon);
/* As persist_now() after a CALL_STORE_STATE, whose ->reply becomes an error if that fails. */
void persist_for_app(struct daemon *daemon);
u64 persist_run(struct daemon *daemon); /* gives the next deadline */
/* It grows with each change of the tasks or the settings. */
u64 persist_version(const struct daemon *daemon);
void persist_task_changed(void *ctx, const struct task *task);
void persist_exit(void *ctx, const struct exit_info *info);
int persist_package(void *ctx, struct package *package, struct error *err);
int persist_erase_package(void *ctx, const struct package *package, struct error *err);
void persist_erase_data(void *ctx, const struct package *package);

int children_open(struct daemon *daemon, struct error *err);
void children_close(struct daemon *daemon); /* kills them all */
void children_read_reports(struct daemon *daemon);
void children_reap(struct daemon *daemon);
void children_endpoint_died(struct daemon *daemon, u64 process_id);
/* @drained: the driver has no more messages.  Gives the next deadline. */
u64 children_run(struct daemon *daemon, bool drained);
void child_spawn(void *ctx, struct process *process);
void child_kill(void *ctx, struct process *process);
void child_attached(void *ctx, struct process *process);
void child_release(void *ctx, struct process *process);
void child_set_adj(void *ctx, struct process *process);
/* It is about to be sent a message. */
void child_wake(struct daemon *daemon, const struct process *process);
/* One line, unless the manager itself had no more use for the process. */
void child_report_exit(struct daemon *daemon, const struct exit_info *info);

/* The cookie of a watch on a client; those on apps carry a process id. */
#define WATCH_CLIENT 0

/* Takes over @message. */
void clients_handle(struct daemon *daemon, struct baton_message *message);
void clients_died(struct daemon *daemon, u64 handle);
/* Gives when the next heartbeat is due. */
u64 clients_run(struct daemon *daemon);
void clients_close(struct daemon *daemon);
int screen_send(void *ctx, u32 code, const struct baton_parcel *parcel);
bool controller_allows(void *ctx, const struct baton_intent *intent,
		       const struct activity_info *info);

void publish_entry(void *ctx, const void *data, size_t size);
void publish_tasks_changed(struct daemon *daemon);
void publish_flush(struct daemon *daemon);

#endif
