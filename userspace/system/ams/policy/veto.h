/* SPDX-License-Identifier: MIT */
/* What a locked task or an activity controller does not let an app do. */
#ifndef AMS_POLICY_VETO_H
#define AMS_POLICY_VETO_H

#include "ams/record/model.h"

bool control_refuse(struct ams *ams, const struct activity *activity, enum why_cause cause);
bool control_lets_resume(struct ams *ams, const struct activity *activity,
			 const struct activity *next);
bool control_lock_lets_finish(struct ams *ams, const struct activity *activity);
bool control_may_finish(struct ams *ams, const struct activity *activity);
bool control_may_end_task(struct ams *ams, const struct activity *activity);

#endif
