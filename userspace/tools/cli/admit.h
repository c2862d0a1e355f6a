/* SPDX-License-Identifier: MIT */
/* "baton admit": lets the processes of another network namespace reach this one's manager. */
#ifndef CLI_ADMIT_H
#define CLI_ADMIT_H

int cmd_admit(int argc, char **argv);

#endif
