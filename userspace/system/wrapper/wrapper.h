/* SPDX-License-Identifier: MIT */
/*
 * The app of a package that was installed with --wrap.  Each of its activities is
 * one run of a program: the run's exit finishes the activity, and the activity's
 * end ends the run.  It is built into the zygote, as an exec would double its cost.
 */
#ifndef WRAPPER_WRAPPER_H
#define WRAPPER_WRAPPER_H

/* @words are the program and its arguments.  Gives the process's exit status. */
int wrapper_run(char *const *words);

#endif
