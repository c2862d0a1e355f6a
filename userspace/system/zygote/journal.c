// SPDX-License-Identifier: MIT
/* sd_journal_stream_fd(3) is one socket and seven lines; its library would be in every app. */
#include "zygote/journal.h"

#include <stdio.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <syslog.h>
#include <unistd.h>

bool journal_is_in_use(void)
{
	struct stat st;
	char ours[48];

	if (fstat(STDERR_FILENO, &st))
		return false;
	snprintf(ours, sizeof(ours), "%ju:%ju", (uintmax_t)st.st_dev, (uintmax_t)st.st_ino);
	return str_eq(getenv("JOURNAL_STREAM"), ours);
}

void journal_open_stream(const char *identifier)
{
	const struct sockaddr_un address = { AF_UNIX, "/run/systemd/journal/stdout" };
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);

	/* The name, no unit, the priority, that "<3>" may change it, and no forwarding. */
	if (!connect(fd, (const struct sockaddr *)&address, sizeof(address)) &&
	    dprintf(fd, "%s\n\n%d\n1\n0\n0\n0\n", identifier, LOG_INFO) > 0) {
		shutdown(fd, SHUT_RD);
		dup2(fd, STDOUT_FILENO);
		dup2(fd, STDERR_FILENO);
	}
	close(fd);
}
