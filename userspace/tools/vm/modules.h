/* SPDX-License-Identifier: MIT */
/* The modules of Debian's kernel that a guest's init loads, each after those that it needs. */
#ifndef VM_MODULES_H
#define VM_MODULES_H

#include "vm/initramfs.h"

/* Zeroed, it is empty. */
struct modules {
	char **seen;
	u32 nr_seen;
	u32 nr_added;
};

/* A module that @folder does not have is taken to be built in. */
int modules_add(struct modules *modules, struct initramfs *root, const char *folder,
		const char *name, struct error *err);
void modules_release(struct modules *modules);

#endif
