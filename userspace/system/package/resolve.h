/* SPDX-License-Identifier: MIT */
/* Which activity an intent means, and why none or several do. */
#ifndef PACKAGE_RESOLVE_H
#define PACKAGE_RESOLVE_H

#include "package/filter.h"
#include "package/registry.h"
#include "release/trait.h"

struct resolve_info {
	const struct activity_info *info;
	const struct intent_filter *filter;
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

struct resolution {
	/* The question. */
	const struct baton_intent *intent;
	const struct package *caller; /* NULL for the shell */
	u32 release; /* 0 counts as the first */
	bool exempt; /* the system asks, whose explicit intents need match no filter */

	/* The answer. */
	const struct activity_info *info;
	const struct activity_info *unapproved; /* it matches a web link, but has no approval */
	bool preferred; /* several match, and this one was once picked with "always" */
	enum trait trait; /* the first release would have answered otherwise */
};

/*
 * The one activity that a start means.  Whether the caller may start it is not
 * judged here.  Fails, with the cause in @err, with
 *   -ENOENT	the named class does not exist, is disabled, or has no filter that it needs;
 *   -ESRCH	no filter matches;
 *   -ENOTUNIQ	several match equally, which @err lists.
 */
int registry_resolve(const struct registry *registry, struct resolution *resolution,
		     struct error *err);

/* As registry_query(), but only those from which a person would be asked to pick. */
u32 registry_offers(const struct registry *registry, struct resolution *resolution,
		    struct resolve_info **matches);

/* From now on, intents like that of @resolution mean @info, until more are on offer. */
void registry_prefer(struct registry *registry, struct resolution *resolution,
		     const struct activity_info *info);

#endif
