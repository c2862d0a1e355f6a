/* SPDX-License-Identifier: MIT */
/* Who may start an activity that is another app's, and who may use and pass on a content URI. */
#ifndef AMS_POLICY_ACCESS_H
#define AMS_POLICY_ACCESS_H

#include "ams/record/model.h"

bool access_may_start(const struct ams *ams, const struct package *app,
		      const struct activity_info *info);
u32 access_modes(const struct ams *ams, const struct package *app, const char *uri, u32 needs);
bool access_needs_grant(const struct ams *ams, const struct package *to, const char *uri,
			u32 flags);
int access_check_grant(const struct ams *ams, const struct package *from, const struct package *to,
		       const char *uri, u32 flags, struct error *err);
const char *intent_uri(const struct baton_intent *intent, u32 index);
int access_check_grants(const struct ams *ams, const struct package *from, const struct package *to,
			const struct baton_intent *intent, struct error *err);
int access_check_caller(const struct ams *ams, const struct package *caller,
			const struct activity_info *info, const struct baton_intent *intent,
			struct error *err);

#endif
