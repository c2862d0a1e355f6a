// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/cgroup.h"

static int cgroup_write(const char *name, const char *file, const char *text)
{
	char path[PATH_MAX];
	int fd, err;

	snprintf(path, sizeof(path), CGROUP_ROOT "/%s/%s", name, file);
	fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return -errno;
	err = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);
	return err;
}

int cgroup_move(pid_t pid, const char *name)
{
	int err = cgroup_write(".", "cgroup.subtree_control", "+memory");
	char text[PATH_MAX];

	if (err)
		return err;
	snprintf(text, sizeof(text), CGROUP_ROOT "/%s", name);
	if (mkdir(text, 0755) && errno != EEXIST)
		return -errno;
	snprintf(text, sizeof(text), "%d", pid);
	return cgroup_write(name, "cgroup.procs", text);
}
