/* SPDX-License-Identifier: MIT */
/* What had to be assumed while reading a package: one line each, and never a flood. */
#ifndef READERS_NOTES_H
#define READERS_NOTES_H

#include "base/strbuf.h"

/* A line that is there already is not added again. */
__printf(2, 3) void notes_add(struct strbuf *notes, const char *fmt, ...);

#endif
