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
	CAUSE_REPEATED_CRASH,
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
};

struct why {
	enum why_effect effect;
	enum why_cause cause;
	const struct activity_info *subject;
	const struct activity_info *decider; /* whose attribute, start or finish it was, if any */
	u32 flags;
	u32 task_id;
	s32 request_code; /* for a result */
};

/* One or two plain sentences. */
void why_print(struct strbuf *out, const struct why *why);

#endif
