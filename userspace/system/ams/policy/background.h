/* SPDX-License-Identifier: MIT */
/*
 * Who may start an activity.  An app that is out of sight may not, with some
 * exceptions.  A pending intent has two apps behind it, the one that made it and
 * the one that sends it, and either may lend it a right.
 */
#ifndef AMS_POLICY_BACKGROUND_H
#define AMS_POLICY_BACKGROUND_H

#include "ams/record/model.h"

/* How a pending intent is being sent. */
struct sending {
	const struct package *sender; /* NULL for System UI, on a tap */
	enum baton_lending by_sender;
	enum baton_lending by_creator;
	bool for_result;
};

struct verdict {
	bool allowed;
	bool by_creator_alone; /* and so it brings no existing task to the front */
	enum why_cause cause; /* if it is not allowed */
	enum trait trait;
};

bool background_in_visible_task(const struct ams *ams, const struct package *app);
struct verdict background_judge(const struct ams *ams, const struct package *app);
struct verdict background_judge_sending(const struct ams *ams, const struct package *creator,
					const struct sending *sending);
bool background_lends_to_receiver(const struct ams *ams, const struct package *creator,
				  const struct sending *sending);

#endif
