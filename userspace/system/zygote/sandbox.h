/* SPDX-License-Identifier: MIT */
/* What an app's process gives up before any of the app's code runs. */
#ifndef ZYGOTE_SANDBOX_H
#define ZYGOTE_SANDBOX_H

#include "base/error.h"

/* Once, in the zygote: all that is the same for every app, and that a fork inherits. */
int sandbox_prepare(struct error *err);

/* In the new process: becomes @uid, with no capability left. */
int sandbox_enter(u32 uid, struct error *err);

#endif
