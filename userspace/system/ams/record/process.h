/* SPDX-License-Identifier: MIT */
/* A process record, from the request to spawn it to its attach. */
#ifndef AMS_RECORD_PROCESS_H
#define AMS_RECORD_PROCESS_H

#include "ams/record/model.h"

#define ADJ_UNKNOWN (-10000)
#define GRACE_PERIOD (10 * NSEC_PER_SEC)

struct process *ams_find_process(const struct ams *ams, u64 id);
struct process *ams_find_peer(const struct ams *ams, u64 peer);
bool process_hosts(const struct process *process, const struct activity_info *info);
struct process *process_find(const struct ams *ams, const struct activity_info *info);
struct process *process_ensure(struct ams *ams, const struct activity_info *info,
			       const char *start_type);
struct process *process_ensure_main(struct ams *ams, const struct package *package);
void process_set_pid(struct ams *ams, struct process *process, s32 pid);
void process_begin_grace(struct ams *ams, struct process *process);
void process_touch(struct ams *ams, struct process *process);
void process_unlink(struct ams *ams, struct process *process);
void process_free(struct process *process);

#endif
