/* SPDX-License-Identifier: MIT */
/*
 * Runs one command in a fresh virtual machine.
 *
 * The guest has no network, and no disk unless it is given one.  Its root is an initramfs put together
 * for each boot: our init, BusyBox, the module, and whatever the caller adds.
 * init loads the module and runs the command as root in /work.  The command's
 * output, its files and its exit status come back through shared memory (see
 * channel.h), so they never mix with the kernel's console.
 *
 * A kernel warning, a panic or a hang fails the run whatever the command says.
 * QEMU never outlives the thread that calls vm_run(), even if that is killed.
 */
#ifndef VM_VM_H
#define VM_VM_H

#include "base/error.h"

#define VM_DEFAULT_MEMORY_MIB 512
#define VM_DEFAULT_SILENCE_S 60

/* The guest's /usr is laid out like build/, or the prefix that we are installed in. */
#define VM_GUEST_MODULE "/lib/modules/baton.ko"
#define VM_GUEST_WORK "/work" /* where the command starts */
#define VM_GUEST_OUT "/out" /* files left here come back: see out_folder */
#define VM_RESULT_FD 3

enum vm_clock {
	/* The host's time. */
	VM_CLOCK_REAL,
	/*
	 * Without KVM, time that passes only as the guest works and leaps when
	 * it is idle: time-outs do not depend on the host's load, and sleeping
	 * is free.  It has one CPU.  With KVM, the host's time.
	 */
	VM_CLOCK_VIRTUAL,
	/* One nanosecond for each instruction, on one CPU; never KVM. */
	VM_CLOCK_INSTRUCTIONS,
};

/* The command's descriptors. */
enum vm_stream {
	VM_STDOUT = 1,
	VM_STDERR = 2,
	VM_RESULT = VM_RESULT_FD,
};

/* A zeroed one gives the defaults.  What it points to must outlive the VM. */
struct vm_config {
	const char *kernel; /* "6.1", "6.12", "arm64", or the path of an image */
	const char *module; /* needed with the path of an image */
	const char *kernel_args;
	unsigned int cpus;
	unsigned int memory_mib;
	enum vm_clock clock;

	bool bare; /* leave the module for the command to load */
	bool binder; /* also load Debian's binder_linux.ko */
	bool terminal; /* give the command a terminal, joined to ours */

	const char *disk; /* a raw image, which becomes /dev/vda, with ext4 loaded */
	/*
	 * Gives it a GPU, a keyboard and a pointer, and says where its picture
	 * goes: "window", "vnc", "vnc:N" or "none".  It needs a real clock.
	 */
	const char *display;

	unsigned int silence_s; /* once booted, this long without output is a hang */
	unsigned int limit_s; /* for the whole run; 0 is none */

	const char *out_folder; /* receives the files under VM_GUEST_OUT */
	const char *console_file; /* receives the kernel's console */

	/*
	 * Gets the streams as they come, in pieces of any size.  A negative
	 * return ends the run with that error.  Without it, each stream is
	 * written to our own descriptor of the same number, but for VM_RESULT.
	 */
	int (*output)(void *context, enum vm_stream stream, const void *data, size_t len);
	void *context;
};

/* Reads a number for struct vm_config from the command line. */
bool vm_parse_number(const char *text, unsigned int *number);
#define VM_NUMBER_REFUSAL "not a number from 1 to 1000000"

/* Whether @text will do for the display. */
bool vm_is_display(const char *text);
#define VM_DISPLAY_REFUSAL "a display is window, vnc, vnc:N (port 5900 + N) or none"

struct vm;

/* Returns NULL, and says why, if the kernel or a part of the guest is missing. */
struct vm *vm_new(const struct vm_config *config, struct error *err);
void vm_free(struct vm *vm);

/* Guest paths are absolute, or relative to VM_GUEST_WORK.  Folders are made as needed. */
void vm_add_data(struct vm *vm, const char *guest, const void *data, size_t len);
void vm_add_link(struct vm *vm, const char *guest, const char *target);
/* A file or a whole folder.  A program brings its shared libraries. */
int vm_add_path(struct vm *vm, const char *guest, const char *host, struct error *err);
/* The same for what a person typed: "HOST", which keeps its name, or "HOST:GUEST". */
int vm_add_named(struct vm *vm, const char *names, struct error *err);
/*
 * Has init load a module of Debian's kernel, after those that it depends on.
 * "make modules-6.1" fetches them.  One that is built in is no error.
 */
int vm_add_module(struct vm *vm, const char *name, struct error *err);
/* All of our own programs: /usr/bin/baton, /usr/bin/batond, /usr/libexec/baton/. */
int vm_add_system(struct vm *vm, struct error *err);
/* The command's standard input, which is otherwise empty. */
void vm_set_input(struct vm *vm, const void *data, size_t len);
/* Reads ours to its end, for the same purpose. */
int vm_take_stdin(struct vm *vm, struct error *err);

/*
 * Boots, and runs @argv, found by PATH.  Call it once.  Returns the exit
 * status, 128 + N for signal N, or with a message in @err:
 *
 *   -ETIMEDOUT  the guest hung, or ran past its limit
 *   -EFAULT     the kernel warned or panicked
 *   others      the guest could not be started, or its output not delivered
 */
int vm_run(struct vm *vm, const char *const *argv, struct error *err);

/* Prints @err and the kernel's console to stderr, for a vm_run() that failed. */
void vm_print_failure(const struct vm *vm, const struct error *err);

#endif
