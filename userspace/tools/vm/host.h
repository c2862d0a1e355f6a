/* SPDX-License-Identifier: MIT */
/* Finding and running the programs that the host has. */
#ifndef VM_HOST_H
#define VM_HOST_H

#include "base/strbuf.h"

/* Looks in PATH.  Returns a path to free, or NULL. */
char *find_program(const char *name);
/* Collects what a program prints, errors too.  Returns nonzero unless it succeeds. */
int capture_output(const char *const *argv, struct strbuf *output);

#endif
