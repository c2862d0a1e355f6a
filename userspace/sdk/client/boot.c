// SPDX-License-Identifier: MIT
/* A system of one's own: a batond that lives for as long as we hold a socket to it. */
#include <fcntl.h>
#include <sched.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/io.h"
#include "client/client.h"

struct booted {
	struct control control;
	struct baton_endpoint *endpoint;
	char *screen; /* its program, or NULL */
	pid_t pid;
	int lifeline;
};

/* Gives batond's wait status. */
static int stop_manager(struct booted *booted)
{
	int status = 0;

	close(booted->lifeline);
	TEMP_FAILURE_RETRY(waitpid(booted->pid, &status, 0));
	return status;
}

static int spawn_manager(struct booted *booted, const char *path, struct error *err)
{
	static const char *const argv[] = { "batond", "--volatile", "--lifeline=3", NULL };
	posix_spawn_file_actions_t actions;
	int fds[2], ret;

	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, fds))
		return error_set(err, -errno, "cannot make a socket: %m");
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, fds[1], 3);
	/* Our standard output may be JSON, and is no place for what apps print. */
	posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
	ret = posix_spawn(&booted->pid, path, &actions, NULL, (char *const *)argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	close(fds[1]);
	if (ret) {
		close(fds[0]);
		return error_set(err, -ret, "cannot run %s: %s", path, strerror(ret));
	}
	booted->lifeline = fds[0];
	return 0;
}

/* batond writes a zero byte when it is ready, or else the reason why it is not. */
static int await_manager(struct booted *booted, struct error *err)
{
	char text[sizeof(err->text)] = "";
	ssize_t len = TEMP_FAILURE_RETRY(read(booted->lifeline, text, sizeof(text) - 1));
	int status;

	if (len > 0 && !text[0])
		return 0;
	status = stop_manager(booted);
	return error_set(err, WEXITSTATUS(status) == EXIT_DOMAIN_TAKEN ? -EBUSY : -EIO,
			 "batond did not start: %s", len > 0 ? text : "it gave no reason");
}

/* It says for itself why it fails, and it ends when the manager does. */
static int start_screen(const char *path, struct error *err)
{
	static const char *const argv[] = { "baton-screen", "--virtual", "--daemon", NULL };
	posix_spawn_file_actions_t actions;
	int status = 0, ret;
	pid_t pid;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
	ret = posix_spawn(&pid, path, &actions, NULL, (char *const *)argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	if (ret)
		return error_set(err, -ret, "cannot run %s: %s", path, strerror(ret));
	TEMP_FAILURE_RETRY(waitpid(pid, &status, 0));
	return status ? error_set(err, -EIO, "the screen did not start") : 0;
}

static int boot_here(struct booted *booted, const char *path, struct error *err)
{
	int ret = client_open(&booted->endpoint, err);

	if (ret)
		return ret;
	ret = spawn_manager(booted, path, err) ?: await_manager(booted, err);
	if (!ret && booted->screen) {
		ret = start_screen(booted->screen, err);
		if (ret)
			stop_manager(booted);
	}
	if (ret)
		baton_endpoint_close(booted->endpoint);
	return ret;
}

/* An endpoint stays in the domain where it was opened, so this thread can go back. */
static int boot_in_new_domain(struct booted *booted, const char *path, struct error *err)
{
	int home = open("/proc/thread-self/ns/net", O_RDONLY | O_CLOEXEC);
	int ret;

	if (home < 0 || unshare(CLONE_NEWNET)) {
		ret = error_set(
			err, -errno,
			"a manager is running, and there can be no network namespace for another: %m");
	} else {
		ret = boot_here(booted, path, err);
		setns(home, CLONE_NEWNET);
	}
	if (home >= 0)
		close(home);
	return ret;
}

static int booted_play(struct control *control, const struct request *request, struct step *step,
		       struct error *err)
{
	struct booted *booted = container_of(control, struct booted, control);

	return client_play(booted->endpoint, request, step, err);
}

static void booted_close(struct control *control)
{
	struct booted *booted = container_of(control, struct booted, control);

	stop_manager(booted);
	baton_endpoint_close(booted->endpoint);
	free(booted);
}

int control_boot_with(struct control **control, const char *screen, struct error *err)
{
	char *path = installed_path("bin/batond");
	struct booted booted = { { booted_play, booted_close } };
	int ret;

	if (!path)
		return error_set(err, -ENOENT, "batond is not installed beside this program");
	booted.screen = screen ? installed_path(screen) : NULL;
	if (screen && !booted.screen)
		ret = error_set(err, -ENOENT, "the screen is not installed beside this program");
	else
		ret = boot_here(&booted, path, err);
	if (ret == -EBUSY)
		ret = boot_in_new_domain(&booted, path, err);
	free(path);
	str_set(&booted.screen, NULL);
	if (!ret)
		*control = xmemdup(&booted, sizeof(booted));
	return ret;
}

int control_boot(struct control **control, struct error *err)
{
	return control_boot_with(control, NULL, err);
}
