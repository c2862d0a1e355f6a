/* SPDX-License-Identifier: MIT */
/* What an app tells the manager of the steps that it was asked to take. */
#ifndef AMS_CALL_REPORTS_H
#define AMS_CALL_REPORTS_H

#include "ams/call/call.h"

int call_attach(struct ams *ams, struct call *call);
int call_paused(struct ams *ams, struct call *call);
int call_top_resumed_lost(struct ams *ams, struct call *call);
int call_resumed(struct ams *ams, struct call *call);
int call_drawn(struct ams *ams, struct call *call);
int call_idle(struct ams *ams, struct call *call);
int call_store_state(struct ams *ams, struct call *call);
int call_window(struct ams *ams, struct call *call);
int call_get_task(struct ams *ams, struct call *call);
int call_stopped(struct ams *ams, struct call *call);
int call_destroyed(struct ams *ams, struct call *call);
int call_relaunched(struct ams *ams, struct call *call);

#endif
