// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/io.h"
#include "batond/daemon.h"
#include "client/wire.h"

/* Waits for the first settling, as a command, and then tells whoever started us. */
struct startup {
	struct daemon daemon;
	struct order order;
	struct step step;
	int starter; /* a descriptor, or -1 */
	int status;
};

/* Returns only in the child, with the descriptor on which the parent awaits the outcome. */
static int go_to_background(void)
{
	struct error err = {};
	ssize_t len;
	int fd;
	pid_t pid = fork_daemon(&fd);

	if (pid < 0) {
		perror("batond: cannot fork");
		exit(EXIT_FAILURE);
	}
	if (!pid)
		return fd;
	len = TEMP_FAILURE_RETRY(read(fd, err.text, sizeof(err.text) - 1));
	if (len > 0 && !err.text[0])
		exit(0);
	fprintf(stderr, "batond: %s\n", len > 0 ? err.text : "it ended before it was ready");
	exit(EXIT_FAILURE);
}

static void startup_fail(struct startup *startup, int status, const char *text)
{
	size_t len = strcspn(text, "\n");

	if (startup->starter < 0 || write_all(startup->starter, text, len))
		fprintf(stderr, "batond: %.*s\n", (int)len, text);
	startup->status = status;
	startup->daemon.stopping = true;
}

static int begin_waiting(struct command *command)
{
	return 0;
}

static void startup_done(struct order *order)
{
	struct startup *startup = container_of(order, struct startup, order);
	const struct ams *ams = startup->daemon.system->ams;

	/* A restored kiosk app that fails is no reason to be without a manager. */
	if (!ams->locked_task && (startup->step.status || !ams->resumed)) {
		startup_fail(startup, EXIT_FAILURE,
			     startup->step.status ? startup->step.errors :
						    "the launcher did not start");
		return;
	}
	if (startup->starter >= 0)
		write_all(startup->starter, "", 1);
	systemd_notify("READY=1");
}

/* Memory is to be taken from the apps first, and each of them costs us a descriptor. */
static void claim_resources(void)
{
	struct rlimit files;

	write_knob("/proc/self", "oom_score_adj", "-900");
	if (!getrlimit(RLIMIT_NOFILE, &files)) {
		files.rlim_cur = max(files.rlim_cur, min(files.rlim_max, 16384));
		setrlimit(RLIMIT_NOFILE, &files);
	}
}

/* Or else the first files that we open would be the apps' standard streams. */
static void fill_standard_streams(void)
{
	int fd;

	do
		fd = open("/dev/null", O_RDWR);
	while (fd >= 0 && fd <= STDERR_FILENO);
	if (fd >= 0)
		close(fd);
}

static int hold_lifeline(struct daemon *daemon, int fd, struct error *err)
{
	if (fd >= 0 && daemon_poll_for(daemon, fd, SOURCE_LIFELINE))
		return error_set(err, -EBADF, "--lifeline %d is no open socket", fd);
	return 0;
}

static void reload(struct daemon *daemon, int argc, char **argv)
{
	struct config config;
	struct error err;

	daemon->reloading = false;
	if (config_read(&config, argc, argv, &err))
		daemon_warn(daemon, "%s; keeping the configuration as it was", err.text);
	else
		daemon_configure(daemon, &config);
	config_release(&config);
}

static void serve(struct startup *startup, int argc, char **argv)
{
	struct daemon *daemon = &startup->daemon;

	system_submit(daemon->system, &startup->order);
	while (!daemon->stopping) {
		daemon_run(daemon);
		if (daemon->reloading)
			reload(daemon, argc, argv);
	}
	systemd_notify("STOPPING=1");
	system_cancel(&startup->order);
	if (daemon->terminated)
		daemon_put_to_sleep(daemon);
}

int main(int argc, char **argv)
{
	static const struct request settle = { .flags = STEP_SETTLE };
	struct startup startup = { .order = { begin_waiting, NULL, &settle, &startup.step,
					      startup_done } };
	struct daemon *daemon = &startup.daemon;
	struct config config;
	struct error err;
	int ret = config_read(&config, argc, argv, &err);

	if (ret || config.only_check) {
		if (ret)
			fprintf(stderr, "batond: %s\n", err.text);
		else
			config_print(&config);
		config_release(&config);
		return ret ? EXIT_USAGE : 0;
	}
	fill_standard_streams();
	startup.starter = config.background ? go_to_background() : config.lifeline;
	claim_resources();

	ret = daemon_open(daemon, &config, &err) ?: hold_lifeline(daemon, config.lifeline, &err);
	config_release(&config);
	if (ret)
		startup_fail(&startup, ret == -EBUSY ? EXIT_DOMAIN_TAKEN : EXIT_FAILURE, err.text);
	else
		serve(&startup, argc, argv);
	daemon_close(daemon);
	step_release(&startup.step);
	return startup.status;
}
