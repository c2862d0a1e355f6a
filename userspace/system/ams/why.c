// SPDX-License-Identifier: MIT
/*
 * Reasons in words.  A sentence is what happened, a colon, and the cause.  The
 * patterns below have holes that why_fill() knows:
 *
 *   %s  the subject		%d  the decider		%t  the task's id
 *   %r  the request code	%f  the flags		%c  the configuration changes
 *   %m  the decider's launch mode	%o  its documentLaunchMode
 *   %p  the app		%w  the window mode	%n  the display
 *   %a  what is so about the subject's affinity, where no task was found by it
 *   %A  how the subject's task was found
 */
#include "ams/why.h"

#include "package/enums.h"
#include "protocol/configuration.h"
#include "protocol/intent.h"

static const char *const effects[] = {
	[WHY_NEW_TASK] = "%s starts task %t",
	[WHY_ADDED] = "%s goes on top of task %t",
	[WHY_NEW_INTENT] = "The existing %s in task %t gets the intent in onNewIntent",
	[WHY_INTENT_DROPPED] = "Task %t is shown as it is, and no activity gets the intent for %s",
	[WHY_REORDERED] = "The existing %s moves to the top of task %t and gets the intent",
	[WHY_REPARENTED] = "%s moves to task %t",
	[WHY_FINISHED] = "%s was destroyed",
	[WHY_REFUSED] = "%s was not started",
	[WHY_KEPT] = "%s stays",
	[WHY_RESULT_CANCELED] = "%s gets RESULT_CANCELED for request %r",
	[WHY_RESULT_DROPPED] = "%s gets no result for request %r",
	[WHY_PENDING_INTENT_DROPPED] = "%s does not get its new intent",
	[WHY_MOVED_TO_BACK] = "%s was not destroyed, and task %t moves to the back",
	[WHY_RELAUNCHED] = "%s was destroyed and created again",
	[WHY_RESTORED] = "%s was created again",
	[WHY_LEFT_RECENTS] = "Task %t, which %s began, leaves recents",
	[WHY_STAYS_BEHIND] = "Task %t stays where it is, so %s is not shown",
	[WHY_PLACED] = "%s opens in the %w half",
	[WHY_ON_DISPLAY] = "%s opens on display %n",
	[WHY_CHOSEN] = "The intent goes to %s",
	[WHY_PINNED] = "%s enters picture-in-picture",
	[WHY_NOT_PINNED] = "%s does not enter picture-in-picture",
	[WHY_EXPANDED] = "%s leaves picture-in-picture",
	[WHY_PIP_CLOSED] = "The small window of %s closes",
	[WHY_KILLED] = "The processes of %p are killed",
	[WHY_PAUSED] = "%s is paused",
	[WHY_UNSEEN] = "%s is not shown",
	[WHY_WOKE] = "%s turns the screen on",
	[WHY_NOT_TURNED] = "The display does not turn for %s",
	[WHY_STOPPED_FIRST] = "%s is stopped before the others that leave the screen",
	[WHY_RESULT_NOW] = "%s is paused, gets its result for request %r, and is resumed again",
	[WHY_BACK_BYPASSED] = "Back does not call onBackPressed in %s",
	[WHY_GRANTED] = "The app of %s may use the intent's content URI",
	[WHY_GRANT_ENDED] = "The access to content URIs that came to %s ends",
	[WHY_PENDING_REUSED] = "%p gets the pending intent that it made before",
	[WHY_PENDING_CANCELED] = "The pending intents of %p are cancelled",
};

/* What a cause says, unless the effect needs other words: see below. */
static const char *const causes[] = {
	[CAUSE_CALLER_TASK] = "%d started it without NEW_TASK, so it joins the caller's task",
	[CAUSE_RESULT_WANTED] =
		"%d wants a result, which keeps it in the caller's task whatever the launch modes",
	[CAUSE_NO_CALLER] = "no activity started it, which implies NEW_TASK",
	[CAUSE_CALLER_FINISHING] = "%d is finishing, which implies NEW_TASK",
	[CAUSE_CALLER_SINGLE_INSTANCE] = "%d is singleInstance, which implies NEW_TASK",
	[CAUSE_LAUNCH_MODE] = "%d is %m",
	[CAUSE_DOCUMENT_MODE] = "%d has documentLaunchMode=\"%o\"",
	[CAUSE_FLAG] = "the intent has %f",
	[CAUSE_SAME_INTENT] =
		"with NEW_TASK, an intent equal to the one that began the task only brings it to the front",
	[CAUSE_OTHER_INTENT] =
		"NEW_TASK found the task that it began, but that was with another intent, so a second copy is made",
	[CAUSE_TASK_RESET] =
		"with RESET_TASK_IF_NEEDED, a task that has its taskAffinity is only brought to the front",
	[CAUSE_EMPTY_TASK] =
		"the task had no activity left, so the intent that began it is sent again",
	[CAUSE_CLEAR_TASK_ON_LAUNCH] =
		"%d has clearTaskOnLaunch, and was started with RESET_TASK_IF_NEEDED, as its icon does",
	[CAUSE_FINISH_ON_TASK_LAUNCH] =
		"%d has finishOnTaskLaunch, and RESET_TASK_IF_NEEDED, which an icon sends, reset its task",
	[CAUSE_CLEAR_WHEN_TASK_RESET] =
		"%d was started with CLEAR_WHEN_TASK_RESET, so a reset of task %t ends it and all above it",
	[CAUSE_ALLOW_TASK_REPARENTING] =
		"%d has allowTaskReparenting, so RESET_TASK_IF_NEEDED takes it to the task of its taskAffinity",
	[CAUSE_NO_HISTORY] = "it has noHistory, so it is finished once it is covered",
	[CAUSE_NO_HISTORY_FLAG] =
		"it was started with NO_HISTORY, so it is finished once it is covered",
	[CAUSE_FINISH_AFFINITY] = "%d, above it with the same taskAffinity, called finishAffinity",
	[CAUSE_FINISH_SUB] = "%d called finishActivity with its request code",
	[CAUSE_NO_RESULT_SET] = "%d finished without setting another result",
	[CAUSE_CALLEE_REMOVED] = "%d was finished before it could answer",
	[CAUSE_RECEIVER_GONE] = "it finished first",
	[CAUSE_START_FAILED] = "the start failed",
	[CAUSE_TASK_REMOVED] = "task %t was removed",
	[CAUSE_RECENTS_TRIMMED] = "task %t dropped off the end of the recents list",
	[CAUSE_RECENTS_REPLACED] =
		"a newer task with the same taskAffinity or document took the place of task %t in recents, so nothing leads back to it",
	[CAUSE_CRASH] = "the process of %d, at the top of task %t, crashed",
	[CAUSE_PROCESS_DIED] =
		"its process died, and it had no fresh saved state to come back from",
	[CAUSE_LAUNCH_FAILED] = "its launch failed twice",
	[CAUSE_FORCE_STOP] = "its app was force-stopped",
	[CAUSE_FORCE_STOP_ABOVE] =
		"it had no process, and an app above it in task %t was force-stopped",
	[CAUSE_INSTANCE_GONE] =
		"its last instance went with its process or was not kept, so it has only its saved state",
	[CAUSE_LAUNCHER_ROOT] = "Back keeps a task's root when that is the app's LAUNCHER activity",
	[CAUSE_CONFIG_CHANGES] = "its configChanges does not have %c",
	[CAUSE_LOCK_TASK] = "lock-task mode is on, and the locked task cannot be ended or left",
	[CAUSE_CONTROLLER] = "the activity controller vetoed the change",
	[CAUSE_LIMIT] = "too much is waiting for it already",
	[CAUSE_RECENTS_TAKEN] = "%d began a newer task with the same taskAffinity or document",
	[CAUSE_OWN_ENTRY] = "its task keeps its place in recents beside that of %d",
	[CAUSE_HIDDEN_TASK_KEPT] = "task %t is not in recents, but a start can still find it",
	[CAUSE_BACKGROUND] =
		"%p is in the background, and has no right to start from there; Android does not tell the app",
	[CAUSE_JUST_WENT_HOME] =
		"Home was pressed a moment ago, and until that is done %p has no right to start anything",
	[CAUSE_HOME_ENDED_GRACE] =
		"%p is in the background, and Home ended the 10 s in which it could still have started from there",
	[CAUSE_TRAMPOLINE] =
		"%p targets 31 or more, so a receiver that a notification ran may not start an activity",
	[CAUSE_NOBODY_HAS_RIGHT] =
		"neither %p, which made the pending intent, nor its sender has the right to start",
	[CAUSE_SENDER_DOES_NOT_LEND] =
		"%p, which made the pending intent, has no right to start that it lends, and the sender does not lend its own",
	[CAUSE_CREATOR_DOES_NOT_LEND] =
		"%p, which made the pending intent, does not lend it the right to start, and nor does the sender",
	[CAUSE_SENDER_LENDS] = "the sender of the pending intent lends its right to start",
	[CAUSE_CREATOR_ALONE] = "only %p, which made the pending intent, has the right to start",
	[CAUSE_NOT_PERMITTED] =
		"%p may not start it, or may not grant what the intent grants; Android does not tell the sender",
	[CAUSE_BULKY_TASK] = "task %t had grown too large, and was removed",
	[CAUSE_OTHER_INSTANCE] =
		"it is singleInstance, and a new instance joins the task of the activity that wants its result",
	[CAUSE_CALLER_IN_HALF] = "%d, which started it, is there",
	[CAUSE_ADJACENT] = "the intent has LAUNCH_ADJACENT, and %d is in the other",
	[CAUSE_DISPLAY_NAMED] = "the start names that display",
	[CAUSE_DISPLAY_OF_CALLER] = "%d, which started it, is there",
	[CAUSE_DISPLAY_OF_APP] =
		"no activity started it, and the latest of its caller's process, or else of its own, is there",
	[CAUSE_SEVERAL_MATCH] = "several activities match",
	[CAUSE_CHOOSER] = "it is wrapped in a chooser",
	[CAUSE_PREFERRED] = "it was picked with \"always\"",
	[CAUSE_LINK_NOT_APPROVED] =
		"the app of %d matches too, but is not approved for the link's domain",
	[CAUSE_LINK_NO_BROWSER] =
		"no browser is installed. A phone would open its browser, as the app is not approved for the domain",
	[CAUSE_NAMED] = "the intent names it, though it matches none of its filters",
	[CAUSE_ONLY_EXPORTED] = "what else matches is not exported",
	[CAUSE_AUTO_PIP] = "it has asked for that whenever the person leaves it",
	[CAUSE_ASKED] = "it asked to",
	[CAUSE_ORIGIN_GONE] = "the task that it came from was cleared or has ended",
	[CAUSE_NEXT_IS_TRANSLUCENT] = "%d, which covers it, is translucent",
	[CAUSE_PIP_SWITCHED_OFF] = "that is switched off for its app",
	[CAUSE_PIP_WRONG_MOMENT] =
		"it is not resumed, nor is it being left for another task with nothing pinned and no lock screen",
	[CAUSE_REUSED_FROM_OUTSIDE] =
		"a start from outside the small window found its task, and added nothing",
	[CAUSE_ONE_RESUMED] =
		"its app targets less than 29, so %d is the one resumed activity of its process",
	[CAUSE_LOCK_SCREEN] = "the lock screen is up, and it has no showWhenLocked",
	[CAUSE_TURN_SCREEN_ON] = "it has turnScreenOn",
	[CAUSE_LARGE_SCREEN] = "the screen is large",
	[CAUSE_COVERED_FIRST] = "it was the first of them",
	[CAUSE_RECEIVER_RESUMED] = "%d finished while it was resumed",
	[CAUSE_BACK_CALLBACK] =
		"it has enableOnBackInvokedCallback, so Back goes to a registered callback or does the default",
	[CAUSE_NOT_FROM_ICON] = "Back finishes a task's root that was not opened by its icon",
	[CAUSE_NAVIGATE_UP] = "%d went up to an activity below it",
	[CAUSE_UP_REPLACES] =
		"%d went up to it, and a new instance takes its place unless its launch mode or CLEAR_TOP keeps it",
	[CAUSE_UP_STARTS] = "Up starts the parent anew, from the instance that was there",
	[CAUSE_SYSTEM_DIALOG] = "it has finishOnCloseSystemDialogs, and Home was pressed",
	[CAUSE_RESOLVER_STOPPED] = "it has a task to itself, and has been stopped",
	[CAUSE_PACKAGE_CHANGED] =
		"it or one of its activities was enabled or disabled, without DONT_KILL_APP",
	[CAUSE_REVOKED] = "a permission that it was granted has been revoked",
	[CAUSE_DISABLED] = "%d was disabled, which ends it and all below it in task %t",
	[CAUSE_TASK_DISABLED] = "%d, which began task %t, was disabled",
	[CAUSE_HOME_REPLACED] = "another activity is home now",
	[CAUSE_KIOSK_APP_GONE] =
		"the kiosk's own activity has gone, and nothing may stay in its place",
	[CAUSE_LOCK_ENDED] = "task %t was opened under a lock, which has ended",
	[CAUSE_SHELL_FINISHED] = "the shell finished the activity in front",
	[CAUSE_UNTIL_FINISH] = "the intent has %f, and that lasts for as long as the activity does",
	[CAUSE_OWNER_GONE] =
		"a grant belongs to the activity that got it, unless it is taken or handed on with a flag",
	[CAUSE_SAME_PENDING] =
		"extras and an intent's flags do not tell two apart, so it keeps its old extras",
	[CAUSE_PENDING_UPDATED] =
		"extras and an intent's flags do not tell two apart, so all who hold it now send the new extras",
};

#define ANY_MODE (-1)

/* The first row that fits is used; .flags must all be among the reason's. */
static const struct wording {
	enum why_effect effect;
	enum why_cause cause;
	int mode;
	u32 flags;
	const char *text;
} wordings[] = {
	{ WHY_NEW_TASK, CAUSE_LAUNCH_MODE, LAUNCH_SINGLE_TASK, 0, "it is %m, and %a" },
	{ WHY_NEW_TASK, CAUSE_LAUNCH_MODE, LAUNCH_SINGLE_INSTANCE, 0,
	  "it is %m, so it has a task to itself" },
	{ WHY_NEW_TASK, CAUSE_LAUNCH_MODE, ANY_MODE, 0, "it is %m, so it is always a task's root" },
	{ WHY_NEW_TASK, CAUSE_DOCUMENT_MODE, ANY_MODE, 0,
	  "it has documentLaunchMode=\"%o\", so this document gets a task of its own" },
	{ WHY_NEW_TASK, CAUSE_FLAG, ANY_MODE, BATON_FLAG_MULTIPLE_TASK,
	  "the intent has %f, so no existing task is looked for" },
	{ WHY_NEW_TASK, CAUSE_FLAG, ANY_MODE, BATON_FLAG_NEW_DOCUMENT,
	  "the intent has %f, and no task shows this document" },
	{ WHY_NEW_TASK, CAUSE_FLAG, ANY_MODE, 0, "the intent has %f, and %a" },
	{ WHY_NEW_TASK, CAUSE_NO_CALLER, ANY_MODE, 0,
	  "no activity started it, which implies NEW_TASK, and %a" },
	{ WHY_NEW_TASK, CAUSE_CALLER_SINGLE_INSTANCE, ANY_MODE, 0,
	  "%d is singleInstance, which implies NEW_TASK, and %a" },
	{ WHY_ADDED, CAUSE_FLAG, ANY_MODE, BATON_FLAG_CLEAR_TASK,
	  "the intent has CLEAR_TASK, so it is the new root" },
	{ WHY_ADDED, CAUSE_FLAG, ANY_MODE, BATON_FLAG_CLEAR_TOP,
	  "the intent has CLEAR_TOP without SINGLE_TOP, so a new instance replaces the old one" },
	{ WHY_ADDED, CAUSE_FLAG, ANY_MODE, 0, "the intent has %f, and %A" },
	{ WHY_ADDED, CAUSE_LAUNCH_MODE, ANY_MODE, 0, "it is %m, and %A" },
	{ WHY_ADDED, CAUSE_NO_CALLER, ANY_MODE, 0,
	  "no activity started it, which implies NEW_TASK, and %A" },
	{ WHY_ADDED, CAUSE_CALLER_SINGLE_INSTANCE, ANY_MODE, 0,
	  "%d is singleInstance, which implies NEW_TASK, and %A" },
	{ WHY_NEW_INTENT, CAUSE_LAUNCH_MODE, LAUNCH_SINGLE_TOP, 0, "it is %m, and on top already" },
	{ WHY_NEW_INTENT, CAUSE_LAUNCH_MODE, ANY_MODE, 0, "it is %m" },
	{ WHY_NEW_INTENT, CAUSE_FLAG, ANY_MODE, BATON_FLAG_CLEAR_TOP,
	  "the intent has CLEAR_TOP, and singleTop or SINGLE_TOP keeps the instance" },
	{ WHY_NEW_INTENT, CAUSE_FLAG, ANY_MODE, BATON_FLAG_SINGLE_TOP,
	  "the intent has SINGLE_TOP, and it is on top already" },
	{ WHY_FINISHED, CAUSE_LAUNCH_MODE, ANY_MODE, 0,
	  "%d is %m, so starting it clears what is above it in task %t" },
	{ WHY_FINISHED, CAUSE_DOCUMENT_MODE, ANY_MODE, 0,
	  "%d has documentLaunchMode=\"%o\", so starting it clears what is above it in task %t" },
	{ WHY_FINISHED, CAUSE_FLAG, ANY_MODE, BATON_FLAG_CLEAR_TASK,
	  "%d was started with CLEAR_TASK, which empties task %t" },
	{ WHY_FINISHED, CAUSE_FLAG, ANY_MODE, 0,
	  "%d was started with %f, which clears task %t down to it" },
	{ WHY_FINISHED, CAUSE_ALLOW_TASK_REPARENTING, ANY_MODE, 0,
	  "it is singleTop, and allowTaskReparenting moved another instance on top of it" },
	{ WHY_FINISHED, CAUSE_RECENTS_TRIMMED, ANY_MODE, BATON_FLAG_EXCLUDE_FROM_RECENTS,
	  "task %t has excludeFromRecents or EXCLUDE_FROM_RECENTS, and lies behind home, so nothing leads back to it" },
	{ WHY_NOT_PINNED, CAUSE_LOCK_TASK, ANY_MODE, 0, "a task is locked" },
	{ WHY_PENDING_CANCELED, CAUSE_FORCE_STOP, ANY_MODE, 0, "it was force-stopped" },
	{ WHY_RESULT_CANCELED, CAUSE_FLAG, ANY_MODE, BATON_FLAG_NEW_TASK,
	  "it started %d with NEW_TASK, and a result cannot come from another task" },
	{ WHY_RESULT_CANCELED, CAUSE_FLAG, ANY_MODE, 0,
	  "with %f, the %d on top gets the intent, and only a new instance can answer" },
	{ WHY_RESULT_CANCELED, CAUSE_LAUNCH_MODE, LAUNCH_SINGLE_TOP, 0,
	  "%d is %m and on top already, and only a new instance can answer" },
	{ WHY_RESULT_CANCELED, CAUSE_LAUNCH_MODE, ANY_MODE, 0,
	  "%d is %m, which implies NEW_TASK, and a result cannot come from another task" },
	{ WHY_RESULT_DROPPED, CAUSE_FLAG, ANY_MODE, 0,
	  "with %f, the existing %d gets the intent, and only a new instance can answer" },
	{ WHY_RESULT_DROPPED, CAUSE_LAUNCH_MODE, ANY_MODE, 0,
	  "%d is %m, so the existing one gets the intent, and only a new instance can answer" },
	{ WHY_RESULT_DROPPED, CAUSE_DOCUMENT_MODE, ANY_MODE, 0,
	  "%d has documentLaunchMode=\"%o\", so the existing one gets the intent, and only a new instance can answer" },
};

static const char *why_cause_text(const struct why *why)
{
	for (size_t i = 0; i < ARRAY_SIZE(wordings); i++) {
		const struct wording *row = &wordings[i];

		if (row->effect == why->effect && row->cause == why->cause &&
		    (why->flags & row->flags) == row->flags &&
		    (row->mode == ANY_MODE || row->mode == (int)why->decider->launch_mode))
			return row->text;
	}
	return causes[why->cause];
}

static const struct value_name flag_names[] = {
	{ "NEW_TASK", BATON_FLAG_NEW_TASK },
	{ "NEW_DOCUMENT", BATON_FLAG_NEW_DOCUMENT },
	{ "MULTIPLE_TASK", BATON_FLAG_MULTIPLE_TASK },
	{ "CLEAR_TASK", BATON_FLAG_CLEAR_TASK },
	{ "CLEAR_TOP", BATON_FLAG_CLEAR_TOP },
	{ "SINGLE_TOP", BATON_FLAG_SINGLE_TOP },
	{ "REORDER_TO_FRONT", BATON_FLAG_REORDER_TO_FRONT },
	{ "GRANT_READ_URI_PERMISSION", BATON_FLAG_GRANT_READ },
	{ "GRANT_WRITE_URI_PERMISSION", BATON_FLAG_GRANT_WRITE },
	{},
};

static void print_bits(struct strbuf *out, const struct value_name *names, u32 bits)
{
	const char *separator = "";

	for (; names->name; names++) {
		if (!(bits & names->value))
			continue;
		bits &= ~names->value;
		strbuf_printf(out, "%s%s", separator, names->name);
		separator = bits & (bits - 1) ? ", " : " and ";
	}
}

static void why_fill(struct strbuf *out, const struct why *why, char hole)
{
	switch (hole) {
	case 's':
		strbuf_puts(out, why->subject->simple_name);
		break;
	case 'd':
		strbuf_puts(out, why->decider->simple_name);
		break;
	case 't':
		strbuf_printf(out, "%u", why->task_id);
		break;
	case 'p':
		strbuf_puts(out, why->app->name);
		break;
	case 'w':
		strbuf_puts(out, window_mode_name(why->flags));
		break;
	case 'n':
		strbuf_printf(out, "%u", why->flags);
		break;
	case 'r':
		strbuf_printf(out, "%d", why->request_code);
		break;
	case 'f':
		print_bits(out, flag_names, why->flags);
		break;
	case 'c':
		print_bits(out, config_change_words, why->flags);
		break;
	case 'm':
		strbuf_puts(out, launch_mode_words[why->decider->launch_mode].name);
		break;
	case 'o':
		strbuf_puts(out, document_mode_words[why->decider->document_mode].name);
		break;
	case 'a':
		if (why->subject->affinity)
			strbuf_printf(out, "no task that it may join has its taskAffinity, %s",
				      why->subject->affinity);
		else
			strbuf_puts(out, "its taskAffinity is empty");
		break;
	case 'A':
		strbuf_puts(out, "that task has its taskAffinity or was begun by it");
		break;
	}
}

static void why_expand(struct strbuf *out, const struct why *why, const char *pattern)
{
	const char *hole;

	while ((hole = strchr(pattern, '%'))) {
		strbuf_add(out, pattern, hole - pattern);
		why_fill(out, why, hole[1]);
		pattern = hole + 2;
	}
	strbuf_puts(out, pattern);
}

void why_print(struct strbuf *out, const struct why *why)
{
	why_expand(out, why, effects[why->effect]);
	strbuf_puts(out, ": ");
	why_expand(out, why, why_cause_text(why));
	strbuf_putc(out, '.');
	if (!why->trait)
		return;
	strbuf_putc(out, ' ');
	trait_print(out, why->trait);
}
