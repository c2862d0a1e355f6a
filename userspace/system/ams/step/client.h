/* SPDX-License-Identifier: MIT */
/*
 * Messages to apps.  A process that cannot be sent to has missed something
 * that it had to know, so it is doomed: it gets nothing more, and is killed on
 * the way out.  Few callers therefore need to look at the result.
 */
#ifndef AMS_STEP_CLIENT_H
#define AMS_STEP_CLIENT_H

#include "ams/record/model.h"

int client_send(struct ams *ams, struct process *process, u32 code, const void *message);
int client_send_token(struct ams *ams, const struct activity *activity, u32 code);
int client_transact(struct ams *ams, const struct activity *activity,
		    struct transaction_item *callbacks, u32 nr_callbacks,
		    const struct transaction_item *final);
void client_send_back(struct ams *ams, const struct activity *activity);

#endif
