/* SPDX-License-Identifier: MIT */
#ifndef GATE_RELAY_H
#define GATE_RELAY_H

#include "base/error.h"

/*
 * Passes on what filter.h allows, and pings the app whenever the signalfd @pings
 * has a signal.  Gives -EPIPE once either side has gone.
 */
int relay(int app, int compositor, int pings, struct error *err);

#endif
