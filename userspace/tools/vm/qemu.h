/* SPDX-License-Identifier: MIT */
/* The QEMU process: which machine it emulates, and how the kernel is told to boot. */
#ifndef VM_QEMU_H
#define VM_QEMU_H

#include <sys/types.h>

#include "vm/vm.h"

struct qemu {
	const struct vm_config *config;
	const char *image;
	int initramfs_fd;
	size_t initramfs_size;
	int channel_fd;

	/* Set by qemu_start(). */
	pid_t pid;
	int console_fd; /* the kernel's console and QEMU's own complaints; ends with QEMU */
};

int qemu_start(struct qemu *qemu, struct error *err);
/* Returns the wait status.  console_fd may still have text, and is the caller's to close. */
int qemu_stop(struct qemu *qemu);

#endif
