/* SPDX-License-Identifier: MIT */
/*
 * Covered activities wait in two queues, so that their onStop() and onDestroy()
 * do not slow down what is coming up.  The transition is over when all that is
 * resumed is idle, or a while after it is drawn, or at the idle time-out.
 */
#ifndef AMS_RECORD_TRANSITION_H
#define AMS_RECORD_TRANSITION_H

#include "ams/record/model.h"

void transition_queue_stop(struct ams *ams, struct activity *activity, const char *reason);
void transition_begin(struct ams *ams);
void transition_end(struct ams *ams, const char *reason);

#endif
