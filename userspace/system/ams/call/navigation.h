/* SPDX-License-Identifier: MIT */
/* What an app asks for its activities and their tasks. */
#ifndef AMS_CALL_NAVIGATION_H
#define AMS_CALL_NAVIGATION_H

#include "ams/call/call.h"

int call_start_activity(struct ams *ams, struct call *call);
int call_start_activities(struct ams *ams, struct call *call);
int call_finish(struct ams *ams, struct call *call);
int call_finish_affinity(struct ams *ams, struct call *call);
int call_finish_sub(struct ams *ams, struct call *call);
int call_navigate_up(struct ams *ams, struct call *call);
int call_is_task_root(struct ams *ams, struct call *call);
int call_move_task_to_back(struct ams *ams, struct call *call);
int call_back_on_task_root(struct ams *ams, struct call *call);
int call_set_lock_task(struct ams *ams, struct call *call);
int call_enter_pip(struct ams *ams, struct call *call);
int call_set_auto_pip(struct ams *ams, struct call *call);

#endif
