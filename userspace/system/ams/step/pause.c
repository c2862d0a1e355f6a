// SPDX-License-Identifier: MIT
#include "ams/step/pause.h"

#include "ams/policy/front.h"
#include "ams/policy/pinning.h"
#include "ams/record/log.h"
#include "ams/record/stack.h"
#include "ams/record/window.h"
#include "ams/step/finish.h"
#include "ams/step/lifecycle.h"

#define FOR_RIVAL "top-resumed-changed"

/* The activity that takes the place of @activity; NULL if none does. */
static const struct activity *successor(const struct ams *ams, const struct activity *activity)
{
	const struct root_task *root = activity->task->root;
	const struct activity *next = display_top(ams, root->display);

	if (next && window_is_half(root->mode) && window_is_half(task_mode(next->task)))
		next = root_top(root);
	return next == activity ? NULL : next;
}

void pause_log_pip(struct ams *ams, const struct activity *activity, bool automatic)
{
	if (ams_has(ams, TRAIT_PIP_EVENT))
		log_event(ams, WM_ENTER_PIP, LOG_USER, event_number(activity->id),
			  event_text(activity->info->short_component),
			  event_text(automatic ? "true" : "false"));
}

static bool pause_pins(struct ams *ams, struct activity *activity, const struct activity *next)
{
	if (!pinning_is_automatic(ams, activity))
		return false;
	if (next->info->translucent && ams_has(ams, TRAIT_AUTO_PIP_NEEDS_OPAQUE)) {
		log_why_of(ams, activity,
			   (struct why){ WHY_NOT_PINNED, CAUSE_NEXT_IS_TRANSLUCENT,
					 .decider = next->info,
					 .trait = TRAIT_AUTO_PIP_NEEDS_OPAQUE });
		return false;
	}
	log_why_of(ams, activity, (struct why){ WHY_PINNED, CAUSE_AUTO_PIP });
	pause_log_pip(ams, activity, true);
	pip_enter(ams, activity);
	return true;
}

static const char *pause_reason(struct ams *ams, const struct front *front,
				const struct activity *activity, const struct activity *next)
{
	const struct activity *rival;

	if (front_has(front, activity))
		return "sleep";
	if (next)
		return next->task == activity->task ? "resumeTopActivity" : "pauseBackTasks";
	rival = front_rival(front, activity);
	if (!rival || task_mode(activity->task) == WINDOW_PINNED)
		return "pauseBackTasks";
	log_why_of(ams, activity,
		   (struct why){ WHY_PAUSED, CAUSE_ONE_RESUMED, .decider = rival->info });
	return FOR_RIVAL;
}

static void pause_one(struct ams *ams, const struct front *front, struct activity *activity)
{
	const struct activity *next = successor(ams, activity);
	const char *reason = pause_reason(ams, front, activity, next);
	bool for_rival = str_eq(reason, FOR_RIVAL);
	struct pause_item item = { .user_leaving = for_rival || (next && ams->user_leaving) };
	enum why_cause cause;

	activity->left_for_task = next && ams->switching && next->task != activity->task;
	if (activity->left_for_task && pause_pins(ams, activity, next)) {
		item.user_leaving = false;
		reason = "auto-pip";
	} else if (next && next->info->resume_while_pausing) {
		/* One that may yet enter picture-in-picture is waited for all the same. */
		item.dont_report = !activity->info->supports_pip || !activity->left_for_task ||
				   !pinning_allowed(ams, activity, &cause);
	}
	lifecycle_send_pause(ams, activity, item, reason);
	if (item.dont_report)
		finish_pause(ams, activity);
}

void pause_covered(struct ams *ams, struct front *front)
{
	struct activity *activity;

	do {
		front_find(ams, front);
		list_for_each(activity, &ams->all_resumed, state_node) {
			if (!front_has(front, activity) || activity_sleeps(ams, activity))
				break;
		}
		if (activity)
			pause_one(ams, front, activity);
	} while (activity);
}
