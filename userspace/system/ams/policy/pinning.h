/* SPDX-License-Identifier: MIT */
/* Whether an activity may enter picture-in-picture now. */
#ifndef AMS_POLICY_PINNING_H
#define AMS_POLICY_PINNING_H

#include "ams/record/model.h"

bool pinning_allowed(const struct ams *ams, const struct activity *activity, enum why_cause *cause);
bool pinning_is_automatic(const struct ams *ams, const struct activity *activity);

#endif
