// SPDX-License-Identifier: MIT
/*
 * sway runs under a uid of its own, and both of its sockets are in a folder that
 * only it and root can enter.
 */
#include <fcntl.h>
#include <grp.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/io.h"
#include "base/text.h"
#include "scene/key.h"
#include "screen/screen.h"

/* Debian reserves it, and gives it to nobody. */
#define SWAY_UID 65533
#define START_PATIENCE (60 * NSEC_PER_SEC)
#define START_POLL_US 20000
#define IPC_PATIENCE_S 20
#define MAX_CONFIG_SIZE (1U << 20)

/* A new window is out of sight, and has no keyboard, until the layout says otherwise. */
static const char rules[] = "xwayland disable\n"
			    "swaybg_command -\n"
			    "swaynag_command -\n"
			    "default_border none\n"
			    "default_floating_border none\n"
			    "floating_minimum_size 1 x 1\n"
			    "floating_maximum_size -1 x -1\n"
			    "focus_follows_mouse no\n"
			    "focus_on_window_activation none\n"
			    "mouse_warping none\n"
			    "assign [shell=\".*\"] workspace hidden\n"
			    "no_focus [shell=\".*\"]\n"
			    "for_window [shell=\".*\"] floating enable\n"
			    "seat * shortcuts_inhibitor disable\n"
			    "input type:keyboard xkb_options srvrkeys:none\n"
			    "input type:touchpad tap enabled\n"
			    "bindsym --no-repeat Mod4+BackSpace nop BACK\n"
			    "bindsym --no-repeat Mod4+Home nop HOME\n"
			    "bindsym --no-repeat Mod4+Tab nop APP_SWITCH\n";

static void write_config(struct screen *screen, const char *path)
{
	const struct settings *settings = screen->settings;
	int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644);
	struct strbuf text = {};
	struct error err;
	struct key key;

	strbuf_puts(&text, rules);
	for (u32 i = 0; key_at(i, &key) && key.system; i++)
		strbuf_printf(&text, "bindsym --no-repeat %s nop %s\n", key.symbol, key.name);
	/* The pointer of "input tap" is to be in no picture. */
	strbuf_printf(&text, "seat * hide_cursor %d\n", settings->virtual ? 100 : 5000);
	if (settings->virtual)
		strbuf_puts(&text, "output * mode --custom 411x891\n");
	if (settings->config && text_read(settings->config, MAX_CONFIG_SIZE, &text, &err))
		session_fail(screen, "%s", err.text);
	if (fd < 0 || fchmod(fd, 0644) || write_all(fd, text.data, text.len) || close(fd))
		session_fail(screen, "cannot write %s: %m", path);
	strbuf_release(&text);
}

/* seatd's socket, and a GPU's nodes, are for these groups. */
static int join_groups(bool virtual)
{
	static const char *const names[] = { "video", "render", "seat" };
	gid_t groups[ARRAY_SIZE(names)];
	size_t count = 0;

	for (size_t i = 0; !virtual && i < ARRAY_SIZE(names); i++) {
		const struct group *group = getgrnam(names[i]);

		if (group)
			groups[count++] = group->gr_gid;
	}
	return setgroups(count, groups);
}

static __noreturn void exec_sway(const struct settings *settings, const char *home,
				 const char *config, const char *ipc)
{
	pid_t parent = getppid();
	sigset_t none;

	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	unsetenv("DISPLAY");
	unsetenv("WAYLAND_DISPLAY");
	setenv("HOME", home, 1);
	setenv("XDG_RUNTIME_DIR", home, 1);
	setenv("SWAYSOCK", ipc, 1);
	if (settings->concessions & WITHOUT_INPUT)
		setenv("WLR_LIBINPUT_NO_DEVICES", "1", 1);
	if (settings->virtual || (settings->concessions & WITHOUT_GPU)) {
		setenv("WLR_RENDERER", "pixman", 1);
		setenv("WLR_NO_HARDWARE_CURSORS", "1", 1);
	}
	if (settings->virtual)
		setenv("WLR_BACKENDS", "headless", 1);
	if (!join_groups(settings->virtual) && !setgid(SWAY_UID) && !setuid(SWAY_UID) &&
	    !prctl(PR_SET_PDEATHSIG, SIGKILL, 0, 0, 0) && getppid() == parent && !chdir(home))
		execlp("sway", "sway", "--config", config, NULL);
	perror("baton-screen: cannot run sway");
	_exit(127);
}

static void connect_ipc(struct screen *screen, const char *path)
{
	const struct timeval patience = { IPC_PATIENCE_S };
	u64 deadline = session_now() + START_PATIENCE;
	struct sockaddr_un address = { AF_UNIX };

	snprintf(address.sun_path, sizeof(address.sun_path), "%s", path);
	screen->ipc = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	while (connect(screen->ipc, (struct sockaddr *)&address, sizeof(address))) {
		if (waitpid(screen->sway, NULL, WNOHANG)) {
			screen->sway = 0;
			session_fail(screen, "sway did not start%s",
				     screen->settings->virtual ?
					     "" :
					     ": is seatd running, and is there a display?");
		}
		if (session_now() > deadline)
			session_fail(screen, "sway did not open its socket: %m");
		usleep(START_POLL_US);
	}
	setsockopt(screen->ipc, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience));
	setsockopt(screen->ipc, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof(patience));
}

void sway_start(struct screen *screen)
{
	char *home = xasprintf("%s/compositor", screen->settings->folder);
	char *config = xasprintf("%s/config", home), *ipc = xasprintf("%s/ipc", home);

	if (mkdir(home, 0700))
		session_fail(screen, "cannot make %s: %m", home);
	write_config(screen, config);
	if (chown(home, SWAY_UID, SWAY_UID))
		session_fail(screen, "cannot give %s away: %m", home);
	/* It always complains that there is no GPU, so it is heard only after a failure. */
	if (screen->settings->virtual)
		screen->sway_log = memfd_create("sway", MFD_CLOEXEC);
	screen->sway = fork();
	if (screen->sway < 0)
		session_fail(screen, "cannot fork: %m");
	if (!screen->sway && screen->sway_log > 0)
		dup2(screen->sway_log, STDERR_FILENO);
	if (!screen->sway)
		exec_sway(screen->settings, home, config, ipc);
	connect_ipc(screen, ipc);
	/* In an empty folder it takes the first name, and it has done so by now. */
	screen->sway_socket = xasprintf("%s/wayland-1", home);
	free(ipc);
	free(config);
	free(home);
}
