// SPDX-License-Identifier: MIT
#include "base/io.h"

#include <errno.h>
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
