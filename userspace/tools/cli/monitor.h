/* SPDX-License-Identifier: MIT */
/* "baton monitor": prints the driver's netlink events as they come. */
#ifndef CLI_MONITOR_H
#define CLI_MONITOR_H

/* @argv[0] is "monitor".  Returns the exit status. */
int cmd_monitor(int argc, char **argv);

#endif
