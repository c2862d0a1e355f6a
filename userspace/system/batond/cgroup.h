/* SPDX-License-Identifier: MIT */
/*
 * Each package that has run has a cgroup, which limits it, freezes it while all
 * its processes are cached, and ends whatever they leave behind.  It is kept
 * between runs, since a memory cgroup is slow to make and slower to go.
 *
 * cgroup_home.c finds the folder that they are in.
 */
#ifndef BATOND_CGROUP_H
#define BATOND_CGROUP_H

#include "base/list.h"
#include "package/package.h"

struct cgroup {
	struct cgroups *all;
	struct list node;
	struct hash_node by_uid;
	char *path;
	struct limits limits; /* as written */
	u32 nr_processes; /* of the model's */
	u32 nr_cached;
	bool may_freeze;
	bool frozen;
	struct list cooling_node;
	u64 quiet_since;
	u64 oom_kills; /* that have been accounted for */
	/* Some kernels kill a process that is born in a cgroup that was ever killed. */
	bool was_killed;
};

struct cgroups {
	char *home; /* NULL if there are none */
	struct list all;
	struct hash_table by_uid;
	struct list cooling; /* to be frozen, in that order */
	struct limits defaults;
};

/* Gives an error if there are no cgroups or no limits, and works as far as it can. */
int cgroups_open(struct cgroups *cgroups, struct error *err);
void cgroups_close(struct cgroups *cgroups);
/* Freezes those that have been quiet for @delay, and gives when the next will have. */
u64 cgroups_freeze(struct cgroups *cgroups, u64 now, u64 delay);
/* Returns once all that ran for @package has ended, or after a second. */
void cgroups_remove(struct cgroups *cgroups, const struct package *package);

/* For a new process.  *@cgroup is NULL if there are none.  The rest take NULL. */
int cgroup_enter(struct cgroups *cgroups, const struct package *package, struct cgroup **cgroup,
		 struct error *err);
/* With the last process goes all else.  @pid has been killed already, or is 0. */
void cgroup_leave(struct cgroup *cgroup, pid_t pid, bool cached, u64 now);
void cgroup_count_cached(struct cgroup *cgroup, bool cached, u64 now);
/* One of its processes has work to do. */
void cgroup_thaw(struct cgroup *cgroup, u64 now);
/* Whether the OOM killer has struck since the last call. */
bool cgroup_take_oom_kill(struct cgroup *cgroup);

/* Sets *@home, if it can, to an empty cgroup that hands on the controllers. */
int cgroup_home_open(char **home, struct error *err);
/* Kills all in @path and below, and removes it. */
void cgroup_destroy(const char *path);
/* The text of a knob, to be freed; "" if there is none. */
char *cgroup_read(const char *folder, const char *name);

#endif
