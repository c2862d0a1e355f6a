/* SPDX-License-Identifier: MIT */
/* Handing over the front: pause, launch, resume, and the top position. */
#ifndef AMS_STEP_LIFECYCLE_H
#define AMS_STEP_LIFECYCLE_H

#include "ams/record/model.h"

void lifecycle_send_pause(struct ams *ams, const struct activity *next, const char *reason);
void lifecycle_send_launch(struct ams *ams, struct activity *activity, bool resume);
void lifecycle_send_resume(struct ams *ams, struct activity *activity);
void activity_forget_instance(struct ams *ams, struct activity *activity);

#endif
