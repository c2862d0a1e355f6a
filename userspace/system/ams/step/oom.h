/* SPDX-License-Identifier: MIT */
/* Gives each process its oom_score_adj, and ends those that are one too many. */
#ifndef AMS_STEP_OOM_H
#define AMS_STEP_OOM_H

#include "ams/record/model.h"

void adj_update(struct ams *ams);

#endif
