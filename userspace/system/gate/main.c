// SPDX-License-Identifier: MIT
#include <grp.h>
#include <poll.h>
#include <stdio.h>
#include <sys/pidfd.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/io.h"
#include "gate/filter.h"
#include "gate/relay.h"
#include "gate/rights.h"

#define SCREEN_FD STDIN_FILENO
#define APP_FD SCREEN_FD /* a gate must not see the next app's connection */
#define NOBODY 65534
#define DEATH_PATIENCE_MS 1000
#define HOLD_S 60

/*
 * Most programs exit the moment that their compositor goes.  Kept in the dark,
 * an app lives until the manager has had it save its state.
 */
static void outlast_compositor(int pidfd)
{
	struct pollfd fds[] = { { pidfd, POLLIN }, { APP_FD, 0 } };
	char unheard[MESSAGE_MAX_SIZE];

	if (poll(fds, ARRAY_SIZE(fds), DEATH_PATIENCE_MS) <= 0 || !fds[0].revents)
		return;
	alarm(HOLD_S);
	while (read(APP_FD, unheard, sizeof(unheard)) > 0)
		;
}

static pid_t peer_of(int socket)
{
	struct ucred peer = {};
	socklen_t size = sizeof(peer);

	getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &peer, &size);
	return peer.pid;
}

static int be_gate(int app, const struct sockaddr_un *address, int pings)
{
	int compositor = socket(AF_UNIX, SOCK_STREAM, 0), pidfd;
	struct error err;

	if (dup2(app, APP_FD) < 0 || close(app) ||
	    connect(compositor, (const struct sockaddr *)address, sizeof(*address)) ||
	    setuid(NOBODY)) {
		perror("baton-screen: cannot open a gate");
		return 1;
	}
	pidfd = pidfd_open(peer_of(compositor), 0);
	if (relay(APP_FD, compositor, pings, &err) != -EPIPE) {
		fprintf(stderr, "baton-screen: cut off pid %d: %s\n", peer_of(APP_FD), err.text);
		return 1;
	}
	outlast_compositor(pidfd);
	return 0;
}

/* A signalfd has the signals of whichever process reads it, so all gates can share one. */
static int open_pings(void)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, GATE_PING_SIGNAL);
	sigprocmask(SIG_SETMASK, &signals, NULL);
	return signalfd(-1, &signals, SFD_NONBLOCK);
}

int main(int argc, char **argv)
{
	struct sockaddr_un address = { AF_UNIX };
	int pings = open_pings(), app;
	size_t count = 1;
	char byte;

	if (argc != 2 || !peer_of(SCREEN_FD)) {
		fputs("The screen starts this, to make a gate for each app. It is not run by hand.\n",
		      stderr);
		return 2;
	}
	snprintf(address.sun_path, sizeof(address.sun_path), "%s", argv[1]);
	if (pings < 0 || setgroups(0, NULL) || setgid(NOBODY) ||
	    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0)) {
		perror("baton-screen: cannot prepare the gates");
		return 1;
	}
	while (receive_with_fds(SCREEN_FD, &byte, 1, &app, &count) > 0 && count) {
		pid_t pid = fork_sibling();

		if (!pid)
			return be_gate(app, &address, pings);
		if (pid < 0)
			pid = -errno;
		close(app);
		write_all(SCREEN_FD, &pid, sizeof(pid));
	}
	return 0;
}
