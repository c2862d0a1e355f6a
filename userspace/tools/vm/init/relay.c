// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <ftw.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/reboot.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/strbuf.h"
#include "vm/init/guest.h"

#define TERMINAL_POLL_MS 15

static u8 buffer[CHANNEL_RECORD_MAX];

static void send_record(u32 type, const void *data, size_t len)
{
	while (!channel_post(channel, type, data, len))
		usleep(1000);
}

/* Powering off would be slower than the host's kill, and would add to the console. */
static __noreturn void send_last_record(u32 type, const void *data, size_t len)
{
	send_record(type, data, len);
	for (;;)
		pause();
}

void fail(const char *fmt, ...)
{
	const char *cause = strerror(errno);
	struct strbuf text = {};
	va_list args;

	va_start(args, fmt);
	strbuf_vprintf(&text, fmt, args);
	va_end(args);
	strbuf_printf(&text, ": %s", cause);
	if (channel)
		send_last_record(RECORD_FAILURE, text.data, text.len);
	fprintf(stderr, "init: %s\n", text.data);
	reboot(RB_AUTOBOOT);
	abort();
}

static bool send_some(u32 type, int fd)
{
	ssize_t len = read(fd, buffer, sizeof(buffer));

	if (len > 0)
		send_record(type, buffer, len);
	return len > 0;
}

static int send_file(const char *path, const struct stat *st, int kind, struct FTW *ftw)
{
	const char *name = path + strlen(VM_GUEST_OUT "/");
	int fd;

	if (!S_ISREG(st->st_mode))
		return 0;
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return -1;
	send_record(RECORD_FILE, name, strlen(name));
	while (send_some(RECORD_FILE_DATA, fd))
		;
	return close(fd);
}

static __noreturn void finish(struct child *child, int status)
{
	u8 code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);

	/* What the command left running must not keep the streams full. */
	kill(-1, SIGSTOP);
	for (int i = VM_STDOUT; i <= VM_RESULT; i++)
		while (send_some(i, child->streams[i]))
			;
	if (nftw(VM_GUEST_OUT, send_file, 16, FTW_PHYS))
		fail("cannot read the files in " VM_GUEST_OUT);
	send_last_record(RECORD_EXIT, &code, 1);
}

static void reap(struct child *child)
{
	struct signalfd_siginfo info;
	int status;
	pid_t pid;

	if (read(child->signals, &info, sizeof(info)) < 0)
		fail("cannot read a signal");
	while ((pid = waitpid(-1, &status, WNOHANG)) > 0)
		if (pid == child->pid)
			finish(child, status);
}

static void serve_terminal(int master)
{
	struct winsize size = { .ws_row = channel->rows, .ws_col = channel->columns };
	static size_t pending;
	static u8 keys[1024];
	ssize_t len;

	send_record(RECORD_ALIVE, "", 0);
	ioctl(master, TIOCSWINSZ, &size);
	pending += channel_receive_keys(channel, keys + pending, sizeof(keys) - pending);
	len = pending ? write(master, keys, pending) : 0;
	if (len > 0) {
		pending -= len;
		memmove(keys, keys + len, pending);
	}
}

void relay(struct child *child)
{
	struct pollfd fds[VM_RESULT + 1] = { { .fd = child->signals, .events = POLLIN } };
	bool terminal = channel->flags & CHANNEL_TERMINAL;

	for (int i = VM_STDOUT; i <= VM_RESULT; i++) {
		fcntl(child->streams[i], F_SETFL, O_NONBLOCK);
		fds[i] = (struct pollfd){ .fd = child->streams[i], .events = POLLIN };
	}
	send_record(RECORD_ALIVE, "", 0);
	for (;;) {
		if (terminal)
			serve_terminal(child->streams[VM_STDOUT]);
		if (poll(fds, ARRAY_SIZE(fds), terminal ? TERMINAL_POLL_MS : -1) <= 0)
			continue;
		for (int i = VM_STDOUT; i <= VM_RESULT; i++)
			if (fds[i].revents)
				send_some(i, fds[i].fd);
		if (fds[0].revents)
			reap(child);
	}
}
