/* SPDX-License-Identifier: MIT */
/*
 * The commands of "adb shell": am, pm, input, dumpsys, logcat and the rest.
 *
 * As on Android they run inside the manager.  A client only checks the words,
 * reads the files that they name, and sends both as a request.  One table
 * serves the check, the help and the run, and running makes no system call, so
 * the daemon and the simulator share it all.
 */
#ifndef SHELL_SHELL_H
#define SHELL_SHELL_H

#include "manager/system.h"

/* A command_fn for the words in @command->request, which may come from anywhere. */
int shell_run(struct command *command);

/* "am", "app", "cmd" and so on, in order; NULL past the last. */
const char *shell_program_name(unsigned int index);

/* The usage of each command of @program, or of all if it is NULL. */
void shell_print_help(struct strbuf *out, const char *program);

#endif
