/* SPDX-License-Identifier: MIT */
/*
 * How activities and processes come to know of a change of configuration.
 * Only those that are seen are told; the rest find out when they are next shown.
 */
#ifndef AMS_STEP_CONFIG_H
#define AMS_STEP_CONFIG_H

#include "ams/record/model.h"

void config_sync_process(struct ams *ams, struct process *process);
void config_explain_orientation(struct ams *ams, const struct activity *activity);
bool config_sync_activity(struct ams *ams, struct activity *activity);

#endif
