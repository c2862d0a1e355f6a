/* SPDX-License-Identifier: MIT */
/*
 * The guest's init.  main.c sets the machine up and starts the command;
 * relay.c carries what the command says and leaves to the host.  init never
 * exits: the host ends QEMU when it has read the last record.
 */
#ifndef VM_INIT_GUEST_H
#define VM_INIT_GUEST_H

#include <sys/types.h>

#include "vm/channel.h"
#include "vm/vm.h"

struct child {
	pid_t pid;
	int signals; /* a signalfd for SIGCHLD */
	int streams[VM_RESULT + 1]; /* our ends, by enum vm_stream; -1 for none */
};

extern struct channel *channel;

/* Tells the host what failed, followed by the text of errno. */
__noreturn __printf(1, 2) void fail(const char *fmt, ...);
__noreturn void relay(struct child *child);

#endif
