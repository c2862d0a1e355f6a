/* SPDX-License-Identifier: MIT */
/* A new process makes itself known. */
#ifndef AMS_STEP_ATTACH_H
#define AMS_STEP_ATTACH_H

#include "ams/record/model.h"

int process_attach(struct ams *ams, const struct ams_caller *caller, const struct attach_call *call,
		   struct error *err);

#endif
