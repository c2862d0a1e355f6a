/* SPDX-License-Identifier: MIT */
/* Where the manager's own errors go to systemd's journal, each app gets a stream of its own. */
#ifndef ZYGOTE_JOURNAL_H
#define ZYGOTE_JOURNAL_H

#include "base/util.h"

/* It asks the environment, so call it before that is cleared. */
bool journal_is_in_use(void);
/* Makes it standard output and error.  If that fails they stay the manager's. */
void journal_open_stream(const char *identifier);

#endif
