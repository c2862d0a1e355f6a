/* SPDX-License-Identifier: MIT */
/*
 * A fiber runs a function on a stack of its own, in the caller's thread, and
 * only while it is resumed.  It lets an app wait for a reply in the middle of a
 * callback, as it does over the driver.
 */
#ifndef SIM_FIBER_H
#define SIM_FIBER_H

#include "base/util.h"

struct fiber;

struct fiber *fiber_new(void (*fn)(void *data), void *data);
/* At any point: what is on its stack is abandoned.  Not from the fiber itself. */
void fiber_free(struct fiber *fiber);

/* Runs @fiber until it yields, which gives true, or until its function returns. */
bool fiber_resume(struct fiber *fiber);
void fiber_yield(struct fiber *fiber);

#endif
