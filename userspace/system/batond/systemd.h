/* SPDX-License-Identifier: MIT */
/* What batond and systemd tell each other.  Without systemd, all of it does nothing. */
#ifndef BATOND_SYSTEMD_H
#define BATOND_SYSTEMD_H

#include "base/util.h"

struct watchdog {
	u64 interval; /* 0 if there is none */
	u64 due;
};

bool systemd_is_running(void);
void systemd_notify(const char *state);

void watchdog_open(struct watchdog *watchdog);
/* Gives when to call it again. */
u64 watchdog_feed(struct watchdog *watchdog, u64 now);

#endif
