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

#include "ipc/parcel.h"

#define ZYGOTE_PROGRAM "libexec/baton/zygote"
#define ZYGOTE_FD 3
#define ZYGOTE_MAX_REQUEST 16384

struct zygote_request {
	u64 process_id;
	u32 uid; /* and gid */
	bool launcher;
	const char *name;
	const char *exec; /* NULL for the launcher and the stand-in, which are built in */
	const char *data_dir; /* with @exec */
};

struct zygote_report {
	u64 process_id;
	s32 pid; /* 0 in a report of failure, which may follow the first */
	char error[500];
};

static inline void zygote_request_write(struct baton_parcel *parcel,
					const struct zygote_request *request)
{
	baton_parcel_write_u64(parcel, request->process_id);
	baton_parcel_write_u32(parcel, request->uid);
	baton_parcel_write_u32(parcel, request->launcher);
	baton_parcel_write_string(parcel, request->name);
	baton_parcel_write_string(parcel, request->exec);
	baton_parcel_write_string(parcel, request->data_dir);
}

/* The strings stay in the parcel. */
static inline int zygote_request_read(struct baton_parcel *parcel, struct zygote_request *request)
{
	request->process_id = baton_parcel_read_u64(parcel);
	request->uid = baton_parcel_read_u32(parcel);
	request->launcher = baton_parcel_read_u32(parcel);
	request->name = baton_parcel_read_string(parcel);
	request->exec = baton_parcel_read_string(parcel);
	request->data_dir = baton_parcel_read_string(parcel);
	return parcel->error;
}

#endif
