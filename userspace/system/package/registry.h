/* SPDX-License-Identifier: MIT */
/* The installed packages, and what has been chosen for them.  No system calls. */
#ifndef PACKAGE_REGISTRY_H
#define PACKAGE_REGISTRY_H

#include "base/error.h"
#include "package/package.h"
#include "package/settings.h"

#define FIRST_APP_UID 10000
#define LAST_APP_UID 19999

/* It has the launcher and the resolver. */
#define LAUNCHER_PACKAGE "com.baton.launcher"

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
struct package *registry_find_uid(const struct registry *registry, u32 uid); /* in linear time */

/* The same as registry_find(), or NULL with a suggestion in @err. */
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

/* What the icon of @package starts once it is installed: its first launcher activity. */
const struct activity_info *package_launcher(const struct package *package);

/* The same now, when activities may have been enabled and disabled.  Both may give NULL. */
const struct activity_info *registry_launcher(const struct registry *registry,
					      const struct package *package);

/* By complete class name, enabled or not; NULL if there is none.  Constant time. */
const struct activity_info *registry_find_activity(const struct registry *registry,
						   const char *package, const char *class_name);

/* They belong to the registry, but are not touched when a package leaves it. */
struct settings *registry_settings(const struct registry *registry);

/* As the manifest says, unless a setting says otherwise. */
bool registry_is_enabled(const struct registry *registry, const struct activity_info *info);
bool registry_allows_op(const struct registry *registry, const struct package *package,
			const char *op);

/* The installed activity that was chosen as home, if it is enabled; or NULL. */
const struct activity_info *registry_home(const struct registry *registry);

/* The provider with @authority, and its package in @owner; or NULL. */
const struct provider *registry_find_provider(const struct registry *registry,
					      const char *authority, const struct package **owner);

/* What some package defines by this name, with that package in @owner; or NULL. */
const struct permission *registry_find_permission(const struct registry *registry, const char *name,
						  const struct package **owner);

/* Whether @package asked for @permission, may have it, and has not had it revoked. */
bool registry_holds_permission(const struct registry *registry, const struct package *package,
			       const char *permission);

#endif
