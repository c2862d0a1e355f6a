/* SPDX-License-Identifier: MIT */
/*
 * The display's configuration, and how activities come to know of a change.
 * Only those that are seen are told; the rest find out when they are next shown.
 */
#ifndef AMS_STEP_CONFIG_H
#define AMS_STEP_CONFIG_H

#include "ams/record/model.h"

void config_sync_process(struct ams *ams, struct process *process);
bool config_sync_activity(struct ams *ams, struct activity *activity);

#endif
