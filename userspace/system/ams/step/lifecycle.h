/* SPDX-License-Identifier: MIT */
/* The transactions that hand over the front: pause, launch and resume. */
#ifndef AMS_STEP_LIFECYCLE_H
#define AMS_STEP_LIFECYCLE_H

#include "ams/record/model.h"

void lifecycle_send_pause(struct ams *ams, struct activity *activity, struct pause_item item,
			  const char *reason);
void lifecycle_send_launch(struct ams *ams, struct activity *activity, bool resume);
void lifecycle_send_resume(struct ams *ams, struct activity *activity);
void activity_forget_instance(struct ams *ams, struct activity *activity);

#endif
