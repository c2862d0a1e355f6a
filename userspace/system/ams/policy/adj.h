/* SPDX-License-Identifier: MIT */
/* How much each process matters, as an oom_score_adj; and the limit on those that do not. */
#ifndef AMS_POLICY_ADJ_H
#define AMS_POLICY_ADJ_H

#include "ams/record/model.h"

#define ADJ_FOREGROUND 0
#define ADJ_VISIBLE 100
#define ADJ_PERCEPTIBLE 200
#define ADJ_KILLABLE 500
#define ADJ_HOME 600
#define ADJ_PREVIOUS 700
#define ADJ_CACHED 900
#define ADJ_EMPTY 905
#define ADJ_MAX 999
#define ADJ_STEP 10

s32 adj_process_state(const struct process *process);
void adj_rank(struct ams *ams);
bool adj_is_surplus(const struct ams *ams, const struct process *process, u32 nth, char *reason,
		    size_t size);

#endif
