/* SPDX-License-Identifier: MIT */
/* The installed packages, and which of their activities an intent means.  No system calls. */
#ifndef PACKAGE_REGISTRY_H
#define PACKAGE_REGISTRY_H

#include "base/error.h"
#include "package/package.h"
#include "protocol/intent.h"

#define FIRST_APP_UID 10000
#define LAST_APP_UID 19999

struct registry;

struct registry *registry_new(void);
void registry_free(struct registry *registry); /* takes NULL */

/*
 * Takes a reference of its own, in constant time.  A package whose uid is 0 is
 * given the next one; set it first to restore or to replace a package.  Fails
 * with -EEXIST if the name or the uid is taken, or with -ENOSPC.
 */
int registry_add(struct registry *registry, struct package *package, struct error *err);
void registry_remove(struct registry *registry, struct package *package);

/* In the order of installation; NULL past the last. */
struct package *registry_at(const struct registry *registry, u32 index);

struct package *registry_find(const struct registry *registry, const char *name);

/* The same, or NULL with a suggestion in @err. */
struct package *registry_lookup(const struct registry *registry, const char *name,
				struct error *err);

/*
 * An activity as a person names it: "com.example.notes/.Edit", or "Edit" where
 * that is unique.  NULL, with a suggestion or the choices in @err, otherwise.
 */
const struct activity_info *registry_lookup_activity(const struct registry *registry,
						     const char *name, struct error *err);

/* The activity that a misspelt component probably means, or NULL. */
const struct activity_info *registry_nearest_activity(const struct registry *registry,
						      const char *package_name,
						      const char *class_name);

/* What the icon of @package starts: its first enabled launcher activity, or NULL. */
const struct activity_info *package_launcher(const struct package *package);

/* By complete class name, enabled or not; NULL if there is none.  Constant time. */
const struct activity_info *registry_find_activity(const struct registry *registry,
						   const char *package, const char *class_name);

/*
 * The one activity that starting @intent means, for a caller in the package
 * @caller (NULL for the shell or the system).  Whether the caller may start it
 * is not judged here.  Fails, with the cause in @err, with
 *   -ENOENT	the named class does not exist or is disabled;
 *   -ESRCH	no filter matches (for an explicit intent: Android 13's rule for other apps);
 *   -ENOTUNIQ	several match equally, which @err lists.
 */
int registry_resolve(const struct registry *registry, const struct baton_intent *intent,
		     const struct package *caller, const struct activity_info **found,
		     struct error *err);

struct resolve_info {
	const struct activity_info *info;
	s32 priority; /* at most 0: Android allows more only to privileged apps */
	bool capped; /* the filter asked for more */
	u32 match; /* Android's MATCH_* value */
	bool is_default;
};

/*
 * Every enabled activity with a filter for @intent, best first; gives their
 * number, and the caller frees @matches.  The component is not looked at.
 * A start considers only filters with the category DEFAULT: @default_only.
 */
u32 registry_query(const struct registry *registry, const struct baton_intent *intent,
		   bool default_only, struct resolve_info **matches);

/* Whether @package asked for @permission, and its protection level lets it have it. */
bool registry_holds_permission(const struct registry *registry, const struct package *package,
			       const char *permission);

#endif
