/* SPDX-License-Identifier: MIT */
/* What an app's process gives up before any of the app's code runs. */
#ifndef ZYGOTE_SANDBOX_H
#define ZYGOTE_SANDBOX_H

#include "zygote/zygote.h"

/* Once, in the zygote: all that is the same for every app, and that a fork inherits. */
int sandbox_prepare(struct error *err);

/* In the new process: becomes the app's user, behind its walls, with no capability left. */
int sandbox_enter(const struct zygote_request *request, struct error *err);

#endif
