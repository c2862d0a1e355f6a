// SPDX-License-Identifier: MIT
#include "release/trait.h"

/* clang-format off */
const struct trait_info traits[NR_TRAITS] = {
	[TRAIT_FINISHING_CALLER_KEEPS_TASK] = { "finishing-caller-keeps-task", 14, 0,
		"a start from an activity that is finishing stays in that activity's task" },
	[TRAIT_BULKY_TASK] = { "bulky-task", 14, 0,
		"a start into a task of over 300 activities and windows removes the task" },
	[TRAIT_ADJACENT_NEEDS_CALLER] = { "adjacent-needs-caller", 14, 0,
		"LAUNCH_ADJACENT counts only with NEW_TASK and a calling activity" },
	[TRAIT_ONE_SINGLE_INSTANCE] = { "one-single-instance", 14, 0,
		"a singleInstance activity that joins its caller's task ends its other instance" },
	[TRAIT_SINGLE_INSTANCE_OWN_AFFINITY] = { "single-instance-own-affinity", 14, 0,
		"each singleInstance activity has an affinity of its own" },
	[TRAIT_SINGLE_INSTANCE_PLAIN_AFFINITY] = { "single-instance-plain-affinity", 15, 0,
		"a singleInstance activity shares its affinity with the app's other tasks" },
	[TRAIT_UP_IS_A_START] = { "up-is-a-start", 14, 0,
		"Up is an ordinary start of the parent, so its access rules hold" },
	[TRAIT_HIDDEN_TASKS_KEPT] = { "hidden-tasks-kept", 15, 0,
		"the ten latest tasks that were pushed out of recents are kept" },
	[TRAIT_RESULT_AT_ONCE] = { "result-at-once", 14, 0,
		"a result does not wait for the next resume of a receiver that is resumed" },
	[TRAIT_STOPS_OLDEST_FIRST] = { "stops-oldest-first", 14, 0,
		"covered activities are stopped in the order in which they were covered" },
	[TRAIT_AUTO_PIP_NEEDS_OPAQUE] = { "auto-pip-needs-opaque", 14, 0,
		"auto-enter of picture-in-picture needs the next activity to be opaque" },
	[TRAIT_BACK_NEEDS_HOME_START] = { "back-needs-home-start", 14, 0,
		"Back keeps a task's root only if home started it with MAIN and LAUNCHER" },
	[TRAIT_BACK_ASKS_LATEST_START] = { "back-asks-latest-start", 16, 0,
		"it is the latest start of a task that tells Back whether home started it" },
	[TRAIT_BACK_CALLBACK_PER_ACTIVITY] = { "back-callback-per-activity", 14, 0,
		"an activity's enableOnBackInvokedCallback overrides the application's" },
	[TRAIT_BACK_CALLBACK_BY_DEFAULT] = { "back-callback-by-default", 16, 36,
		"has enableOnBackInvokedCallback unless its manifest says false" },
	[TRAIT_IMPLICIT_NEEDS_EXPORT] = { "implicit-needs-export", 14, 34,
		"cannot reach its own unexported activity with an implicit intent" },
	[TRAIT_EXPLICIT_NEEDS_NO_FILTER] = { "explicit-needs-no-filter", 14, 0,
		"another app's explicit intent need not match a filter" },
	[TRAIT_INTENT_MATCHING_FLAGS] = { "intent-matching-flags", 16, 0,
		"intentMatchingFlags can hold other apps' explicit intents to the filters" },
	[TRAIT_LOWEST_TARGET_23] = { "lowest-target-23", 14, 0,
		"an app must target 23 or more to be installed" },
	[TRAIT_LOWEST_TARGET_24] = { "lowest-target-24", 15, 0,
		"an app must target 24 or more to be installed" },
	[TRAIT_CALLER_NEEDS_URI_ACCESS] = { "caller-needs-uri-access", 15, 0,
		"requireContentUriPermissionFromCaller is enforced" },
	[TRAIT_SENDER_OPTS_IN] = { "sender-opts-in", 14, 34,
		"must opt in to lend its right" },
	[TRAIT_SENDER_OPTS_IN_BY_ASKING] = { "sender-opts-in-by-asking", 15, 0,
		"a sender that asks for a result, or made the pending intent, need not opt in" },
	[TRAIT_SENDER_WAITS_AFTER_HOME] = { "sender-waits-after-home", 15, 0,
		"a visible sender has no right in the 500 ms after Home" },
	[TRAIT_SENDER_MODES] = { "sender-modes", 16, 0,
		"a sender may lend its right only if it is visible, or always" },
	[TRAIT_CREATOR_MAY_REFUSE] = { "creator-may-refuse", 14, 0,
		"the creator of a pending intent may say whether it lends its right" },
	[TRAIT_CREATOR_OPTS_IN] = { "creator-opts-in", 15, 35,
		"must opt in to lend its right to a pending intent that it makes" },
	[TRAIT_CREATOR_CANNOT_RAISE] = { "creator-cannot-raise", 15, 0,
		"the creator's right alone brings no existing task to the front" },
	[TRAIT_MUTABLE_NEEDS_TARGET] = { "mutable-needs-target", 14, 34,
		"must name a component or a package in a mutable pending intent" },
	[TRAIT_FORCE_STOP_CANCELS_PENDING] = { "force-stop-cancels-pending", 15, 0,
		"a force-stop cancels the app's pending intents" },
	[TRAIT_CALLER_IDENTITY] = { "caller-identity", 14, 0,
		"an activity learns who started it from its own app, or from one that shares that" },
	[TRAIT_GRAMMATICAL_GENDER] = { "grammatical-gender", 14, 0,
		"the grammatical gender is part of the configuration" },
	[TRAIT_LARGE_SCREEN_DOES_NOT_TURN] = { "large-screen-does-not-turn", 16, 0,
		"a display of 600 dp or more does not turn for an activity" },
	[TRAIT_LARGE_SCREEN_IGNORES_LIMITS] = { "large-screen-ignores-limits", 16, 36,
		"has no fixed orientation or size on a display of 600 dp or more" },
	[TRAIT_PREVIOUS_APP_EXPIRES] = { "previous-app-expires", 14, 0,
		"a process counts as the previous app for 60 s only" },
	[TRAIT_EMPTY_PROCESSES_STAY] = { "empty-processes-stay", 14, 0,
		"an empty process is not ended for its age" },
	[TRAIT_LONGER_EVENTS] = { "longer-events", 14, 0,
		"some events have more fields, such as a callback's duration" },
	[TRAIT_PIP_EVENT] = { "pip-event", 15, 0,
		"entering picture-in-picture is an event" },
};

/* clang-format on */

void trait_print(struct strbuf *out, enum trait trait)
{
	const struct trait_info *info = &traits[trait];

	strbuf_printf(out, "From Android %u, ", info->release);
	if (info->target_sdk)
		strbuf_printf(out, "an app that targets %u ", info->target_sdk);
	strbuf_printf(out, "%s.", info->text);
}
