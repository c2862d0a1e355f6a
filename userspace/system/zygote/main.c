// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <inttypes.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "standin/program.h"
#include "zygote/sandbox.h"
#include "zygote/zygote.h"

/* The memory that ps shows: the arguments, and the environment behind them. */
struct title {
	char *start;
	size_t size;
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

/* Returns only on failure. */
static void run_program(const struct zygote_request *request, struct error *err)
{
	char *argv[] = { (char *)request->exec, NULL };
	/* Opened while we can: it may lie in a folder that the app cannot enter. */
	int program = open(request->exec, O_PATH | O_CLOEXEC);
	char id[24];

	if (sandbox_enter(request->uid, err))
		return;
	if (chdir(request->data_dir)) {
		error_set(err, -errno, "cannot enter %s: %m", request->data_dir);
		return;
	}
	snprintf(id, sizeof(id), "%" PRIu64, request->process_id);
	setenv(APP_ENV_PROCESS_ID, id, 1);
	setenv(APP_ENV_DATA_DIR, request->data_dir, 1);
	setenv("HOME", request->data_dir, 1);

	execv(request->exec, argv);
	if (errno == EACCES && program >= 0)
		fexecve(program, argv, environ);
	error_set(err, -errno, "cannot run %s as uid %u: %m", request->exec, request->uid);
}

static __noreturn void become_app(const struct zygote_request *request, const struct title *title)
{
	struct error err;

	if (report(request->process_id, getpid(), ""))
		_exit(EXIT_FAILURE);
	if (request->exec) {
		run_program(request, &err);
	} else if (!sandbox_enter(request->uid, &err)) {
		close(ZYGOTE_FD);
		title_set(title, request->name);
		_exit(app_run_native(request->launcher ? &launcher_program : &standin_program,
				     request->process_id));
	}
	report(request->process_id, 0, err.text);
	_exit(EXIT_FAILURE);
}

/* fork() takes no flags.  What else it does matters only to a program with threads. */
static pid_t fork_sibling(void)
{
#ifdef __s390__
	return syscall(SYS_clone, 0, CLONE_PARENT | SIGCHLD, 0, 0, 0);
#else
	return syscall(SYS_clone, CLONE_PARENT | SIGCHLD, 0, 0, 0, 0);
#endif
}

/* Gives false once the manager has gone. */
static bool serve_request(const struct title *title)
{
	char buffer[ZYGOTE_MAX_REQUEST];
	ssize_t size = TEMP_FAILURE_RETRY(recv(ZYGOTE_FD, buffer, sizeof(buffer), 0));
	struct zygote_request request;
	struct baton_parcel parcel;
	struct error err;
	pid_t pid;

	if (size <= 0)
		return false;
	parcel = parcel_view(buffer, size);
	if (zygote_request_read(&parcel, &request))
		return !report(request.process_id, 0, "its name and path are too long");

	pid = fork_sibling();
	if (!pid)
		become_app(&request, title);
	if (pid < 0) {
		error_set(&err, -errno, "cannot fork: %m");
		report(request.process_id, 0, err.text);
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
	struct title title = title_find(argv, envp);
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
	title_set(&title, "zygote");
	while (serve_request(&title))
		;
	return 0;
}
