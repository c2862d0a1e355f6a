// SPDX-License-Identifier: MIT
/* Anybody may connect to the door.  The kernel says who did, and a gate takes it from there. */
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/io.h"
#include "screen/screen.h"

#define GATE_PROGRAM SCREEN_FOLDER "/gate"
#define MAX_GATES_PER_UID 64

void gates_open(struct screen *screen)
{
	struct sockaddr_un address = { AF_UNIX };

	screen->gate_program = installed_path(GATE_PROGRAM);
	if (!screen->gate_program)
		session_fail(screen, "%s is not installed", GATE_PROGRAM);
	screen->door_path = xasprintf("%s/wayland", screen->settings->folder);
	snprintf(address.sun_path, sizeof(address.sun_path), "%s", screen->door_path);
	screen->door = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (bind(screen->door, (struct sockaddr *)&address, sizeof(address)) ||
	    chmod(screen->door_path, 0666) || listen(screen->door, SOMAXCONN))
		session_fail(screen, "cannot listen at %s: %m", screen->door_path);
}

char process_state(pid_t pid, pid_t *parent)
{
	char text[128];
	ssize_t len;
	char *end;
	int fd;

	snprintf(text, sizeof(text), "/proc/%d/stat", pid);
	fd = open(text, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return 0;
	len = read(fd, text, sizeof(text) - 1);
	close(fd);
	text[max(len, 0)] = '\0';
	/* "PID (NAME) STATE PARENT ...", where the name is the process's own choice. */
	end = strrchr(text, ')');
	if (!end || strlen(end) < strlen(") S 1"))
		return 0;
	*parent = (pid_t)strtol(end + strlen(") S "), NULL, 10);
	return end[2];
}

static u32 count_gates(const struct screen *screen, uid_t uid)
{
	const struct gate *gate;
	u32 count = 0;

	list_for_each(gate, &screen->gates, node)
		count += gate->uid == uid;
	return count;
}

static int spawn_gate(const struct screen *screen, int client, pid_t *pid)
{
	char *argv[] = { "baton-gate", screen->sway_socket, NULL };
	char *environment[] = { NULL };
	posix_spawn_file_actions_t actions;
	posix_spawnattr_t attributes;
	sigset_t none;
	int ret;

	sigemptyset(&none);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, &none);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, client, STDIN_FILENO);
	ret = posix_spawn(pid, screen->gate_program, &actions, &attributes, argv, environment);
	posix_spawn_file_actions_destroy(&actions);
	posix_spawnattr_destroy(&attributes);
	return ret;
}

static void admit(struct screen *screen, int client, const struct ucred *peer)
{
	struct gate gate = { .uid = peer->uid };
	pid_t pid = peer->pid, parent;
	int ret;

	if (count_gates(screen, peer->uid) == MAX_GATES_PER_UID) {
		report_note(screen, "turned pid %d away: uid %u has %d connections already",
			    peer->pid, peer->uid, MAX_GATES_PER_UID);
		return;
	}
	for (; gate.nr_ancestors < MAX_ANCESTORS && process_state(pid, &parent); pid = parent)
		gate.ancestors[gate.nr_ancestors++] = pid;
	if (!gate.nr_ancestors)
		return;
	ret = spawn_gate(screen, client, &gate.pid);
	if (ret)
		report_note(screen, "turned pid %d away: %s", peer->pid, strerror(ret));
	else
		list_add(&((struct gate *)xmemdup(&gate, sizeof(gate)))->node, &screen->gates);
}

void gates_accept(struct screen *screen)
{
	int client = accept4(screen->door, NULL, NULL, SOCK_CLOEXEC);
	socklen_t size = sizeof(struct ucred);
	struct ucred peer;

	if (client < 0)
		return;
	if (!getsockopt(client, SOL_SOCKET, SO_PEERCRED, &peer, &size))
		admit(screen, client, &peer);
	close(client);
}

struct gate *gates_find(const struct screen *screen, pid_t pid)
{
	struct gate *gate;

	list_for_each(gate, &screen->gates, node) {
		if (gate->pid == pid)
			break;
	}
	return gate;
}

void gates_forget(struct screen *screen, pid_t pid)
{
	struct gate *gate = gates_find(screen, pid);

	if (gate)
		list_del(&gate->node);
	free(gate);
}

bool gate_serves(const struct gate *gate, s32 ancestor)
{
	for (u32 i = 0; i < gate->nr_ancestors; i++) {
		if (gate->ancestors[i] == ancestor)
			return true;
	}
	return false;
}
