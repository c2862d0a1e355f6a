// SPDX-License-Identifier: MIT
#include "screen.h"

#include <err.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include <baton/app.h>

static struct baton_activity *shown;
static const struct view *shown_view;

void screen_show(struct baton_activity *activity, const struct view *view)
{
	shown = activity;
	shown_view = view;
}

void screen_hide(struct baton_activity *activity)
{
	if (shown == activity)
		shown = NULL;
}

/* Other apps can reach the socket too, and are not to read the notes. */
static bool peer_is_root(int fd)
{
	struct ucred peer;
	socklen_t size = sizeof(peer);

	return !getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size) && peer.uid == 0;
}

static void serve(int listener, uint32_t events, void *data)
{
	int fd = accept4(listener, NULL, NULL, SOCK_CLOEXEC);
	char request[SCREEN_MAX_LINE + 2] = "";
	FILE *out;

	if (fd < 0)
		return;
	out = fdopen(fd, "w");
	if (!out)
		err(EXIT_FAILURE, "fdopen");
	if (shown && peer_is_root(fd) && recv(fd, request, sizeof(request) - 1, MSG_WAITALL) > 0) {
		if (*request == SCREEN_LINE)
			shown_view->line(shown, request + 1);
		else
			shown_view->draw(shown, out);
	}
	fclose(out);
}

void screen_open(struct baton_app *app)
{
	static const struct sockaddr_un address = SCREEN_ADDRESS;
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);

	signal(SIGPIPE, SIG_IGN);
	if (fd < 0 || bind(fd, (const struct sockaddr *)&address, sizeof(address)) ||
	    listen(fd, 1) ||
	    baton_looper_add_fd(baton_app_looper(app), fd, POLLIN, serve, NULL) < 0)
		err(EXIT_FAILURE, "cannot listen for the terminal");
}
