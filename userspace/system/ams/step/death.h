/* SPDX-License-Identifier: MIT */
/* Processes that die, crash or are killed, and what becomes of their activities. */
#ifndef AMS_STEP_DEATH_H
#define AMS_STEP_DEATH_H

#include "ams/record/model.h"

void death_kill(struct ams *ams, struct process *process, enum exit_reason reason,
		const char *text);
void death_start_timeout(struct ams *ams, struct process *process);
void death_reap_doomed(struct ams *ams);
void death_stop_package(struct ams *ams, const struct package *package);
void death_handle(struct ams *ams, struct process *process, const struct ending *ending);

#endif
