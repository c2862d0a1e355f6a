/* SPDX-License-Identifier: MIT */
/* What a guest needs to have a screen.  It is all copied from this machine. */
#ifndef VM_SCREEN_H
#define VM_SCREEN_H

#include "vm/vm.h"

/*
 * Our programs for it, sway, foot if it is installed, key maps and fonts.  With
 * @display, which the configuration must have too: udev and seatd.
 */
int vm_add_screen(struct vm *vm, bool display, struct error *err);

#endif
