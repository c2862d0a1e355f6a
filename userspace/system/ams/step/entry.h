/* SPDX-License-Identifier: MIT */
/*
 * Every way into the model is bracketed by ams_enter() and ams_leave().  In
 * between, the code only says what should be: it adds, moves and finishes
 * records.  On the way out display_update() compares that with what the apps
 * were last told, and takes the next step: pause, start a process, launch,
 * resume, stop.  A step that needs an app's answer ends there, and the answer is
 * the next way in.  So nothing calls itself, and there is one place that resumes.
 */
#ifndef AMS_STEP_ENTRY_H
#define AMS_STEP_ENTRY_H

#include "ams/record/model.h"

void ams_bury(struct ams *ams);
void ams_enter(struct ams *ams);
void ams_leave(struct ams *ams);

#endif
