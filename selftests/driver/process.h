/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Processes, users, clocks and files, as the driver's tests need them.
 *
 * The harness's ASSERT_*() work only in the thread that runs the test.  must()
 * and must_eq() work anywhere: they say what failed and abort, which fails the
 * test, or the child whose status the test checks.
 */
#ifndef DRIVER_PROCESS_H
#define DRIVER_PROCESS_H

#include <sys/types.h>

#include "base/util.h"

#define must(cond) ((cond) ? (void)0 : fail_at(__FILE__, __LINE__, #cond))
#define must_eq(expected, seen) \
	compare_at(__FILE__, __LINE__, #seen, expected, seen)

__noreturn void fail_at(const char *file, int line, const char *what);
void compare_at(const char *file, int line, const char *what, s64 expected,
		s64 seen);

#define UID_ALICE 1001
#define UID_BOB 1002

/* Leaves root for good, with all its capabilities. */
void become(uid_t uid);

/* As fork(), but the child does not outlive its parent. */
pid_t child_fork(void);

/* Gives the exit status, or the negated signal. */
int child_wait(pid_t pid);

/* Returns when the thread sleeps interruptibly, or is gone. */
void await_sleep(pid_t tid);

void handle_signal(int signo, void (*handler)(int signo), int flags);

/* Makes @signo interrupt system calls and do nothing else. */
void catch_signal(int signo, int flags);

/* CLOCK_MONOTONIC, in nanoseconds, @ms from now. */
u64 after_ms(u64 ms);

/* A page with the given PROT_*, between two that cannot be touched. */
void *guarded_page(int prot);

/* Pins the calling thread, and the children that it has later. */
void use_cpu(int cpu);

/* Sets the soft limit on open descriptors, raising the hard one if need be. */
void limit_fds(unsigned int count);
int lowest_free_fd(void);

void write_file(const char *path, const char *text);

/* The text lasts until the next call. */
const char *read_file(const char *path);

/* The number after @name, at the start of a line of the file. */
u64 read_field(const char *path, const char *name);

/* Mounts a file system where only this process and its children see it. */
void mount_private(const char *type, const char *path);

#endif
