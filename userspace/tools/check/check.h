/* SPDX-License-Identifier: MIT */
/*
 * "baton check" looks for navigation bugs in an app, with no scenario to write.
 *
 *   app.h	what can be done to the app: its screens, and the moves
 *   stage.h	a simulator on which moves are played
 *   search.h	which sequences of moves are tried
 *   probe.h	scenarios that are written for what the code suggests
 *   finding.h	what counts as trouble, and what is said about it
 *   report.h	the scenario that shows a finding, and the output
 */
#ifndef CHECK_CHECK_H
#define CHECK_CHECK_H

/* Gives 0 with no findings, 1 with some, and 2 on error. */
int cmd_check(int argc, char **argv);

/* "baton starts" lists the starts that an app's code makes.  Gives 0, or 2 on error. */
int cmd_starts(int argc, char **argv);

#endif
