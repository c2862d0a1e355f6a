/* SPDX-License-Identifier: MIT */
/* What a locked task or an activity controller does not let happen. */
#ifndef AMS_POLICY_VETO_H
#define AMS_POLICY_VETO_H

#include "ams/record/model.h"

bool veto_keep(struct ams *ams, const struct activity *activity, enum why_cause cause);
bool veto_lets_resume(struct ams *ams, const struct activity *activity,
		      const struct activity *next);
bool lock_lists(const struct ams *ams, const struct package *app);
bool lock_covers(const struct ams *ams, const struct task *task);
bool lock_lets_open(const struct ams *ams, const struct package *caller, const struct task *task,
		    const struct package *app, bool clear);
bool lock_lets_finish(struct ams *ams, const struct activity *activity);
bool veto_lets_finish(struct ams *ams, const struct activity *activity);
bool veto_lets_end_task(struct ams *ams, const struct activity *activity);

#endif
