/* SPDX-License-Identifier: MIT */
/* The two apps that need no program of their own: the zygote and the simulator hold them. */
#ifndef STANDIN_PROGRAM_H
#define STANDIN_PROGRAM_H

#include "app/host.h"

/* Hosts any declared activity, and does what the manager's actions and rules say. */
extern const struct app_program standin_program;

/* The same, for the built-in package, whose Launcher ignores Back. */
extern const struct app_program launcher_program;

#endif
