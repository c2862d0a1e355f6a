/* SPDX-License-Identifier: MIT */
/*
 * What has been chosen for a package since it was installed.  It is kept by the
 * package's name, so it outlives an update, and all of it is stored.
 */
#ifndef PACKAGE_SETTINGS_H
#define PACKAGE_SETTINGS_H

#include "base/hash.h"
#include "base/list.h"
#include "ipc/parcel.h"

/* Each with its key, and its value unless that is 0 or 1.  The numbers are stored. */
enum setting_kind {
	SETTING_ENABLED = 1, /* a class, or "" for the whole package */
	SETTING_PERMISSION, /* a permission */
	SETTING_APP_OP, /* one of the APP_OP_* */
	SETTING_APP_LINK, /* a domain, as a filter of the package spells it */
	SETTING_HOME, /* a class; only one package has this */
	SETTING_PREFERRED, /* a class and a kind of intent; how many were on offer */
	SETTING_TAKEN_URI, /* a URI; the modes that were taken */
};

#define APP_OP_OVERLAY "SYSTEM_ALERT_WINDOW"
#define APP_OP_PIP "PICTURE_IN_PICTURE"

struct setting {
	struct list node;
	struct hash_node by_key;
	char *package;
	char *key;
	u32 kind;
	u32 value;
};

struct settings {
	struct list all; /* the latest to be set is last */
	struct hash_table by_key;
	u64 version; /* grows with each change */
};

void settings_init(struct settings *settings);
void settings_release(struct settings *settings);

struct setting *settings_find(const struct settings *settings, const char *package, u32 kind,
			      const char *key);
u32 settings_get(const struct settings *settings, const char *package, u32 kind, const char *key,
		 u32 fallback);
void settings_set(struct settings *settings, const char *package, u32 kind, const char *key,
		  u32 value);
void settings_remove(struct settings *settings, struct setting *setting); /* takes NULL */
/* A NULL @package stands for all packages, and a @kind of 0 for all kinds. */
void settings_forget(struct settings *settings, const char *package, u32 kind);

/* Those of @package.  Gives their number. */
u32 settings_write(struct baton_parcel *parcel, const struct settings *settings,
		   const char *package);
/* Adds to @settings.  Gives 0; or -EBADMSG, also for another package's, and adds nothing. */
int settings_read(struct baton_parcel *parcel, struct settings *settings, const char *package);

#endif
