/* SPDX-License-Identifier: MIT */
/*
 * The end of an activity.  One that nobody sees is destroyed at once.  One that
 * is seen is paused first, and destroyed only when its successor is showing.
 */
#ifndef AMS_STEP_FINISH_H
#define AMS_STEP_FINISH_H

#include "ams/record/model.h"

void activity_remove(struct ams *ams, struct activity *activity);
void finish_destroy_now(struct ams *ams, struct activity *activity, const char *reason);
void finish_destroy(struct ams *ams, struct activity *activity, const char *prefix,
		    const char *reason);
void finish_activity(struct ams *ams, struct activity *activity, const char *reason);
void finish_explain(struct ams *ams, const struct activity *activity, struct why why);
void finish_because(struct ams *ams, struct activity *activity, const char *reason, struct why why);
void finish_no_history_activity(struct ams *ams, struct activity *activity, const char *reason);
void finish_all(struct ams *ams, struct task *task, const char *reason, const struct why *why);
void finish_task(struct ams *ams, struct task *task, bool from_recents, const char *reason,
		 const struct why *why);
void finish_affinity(struct ams *ams, struct activity *caller);
void finish_pause(struct ams *ams, struct activity *activity);

#endif
