/* SPDX-License-Identifier: MIT */
/*
 * Joins our terminal to one in the guest.  Ours goes raw, so that Ctrl-C and
 * Ctrl-Z are the guest's; it is restored even if a signal ends us.
 */
#ifndef VM_TERMINAL_H
#define VM_TERMINAL_H

#include "vm/channel.h"

/* Passes on the keys typed and the window's size.  The first call takes the terminal. */
void terminal_forward(struct channel *channel);
void terminal_restore(void);

#endif
