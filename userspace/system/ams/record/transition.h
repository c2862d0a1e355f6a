/* SPDX-License-Identifier: MIT */
/*
 * Covered activities wait in two queues, so that their onStop() and onDestroy()
 * do not slow down the one that is coming up.  The transition is over when that
 * one is idle, or a while after it is drawn, or at the idle time-out.
 */
#ifndef AMS_RECORD_TRANSITION_H
#define AMS_RECORD_TRANSITION_H

#include "ams/record/model.h"

void stopping_add(struct ams *ams, struct activity *activity, const char *reason);
void stopping_begin_transition(struct ams *ams);
void stopping_end_transition(struct ams *ams, const char *reason);

#endif
