/* SPDX-License-Identifier: MIT */
/* Up: back to a parent that is below in the task, or to a new task of parents. */
#ifndef AMS_STEP_UP_H
#define AMS_STEP_UP_H

#include "ams/record/model.h"

int up_navigate(struct ams *ams, struct activity *activity, struct up_call *call,
		struct error *err);

#endif
