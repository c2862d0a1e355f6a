// SPDX-License-Identifier: MIT
/*
 * "notes" at the prompt: taps the icon of the notes app, installing it first if
 * need be, and is its display and keyboard for as long as it is in front.
 */
#include <err.h>
#include <libgen.h>
#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <baton/manager.h>

#include "screen.h"

#define PACKAGE "com.baton.notes"

static const char *const tap[] = { "launcher", "tap", PACKAGE, NULL };
static const char *const back[] = { "input", "keyevent", "BACK", NULL };
static const char *const home[] = { "input", "keyevent", "HOME", NULL };
static const char *const settle[] = { "sleep", "0", NULL };

static void run(struct baton_manager *manager, const char *const *command)
{
	const char *output = "";
	int status = baton_manager_run(manager, command, BATON_RUN_SETTLE, &output);

	if (status)
		errx(EXIT_FAILURE, "%s: %s", *command,
		     status < 0 ? baton_manager_error(manager) : output);
}

static bool is_installed(struct baton_manager *manager)
{
	static const char *const list[] = { "pm", "list", "packages", NULL };
	const char *output = "";

	return !baton_manager_run(manager, list, 0, &output) &&
	       strstr(output, "package:" PACKAGE "\n");
}

/* The app and its manifest lie beside this program. */
static void install(void)
{
	static char *const command[] = {
		"pm", "install", "--exec", "notes-app", "notes.xml", NULL
	};
	char self[PATH_MAX] = "";
	int status;
	pid_t pid;

	if (readlink("/proc/self/exe", self, sizeof(self) - 1) < 0 || chdir(dirname(self)))
		err(EXIT_FAILURE, "cannot find the app");
	if (posix_spawnp(&pid, *command, NULL, NULL, command, environ) ||
	    waitpid(pid, &status, 0) < 0 || status)
		errx(EXIT_FAILURE, "\"pm install --exec notes-app notes.xml\" failed in %s", self);
}

/* Prints the answer, and tells whether there was one. */
static bool ask(char kind, const char *line)
{
	static const struct sockaddr_un address = SCREEN_ADDRESS;
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	char text[SCREEN_MAX_LINE + 2];
	int len = snprintf(text, sizeof(text), "%c%s", kind, line);
	bool answered = false;
	ssize_t got;

	if (fd < 0)
		err(EXIT_FAILURE, "socket");
	if (!connect(fd, (const struct sockaddr *)&address, sizeof(address)) &&
	    send(fd, text, len, MSG_NOSIGNAL) == len && !shutdown(fd, SHUT_WR))
		while ((got = read(fd, text, sizeof(text))) > 0)
			answered = fwrite(text, 1, got, stdout);
	close(fd);
	return answered;
}

static void type(struct baton_manager *manager, const char *line)
{
	if (!strcmp(line, "/back")) {
		run(manager, back);
	} else if (!strcmp(line, "/home")) {
		run(manager, home);
	} else if (strlen(line) > SCREEN_MAX_LINE) {
		warnx("a line may have %d bytes at most", SCREEN_MAX_LINE);
	} else {
		ask(SCREEN_LINE, line);
		run(manager, settle);
	}
}

int main(int argc, char **argv)
{
	struct baton_manager *manager;
	char *line = NULL;
	size_t size = 0;
	int ret;

	if (argc > 1) {
		puts("usage: notes\nOpens the example notes app on this terminal.");
		return strcmp(argv[1], "--help") != 0;
	}
	ret = baton_manager_open(&manager);
	if (ret)
		errx(EXIT_FAILURE, "cannot reach the activity manager: %s", strerror(-ret));
	if (!is_installed(manager))
		install();

	run(manager, tap);
	while (ask(SCREEN_DRAW, "")) {
		fputs("> ", stdout);
		fflush(stdout);
		if (getline(&line, &size, stdin) < 0)
			break;
		line[strcspn(line, "\r\n")] = '\0';
		type(manager, line);
		putchar('\n');
	}
	puts("You left the app. Try \"am kill " PACKAGE "\", and then come back.");
	free(line);
	baton_manager_close(manager);
	return EXIT_SUCCESS;
}
