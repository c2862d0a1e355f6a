// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/text.h"
#include "vm/host.h"

#define OUTPUT_LIMIT (1U << 20)

int capture_output(const char *const *argv, struct strbuf *output)
{
	posix_spawn_file_actions_t actions;
	int fds[2], status = 0, ret;
	struct error err;
	pid_t pid;

	if (pipe2(fds, O_CLOEXEC))
		return -errno;
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, fds[1], STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&actions, fds[1], STDERR_FILENO);
	ret = -posix_spawn(&pid, argv[0], &actions, NULL, (char *const *)argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	close(fds[1]);
	if (!ret) {
		ret = file_read_fd(fds[0], argv[0], OUTPUT_LIMIT, output, &err);
		TEMP_FAILURE_RETRY(waitpid(pid, &status, 0));
	}
	close(fds[0]);
	return ret ?: status;
}
