/* SPDX-License-Identifier: MIT */
/*
 * The zygote is a small process that has the app runtime loaded, and forks on
 * request.  The manager starts it with one end of a SOCK_SEQPACKET pair as
 * ZYGOTE_FD; the socket has no name, so nobody else can ask.
 *
 * Each new process is made the manager's child, not the zygote's.  So the
 * manager gets its exit status and can signal it without a race, it dies with
 * the manager even if it hangs, and it outlives a zygote that crashes.  The new
 * process itself reports its pid, so that report is always in the socket before
 * it can attach or exit.
 */
#ifndef ZYGOTE_ZYGOTE_H
#define ZYGOTE_ZYGOTE_H

#include "package/launch.h"

#define ZYGOTE_PROGRAM "libexec/baton/zygote"
#define ZYGOTE_FD 3
#define ZYGOTE_MAX_REQUEST (LAUNCH_MAX_TEXT + (96U << 10))

/* A request is these two, one after the other.  Only the new process reads the second. */
struct zygote_fork {
	u64 process_id;
	const char *cgroup; /* NULL if there are none */
	bool moves_in; /* it cannot be born there: see cgroup.h */
};

struct account {
	u32 uid;
	u32 gid;
	u32 *groups;
	u32 nr_groups;
	char *name; /* NULL if the uid has none */
};

struct zygote_request {
	struct account account;
	bool launcher;
	bool wrapped; /* @exec is for the wrapper to run */
	const char *name;
	const char *package;
	const char *exec; /* NULL for the launcher and the stand-in, which are built in */
	const char *data_dir; /* NULL for the stand-in */
	struct launch launch;
	const char *first_argument; /* before those of @launch; may be NULL */
	const char *screen; /* the compositor's socket, or NULL */
};

struct zygote_report {
	u64 process_id;
	s32 pid; /* 0 in a report of failure, which may follow the first */
	char error[500];
};

extern const struct schema zygote_fork_schema, account_schema, zygote_request_schema;

#endif
