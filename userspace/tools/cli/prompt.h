/* SPDX-License-Identifier: MIT */
/* "baton shell": a prompt, or one command, in a guest where the system runs. */
#ifndef CLI_PROMPT_H
#define CLI_PROMPT_H

/* @argv[0] is "shell".  Returns the exit status. */
int cmd_shell(int argc, char **argv);

#endif
