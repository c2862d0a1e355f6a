/* SPDX-License-Identifier: MIT */
/* The shell's commands as programs: "am", "pm" and the rest, typed at a prompt. */
#ifndef COMMAND_CLIENT_H
#define COMMAND_CLIENT_H

/*
 * Runs a command line at a prompt, against the running manager, and gives the
 * exit status.  @argv[0] is one of the programs above.
 */
int shell_main(int argc, char **argv);

#endif
