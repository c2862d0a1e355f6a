// SPDX-License-Identifier: MIT
#include "ams/policy/pinning.h"

#include "ams/record/stack.h"

/* For one that supports it.  If not, @cause says why. */
bool pinning_allowed(const struct ams *ams, const struct activity *activity, enum why_cause *cause)
{
	bool leaving = activity->state >= STATE_PAUSING && activity->state <= STATE_STOPPING;

	if (!registry_allows_op(ams->registry, activity->info->package, APP_OP_PIP))
		*cause = CAUSE_PIP_SWITCHED_OFF;
	else if (ams->locked_task)
		*cause = CAUSE_LOCK_TASK;
	else if (activity->finishing || (activity->state != STATE_RESUMED &&
					 (!leaving || !activity->left_for_task ||
					  ams->lock_screen_up || ams_pinned_task(ams))))
		*cause = CAUSE_PIP_WRONG_MOMENT;
	else
		return true;
	return false;
}

/* Whether @activity, which is about to be paused for another task, would rather be pinned. */
bool pinning_is_automatic(const struct ams *ams, const struct activity *activity)
{
	enum why_cause cause;

	return activity->auto_pip && ams->user_leaving && !ams_pinned_task(ams) &&
	       pinning_allowed(ams, activity, &cause);
}
