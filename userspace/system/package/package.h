/* SPDX-License-Identifier: MIT */
/*
 * An installed package: what its manifest says, with every default, inherited
 * value, placeholder and resource already resolved.  It does not change once
 * it is installed, and is counted, so that many registries can share one.
 */
#ifndef PACKAGE_PACKAGE_H
#define PACKAGE_PACKAGE_H

#include "base/error.h"
#include "base/hash.h"
#include "ipc/parcel.h"
#include "package/launch.h"
#include "package/pattern.h"

#define DEFAULT_TARGET_SDK 33
#define PACKAGE_MAX_ACTIVITIES 10000
#define PACKAGE_MAX_NAME 255 /* bytes; it may become the name of a folder */

/* What an app must ask for in its manifest before it may lock its own task. */
#define LOCK_TASK_PERMISSION "com.baton.permission.LOCK_TASK"

/* The values of these enumerations are Android's. */
enum launch_mode {
	LAUNCH_STANDARD,
	LAUNCH_SINGLE_TOP,
	LAUNCH_SINGLE_TASK,
	LAUNCH_SINGLE_INSTANCE,
	LAUNCH_SINGLE_INSTANCE_PER_TASK,
};

enum document_mode {
	DOCUMENT_NONE,
	DOCUMENT_INTO_EXISTING,
	DOCUMENT_ALWAYS,
	DOCUMENT_NEVER,
};

enum persistable_mode {
	PERSIST_ROOT_ONLY,
	PERSIST_NEVER,
	PERSIST_ACROSS_REBOOTS,
};

enum screen_orientation {
	ORIENTATION_UNSPECIFIED = -1,
	ORIENTATION_LANDSCAPE,
	ORIENTATION_PORTRAIT,
	ORIENTATION_USER,
	ORIENTATION_BEHIND,
	ORIENTATION_SENSOR,
	ORIENTATION_NOSENSOR,
	ORIENTATION_SENSOR_LANDSCAPE,
	ORIENTATION_SENSOR_PORTRAIT,
	ORIENTATION_REVERSE_LANDSCAPE,
	ORIENTATION_REVERSE_PORTRAIT,
	ORIENTATION_FULL_SENSOR,
	ORIENTATION_USER_LANDSCAPE,
	ORIENTATION_USER_PORTRAIT,
	ORIENTATION_FULL_USER,
	ORIENTATION_LOCKED,
};

enum lock_task_mode {
	LOCK_TASK_DEFAULT,
	LOCK_TASK_NEVER,
	LOCK_TASK_ALWAYS,
	LOCK_TASK_IF_ALLOWED,
};

enum protection_level {
	PROTECTION_NORMAL,
	PROTECTION_DANGEROUS,
	PROTECTION_SIGNATURE, /* or anything stricter */
};

/* An attribute whose default depends on the release. */
enum choice {
	CHOICE_UNSET,
	CHOICE_NO,
	CHOICE_YES,
};

/* android:requireContentUriPermissionFromCaller */
enum uri_requirement {
	REQUIRE_NOTHING,
	REQUIRE_READ,
	REQUIRE_WRITE,
	REQUIRE_READ_OR_WRITE,
	REQUIRE_READ_AND_WRITE,
};

/* android:intentMatchingFlags */
#define MATCHING_NONE 0x1U
#define MATCHING_ENFORCE_FILTER 0x2U
#define MATCHING_ALLOW_NULL_ACTION 0x4U

struct intent_filter;
struct package;

/* Where a value was written.  Only a package that came from its manifest has these. */
struct origin {
	const char *attribute; /* "launchMode"; NULL for the element itself */
	char *value;
	const char *file; /* one of the package's @files */
	u32 line;
};

struct permission {
	char *name;
	enum protection_level level;
};

/* An enabled <provider>.  It never runs: all that matters is who may use its URIs. */
struct provider {
	struct string_list authorities;
	char *read_permission; /* NULL if it needs none */
	char *write_permission;
	bool exported;
	bool grants_all; /* android:grantUriPermissions */
	struct pattern_list grant_paths; /* if there are any, only these may be granted */
};

/* An <activity>, or an <activity-alias> with what it inherits from its target. */
struct activity_info {
	struct package *package;
	char *name; /* the complete class name; for an alias, the alias's */
	char *short_component; /* "com.example.notes/.Edit" */
	const char *simple_name; /* "Edit": the end of @name, after the last '.' or '$' */
	const struct activity_info *target; /* what an alias stands for; otherwise itself */
	char *process; /* complete: "com.example.notes:remote" */
	char *affinity; /* NULL if it has none */
	char *permission; /* NULL if it needs none */
	char *label; /* NULL if it has none of its own */
	char *parent; /* the class that Up leads to, which may not exist; NULL if none */
	enum launch_mode launch_mode;
	enum document_mode document_mode;
	enum persistable_mode persistable_mode;
	enum screen_orientation orientation;
	enum lock_task_mode lock_task_mode;
	enum choice back_callback; /* enableOnBackInvokedCallback */
	enum uri_requirement uri_requirement;
	u32 matching_flags;
	u32 config_changes;
	u32 max_recents;
	bool enabled; /* and so is its application */
	bool exported;
	bool allow_task_reparenting;
	bool always_retain_task_state;
	bool auto_remove_from_recents;
	bool clear_task_on_launch;
	bool exclude_from_recents;
	bool finish_on_task_launch;
	bool no_history;
	bool relinquish_task_identity;
	bool resume_while_pausing;
	bool state_not_needed;
	bool translucent; /* or floating: what is below stays visible */
	bool floating; /* a dialog */
	bool no_display;
	bool finish_on_close_system_dialogs;
	bool fixed_size; /* not resizeableActivity */
	bool keeps_limits; /* a large screen may not override its orientation and size */
	bool supports_pip;
	bool show_when_locked;
	bool inherit_show_when_locked;
	bool turn_screen_on;
	bool resolver; /* the built-in one */
	bool launcher; /* has a filter for MAIN and LAUNCHER */
	struct intent_filter *filters;
	u32 nr_filters;
	struct origin *origins;
	u32 nr_origins;
	struct hash_node by_name;
};

struct package {
	char *name;
	u32 uid; /* given at installation */
	u32 target_sdk;
	char *exec; /* its own program; NULL for the stand-in app */
	struct launch launch;
	char *process; /* its main one */
	char *label; /* may be NULL */
	enum choice back_callback; /* the application's */
	struct activity_info *activities;
	u32 nr_activities;
	struct permission *permissions; /* those that it defines */
	u32 nr_permissions;
	struct provider *providers;
	u32 nr_providers;
	struct string_list uses_permissions;
	struct string_list files; /* the manifests that it was read from */
	struct hash_table activities_by_name;
	u32 refs;
};

struct package *package_get(struct package *package);
void package_put(struct package *package); /* takes NULL */

/* By complete class name, enabled or not; NULL if there is none. */
const struct activity_info *package_find_activity(const struct package *package,
						  const char *class_name);

/* What a person is to call it: its own label, its package's, or else the end of that one's name. */
const char *activity_label(const struct activity_info *info);

/* Its @exec knows nothing of baton, and is run once for each activity. */
static inline bool package_is_wrapped(const struct package *package)
{
	return package->exec && (package->launch.flags & LAUNCH_WRAPPED);
}

/* The activity that Up leads to from @info, or NULL. */
const struct activity_info *activity_parent(const struct activity_info *info);

const char *launch_mode_name(enum launch_mode mode); /* "singleTask" */
const char *launch_mode_constant(enum launch_mode mode); /* "LAUNCH_SINGLE_TASK" */

/* Where @info got @attribute, or with NULL where it is declared.  NULL if that is unknown. */
const struct origin *activity_origin(const struct activity_info *info, const char *attribute);

/*
 * The form in which a package is sent and stored; the uid is no part of it.
 * The reader trusts nothing, and gives one reference or -EBADMSG.
 */
void package_write(struct baton_parcel *parcel, const struct package *package);
int package_read(struct baton_parcel *parcel, struct package **package, struct error *err);

/*
 * For the readers.  They fill in a new package, and seal it: that checks its
 * names and sets what follows from the rest.  @targets has, for each activity,
 * the index of the one that it stands for.
 */
struct package *package_new(void);
int package_seal(struct package *package, const u32 *targets, struct error *err);

/* Words that begin with a letter, joined by dots; @dotted asks for at least one dot. */
bool dotted_name_valid(const char *name, bool dotted);

#endif
