/* SPDX-License-Identifier: MIT */
/* What several programs ask of the operating system.  Errors are negative errno values. */
#ifndef BASE_IO_H
#define BASE_IO_H

#include <limits.h>
#include <sys/types.h>
#include <time.h>

#include "base/util.h"

int write_all(int fd, const void *data, size_t len);

/* These two give -1 and errno.  A knob is a small file of the kernel's. */
__printf(3, 4) int write_knob(const char *folder, const char *name, const char *fmt, ...);
/* What is missing of @path gets @mode, whatever the umask, and the folders above it 0755. */
int make_folders(const char *path, mode_t mode);

/* As fork(), but the child is our parent's.  It is not for a program with threads. */
pid_t fork_sibling(void);

/* As fork(), but the child has a new session, and a pipe to its parent.  Each gets its @end. */
pid_t fork_daemon(int *end);

/* Looks in PATH.  Gives a path to free, or NULL. */
char *find_program(const char *name);

/* In nanoseconds. */
u64 clock_read(clockid_t clock);

/* The milliseconds to give poll(), rounded up; -1 for a @deadline of UINT64_MAX. */
static inline int timeout_until(u64 deadline, u64 now)
{
	u64 left = deadline > now ? deadline - now : 0;

	if (deadline == UINT64_MAX)
		return -1;
	return (int)min((left + NSEC_PER_MSEC - 1) / NSEC_PER_MSEC, INT_MAX);
}

/* Finds "bin/batond" or the like in the nearest folder above this program; NULL if it is not. */
char *installed_path(const char *relative);

#endif
