// SPDX-License-Identifier: MIT
/* Anybody may connect to the door.  The kernel says who did, and a gate takes it from there. */
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/io.h"
#include "gate/gate.h"
#include "gate/rights.h"
#include "screen/screen.h"

#define PING_INTERVAL NSEC_PER_SEC
#define MAX_GATES_PER_UID 64

static void start_gatekeeper(struct screen *screen)
{
	char *argv[] = { "baton-gate", screen->sway_socket, NULL }, *environment[] = { NULL };
	char *program = installed_path(GATE_PROGRAM);
	posix_spawn_file_actions_t actions;
	int requests[2], news[2];
	pid_t pid;

	if (!program)
		session_fail(screen, "%s is not installed", GATE_PROGRAM);
	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, requests) ||
	    pipe2(news, O_CLOEXEC) || fcntl(news[0], F_SETFL, O_NONBLOCK))
		session_fail(screen, "cannot prepare the gates: %m");
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, requests[1], STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, news[1], STDOUT_FILENO);
	errno = posix_spawn(&pid, program, &actions, NULL, argv, environment);
	if (errno)
		session_fail(screen, "cannot run %s: %m", program);
	posix_spawn_file_actions_destroy(&actions);
	close(requests[1]);
	close(news[1]);
	screen->gatekeeper = requests[0];
	screen->news = news[0];
	free(program);
}

void gates_open(struct screen *screen)
{
	struct sockaddr_un address = { AF_UNIX };

	start_gatekeeper(screen);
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

/* Gives its pid, or a negative errno value. */
static pid_t make_gate(const struct screen *screen, int client)
{
	pid_t pid;

	if (send_with_fds(screen->gatekeeper, "", 1, &client, 1) != 1 ||
	    TEMP_FAILURE_RETRY(read(screen->gatekeeper, &pid, sizeof(pid))) != sizeof(pid))
		session_fail(screen, "the gatekeeper has died");
	return pid;
}

static void admit(struct screen *screen, int client, const struct ucred *peer)
{
	struct gate gate = { .uid = peer->uid };
	pid_t pid = peer->pid, parent;

	if (count_gates(screen, peer->uid) == MAX_GATES_PER_UID) {
		report_note(screen, "turned pid %d away: uid %u has %d connections already",
			    peer->pid, peer->uid, MAX_GATES_PER_UID);
		return;
	}
	for (; gate.nr_ancestors < MAX_ANCESTORS && process_state(pid, &parent); pid = parent)
		gate.ancestors[gate.nr_ancestors++] = pid;
	if (!gate.nr_ancestors)
		return;
	gate.pid = make_gate(screen, client);
	if (gate.pid < 0)
		report_note(screen, "turned pid %d away: %s", peer->pid, strerror(-gate.pid));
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

void gates_read_news(struct screen *screen)
{
	struct gate_news news[64];
	ssize_t size = read(screen->news, news, sizeof(news));

	if (!size)
		session_fail(screen, "the gatekeeper has died");
	for (ssize_t i = 0; i < size / (ssize_t)sizeof(*news); i++) {
		struct gate *gate = gates_find(screen, news[i].pid);

		if (gate && (news[i].flags & NEWS_ALIVE))
			gate->silence = 0;
		if (news[i].flags & NEWS_TOUCH)
			layout_restack(screen);
	}
}

/* An app of the SDK's answers the manager itself.  For a wrapped program, only its wrapper does. */
static const struct pane *find_wrapped_pane(const struct screen *screen, const struct gate *gate)
{
	const struct window *window;

	list_for_each(window, &screen->windows, node) {
		if (window->client.pid != gate->pid)
			continue;
		for (u32 i = 0; i < screen->scene.nr_panes; i++) {
			const struct pane *pane = &screen->scene.panes[i];

			if (pane->program && window_shows(window, pane))
				return pane;
		}
	}
	return NULL;
}

/* Silence is counted in pings, so a time in which we did not run either is not held against it. */
u64 gates_ping(struct screen *screen)
{
	bool due = session_now() >= screen->next_ping, any = false;
	struct gate *gate;

	list_for_each(gate, &screen->gates, node) {
		const struct pane *pane = find_wrapped_pane(screen, gate);

		any |= !!pane;
		if (!pane)
			gate->silence = 0;
		if (!pane || !due)
			continue;
		if (gate->silence)
			report_send(screen,
				    &(struct screen_report){ REPORT_SILENCE, pane->activity,
							     .seconds = gate->silence },
				    &(struct strbuf){});
		gate->silence++;
		kill(gate->pid, GATE_PING_SIGNAL);
	}
	if (due || !any)
		screen->next_ping = session_now() + PING_INTERVAL;
	return any ? screen->next_ping : NEVER;
}
