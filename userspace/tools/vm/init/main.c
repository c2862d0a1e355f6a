// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <pty.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/mount.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>
#include <utmp.h>

#include "base/text.h"
#include "vm/init/guest.h"

#define COMMAND_LIMIT (16U << 20)
#define CHANNEL_DEVICE "/sys/bus/pci/devices/0000:00:" CHANNEL_PCI_SLOT

/* arm64 allows no unaligned access to a device, unless it is mapped as write-combining. */
#ifdef __aarch64__
#define CHANNEL_MEMORY CHANNEL_DEVICE "/resource2_wc"
#else
#define CHANNEL_MEMORY CHANNEL_DEVICE "/resource2"
#endif

struct channel *channel;

static void mount_all(void)
{
	static const struct {
		const char *type;
		const char *path;
		bool needed;
	} mounts[] = {
		{ "proc", "/proc", true },	    { "sysfs", "/sys", true },
		{ "devtmpfs", "/dev", true },	    { "devpts", "/dev/pts" },
		{ "debugfs", "/sys/kernel/debug" }, { "tracefs", "/sys/kernel/tracing" },
		{ "cgroup2", "/sys/fs/cgroup" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(mounts); i++) {
		mkdir(mounts[i].path, 0755);
		if (mount(mounts[i].type, mounts[i].path, mounts[i].type, 0, NULL) &&
		    mounts[i].needed)
			fail("cannot mount %s", mounts[i].path);
	}
	/* /dev is in memory already. */
	if (mkdir("/dev/shm", 0) || chmod("/dev/shm", 01777))
		fail("cannot make /dev/shm");
	if (symlink("/proc/self/fd", "/dev/fd") || symlink("fd/0", "/dev/stdin") ||
	    symlink("fd/1", "/dev/stdout") || symlink("fd/2", "/dev/stderr"))
		fail("cannot make the links in /dev");
}

/* On a PC the firmware has done so. */
static void enable_channel(void)
{
#ifndef __x86_64__
	int fd = open(CHANNEL_DEVICE "/enable", O_WRONLY | O_CLOEXEC);

	if (fd < 0 || write(fd, "1", 1) != 1)
		fail("cannot enable " CHANNEL_DEVICE);
	close(fd);
#endif
}

static void map_channel(void)
{
	int fd = open(CHANNEL_MEMORY, O_RDWR | O_CLOEXEC);
	void *memory;

	if (fd < 0)
		fail("cannot open " CHANNEL_MEMORY);
	memory = mmap(NULL, sizeof(*channel), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (memory == MAP_FAILED)
		fail("cannot map " CHANNEL_MEMORY);
	close(fd);
	channel = memory;
}

static void load_module(const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0 || syscall(SYS_finit_module, fd, "", 0))
		fail("cannot load %s", path);
	close(fd);
}

static void load_debians_modules(void)
{
	char path[32];

	for (u32 i = 0;; i++) {
		snprintf(path, sizeof(path), GUEST_MODULES "/%u", i);
		if (access(path, F_OK))
			return;
		load_module(path);
	}
}

static char **read_command(void)
{
	struct strbuf words = {};
	char **argv = NULL;
	struct error err;
	size_t argc = 0;

	if (file_read(GUEST_ARGV, COMMAND_LIMIT, &words, &err) || !words.len)
		fail("cannot read " GUEST_ARGV);
	for (size_t at = 0; at < words.len; at += strlen(words.data + at) + 1)
		*array_push(argv, argc) = words.data + at;
	*array_push(argv, argc) = NULL;
	return argv;
}

/* Fills @theirs with the command's descriptors 0 to 3. */
static void make_streams(struct child *child, int *theirs)
{
	int fds[2];

	theirs[STDIN_FILENO] = open(GUEST_INPUT, O_RDONLY | O_CLOEXEC);
	child->streams[STDIN_FILENO] = -1;
	for (int i = VM_STDOUT; i <= VM_RESULT; i++) {
		if (pipe2(fds, O_CLOEXEC))
			fail("cannot make a pipe");
		child->streams[i] = fds[0];
		theirs[i] = fds[1];
	}
	if (!(channel->flags & CHANNEL_TERMINAL))
		return;
	close(child->streams[VM_STDOUT]);
	close(theirs[STDIN_FILENO]);
	if (openpty(&child->streams[VM_STDOUT], &theirs[STDIN_FILENO], NULL, NULL, NULL))
		fail("cannot make a terminal");
	fcntl(child->streams[VM_STDOUT], F_SETFD, FD_CLOEXEC);
}

static __noreturn void exec_command(const int *fds)
{
	char **argv = read_command();
	sigset_t none;

	if (channel->flags & CHANNEL_TERMINAL) {
		login_tty(fds[STDIN_FILENO]);
	} else {
		setsid();
		for (int i = 0; i <= VM_RESULT; i++)
			dup2(fds[i], i);
	}
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	setenv("PATH", "/usr/bin:/usr/libexec/baton:/sbin", 1);
	setenv("HOME", "/root", 1);
	execvp(argv[0], argv);
	perror(argv[0]);
	_exit(127);
}

int main(void)
{
	int theirs[VM_RESULT + 1];
	struct child child;
	sigset_t signals;

	if (getpid() != 1) {
		fputs("This is the init of baton's VM, and runs only there.\n", stderr);
		return 2;
	}
	mount_all();
	enable_channel();
	map_channel();
	if (channel->flags & CHANNEL_LOAD_MODULE)
		load_module(VM_GUEST_MODULE);
	load_debians_modules();

	sigemptyset(&signals);
	sigaddset(&signals, SIGCHLD);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	/* This takes descriptor 3, so the command's are all out of dup2()'s way. */
	child.signals = signalfd(-1, &signals, SFD_CLOEXEC);
	make_streams(&child, theirs);
	child.pid = chdir(VM_GUEST_WORK) ?: fork();
	if (child.pid < 0)
		fail("cannot start the command");
	if (!child.pid)
		exec_command(theirs);
	/* Our copies of @theirs stay open, so no stream ever ends or hangs up. */
	relay(&child);
}
