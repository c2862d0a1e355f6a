// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <inttypes.h>
#include <linux/sched.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/io.h"
#include "standin/program.h"
#include "wrapper/wrapper.h"
#include "zygote/journal.h"
#include "zygote/sandbox.h"
#include "zygote/zygote.h"

/* The memory that ps shows: the arguments, and the environment behind them. */
struct title {
	char *start;
	size_t size;
};

struct zygote {
	struct title title;
	bool journal;
};

static struct title title_find(char **argv, char **envp)
{
	char *end = argv[0];

	for (; *argv == end; argv++)
		end += strlen(end) + 1;
	for (; *envp == end; envp++)
		end += strlen(end) + 1;
	return (struct title){ program_invocation_name, end - program_invocation_name };
}

static void title_set(const struct title *title, const char *name)
{
	size_t len = strlen(name);

	memset(title->start, 0, title->size);
	memcpy(title->start, name, min(len, title->size - 1));
	/* The kernel keeps 15 bytes, and the end of a package's name says the most. */
	prctl(PR_SET_NAME, name + (len > 15 ? len - 15 : 0), 0, 0, 0);
}

static int report(u64 process_id, pid_t pid, const char *error)
{
	struct zygote_report message = { process_id, pid };

	snprintf(message.error, sizeof(message.error), "%.499s", error);
	return send(ZYGOTE_FD, &message, sizeof(message), MSG_NOSIGNAL) < 0 ? -errno : 0;
}

/* The installer's variables come last, and so may replace any but the process's id. */
static void set_variables(const struct zygote_request *request, u64 process_id)
{
	const struct string_list *variables = &request->launch.environment;
	char id[24];

	snprintf(id, sizeof(id), "%" PRIu64, process_id);
	setenv(APP_ENV_PROCESS_ID, id, 1);
	if (request->data_dir) {
		setenv(APP_ENV_DATA_DIR, request->data_dir, 1);
		setenv("HOME", request->data_dir, 1);
	}
	if (request->screen)
		setenv("WAYLAND_DISPLAY", request->screen, 1);
	if (request->screen && request->data_dir)
		setenv("XDG_RUNTIME_DIR", request->data_dir, 1);
	if (request->account.name) {
		setenv("USER", request->account.name, 1);
		setenv("LOGNAME", request->account.name, 1);
	}
	for (u32 i = 0; i < variables->count; i++)
		putenv(variables->items[i]);
}

static char **make_argv(const struct zygote_request *request)
{
	const struct string_list *arguments = &request->launch.arguments;
	char **argv = xzalloc((arguments->count + 3) * sizeof(*argv)), **next = argv;

	*next++ = (char *)request->exec;
	if (request->first_argument)
		*next++ = (char *)request->first_argument;
	for (u32 i = 0; i < arguments->count; i++)
		*next++ = arguments->items[i];
	return argv;
}

/* Returns only on failure. */
static void run_program(const struct zygote_request *request, int program, struct error *err)
{
	char **argv = make_argv(request);

	execv(request->exec, argv);
	if ((errno == EACCES || errno == ENOENT) && program >= 0)
		fexecve(program, argv, environ);
	error_set(err, -errno, "cannot run %s as uid %u: %m", request->exec, request->account.uid);
	free(argv);
}

/* What an exec would have done for an app that is built in. */
static void leave_zygote(const struct zygote *zygote, const char *name)
{
	close(ZYGOTE_FD);
	title_set(&zygote->title, name);
}

/* Returns only on failure. */
static void run_app(const struct zygote *zygote, u64 process_id, struct baton_parcel *parcel,
		    struct error *err)
{
	struct zygote_request request;
	int program;

	if (schema_read(parcel, &zygote_request_schema, &request)) {
		error_set(err, -EMSGSIZE, "its name, path and options are too long");
		return;
	}
	/* Opened while we can: it may lie in a folder that the app cannot enter, or see. */
	program = request.exec && !request.wrapped ? open(request.exec, O_PATH | O_CLOEXEC) : -1;
	if (sandbox_enter(&request, err))
		return;
	if (zygote->journal)
		journal_open_stream(request.package);
	if (!request.exec) {
		leave_zygote(zygote, request.name);
		_exit(app_run_native(request.launcher ? &launcher_program : &standin_program,
				     process_id));
	}
	if (request.data_dir && chdir(request.data_dir)) {
		error_set(err, -errno, "cannot enter %s: %m", request.data_dir);
		return;
	}
	set_variables(&request, process_id);
	if (request.wrapped) {
		leave_zygote(zygote, request.name);
		_exit(wrapper_run(make_argv(&request)));
	}
	run_program(&request, program, err);
}

static __noreturn void become_app(const struct zygote *zygote, const struct zygote_fork *fork,
				  struct baton_parcel *parcel)
{
	struct error err;

	if (report(fork->process_id, getpid(), ""))
		_exit(EXIT_FAILURE);
	if (fork->cgroup && fork->moves_in && write_knob(fork->cgroup, "cgroup.procs", "0"))
		error_set(&err, -errno, "cannot enter %s: %m", fork->cgroup);
	else
		run_app(zygote, fork->process_id, parcel, &err);
	report(fork->process_id, 0, err.text);
	_exit(EXIT_FAILURE);
}

/* Moving in afterwards waits for an RCU grace period, which is longer than a whole start. */
static pid_t fork_into(const char *cgroup)
{
	int fd = open(cgroup, O_PATH | O_DIRECTORY | O_CLOEXEC);
	struct clone_args args = { .flags = CLONE_PARENT | CLONE_INTO_CGROUP, .cgroup = fd };
	pid_t pid = fd < 0 ? -1 : syscall(SYS_clone3, &args, sizeof(args));

	if (fd >= 0)
		close(fd);
	return pid;
}

static pid_t fork_app(struct zygote_fork *fork)
{
	pid_t pid = fork->cgroup && !fork->moves_in ? fork_into(fork->cgroup) : -1;

	if (pid >= 0)
		return pid;
	fork->moves_in = true;
	return fork_sibling();
}

/* Gives false once the manager has gone. */
static bool serve_request(const struct zygote *zygote, char *buffer)
{
	ssize_t size = TEMP_FAILURE_RETRY(recv(ZYGOTE_FD, buffer, ZYGOTE_MAX_REQUEST, 0));
	struct baton_parcel parcel = parcel_view(buffer, max(size, 0));
	struct zygote_fork fork;
	struct error err;
	pid_t pid;

	if (size <= 0 || schema_read(&parcel, &zygote_fork_schema, &fork))
		return false;
	pid = fork_app(&fork);
	if (!pid)
		become_app(zygote, &fork, &parcel);
	if (pid < 0) {
		error_set(&err, -errno, "cannot fork: %m");
		report(fork.process_id, 0, err.text);
	}
	/* The next app has no business with this one's request. */
	explicit_bzero(buffer, size);
	return true;
}

static int explain(const char *option)
{
	bool help = str_eq(option, "--help");

	if (str_eq(option, "--version")) {
		puts("zygote (baton) " BATON_VERSION);
		return 0;
	}
	fputs("Usage: zygote [--help | --version]\n"
	      "Forks app processes for batond, which starts it. It is not run by hand.\n",
	      help ? stdout : stderr);
	return help ? 0 : 2;
}

int main(int argc, char **argv, char **envp)
{
	const struct zygote zygote = { title_find(argv, envp), journal_is_in_use() };
	char buffer[ZYGOTE_MAX_REQUEST];
	socklen_t size = sizeof(int);
	struct error err;
	int type = 0;

	getsockopt(ZYGOTE_FD, SOL_SOCKET, SO_TYPE, &type, &size);
	if (type != SOCK_SEQPACKET)
		return explain(argv[1]);
	prctl(PR_SET_PDEATHSIG, SIGKILL, 0, 0, 0);
	if (sandbox_prepare(&err)) {
		fprintf(stderr, "zygote: %s\n", err.text);
		return EXIT_FAILURE;
	}
	title_set(&zygote.title, "zygote");
	while (serve_request(&zygote, buffer))
		;
	return 0;
}
