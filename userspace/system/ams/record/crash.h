/* SPDX-License-Identifier: MIT */
/* The last crash of each process. */
#ifndef AMS_RECORD_CRASH_H
#define AMS_RECORD_CRASH_H

#include "ams/record/model.h"

void crash_log(struct ams *ams, u32 tag, const struct activity_info *info);
void crash_forgive(struct ams *ams, const struct activity_info *info);
void crash_forget(struct ams *ams, const struct package *package);
bool crash_record(struct ams *ams, const struct process *process);

#endif
