/* SPDX-License-Identifier: MIT */
/* "baton run": reads scenarios, plays them in one of three places, and reports. */
#ifndef CLI_RUN_H
#define CLI_RUN_H

/* @argv[0] is "run".  Returns the exit status. */
int cmd_run(int argc, char **argv);

#endif
