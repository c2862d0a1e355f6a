// SPDX-License-Identifier: MIT
/*
 * An app has died when two things have happened: we have its exit status, which
 * tells a crash from a kill, and we have handled all that it sent.
 */
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "ams/policy/adj.h"
#include "base/io.h"
#include "batond/daemon.h"
#include "zygote/zygote.h"

/* Between two starts of the zygote, in case it dies at once. */
#define ZYGOTE_INTERVAL (500 * NSEC_PER_MSEC)
/* A zygote that has not forked after this long is stuck. */
#define ZYGOTE_PATIENCE (5 * NSEC_PER_SEC)

struct child {
	struct process *process;
	struct hash_node by_id;
	struct list node;
	u64 asked; /* when the zygote was */
	pid_t pid; /* 0 before it is forked and after it is reaped */
	int adj_file;
	struct cgroup *cgroup;
	bool cached;
	bool ended;
	struct ending ending;
	char cause[32]; /* its text */
	bool silent; /* its endpoint has died, so no message of its own is still queued */
};

static struct child *child_find(struct daemon *daemon, u64 id)
{
	return hash_find(&daemon->children.by_id, id, struct child, by_id);
}

static void child_end(struct daemon *daemon, struct child *child, enum exit_reason reason,
		      int status)
{
	child->ended = true;
	child->ending = (struct ending){ reason, status, child->cause[0] ? child->cause : NULL };
	list_move_tail(&child->node, &daemon->children.ended);
}

static void child_fail(struct daemon *daemon, struct child *child, const char *cause)
{
	struct error err;

	error_set(&err, 0, "Error: cannot start %s: %s", child->process->name, cause);
	daemon_warn(daemon, "%s", err.text + strlen("Error: "));
	system_report_error(daemon->system, err.text);
	if (!child->pid)
		child_end(daemon, child, EXIT_INITIALIZATION_FAILURE, 0);
}

/* An app leads a process group, but not from its first instruction. */
static void kill_group(pid_t pid)
{
	kill(pid, SIGKILL);
	kill(-pid, SIGKILL);
}

static int write_request(struct daemon *daemon, struct child *child, struct baton_parcel *parcel,
			 struct error *err)
{
	const struct package *package = child->process->package;
	const struct zygote_fork fork = { child->process->id,
					  child->cgroup ? child->cgroup->path : NULL,
					  child->cgroup && child->cgroup->was_killed };
	struct zygote_request request = {
		.launcher = package == daemon->system->launcher->package,
		.wrapped = package_is_wrapped(package),
		.name = child->process->name,
		.package = package->name,
		.exec = package->exec,
		.launch = package->launch,
		.screen = daemon->system->screen,
	};
	int ret = storage_prepare_package(&daemon->storage, package, &request.account, err);
	char *data_dir = package->exec && !ret ? storage_data_dir(&daemon->storage, package) : NULL;
	char *card = NULL; /* the stand-in or the launcher, with windows */

	if (!package->exec && request.screen) {
		card = installed_path(CARD_PROGRAM);
		if (!card && !ret)
			ret = error_set(err, -ENOENT,
					CARD_PROGRAM " is not installed beside batond");
		request.exec = card;
		request.first_argument = package->name;
	}
	request.data_dir = data_dir;
	child->process->uid = request.account.uid;
	schema_write(parcel, &zygote_fork_schema, &fork);
	schema_write(parcel, &zygote_request_schema, &request);
	schema_clear(&account_schema, &request.account);
	free(data_dir);
	free(card);
	return ret;
}

/* If the zygote has just died, the next one is asked again. */
static void ask_zygote(struct daemon *daemon, struct child *child)
{
	struct baton_parcel parcel = {};
	struct error err;

	child->asked = daemon->now;
	if (write_request(daemon, child, &parcel, &err))
		child_fail(daemon, child, err.text);
	else if (send(daemon->children.zygote, parcel.data, parcel.size,
		      MSG_DONTWAIT | MSG_NOSIGNAL) < 0 &&
		 errno != EPIPE && errno != ECONNRESET)
		child_fail(daemon, child, "the zygote takes no requests");
	parcel_release(&parcel);
}

static int spawn_zygote(struct children *children, int socket)
{
	/* The blanks are room for the name that ps shows for an app. */
	char room[128];
	char *argv[] = { "zygote", room, NULL };
	posix_spawn_file_actions_t actions;
	posix_spawnattr_t attributes;
	int ret;

	snprintf(room, sizeof(room), "%*s", (int)sizeof(room) - 1, "");
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, socket, ZYGOTE_FD);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
	ret = posix_spawn(&children->zygote_pid, children->zygote_path, &actions, &attributes, argv,
			  environ);
	posix_spawnattr_destroy(&attributes);
	posix_spawn_file_actions_destroy(&actions);
	return -ret;
}

static int start_zygote(struct daemon *daemon, struct error *err)
{
	struct children *children = &daemon->children;
	struct child *child, *next;
	int fds[2], ret;

	children->next_zygote = daemon->now + ZYGOTE_INTERVAL;
	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, fds))
		return error_set(err, -errno, "cannot make a socket for the zygote: %m");
	ret = daemon_poll_for(daemon, fds[0], SOURCE_ZYGOTE) ?: spawn_zygote(children, fds[1]);
	close(fds[1]);
	if (ret) {
		close(fds[0]);
		return error_set(err, ret, "cannot run %s: %s", children->zygote_path,
				 strerror(-ret));
	}
	children->zygote = fds[0];
	list_for_each_safe(child, next, &children->living, node) {
		if (!child->pid)
			ask_zygote(daemon, child);
	}
	return 0;
}

static void kill_zygote(struct children *children)
{
	if (children->zygote_pid)
		kill(children->zygote_pid, SIGKILL);
	children->zygote_pid = 0;
}

void child_spawn(void *ctx, struct process *process)
{
	struct daemon *daemon = ctx;
	struct child *child = xzalloc(sizeof(*child));
	struct error err;

	child->process = process;
	child->adj_file = -1;
	child->asked = daemon->now;
	hash_add(&daemon->children.by_id, &child->by_id, process->id);
	list_add(&child->node, &daemon->children.living);
	if (cgroup_enter(&daemon->cgroups, process->package, &child->cgroup, &err))
		child_fail(daemon, child, err.text);
	else if (daemon->children.zygote >= 0)
		ask_zygote(daemon, child);
}

void child_kill(void *ctx, struct process *process)
{
	struct daemon *daemon = ctx;
	struct child *child = child_find(daemon, process->id);

	if (!child || child->ended)
		return;
	if (child->pid) {
		kill_group(child->pid);
		return;
	}
	if (daemon->now - child->asked > ZYGOTE_PATIENCE)
		kill_zygote(&daemon->children);
	child_end(daemon, child, EXIT_OTHER, 0);
}

void child_attached(void *ctx, struct process *process)
{
	struct daemon *daemon = ctx;

	baton_endpoint_keep(daemon->endpoint, process->thread.id);
	baton_endpoint_watch(daemon->endpoint, process->thread.id, process->id);
}

void child_release(void *ctx, struct process *process)
{
	struct daemon *daemon = ctx;
	struct child *child = child_find(daemon, process->id);

	if (process->peer)
		baton_endpoint_drop(daemon->endpoint, process->thread.id);
	if (!child)
		return;
	cgroup_leave(child->cgroup, child->pid, child->cached, daemon->now);
	if (child->adj_file >= 0)
		close(child->adj_file);
	hash_del(&daemon->children.by_id, &child->by_id);
	list_del(&child->node);
	free(child);
}

void child_wake(struct daemon *daemon, const struct process *process)
{
	struct child *child = process->adj >= ADJ_CACHED ? child_find(daemon, process->id) : NULL;

	if (child && child->cached)
		cgroup_thaw(child->cgroup, daemon->now);
}

void child_set_adj(void *ctx, struct process *process)
{
	struct daemon *daemon = ctx;
	struct child *child = child_find(daemon, process->id);
	char text[40];
	int len;

	if (!child || !child->pid)
		return;
	if (child->cached != (process->peer && process->adj >= ADJ_CACHED)) {
		child->cached = !child->cached;
		cgroup_count_cached(child->cgroup, child->cached, daemon->now);
	}
	if (child->adj_file < 0) {
		snprintf(text, sizeof(text), "/proc/%d/oom_score_adj", child->pid);
		child->adj_file = open(text, O_WRONLY | O_CLOEXEC);
	}
	len = snprintf(text, sizeof(text), "%d", max(-1000, min(process->adj, 1000)));
	if (child->adj_file < 0 || (write(child->adj_file, text, len) < 0 && errno != ESRCH))
		daemon_warn(daemon, "cannot set the oom_score_adj of %s: %m", process->name);
}

static void take_report(struct daemon *daemon, struct zygote_report *report)
{
	struct child *child = child_find(daemon, report->process_id);

	report->error[sizeof(report->error) - 1] = '\0';
	if (!child || child->ended) {
		if (report->pid > 0)
			kill_group(report->pid);
	} else if (report->pid > 0) {
		child->pid = report->pid;
		/* It was born with ours, which would spare it from the kernel. */
		child_set_adj(daemon, child->process);
		ams_process_spawned(daemon->system->ams, report->process_id, report->pid);
	} else {
		child_fail(daemon, child, report->error);
	}
}

void children_read_reports(struct daemon *daemon)
{
	struct children *children = &daemon->children;
	struct zygote_report report;

	while (children->zygote >= 0) {
		ssize_t size = recv(children->zygote, &report, sizeof(report), MSG_DONTWAIT);

		if (size == sizeof(report)) {
			take_report(daemon, &report);
		} else if (!size) {
			if (!daemon->stopping)
				daemon_warn(daemon, "the zygote has died; starting another");
			close(children->zygote);
			children->zygote = -1;
			kill_zygote(children);
		} else if (errno != ECONNRESET) {
			return;
		}
	}
}

/* SIGKILL and SIGTERM are no crash.  They come from outside: from us, the kernel or a person. */
static void child_exited(struct daemon *daemon, struct child *child, const siginfo_t *info)
{
	bool out_of_memory = cgroup_take_oom_kill(child->cgroup);
	enum exit_reason reason = EXIT_CRASH_NATIVE;
	int status = info->si_status;

	if (info->si_code == CLD_EXITED)
		reason = EXIT_SELF;
	else if (status == SIGKILL && out_of_memory)
		reason = EXIT_LOW_MEMORY;
	else if (status == SIGKILL || status == SIGTERM)
		reason = EXIT_SIGNALED;

	if (reason == EXIT_SELF)
		snprintf(child->cause, sizeof(child->cause), "Exited with status %d", status);
	else
		snprintf(child->cause, sizeof(child->cause), "%s",
			 sigdescr_np(status) ?: "Unknown signal");
	child_end(daemon, child, reason, status);
}

void child_report_exit(struct daemon *daemon, const struct exit_info *info)
{
	char *who = str_eq(info->package, info->process) ?
			    xasprintf("%s (pid %d)", info->package, info->pid) :
			    xasprintf("%s (pid %d, process %s)", info->package, info->pid,
				      info->process);

	if (info->reason == EXIT_SELF)
		daemon_warn(daemon, "%s exited with status %d", who, info->status);
	else if (info->reason == EXIT_SIGNALED || info->reason == EXIT_CRASH_NATIVE)
		daemon_warn(daemon, "%s was ended by signal %d (%s)", who, info->status,
			    info->description);
	else if (info->reason == EXIT_LOW_MEMORY)
		daemon_warn(daemon, "%s was ended by the OOM killer", who);
	else if (info->reason == EXIT_ANR)
		daemon_warn(daemon, "%s was killed for a hang: %s", who, info->description);
	else if (info->reason == EXIT_INITIALIZATION_FAILURE && info->description)
		daemon_warn(daemon, "%s was killed for a hang: it has not attached to the manager",
			    who);
	free(who);
}

static void note_exit(struct daemon *daemon, const siginfo_t *info)
{
	struct child *child;

	if (info->si_pid == daemon->children.zygote_pid)
		daemon->children.zygote_pid = 0;
	list_for_each(child, &daemon->children.living, node) {
		if (child->pid != info->si_pid)
			continue;
		/* What it forked goes with it. */
		kill_group(child->pid);
		child->pid = 0;
		child_exited(daemon, child, info);
		return;
	}
}

void children_reap(struct daemon *daemon)
{
	siginfo_t info = {};

	/* Until it is reaped, its pid can be nobody else's. */
	while (!waitid(P_ALL, 0, &info, WEXITED | WNOHANG | WNOWAIT) && info.si_pid) {
		children_read_reports(daemon);
		note_exit(daemon, &info);
		waitpid(info.si_pid, NULL, 0);
		info.si_pid = 0;
	}
}

void children_endpoint_died(struct daemon *daemon, u64 process_id)
{
	struct child *child = child_find(daemon, process_id);

	if (!child)
		return;
	child->silent = true;
	/* It may only have closed the endpoint.  If it is exiting, its status is already set. */
	if (child->pid)
		kill_group(child->pid);
}

static struct child *next_death(struct children *children, bool drained)
{
	struct child *child;

	list_for_each(child, &children->ended, node) {
		if (drained || child->silent || !child->process->peer)
			break;
	}
	return child;
}

u64 children_run(struct daemon *daemon, bool drained)
{
	struct children *children = &daemon->children;
	struct child *child = next_death(children, drained);
	struct error err;

	if (child) {
		list_del(&child->node);
		ams_process_died(daemon->system->ams, child->process->id, &child->ending);
		publish_tasks_changed(daemon);
	}
	if (children->zygote < 0 && daemon->now >= children->next_zygote &&
	    start_zygote(daemon, &err))
		daemon_warn(daemon, "%s", err.text);
	if (child || !list_empty(&children->ended))
		return daemon->now;
	return children->zygote < 0 ? children->next_zygote : AMS_NEVER;
}

int children_open(struct daemon *daemon, struct error *err)
{
	daemon->children.zygote_path = installed_path(ZYGOTE_PROGRAM);
	if (!daemon->children.zygote_path)
		return error_set(err, -ENOENT, "%s is not installed beside batond", ZYGOTE_PROGRAM);
	return start_zygote(daemon, err);
}

static void wait_for(pid_t pid)
{
	if (pid)
		waitpid(pid, NULL, 0);
}

void children_close(struct daemon *daemon)
{
	struct children *children = &daemon->children;
	pid_t zygote = children->zygote_pid;
	struct child *child, *next;

	list_for_each_safe(child, next, &children->living, node)
		child_kill(daemon, child->process);
	/* A process that cannot report gives up, and one that just has is killed for it. */
	if (children->zygote >= 0)
		shutdown(children->zygote, SHUT_RD);
	children_read_reports(daemon);
	kill_zygote(children);

	wait_for(zygote);
	list_for_each(child, &children->living, node)
		wait_for(child->pid);
	free(children->zygote_path);
}
