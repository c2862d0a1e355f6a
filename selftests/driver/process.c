// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/mount.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "driver/process.h"

void fail_at(const char *file, int line, const char *what)
{
	fprintf(stderr, "# %s:%d: failed: %s (errno %d)\n", file, line, what,
		errno);
	abort();
}

void compare_at(const char *file, int line, const char *what, s64 expected,
		s64 seen)
{
	if (seen == expected)
		return;
	fprintf(stderr, "# %s:%d: %s is %" PRId64 ", not %" PRId64 "\n", file,
		line, what, seen, expected);
	abort();
}

void become(uid_t uid)
{
	must(!setresgid(uid, uid, uid));
	must(!setresuid(uid, uid, uid));
	/* The change of user has reset both. */
	must(!prctl(PR_SET_DUMPABLE, 1));
	must(!prctl(PR_SET_PDEATHSIG, SIGKILL));
}

pid_t child_fork(void)
{
	pid_t pid;

	fflush(stdout);
	pid = fork();
	must(pid >= 0);
	if (!pid)
		must(!prctl(PR_SET_PDEATHSIG, SIGKILL));
	return pid;
}

int child_wait(pid_t pid)
{
	int status;

	must_eq(pid, TEMP_FAILURE_RETRY(waitpid(pid, &status, 0)));
	return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

static bool is_awake(pid_t tid)
{
	char text[128];
	ssize_t len;
	int fd;

	snprintf(text, sizeof(text), "/proc/%d/stat", tid);
	fd = open(text, O_RDONLY);
	if (fd < 0)
		return false;
	len = read(fd, text, sizeof(text) - 1);
	close(fd);
	if (len <= 0)
		return false;
	text[len] = '\0';
	return strstr(text, ") R ") || strstr(text, ") D ");
}

void await_sleep(pid_t tid)
{
	while (is_awake(tid))
		usleep(500);
}

static void do_nothing(int signo)
{
}

void handle_signal(int signo, void (*handler)(int signo), int flags)
{
	struct sigaction action = { .sa_handler = handler, .sa_flags = flags };

	must(!sigaction(signo, &action, NULL));
}

void catch_signal(int signo, int flags)
{
	handle_signal(signo, do_nothing, flags);
}

u64 after_ms(u64 ms)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NSEC_PER_SEC + now.tv_nsec + ms * NSEC_PER_MSEC;
}

void *guarded_page(int prot)
{
	size_t size = getpagesize();
	char *area = mmap(NULL, 3 * size, PROT_NONE,
			  MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	must(area != MAP_FAILED);
	must(!mprotect(area + size, size, prot));
	return area + size;
}

void use_cpu(int cpu)
{
	cpu_set_t set;

	CPU_ZERO(&set);
	CPU_SET(cpu, &set);
	must(!sched_setaffinity(0, sizeof(set), &set));
}

void limit_fds(unsigned int count)
{
	struct rlimit limit;

	must(!getrlimit(RLIMIT_NOFILE, &limit));
	limit.rlim_cur = count;
	limit.rlim_max = max(limit.rlim_max, limit.rlim_cur);
	must(!setrlimit(RLIMIT_NOFILE, &limit));
}

int lowest_free_fd(void)
{
	int fd = dup(STDERR_FILENO);

	must(fd >= 0);
	close(fd);
	return fd;
}

void write_file(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_TRUNC);

	if (fd < 0 || write(fd, text, strlen(text)) != (ssize_t)strlen(text))
		fail_at(__FILE__, __LINE__, path);
	close(fd);
}

const char *read_file(const char *path)
{
	static char text[1 << 16];
	int fd = open(path, O_RDONLY);
	size_t len = 0;
	ssize_t got;

	if (fd < 0)
		fail_at(__FILE__, __LINE__, path);
	while ((got = read(fd, text + len, sizeof(text) - 1 - len)) > 0)
		len += got;
	must(got == 0);
	close(fd);
	text[len] = '\0';
	return text;
}

u64 read_field(const char *path, const char *name)
{
	const char *line = read_file(path);

	while (!str_has_prefix(line, name)) {
		line = strchr(line, '\n');
		if (!line)
			fail_at(__FILE__, __LINE__, name);
		line++;
	}
	return strtoull(line + strlen(name), NULL, 10);
}

void mount_private(const char *type, const char *path)
{
	must(!unshare(CLONE_NEWNS));
	must(!mount("none", "/", "none", MS_REC | MS_PRIVATE, NULL));
	/* EBUSY: it is there already. */
	must(!mount(type, path, type, 0, NULL) || errno == EBUSY);
}
