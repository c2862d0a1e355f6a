/* SPDX-License-Identifier: MIT */
/*
 * A gate stands between one connection of an app's and the compositor.  It is a
 * process of its own, with no rights, so the compositor knows each connection by
 * its gate's pid.
 *
 * The screen runs GATE_PROGRAM once, as the gatekeeper.  That reads connections
 * from its standard input, forks a gate for each as the screen's child, and
 * answers with the pid or a negative errno value.  The gates write their news to
 * its standard output.
 */
#ifndef GATE_GATE_H
#define GATE_GATE_H

#include <signal.h>

#include "scene/scene.h"

#define GATE_PROGRAM SCREEN_FOLDER "/gate"

/* Has a gate ping its app. */
#define GATE_PING_SIGNAL SIGUSR1

#define NEWS_ALIVE BIT(0) /* the app has answered, or is one that never does */
#define NEWS_TOUCH BIT(1) /* it has had a button, or a finger */

struct gate_news {
	s32 pid; /* the gate's */
	u32 flags;
};

#endif
