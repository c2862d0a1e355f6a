// SPDX-License-Identifier: MIT
#include "wrapper/wrapper.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "app/thread.h"
#include "base/io.h"
#include "base/text.h"
#include "scene/scene.h"
#include "wrapper/arguments.h"

/* After its windows were asked to close, and again after SIGTERM. */
#define END_PATIENCE_S 3
#define MAX_CHILDREN_TEXT (64U << 10)

struct run {
	struct list node;
	struct baton_app *app;
	struct baton_activity *activity; /* NULL once that has ended */
	pid_t pid;
	s64 timer;
	bool terminated;
};

static char *const *command;
static struct list runs = { &runs, &runs };

static struct run *run_of(const struct baton_activity *activity)
{
	struct run *run;

	list_for_each(run, &runs, node) {
		if (run->activity == activity)
			break;
	}
	return run;
}

static void tell_manager(struct baton_app *app, const struct wrapper_call *call)
{
	struct baton_ref none;
	s32 unused;

	report_ask(thread_of(app), CALL_WRAPPER, &wrapper_call_schema, call, &unused, &none);
}

static __printf(2, 3) void note(struct baton_app *app, const char *fmt, ...)
{
	struct strbuf text = {};
	va_list args;

	strbuf_printf(&text, "%s ", command[0]);
	va_start(args, fmt);
	strbuf_vprintf(&text, fmt, args);
	va_end(args);
	tell_manager(app, &(struct wrapper_call){ .note = text.data });
	strbuf_release(&text);
}

/* No window can come before the manager knows whose it is, as the program waits for @go. */
static __noreturn void become_program(const struct baton_activity *activity, int go, pid_t parent)
{
	struct string_list arguments = {};
	sigset_t none;
	char byte;
	int error;

	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	if (prctl(PR_SET_PDEATHSIG, SIGKILL, 0, 0, 0) || getppid() != parent ||
	    read(go, &byte, 1) != 1)
		_exit(EXIT_FAILURE);
	unsetenv(APP_ENV_PROCESS_ID);
	/* An app's account has no shell, and a terminal would take its word for it. */
	setenv("SHELL", "/bin/sh", 0);
	arguments_fill(command, baton_intent_data(baton_activity_intent(activity)), &arguments);
	execv(command[0], arguments.items);
	error = errno;
	write_all(go, &error, sizeof(error));
	_exit(EXIT_FAILURE);
}

static __noreturn void fail_to_run(struct baton_app *app, int error)
{
	error_set(&app->error, -error, "cannot run %s as uid %u: %s", command[0], getuid(),
		  strerror(error));
	report_fatal_error(thread_of(app));
}

/* Without a screen it waits: the manager starts this process anew when one comes. */
static void run_start(struct baton_activity *activity)
{
	struct baton_app *app = baton_activity_app(activity);
	struct run run = { .app = app, .activity = activity };
	pid_t parent = getpid();
	int go[2], error = 0;

	if (run_of(activity))
		return;
	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, go))
		fail_to_run(app, errno);
	run.pid = fork();
	if (run.pid < 0)
		fail_to_run(app, errno);
	close(go[!!run.pid]);
	if (!run.pid)
		become_program(activity, go[1], parent);
	if (report_call_about(activity, CALL_WINDOW, run.pid) > 0) {
		write_all(go[0], "", 1);
		if (read(go[0], &error, sizeof(error)) > 0)
			fail_to_run(app, error);
		list_add(&((struct run *)xmemdup(&run, sizeof(run)))->node, &runs);
	} else {
		note(app, "is not run, for there is no screen");
	}
	close(go[0]);
}

/* All share our process group, so that the manager can kill them as one.  This finds a run's. */
static void signal_family(pid_t pid, int sig)
{
	char *path = xasprintf("/proc/%1$d/task/%1$d/children", pid), *end;
	struct strbuf children = {};
	struct error err;

	file_read(path, MAX_CHILDREN_TEXT, &children, &err);
	kill(pid, sig);
	for (const char *at = strbuf_str(&children); (pid = (pid_t)strtol(at, &end, 10)) > 0;
	     at = end)
		signal_family(pid, sig);
	strbuf_release(&children);
	free(path);
}

static void run_overdue(void *data)
{
	struct run *run = data;

	if (run->terminated)
		note(run->app, "(pid %d) has ignored SIGTERM for %d s; killing it", run->pid,
		     END_PATIENCE_S);
	else
		note(run->app, "(pid %d) has ignored the close for %d s; sending SIGTERM", run->pid,
		     END_PATIENCE_S);
	signal_family(run->pid, run->terminated ? SIGKILL : SIGTERM);
	run->terminated = true;
}

static void run_end(struct baton_activity *activity)
{
	struct run *run = run_of(activity);

	if (!run)
		return;
	run->activity = NULL;
	tell_manager(run->app, &(struct wrapper_call){ .close = run->pid });
	run->timer = baton_looper_add_timer(baton_app_looper(run->app), END_PATIENCE_S * 1000,
					    END_PATIENCE_S * 1000, run_overdue, run);
}

/* So the manager sees the crash, or the kill, as it would any app's. */
static __noreturn void die_likewise(int status)
{
	prctl(PR_SET_DUMPABLE, 0, 0, 0, 0);
	if (WIFSIGNALED(status))
		raise(WTERMSIG(status));
	_exit(WEXITSTATUS(status));
}

static void run_exited(struct baton_activity *activity, int status)
{
	struct baton_app *app = baton_activity_app(activity);
	bool alone = activity->node.next == activity->node.prev;
	int sig = WIFSIGNALED(status) ? WTERMSIG(status) : 0;

	if (sig)
		note(app, "died of SIG%s", sigabbrev_np(sig) ?: "RT");
	if (sig && alone)
		die_likewise(status);
	/* It is run again when it is next shown, as after the death of a process of its own. */
	if ((sig == SIGKILL || sig == SIGTERM) && activity->state == LIFECYCLE_STOPPED)
		return;
	if (!sig)
		baton_activity_set_result(activity, WEXITSTATUS(status) ?: BATON_RESULT_OK, NULL);
	/* A locked task's last activity cannot finish.  The manager will start it again. */
	if (baton_activity_finish(activity) == -EBUSY)
		die_likewise(status);
}

static void reap(int fd, u32 events, void *app)
{
	struct signalfd_siginfo info;
	struct run *run;
	int status;
	pid_t pid;

	while (read(fd, &info, sizeof(info)) > 0)
		;
	while ((pid = waitpid(-1, &status, WNOHANG)) > 0) {
		list_for_each(run, &runs, node) {
			if (run->pid == pid)
				break;
		}
		if (!run)
			continue;
		list_del(&run->node);
		baton_looper_cancel(baton_app_looper(app), run->timer);
		if (run->activity)
			run_exited(run->activity, status);
		free(run);
	}
}

int wrapper_run(char *const *words)
{
	static const struct baton_activity_class any_class = { .on_start = run_start,
							       .on_destroy = run_end };
	static const struct app_program program = { .any_class = &any_class };
	struct baton_app *app;
	sigset_t signals;
	int fd;

	command = words;
	sigemptyset(&signals);
	sigaddset(&signals, SIGCHLD);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	fd = signalfd(-1, &signals, SFD_NONBLOCK | SFD_CLOEXEC);
	if (fd < 0 || app_new_with(&app, &program))
		return EXIT_FAILURE;
	baton_looper_add_fd(baton_app_looper(app), fd, POLLIN, reap, app);
	baton_looper_run(baton_app_looper(app));
	return 0;
}
