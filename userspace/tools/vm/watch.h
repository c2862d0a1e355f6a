/* SPDX-License-Identifier: MIT */
/* Follows a running guest: delivers what it sends, and decides when and how it has ended. */
#ifndef VM_WATCH_H
#define VM_WATCH_H

#include "vm/channel.h"
#include "vm/console.h"
#include "vm/qemu.h"

/* Starts QEMU, and has stopped it when it returns what vm_run() does. */
int watch_guest(struct qemu *qemu, struct channel *channel, struct console *console,
		struct error *err);

#endif
