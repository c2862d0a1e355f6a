/* SPDX-License-Identifier: MIT */
/* Results and new intents: sent at once where the receiver can take them, or else queued. */
#ifndef AMS_STEP_DELIVER_H
#define AMS_STEP_DELIVER_H

#include "ams/record/model.h"

void deliver_cancellation(struct ams *ams, struct activity *to, s32 request_code);
void deliver_rights(struct ams *ams, struct activity *to, const struct package *from,
		    const struct baton_intent *intent);
void deliver_finish_result(struct ams *ams, struct activity *from, s32 result_code,
			   struct baton_intent **data, enum why_cause cause);
void deliver_new_intent(struct ams *ams, struct activity *to, const struct baton_intent *intent);
void deliver_drop_queued(struct ams *ams, struct activity *activity);

#endif
