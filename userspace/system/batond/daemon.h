/* SPDX-License-Identifier: MIT */
/*
 * batond is the host that ties a system to the real machine.  It has one thread
 * and one epoll loop, and waits for nobody but the disk and, for a bounded
 * time, an activity controller.
 *
 *	main.c		options, and telling the starter that all is ready
 *	daemon.c	the loop, and the system's host functions
 *	children.c	the zygote and the apps' processes
 *	clients.c	commands, queries and the controller (client/wire.h)
 *	publish.c	lifecycle events on netlink
 *	storage*.c	packages, settings, tasks and data folders, in files of record.c
 */
#ifndef BATOND_DAEMON_H
#define BATOND_DAEMON_H

#include <baton/endpoint.h>
#include <baton/notify.h>

#include "batond/storage.h"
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

	struct children children;
	struct publisher publisher;
	struct list clients; /* whose commands are under way */
	u64 *watched; /* a handle for each living client */
	u32 nr_watched;
	u64 controller; /* one of those, or 0 */

	struct storage storage;
	u64 save_due; /* 0 if the tasks and the settings are stored */
	bool save_failed;
	bool restored; /* until then, saving would overwrite what is stored */

	u64 warnings_since;
	u32 nr_warnings;
};

/* Becomes the manager, and restores what @state_dir holds.  -EBUSY if there is a manager. */
int daemon_open(struct daemon *daemon, const char *state_dir, struct error *err);
/* Also after daemon_open() failed. */
void daemon_close(struct daemon *daemon);
/* Serves until ->stopping is set: by a signal, or by anything on SOURCE_LIFELINE. */
void daemon_run(struct daemon *daemon);
int daemon_poll_for(struct daemon *daemon, int fd, enum source source);
void daemon_read_clock(struct daemon *daemon);
/* Writes the tasks and the settings now, if they have changed. */
void daemon_save(struct daemon *daemon);
/* To standard error, and not so often that an app could fill a disk. */
__printf(2, 3) void daemon_warn(struct daemon *daemon, const char *fmt, ...);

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

/* The cookie of a watch on a client; those on apps carry a process id. */
#define WATCH_CLIENT 0

/* Takes over @message. */
void clients_handle(struct daemon *daemon, struct baton_message *message);
void clients_died(struct daemon *daemon, u64 handle);
void clients_close(struct daemon *daemon);
bool controller_allows(void *ctx, const struct baton_intent *intent,
		       const struct activity_info *info);

void publish_entry(void *ctx, const void *data, size_t size);
void publish_tasks_changed(struct daemon *daemon);
void publish_flush(struct daemon *daemon);

#endif
