/* SPDX-License-Identifier: MIT */
/* Making a pending intent, and sending one. */
#ifndef AMS_STEP_SENDING_H
#define AMS_STEP_SENDING_H

#include "ams/record/pending.h"

int require_trait(const struct ams *ams, enum trait trait, const char *what, struct error *err);
int sending_get(struct ams *ams, const struct package *creator, struct pending_call *call,
		u64 *found, struct error *err);
int sending_send(struct ams *ams, const struct package *sender, struct activity *source,
		 const struct send_call *call, struct error *err);

#endif
