// SPDX-License-Identifier: MIT
/* What is said about each kind of trouble, a line at a time.  Others say when. */
#include "check/finding.h"

/* clang-format off */
static const struct remedy guard_root = {
	"finish() in onCreate if !isTaskRoot() and the action is MAIN", "a few lines",
}, single_task = {
	"make it singleTask", "each intent, the icon's too, destroys the screens above it",
}, single_top = {
	"use singleTop, and CLEAR_TOP where you mean it", "links can make a second copy",
}, link_trampoline = {
	"let a NoDisplay activity take the intent and pass it on", "one more activity",
}, icon_trampoline = {
	"give the icon to an activity that starts it and finishes", "one more activity",
}, no_document = {
	"drop documentLaunchMode", "intents for documents need NEW_DOCUMENT",
}, own_affinity = {
	"give it a taskAffinity of its own", "a second card in recents",
}, shared_task = {
	"use singleTop or singleTask", "it shares its task with the rest of the app",
}, shared_affinity = {
	"give it the app's taskAffinity", "it has no card of its own in recents",
}, launch_intent = {
	"start it with getLaunchIntentForPackage()", "an existing task only comes forward",
}, standard = {
	"make it standard", "there can be several instances",
}, shared_state = {
	"pass the answer through shared state", "that must survive process death too",
}, no_flag = {
	"drop the flag from that intent", "it is an ordinary screen in the caller's task",
}, keep_history = {
	"drop noHistory, and finish() when it is done", "it stays when the user leaves",
}, clear_top = {
	"add CLEAR_TOP and SINGLE_TOP to the intent", "the screens between are destroyed",
}, reorder = {
	"add REORDER_TO_FRONT", "Back no longer retraces the user's steps",
}, handle_back = {
	"handle Back there by starting the other screen", "no predictive back",
}, set_up_early = {
	"set up in Application.onCreate, or on first use", "it can slow each start",
}, start_over = {
	"check in each screen, and start over with CLEAR_TASK", "the user's place is lost",
}, forward_result = {
	"use FORWARD_RESULT and no request code", "the activity below gets the answer",
}, name_component = {
	"name the component, or at least the package", "none",
}, immutable = {
	"add FLAG_IMMUTABLE", "the sender can no longer fill anything in",
}, add_new_task = {
	"add NEW_TASK", "it may open in a task of its own",
}, direct_pending = {
	"give the notification PendingIntent.getActivity()", "the receiver's work moves into the activity",
}, notify_instead = {
	"post a notification, with a full-screen intent if it is urgent", "the user has to tap it",
}, back_callback = {
	"move it into an OnBackPressedCallback", "enable that only while there is something to do",
}, opt_out = {
	"set enableOnBackInvokedCallback=\"false\"", "no predictive back, and only for now",
}, own_request_code = {
	"give each its own request code, or its own data", "there are more to cancel",
}, update_current = {
	"if only one is ever shown, add FLAG_UPDATE_CURRENT", "the older one gets the new extras too",
}, narrow_guard = {
	"finish only if the action is MAIN and the category LAUNCHER", "a link can stack a second copy",
}, take_new_intent = {
	"override onNewIntent, call setIntent(), and handle it as onCreate does", "a few lines",
}, only_when_fresh = {
	"handle it only if savedInstanceState is null and LAUNCHED_FROM_HISTORY is clear", "a few lines",
}, apart = {
	"give it taskAffinity=\"\", and open the app's screens with NEW_TASK", "it has a task of its own",
}, exclude = {
	"add excludeFromRecents or autoRemoveFromRecents", "the user cannot go back to it there",
}, no_attribute = {
	"drop the attribute", "the app comes back as it was left, however stale",
};

const struct check_rule check_rules[NR_RULES] = {
	[RULE_MUTABLE_IMPLICIT] = {
		"mutable-implicit-pending-intent", SEVERITY_HIGH, NULL,
		"@ crashes as it makes a mutable pending intent",
		"From target SDK 34 that throws unless the intent names a component or a package.",
		{ &name_component, &immutable },
	},
	[RULE_NO_MUTABILITY] = {
		"pending-intent-without-mutability", SEVERITY_HIGH, NULL,
		"@ crashes as it makes a pending intent",
		"From target SDK 31 that throws without FLAG_IMMUTABLE or FLAG_MUTABLE.",
		{ &immutable },
	},
	[RULE_IMPLICIT_UNEXPORTED] = {
		"implicit-intent-to-unexported", SEVERITY_HIGH, "exported",
		"An implicit intent no longer finds @",
		"From target SDK 34 it matches only exported activities, even within the app.",
		{ &name_component },
	},
	[RULE_NO_NEW_TASK] = {
		"start-without-new-task", SEVERITY_HIGH, NULL,
		"A service or a receiver crashes as it starts @",
		"A context that is no activity has no task to put it in.",
		{ &add_new_task },
	},
	[RULE_TRAMPOLINE] = {
		"notification-trampoline", SEVERITY_HIGH, NULL,
		"A tap on a notification does not open @",
		"From target SDK 31, a receiver or a service that a notification runs may start no activity.",
		{ &direct_pending },
	},
	[RULE_BLOCKED] = {
		"background-start-blocked", SEVERITY_HIGH, NULL,
		"@ does not appear when it is started from the background",
		"An app with nothing on the screen may start no activity, and it gets no error.",
		{ &notify_instead },
	},
	[RULE_BACK_NOT_CALLED] = {
		"back-handler-not-called", SEVERITY_HIGH, NULL,
		"Back leaves @ without running its handler",
		"With enableOnBackInvokedCallback, the default at target SDK 36, neither onBackPressed nor a key handler is called.",
		{ &back_callback, &opt_out },
	},
	[RULE_PENDING_COLLIDE] = {
		"pending-intents-collide", SEVERITY_HIGH, NULL,
		"A notification or a widget opens @ with another's extras",
		"Pending intents that differ only in their extras are one record.",
		{ &own_request_code, &update_current },
	},
	[RULE_GUARD_SWALLOWS] = {
		"guard-swallows-link", SEVERITY_HIGH, NULL,
		"A link or a notification for @ does nothing while the app is open",
		"It finishes whenever it is not the task's root, whatever the intent is.",
		{ &narrow_guard },
	},
	[RULE_NEW_INTENT_IGNORED] = {
		"new-intent-ignored", SEVERITY_HIGH, NULL,
		"@ ignores an intent that comes while it is open",
		"The instance that is there gets onNewIntent, which it does not override, and getIntent() stays the old one.",
		{ &take_new_intent },
	},
	[RULE_SECOND_START_DROPPED] = {
		"second-start-dropped", SEVERITY_HIGH, "launchMode",
		"A start of @ by a service, a widget or a notification is silently dropped",
		"An intent that differs only in extras from the one that began the task just brings that forward.",
		{ &clear_top, &take_new_intent },
	},
	[RULE_ICON_CLEARS] = {
		"icon-clears-screens", SEVERITY_HIGH, "launchMode",
		"A tap on the icon destroys the screens above @",
		"The icon starts it again, and in its launch mode that clears the task down to it.",
		{ &single_top, &icon_trampoline },
	},
	[RULE_ICON_CLEARS_DOCUMENT] = {
		"icon-clears-document", SEVERITY_HIGH, "documentLaunchMode",
		"A tap on the icon destroys the screens above @",
		"The icon opens the same document again, which clears all that is above its root.",
		{ &no_document },
	},
	[RULE_HOME_DESTROYS] = {
		"home-destroys-screens", SEVERITY_HIGH, "launchMode",
		"Going home destroys screens, once @ has been open",
		"It makes a second task with the same taskAffinity, and recents keeps only one.",
		{ &own_affinity, &shared_task },
	},
	[RULE_SECOND_ROOT] = {
		"icon-stacks-second-root", SEVERITY_HIGH, "launchMode",
		"After a link or an intent, the icon stacks a second copy of @",
		"Another intent than the icon's began the task, so each tap adds the root again.",
		{ &guard_root, &single_task },
	},
	[RULE_SECOND_TASK] = {
		"icon-makes-second-task", SEVERITY_HIGH, "documentLaunchMode",
		"A tap on the icon opens a second copy of @ in a task of its own",
		"Each start of it is a new document, and the earlier screens are left in recents.",
		{ &no_document },
	},
	[RULE_RESULT_CANCELED] = {
		"result-canceled", SEVERITY_HIGH, "launchMode",
		"A result that is asked of @ is cancelled at once",
		"Only a new instance in the caller's task can answer, and its launch mode allows none.",
		{ &standard, &shared_state },
	},
	[RULE_RESULT_CANCELED_BY_FLAG] = {
		"result-canceled-by-flag", SEVERITY_HIGH, NULL,
		"A result that is asked of @ is cancelled at once",
		"With NEW_TASK or SINGLE_TOP there is no new instance in the caller's task to answer.",
		{ &no_flag, &shared_state },
	},
	[RULE_RESULT_NO_HISTORY] = {
		"result-lost-to-no-history", SEVERITY_HIGH, "noHistory",
		"If @ asks for a result, that never arrives",
		"It is finished as soon as the activity that would answer covers it.",
		{ &keep_history },
	},
	[RULE_RESULT_REUSED] = {
		"result-never-arrives", SEVERITY_HIGH, "launchMode",
		"A result that is asked of @ never arrives if it is open already",
		"The existing instance gets the intent, and only a new one can answer.",
		{ &standard },
	},
	[RULE_RESULT_REUSED_BY_FLAG] = {
		"result-never-arrives-by-flag", SEVERITY_HIGH, NULL,
		"A result that is asked of @ never arrives if it is open already",
		"CLEAR_TOP, REORDER_TO_FRONT or a document reuses it, and only a new one can answer.",
		{ &no_flag },
	},
	[RULE_RESULT_RECEIVER_FINISHES] = {
		"result-has-no-receiver", SEVERITY_MEDIUM, NULL,
		"A result that @ asks for never arrives",
		"It finishes before the answer comes.",
		{ &forward_result },
	},
	[RULE_HANDLED_AGAIN] = {
		"intent-handled-again", SEVERITY_MEDIUM, NULL,
		"@ acts on its first intent again when it is recreated",
		"onCreate gets the same intent after a rotation or after process death.",
		{ &only_when_fresh },
	},
	[RULE_HANDLED_FROM_RECENTS] = {
		"intent-handled-again-from-recents", SEVERITY_MEDIUM, NULL,
		"@ acts on its first intent again when it is picked in recents",
		"A finished task is begun again with the intent that began it, and with no saved state.",
		{ &only_when_fresh },
	},
	[RULE_TASK_VANISHES] = {
		"task-vanishes-from-recents", SEVERITY_MEDIUM, "excludeFromRecents",
		"The app vanishes from recents, because of @",
		"It has the app's taskAffinity, so a task that it begins stands for the whole app.",
		{ &apart },
	},
	[RULE_TASK_RETURNS] = {
		"finished-task-returns-from-recents", SEVERITY_MEDIUM, NULL,
		"@ stays in recents after it has finished, and runs again from there",
		"It began a task, whose card outlives it and repeats its intent.",
		{ &exclude },
	},
	[RULE_SECOND_ROOT_BY_APP] = {
		"icon-stacks-second-root-after-start", SEVERITY_MEDIUM, "launchMode",
		"After the app begins a task with @, the icon stacks a second copy",
		"That intent lacks MAIN and LAUNCHER, so the icon does not take the task for its own.",
		{ &launch_intent, &guard_root },
	},
	[RULE_INTENT_DROPPED] = {
		"intent-dropped", SEVERITY_MEDIUM, "launchMode",
		"A link or an intent for @ is silently dropped the second time",
		"With NEW_TASK, the intent that began a task only brings it forward, extras or not.",
		{ &link_trampoline, &single_task },
	},
	[RULE_START_DROPPED] = {
		"start-dropped", SEVERITY_MEDIUM, "launchMode",
		"An intent that @ sends within the app can be silently dropped",
		"With NEW_TASK, which singleInstance implies, it only brings forward the task it began.",
		{ &clear_top }, .supposes_start = true,
	},
	[RULE_BACK_LEAVES] = {
		"back-leaves-app", SEVERITY_MEDIUM, "launchMode",
		"Back leaves the app while it still has screens, because of @",
		"Its launch mode makes a second task, and after Home, Back does not lead across.",
		{ &shared_task, &handle_back },
	},
	[RULE_BACK_LEAVES_AFFINITY] = {
		"back-leaves-app-by-affinity", SEVERITY_MEDIUM, "taskAffinity",
		"Back leaves the app while it still has screens, because of @",
		"Its taskAffinity makes a second task, and after Home, Back does not lead across.",
		{ &shared_affinity, &handle_back },
	},
	[RULE_STACK_GROWS] = {
		"stack-grows", SEVERITY_MEDIUM, "launchMode",
		"The stack grows without bound through @",
		"Each round adds new instances, and Back has to pass them all:",
		{ &clear_top, &reorder },
	},
	[RULE_SPLASH_SKIPPED] = {
		"restored-without-splash", SEVERITY_MEDIUM, NULL,
		"After process death, a screen is restored without @ running first",
		"Only the top activity is created again, so what a splash screen sets up is missing.",
		{ &set_up_early, &start_over },
	},
	[NOTE_COPY_IN_CALLER] = {
		"copy-in-callers-task", SEVERITY_NOTE, "launchMode",
		"A link or an intent for @ opens a second copy of the app",
		"Without NEW_TASK it joins the caller's task, while the app's own task lives on.",
		{ &link_trampoline, &single_task },
	},
	[RULE_CLEAR_ON_LAUNCH] = {
		"icon-clears-task-on-launch", SEVERITY_LOW, "clearTaskOnLaunch",
		"A tap on the icon destroys the screens above @",
		"The manifest asks for that, even when the user only left to fetch a password.",
		{ &no_attribute },
	},
	[RULE_FINISH_ON_LAUNCH] = {
		"icon-finishes-on-launch", SEVERITY_LOW, "finishOnTaskLaunch",
		"A tap on the icon destroys @",
		"The manifest asks for that, even when the user only left to fetch a password.",
		{ &no_attribute },
	},
	[RULE_CLEAR_WHEN_RESET] = {
		"icon-clears-when-reset", SEVERITY_LOW, NULL,
		"A tap on the icon destroys @ and the screens above it",
		"It joined the task with NEW_DOCUMENT, which there means CLEAR_WHEN_TASK_RESET.",
		{ &no_flag },
	},
	[NOTE_RESTORED] = {
		"restored-without-launcher", SEVERITY_NOTE, NULL,
		"After process death, @ is restored without the launcher activity running first",
		"Only the top activity is created again.",
		{ &set_up_early, &start_over },
	},
	[NOTE_SECOND_ROOT] = {
		"second-root-after-explicit-start", SEVERITY_NOTE, "launchMode",
		"If a task is begun by naming @, the icon stacks a second copy",
		"A notification may do that, and its intent is not the icon's.",
		{ &launch_intent, &guard_root },
	},
	[NOTE_GUEST] = {
		"runs-in-callers-task", SEVERITY_NOTE, "launchMode",
		"@ runs in the caller's task, as is usual for a share, a picker or a dialog",
		"Without NEW_TASK an activity joins the task of whoever starts it.",
	},
	[NOTE_DOCUMENTS] = {
		"back-leaves-document", SEVERITY_NOTE, "documentLaunchMode",
		"After Home, Back does not lead from the document @ to the rest of the app",
		"Each document has a task of its own.",
	},
};
/* clang-format on */
