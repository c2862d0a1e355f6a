/* SPDX-License-Identifier: MIT */
/*
 * Apps and the system's users.  An app's uid is named baton-UID, because D-Bus
 * and others turn away a uid that has no name.
 */
#ifndef BATOND_ACCOUNTS_H
#define BATOND_ACCOUNTS_H

#include "package/package.h"
#include "zygote/zygote.h"

/* Whom @package runs as.  Clear @account with its schema, also after a failure. */
int account_find(const struct package *package, struct account *account, struct error *err);

/* Whether a user or a group of the system has this number. */
bool account_is_taken(u32 id);

/* Both do nothing for a package that has no program, or that runs as a user. */
int account_add_name(const struct package *package, struct error *err);
void account_remove_name(const struct package *package);

#endif
