/* SPDX-License-Identifier: MIT */
/*
 * Reasons, as data: what happened, to whom, and which flag or attribute of
 * which activity decided it.  why_print() makes the sentence.  A reason points
 * into installed packages and nowhere else, so it may be copied and kept for
 * as long as they are.
 */
#ifndef AMS_WHY_H
#define AMS_WHY_H

#include "base/strbuf.h"
#include "package/package.h"
#include "release/trait.h"

enum why_effect {
	WHY_NEW_TASK, /* the subject was created as the root of a new task */
	WHY_ADDED, /* the subject was created on top of an existing task */
	WHY_NEW_INTENT, /* an existing instance of the subject got the intent */
	WHY_INTENT_DROPPED, /* a task came forward, and nobody got the intent for the subject */
	WHY_REORDERED, /* the subject moved to the top of its task */
	WHY_REPARENTED, /* the subject moved to another task */
	WHY_FINISHED, /* the subject was finished without asking for it */
	WHY_REFUSED, /* the subject was not started */
	WHY_KEPT, /* the subject was not finished or left, though that was asked for */
	WHY_RESULT_CANCELED, /* the subject gets RESULT_CANCELED in place of an answer */
	WHY_RESULT_DROPPED, /* a result for the subject is never delivered */
	WHY_PENDING_INTENT_DROPPED, /* the subject went before it got a queued intent */
	WHY_MOVED_TO_BACK, /* Back left the subject alive */
	WHY_RELAUNCHED, /* the subject was destroyed and created again */
	WHY_RESTORED, /* the subject was created again from its saved state */
	WHY_LEFT_RECENTS, /* the subject's task was pushed out of the list */
	WHY_STAYS_BEHIND, /* the subject was started, but its task did not come forward */
	WHY_PLACED, /* the subject's task went to the window_mode in @flags */
	WHY_ON_DISPLAY, /* the subject's task went to the display in @flags */
	WHY_CHOSEN, /* an implicit intent went to the subject */
	WHY_PINNED, /* the subject entered picture-in-picture without a call */
	WHY_NOT_PINNED,
	WHY_EXPANDED,
	WHY_PIP_CLOSED,
	WHY_KILLED,
	WHY_PAUSED, /* the subject is on top of its place, and yet not resumed */
	WHY_UNSEEN, /* likewise, and it is not even visible */
	WHY_WOKE,
	WHY_NOT_TURNED,
	WHY_STOPPED_FIRST,
	WHY_RESULT_NOW,
	WHY_BACK_BYPASSED,
	WHY_GRANTED, /* the app of the subject got access to a URI */
	WHY_GRANT_ENDED,
	WHY_PENDING_REUSED, /* these two have no subject, only an app */
	WHY_PENDING_CANCELED,
};

enum why_cause {
	CAUSE_CALLER_TASK, /* nothing asked for another task than the caller's */
	CAUSE_RESULT_WANTED, /* something did, and the wish for a result won */
	CAUSE_NO_CALLER, /* there is no calling activity */
	CAUSE_CALLER_FINISHING,
	CAUSE_CALLER_SINGLE_INSTANCE,
	CAUSE_LAUNCH_MODE,
	CAUSE_DOCUMENT_MODE,
	CAUSE_FLAG, /* the intent's flags that are in @flags */
	CAUSE_SAME_INTENT, /* the task was begun by an equal intent */
	CAUSE_OTHER_INTENT, /* the task was begun by the same activity, but another intent */
	CAUSE_TASK_RESET, /* RESET_TASK_IF_NEEDED found the task, which is then shown as it is */
	CAUSE_EMPTY_TASK,
	CAUSE_CLEAR_WHEN_TASK_RESET,
	CAUSE_CLEAR_TASK_ON_LAUNCH,
	CAUSE_FINISH_ON_TASK_LAUNCH,
	CAUSE_ALLOW_TASK_REPARENTING,
	CAUSE_NO_HISTORY,
	CAUSE_NO_HISTORY_FLAG,
	CAUSE_FINISH_AFFINITY,
	CAUSE_FINISH_SUB,
	CAUSE_NO_RESULT_SET, /* the decider finished with RESULT_CANCELED */
	CAUSE_CALLEE_REMOVED, /* the decider was finished for it */
	CAUSE_RECEIVER_GONE,
	CAUSE_START_FAILED,
	CAUSE_TASK_REMOVED,
	CAUSE_RECENTS_TRIMMED,
	CAUSE_RECENTS_REPLACED,
	CAUSE_CRASH,
	CAUSE_PROCESS_DIED,
	CAUSE_LAUNCH_FAILED,
	CAUSE_FORCE_STOP,
	CAUSE_FORCE_STOP_ABOVE,
	CAUSE_INSTANCE_GONE, /* its process died, or activities are not kept */
	CAUSE_LAUNCHER_ROOT,
	CAUSE_CONFIG_CHANGES, /* the changes in @flags are not in android:configChanges */
	CAUSE_LOCK_TASK,
	CAUSE_CONTROLLER,
	CAUSE_LIMIT,
	CAUSE_RECENTS_TAKEN,
	CAUSE_OWN_ENTRY,
	CAUSE_HIDDEN_TASK_KEPT,
	CAUSE_BACKGROUND,
	CAUSE_JUST_WENT_HOME,
	CAUSE_HOME_ENDED_GRACE,
	CAUSE_TRAMPOLINE,
	CAUSE_NOBODY_HAS_RIGHT,
	CAUSE_SENDER_DOES_NOT_LEND,
	CAUSE_CREATOR_DOES_NOT_LEND,
	CAUSE_CREATOR_ALONE,
	CAUSE_SENDER_LENDS,
	CAUSE_NOT_PERMITTED,
	CAUSE_BULKY_TASK,
	CAUSE_OTHER_INSTANCE,
	CAUSE_CALLER_IN_HALF,
	CAUSE_ADJACENT,
	CAUSE_DISPLAY_NAMED,
	CAUSE_DISPLAY_OF_CALLER,
	CAUSE_DISPLAY_OF_APP,
	CAUSE_SEVERAL_MATCH,
	CAUSE_CHOOSER,
	CAUSE_PREFERRED,
	CAUSE_LINK_NOT_APPROVED,
	CAUSE_LINK_NO_BROWSER,
	CAUSE_NAMED,
	CAUSE_ONLY_EXPORTED,
	CAUSE_AUTO_PIP,
	CAUSE_ASKED,
	CAUSE_ORIGIN_GONE,
	CAUSE_NEXT_IS_TRANSLUCENT,
	CAUSE_PIP_SWITCHED_OFF,
	CAUSE_PIP_WRONG_MOMENT,
	CAUSE_REUSED_FROM_OUTSIDE,
	CAUSE_ONE_RESUMED,
	CAUSE_LOCK_SCREEN,
	CAUSE_TURN_SCREEN_ON,
	CAUSE_LARGE_SCREEN,
	CAUSE_COVERED_FIRST,
	CAUSE_RECEIVER_RESUMED,
	CAUSE_BACK_CALLBACK,
	CAUSE_NOT_FROM_ICON,
	CAUSE_NAVIGATE_UP,
	CAUSE_UP_STARTS,
	CAUSE_UP_REPLACES,
	CAUSE_SYSTEM_DIALOG,
	CAUSE_RESOLVER_STOPPED,
	CAUSE_PACKAGE_CHANGED,
	CAUSE_REVOKED,
	CAUSE_DISABLED,
	CAUSE_TASK_DISABLED,
	CAUSE_HOME_REPLACED,
	CAUSE_KIOSK_APP_GONE,
	CAUSE_LOCK_ENDED,
	CAUSE_SHELL_FINISHED,
	CAUSE_UNTIL_FINISH,
	CAUSE_OWNER_GONE,
	CAUSE_SAME_PENDING,
	CAUSE_PENDING_UPDATED,
};

struct why {
	enum why_effect effect;
	enum why_cause cause;
	const struct activity_info *subject;
	const struct activity_info *decider; /* whose attribute, start or finish it was, if any */
	u32 flags;
	u32 task_id;
	s32 request_code; /* for a result */
	const struct package *app; /* whose right or pending intent it was, if anybody's */
	enum trait trait; /* why an earlier release would have done otherwise */
};

/* One or two plain sentences. */
void why_print(struct strbuf *out, const struct why *why);

#endif
