// SPDX-License-Identifier: MIT
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "vm/terminal.h"

static struct termios saved;
static bool raw;

void terminal_restore(void)
{
	if (raw)
		tcsetattr(STDIN_FILENO, TCSANOW, &saved);
	raw = false;
}

static void restore_and_die(int signal)
{
	terminal_restore();
	raise(signal);
}

static void make_raw(void)
{
	struct sigaction action = { .sa_handler = restore_and_die, .sa_flags = SA_RESETHAND };
	struct termios termios;

	if (raw || tcgetattr(STDIN_FILENO, &saved))
		return;
	raw = true;
	sigaction(SIGHUP, &action, NULL);
	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	termios = saved;
	cfmakeraw(&termios);
	tcsetattr(STDIN_FILENO, TCSANOW, &termios);
}

void terminal_forward(struct channel *channel)
{
	struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };
	size_t room = channel_room_for_keys(channel);
	struct winsize size;
	char keys[1024];
	ssize_t len;

	make_raw();
	if (!ioctl(STDIN_FILENO, TIOCGWINSZ, &size)) {
		channel->rows = size.ws_row;
		channel->columns = size.ws_col;
	}
	if (poll(&input, 1, 0) <= 0)
		return;
	len = read(STDIN_FILENO, keys, min(room, sizeof(keys)));
	if (len > 0)
		channel_send_keys(channel, keys, len);
}
