/* SPDX-License-Identifier: MIT */
/* Memory cgroups in the guest, as a service manager gives one to each service. */
#ifndef LIB_CGROUP_H
#define LIB_CGROUP_H

#include <sys/types.h>

#define CGROUP_ROOT "/sys/fs/cgroup"

/* Moves a process, or with a @pid of 0 this one, making the cgroup if need be.  Gives 0 or -errno. */
int cgroup_move(pid_t pid, const char *name);

#endif
