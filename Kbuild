# SPDX-License-Identifier: GPL-2.0

obj-m := baton.o

baton-y := $(addprefix kmod/, call.o cargo.o domain.o handle.o ioctl.o \
	main.o message.o netlink.o peer.o pool.o priority.o process.o \
	queue.o quota.o)

# The tracepoint macros look for trace.h on the include path.
ccflags-y := -I$(src)/uapi -I$(src)/kmod
