/* SPDX-License-Identifier: MIT */
/*
 * Grants of access to content URIs.  One that came with an intent belongs to
 * the activity record that got the intent, and ends with it.  One that its app
 * has taken is a setting of that app's as well, and lasts.
 */
#ifndef AMS_RECORD_GRANT_H
#define AMS_RECORD_GRANT_H

#include "ams/record/model.h"

#define GRANT_MODES (BATON_FLAG_GRANT_READ | BATON_FLAG_GRANT_WRITE)
#define GRANT_FLAGS (GRANT_MODES | BATON_FLAG_GRANT_PERSISTABLE | BATON_FLAG_GRANT_PREFIX)
#define TAKEN_LIMIT 512 /* for one app, as on Android; the oldest go */

struct grant {
	struct list node;
	const struct package *holder;
	const struct package *provider;
	const struct activity *owner; /* NULL if it lasts until it is revoked */
	char *uri;
	u32 flags; /* GRANT_FLAGS */

	/* The rest is the model's own bookkeeping. */
	struct hash_node uri_node;
	struct list owner_node;
	struct charge charge; /* to the app that gave it */
};

/* The value of a SETTING_TAKEN_URI has the modes for the URI, and above them those for a prefix. */
#define TAKEN_PREFIX_SHIFT 2

const struct provider *uri_provider(const struct ams *ams, const char *uri,
				    const struct package **owner);
bool grant_add(struct ams *ams, const struct package *giver, const struct package *holder,
	       struct activity *owner, const char *uri, u32 flags);
u32 grant_modes(const struct ams *ams, const struct package *holder, const char *uri, u32 needs);
bool grant_take(struct ams *ams, const struct package *holder, const char *uri, u32 modes);
bool grant_release(struct ams *ams, const struct package *holder, const char *uri, u32 modes);
void grant_revoke(struct ams *ams, const struct package *holder, const char *uri, u32 modes);
void grants_end_with(struct ams *ams, struct activity *owner);
void grants_end_for(struct ams *ams, const struct package *package);
void grants_end_taken_for(struct ams *ams, const struct package *package);
const char *grant_modes_name(u32 flags);

#endif
