/* SPDX-License-Identifier: MIT */
/* What an app hands to others: pending intents, notifications, and access to URIs. */
#ifndef AMS_CALL_RIGHTS_H
#define AMS_CALL_RIGHTS_H

#include "ams/call/call.h"

int call_get_pending(struct ams *ams, struct call *call);
int call_send_pending(struct ams *ams, struct call *call);
int call_cancel_pending(struct ams *ams, struct call *call);
int call_notify(struct ams *ams, struct call *call);
int call_uri(struct ams *ams, struct call *call);

#endif
