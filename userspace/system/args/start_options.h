/* SPDX-License-Identifier: MIT */
/* The options of Android's "am start" that baton has no use for. */
#ifndef ARGS_START_OPTIONS_H
#define ARGS_START_OPTIONS_H

#include "args/cursor.h"

/*
 * Takes the next option if it changes nothing here, as a profiler's does, and
 * refuses one that would change the start on a device.  Gives 1, -EINVAL, or 0
 * if the next word is neither.
 */
int start_option_skip(struct cursor *words);

#endif
