/* SPDX-License-Identifier: MIT */
/* Running the programs that the host has. */
#ifndef VM_HOST_H
#define VM_HOST_H

#include "base/strbuf.h"

/* Collects what a program prints, errors too.  Returns nonzero unless it succeeds. */
int capture_output(const char *const *argv, struct strbuf *output);

#endif
