/* SPDX-License-Identifier: MIT */
/* "adb" at a prompt, so that a line for a phone can be pasted there as it is. */
#ifndef CLI_ADB_H
#define CLI_ADB_H

int cmd_adb(int argc, char **argv);

#endif
