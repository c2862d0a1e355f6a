/* SPDX-License-Identifier: MIT */
/* Whole folders of an app's.  No link is followed, so an app cannot have us touch another's files. */
#ifndef BATOND_TREE_H
#define BATOND_TREE_H

#include <sys/types.h>

int remove_tree(int parent, const char *name);
/* Gives @uid and @gid what belongs to @from. */
int hand_over_tree(const char *path, uid_t from, uid_t uid, gid_t gid);

#endif
