/* SPDX-License-Identifier: MIT */
/*
 * All that differs between Android 13, 14, 15 and 16.  A trait holds from one
 * release on, and some only for apps that target an SDK or a later one.  Code
 * asks for a trait, and never compares a release's number itself.
 */
#ifndef RELEASE_TRAIT_H
#define RELEASE_TRAIT_H

#include "base/strbuf.h"

#define FIRST_RELEASE 13
#define LAST_RELEASE 16

enum trait {
	TRAIT_NONE,
	TRAIT_FINISHING_CALLER_KEEPS_TASK,
	TRAIT_BULKY_TASK,
	TRAIT_ADJACENT_NEEDS_CALLER,
	TRAIT_ONE_SINGLE_INSTANCE,
	TRAIT_SINGLE_INSTANCE_OWN_AFFINITY,
	TRAIT_SINGLE_INSTANCE_PLAIN_AFFINITY,
	TRAIT_UP_IS_A_START,
	TRAIT_HIDDEN_TASKS_KEPT,
	TRAIT_EXCLUDED_WHILE_VISIBLE,
	TRAIT_RESULT_AT_ONCE,
	TRAIT_STOPS_OLDEST_FIRST,
	TRAIT_CLEARING_UNCOVERS_NOTHING,
	TRAIT_DEAD_IN_VIEW_RESTARTS,
	TRAIT_AUTO_PIP_NEEDS_OPAQUE,
	TRAIT_PIP_WITHOUT_ANIMATION,
	TRAIT_PIP_ENDS_WITH_PAUSE,
	TRAIT_BACK_NEEDS_HOME_START,
	TRAIT_BACK_ASKS_LATEST_START,
	TRAIT_BACK_CALLBACK_PER_ACTIVITY,
	TRAIT_BACK_CALLBACK_BY_DEFAULT,
	TRAIT_IMPLICIT_NEEDS_EXPORT,
	TRAIT_EXPLICIT_NEEDS_NO_FILTER,
	TRAIT_INTENT_MATCHING_FLAGS,
	TRAIT_LOWEST_TARGET_23,
	TRAIT_LOWEST_TARGET_24,
	TRAIT_CALLER_NEEDS_URI_ACCESS,
	TRAIT_SENDER_OPTS_IN,
	TRAIT_SENDER_OPTS_IN_BY_ASKING,
	TRAIT_SENDER_WAITS_AFTER_HOME,
	TRAIT_SENDER_MODES,
	TRAIT_CREATOR_MAY_REFUSE,
	TRAIT_CREATOR_OPTS_IN,
	TRAIT_CREATOR_CANNOT_RAISE,
	TRAIT_MUTABLE_NEEDS_TARGET,
	TRAIT_FORCE_STOP_CANCELS_PENDING,
	TRAIT_CALLER_IDENTITY,
	TRAIT_GRAMMATICAL_GENDER,
	TRAIT_LARGE_SCREEN_DOES_NOT_TURN,
	TRAIT_LARGE_SCREEN_IGNORES_LIMITS,
	TRAIT_PREVIOUS_APP_EXPIRES,
	TRAIT_FREEZES_SOON,
	TRAIT_EMPTY_PROCESSES_STAY,
	TRAIT_LONGER_EVENTS,
	TRAIT_PIP_EVENT,
	TRAIT_LAUNCH_EVENT_RENAMED,
	NR_TRAITS
};

struct trait_info {
	const char *name; /* "bulky-task" */
	u32 release;
	u32 target_sdk; /* 0 if it holds for every app */
	const char *text; /* with a target, it goes on from "an app that targets N" */
};

extern const struct trait_info traits[NR_TRAITS];

static inline bool trait_holds(enum trait trait, u32 release, u32 target_sdk)
{
	return release >= traits[trait].release && target_sdk >= traits[trait].target_sdk;
}

/* "From Android 14, an app that targets 34 must opt in to lend its right." */
void trait_print(struct strbuf *out, enum trait trait);

#endif
