/* SPDX-License-Identifier: MIT */
/*
 * What an app's code does to activities, found without running it.
 *
 *   survey.h	one pass over all the code: which methods can matter
 *   value.h	what a register may hold
 *   flow.h	follows values through those methods, from each component's callbacks
 *   android.h	what Android's own methods do to those values
 *   layout.h	the classes and intents that XML resources name
 *   gather.c	walks from each component to what was found, and fills in what is below
 */
#ifndef STARTS_STARTS_H
#define STARTS_STARTS_H

#include "protocol/intent.h"
#include "readers/install.h"

/* What holds on every way to a point in the code. */
enum guard {
	GUARD_ROOT = BIT(0), /* isTaskRoot() */
	GUARD_NOT_ROOT = BIT(1),
	GUARD_RESTORED = BIT(2), /* there is saved state */
	GUARD_FRESH = BIT(3),
	GUARD_HISTORY = BIT(4), /* LAUNCHED_FROM_HISTORY */
	GUARD_NOT_HISTORY = BIT(5),
	GUARD_MAIN = BIT(6), /* the intent is the icon's, by its action or its category */
	GUARD_NOT_MAIN = BIT(7),
	GUARD_BROUGHT_TO_FRONT = BIT(8),
	GUARD_NOT_ON_13 = BIT(9), /* and the next three bits for 14 to 16 */
	/* Other tests have a bit for each outcome, so that they cancel where the ways join. */
	GUARD_INTENT_TRUE = BIT(13), /* of something in the intent that was received */
	GUARD_INTENT_FALSE = BIT(14),
	GUARD_OTHER_TRUE = BIT(15),
	GUARD_OTHER_FALSE = BIT(16),
	GUARD_CAUGHT = BIT(17), /* inside a try block */
	/* The callback that it all happens in. */
	GUARD_IN_CREATE = BIT(18),
	GUARD_IN_STOP = BIT(19), /* or onPause */
	GUARD_IN_NEW_INTENT = BIT(20),
	GUARD_IN_LISTENER = BIT(21), /* any of another object, which runs later */
	/* The activity finishes in that callback, before or after. */
	GUARD_FINISHES = BIT(22),
	GUARD_MAY_FINISH = BIT(23),
};

#define GUARDS_NAMED (GUARD_INTENT_TRUE - 1)
#define GUARDS_ON_INTENT (GUARD_INTENT_TRUE | GUARD_INTENT_FALSE)
#define GUARDS_OTHER (GUARD_OTHER_TRUE | GUARD_OTHER_FALSE)

/* A place in the code.  Zeroed, there is none. */
struct site {
	const char *class_name;
	const char *method;
	const char *file; /* "Main.java", or NULL */
	u32 line; /* 0 if the APK does not tell */
	u32 pc;
};

enum host_kind {
	HOST_ACTIVITY,
	HOST_SERVICE,
	HOST_RECEIVER,
	HOST_APPLICATION,
};

/* A component of the manifest, to which code is attributed. */
struct host {
	enum host_kind kind;
	const char *name; /* the complete class name */
	const struct xml_node *node;
	const struct activity_info *info; /* for an activity */
	bool has_code;

	/* What an activity does with itself. */
	struct site on_create;
	struct site named; /* where other code has its class */
	bool reads_data, reads_extras; /* of its intent */
	const char **keys; /* of the extras that it reads; NULL stands for any */
	u32 nr_keys;
	bool alters_intent; /* with setIntent(), removeExtra() or the like */
	bool takes_new_intents;
	bool tests_history; /* LAUNCHED_FROM_HISTORY */
	bool sets_result;
	bool finishes_at_once; /* in onCreate, whatever happens */
	bool finishes_itself; /* anywhere */
	bool finishes_when_left;
	struct site root_guard; /* finishes in onCreate if it is not its task's root ... */
	u32 root_guards; /* ... and these hold */
	struct site back_handler; /* onBackPressed, or onKeyDown for Back */
	bool has_back_callback;
};

enum start_kind {
	START_DIRECT,
	START_PENDING,
};

/* What a pending intent is handed to. */
enum pending_use {
	USE_NOTIFICATION = BIT(0),
	USE_BUTTON = BIT(1), /* of a notification */
	USE_WIDGET = BIT(2),
	USE_ALARM = BIT(3),
};

/* PendingIntent's flags. */
#define PENDING_MUTABLE 0x02000000U
#define PENDING_IMMUTABLE 0x04000000U
#define PENDING_UPDATE_CURRENT 0x08000000U
#define PENDING_CANCEL_CURRENT 0x10000000U
#define PENDING_NO_CREATE 0x20000000U
#define PENDING_ONE_SHOT 0x40000000U
#define PENDING_ALLOW_UNSAFE 0x01000000U

struct extra {
	const char *key; /* NULL if it is computed, here and below */
	const char *value;
};

struct start {
	struct host *from;
	const struct activity_info *to; /* NULL for a pending intent that leads elsewhere */
	enum start_kind kind;
	const char *via; /* "direct", "helper", "listener", "xml" or "pending" */
	struct site site;
	bool stray; /* no way to it was seen, and @from is known only as its context */
	bool in_library; /* @site is */
	u32 guards;

	bool implicit; /* it names neither a class nor a package */
	bool by_filter; /* it names no class */
	const char *action, *category, *data, *type, *identifier;
	bool computed; /* its action, data or type is, so two of it may differ */
	bool has_data;
	bool passes_on; /* something of the intent that @from got */
	u32 flags;
	bool flags_known;
	struct extra *extras;
	u32 nr_extras;
	bool for_result;
	bool no_activity; /* the context that starts it is none */

	s32 request_code;
	bool code_known;
	u32 pending_flags;
	bool pending_flags_known;
	bool with_parents; /* by a TaskStackBuilder, or getActivities() */
	/* Of this pending intent; or of one that runs @from, which is made at @trigger. */
	u32 uses;
	struct site trigger;
	bool notified, notification_known; /* whether the id is a constant */
	s32 notification;
};

struct unresolved {
	struct host *from; /* NULL if none is seen to reach it */
	struct site site;
	const char *why;
};

/* Zeroed, it is empty. */
struct starts {
	struct host *hosts;
	u32 nr_hosts;
	struct start *all;
	u32 count;
	struct unresolved *unresolved;
	u32 nr_unresolved;
	bool has_code;
	bool incomplete; /* a note says what of the code was not read */
	struct arena arena;
};

/* Lists the hosts, and if @source is a built app with code, reads that. */
int starts_find(struct starts *starts, const struct package *package, struct package_source *source,
		struct strbuf *notes, struct error *err);
/* The same for DEX files that are read already. */
struct dex_program;
int starts_find_in(struct starts *starts, const struct package *package,
		   struct package_source *source, struct dex_program *program, struct strbuf *notes,
		   struct error *err);
void starts_release(struct starts *starts);

/* Whether @host has a filter with an action that contains @text. */
bool host_has_action(const struct host *host, const char *text);
/* Whether @host reads any of what @start carries. */
bool host_reads(const struct host *host, const struct start *start);
/* Whether its data or an extra is computed, so that it is not the same each time. */
bool start_varies(const struct start *start);

/* "com.example.Main.onCreate (Main.java:12)" */
void site_print(struct strbuf *out, const struct site *site);
/* The end of a class's name, after the last '.' or '$'. */
const char *simple_class_name(const char *name);
bool site_equal(const struct site *a, const struct site *b);

#endif
