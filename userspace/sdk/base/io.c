// SPDX-License-Identifier: MIT
#include "base/io.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

int write_all(int fd, const void *data, size_t len)
{
	const char *from = data;

	while (len) {
		ssize_t ret = TEMP_FAILURE_RETRY(write(fd, from, len));

		if (ret < 0)
			return -errno;
		from += ret;
		len -= ret;
	}
	return 0;
}

int write_knob(const char *folder, const char *name, const char *fmt, ...)
{
	char *path = xasprintf("%s/%s", folder, name);
	int fd = open(path, O_WRONLY | O_CLOEXEC), ret;
	va_list args;

	free(path);
	if (fd < 0)
		return -1;
	va_start(args, fmt);
	ret = vdprintf(fd, fmt, args);
	va_end(args);
	close(fd);
	return ret < 0 ? -1 : 0;
}

static int make_folder(const char *path, mode_t mode)
{
	if (!mkdir(path, mode))
		return chmod(path, mode);
	return errno == EEXIST ? 0 : -1;
}

int make_folders(const char *path, mode_t mode)
{
	char *part = xstrdup(path);
	int ret = 0;

	for (char *at = part; *at && !ret; at++) {
		if (at[1] != '/')
			continue;
		at[1] = '\0';
		ret = make_folder(part, 0755);
		at[1] = '/';
	}
	free(part);
	return ret ?: make_folder(path, mode);
}

pid_t fork_sibling(void)
{
#ifdef __s390__
	return syscall(SYS_clone, 0, CLONE_PARENT | SIGCHLD, 0, 0, 0);
#else
	return syscall(SYS_clone, CLONE_PARENT | SIGCHLD, 0, 0, 0, 0);
#endif
}

pid_t fork_daemon(int *end)
{
	int fds[2];
	pid_t pid = pipe2(fds, O_CLOEXEC) ? -1 : fork();

	if (pid < 0)
		return pid;
	close(fds[pid ? 1 : 0]);
	*end = fds[pid ? 0 : 1];
	if (!pid)
		setsid();
	return pid;
}

char *find_program(const char *name)
{
	const char *folder = getenv("PATH") ?: "/usr/bin:/bin";

	while (*folder) {
		int len = strcspn(folder, ":");
		char *path = xasprintf("%.*s/%s", len, folder, name);

		if (len && !access(path, X_OK))
			return path;
		free(path);
		folder += len + !!folder[len];
	}
	return NULL;
}

u64 clock_read(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

char *installed_path(const char *relative)
{
	char *folder = realpath("/proc/self/exe", NULL);
	char *path = NULL;

	while (folder && *folder && !path) {
		*strrchr(folder, '/') = '\0';
		path = xasprintf("%s/%s", folder, relative);
		if (access(path, F_OK)) {
			free(path);
			path = NULL;
		}
	}
	free(folder);
	return path;
}
