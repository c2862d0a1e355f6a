/* SPDX-License-Identifier: MIT */
/*
 * "adb shell" joins its words and hands them to the device's shell, which takes
 * off a second layer of quotes and backslashes.  This is that second reading.
 *
 * It is kinder than a device in one way.  A word that the device's shell would
 * tear, at a bare "&" or a blank, stays whole and earns a warning: the step
 * then shows what its author meant, and why a phone does something else.
 */
#ifndef SCENARIO_DEVICE_SHELL_H
#define SCENARIO_DEVICE_SHELL_H

#include "scenario/words.h"

/* Replaces the arguments of @words, and may set its warning.  Gives whether they changed. */
bool device_shell_read(struct words *words);

#endif
