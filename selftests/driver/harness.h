/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The kernel's test harness, run in a network namespace of its own: the tests
 * then neither meet nor disturb a manager that is running on the machine.
 */
#ifndef DRIVER_HARNESS_H
#define DRIVER_HARNESS_H

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>

#include "driver/peer.h"

#include <kselftest_harness.h>

/* Runs @step in a child, whose failures fail the test. */
#define IN_CHILD(step) \
	ASSERT_EQ(0, child_wait(child_fork() ?: ((step), _exit(0), 0)))

static void __attribute__((__constructor__)) enter_private_domain(void)
{
	must(!unshare(CLONE_NEWNET));
}

#endif
