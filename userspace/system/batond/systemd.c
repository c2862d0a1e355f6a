// SPDX-License-Identifier: MIT
#include "batond/systemd.h"

#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

bool systemd_is_running(void)
{
	return !access("/run/systemd/system", F_OK);
}

/* sd_notify(3) is one datagram, which is not worth a library. */
void systemd_notify(const char *state)
{
	struct sockaddr_un address = { AF_UNIX };
	const char *path = getenv("NOTIFY_SOCKET");
	size_t len = path ? strlen(path) : 0;
	int fd;

	if (!len || len > sizeof(address.sun_path))
		return;
	memcpy(address.sun_path, path, len);
	if (path[0] == '@')
		address.sun_path[0] = '\0';
	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return;
	sendto(fd, state, strlen(state), MSG_NOSIGNAL, (struct sockaddr *)&address,
	       offsetof(struct sockaddr_un, sun_path) + len);
	close(fd);
}

void watchdog_open(struct watchdog *watchdog)
{
	const char *pid = getenv("WATCHDOG_PID"), *microseconds = getenv("WATCHDOG_USEC");

	*watchdog = (struct watchdog){};
	if (microseconds && (!pid || strtol(pid, NULL, 10) == getpid()))
		watchdog->interval = strtoull(microseconds, NULL, 10) / 4 * 1000;
}

u64 watchdog_feed(struct watchdog *watchdog, u64 now)
{
	if (!watchdog->interval)
		return UINT64_MAX;
	if (now >= watchdog->due) {
		systemd_notify("WATCHDOG=1");
		watchdog->due = now + watchdog->interval;
	}
	return watchdog->due;
}
