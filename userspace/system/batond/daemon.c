// SPDX-License-Identifier: MIT
#include "batond/daemon.h"

#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <sys/epoll.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "base/io.h"
#include "client/client.h"

#define RECEIVE_BATCH 16
#define SAVE_DELAY (100 * NSEC_PER_MSEC)
#define SAVE_RETRY_DELAY (2 * NSEC_PER_SEC)
#define WARNING_INTERVAL (5 * NSEC_PER_SEC)
#define WARNINGS_PER_INTERVAL 20

void daemon_warn(struct daemon *daemon, const char *fmt, ...)
{
	struct strbuf text = {};
	va_list args;

	if (daemon->now - daemon->warnings_since > WARNING_INTERVAL) {
		daemon->warnings_since = daemon->now;
		daemon->nr_warnings = 0;
	}
	if (daemon->nr_warnings > WARNINGS_PER_INTERVAL)
		return;
	va_start(args, fmt);
	strbuf_vprintf(&text, fmt, args);
	va_end(args);
	/* Some of it is an app's, which may neither forge lines nor steer a terminal. */
	for (size_t i = 0; i < text.len; i++) {
		if ((u8)text.data[i] < ' ' || text.data[i] == 0x7f)
			text.data[i] = ' ';
	}
	fprintf(stderr, "batond: %s\n",
		daemon->nr_warnings++ < WARNINGS_PER_INTERVAL ?
			strbuf_str(&text) :
			"too many warnings; leaving some out");
	strbuf_release(&text);
}

static void print_storage_notes(struct daemon *daemon)
{
	char *notes = strbuf_detach(&daemon->storage.notes);
	char *rest;

	for (char *line = strtok_r(notes, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
		fprintf(stderr, "batond: %s\n", line);
	free(notes);
}

void daemon_read_clock(struct daemon *daemon)
{
	daemon->now = clock_read(CLOCK_MONOTONIC);
}

/* A device often learns the date long after it has booted. */
static void follow_wall_clock(struct daemon *daemon)
{
	u64 epoch;

	if (daemon->now < daemon->next_epoch_check)
		return;
	daemon->next_epoch_check = daemon->now + NSEC_PER_SEC;
	epoch = clock_read(CLOCK_REALTIME) - clock_read(CLOCK_MONOTONIC);
	if (llabs((s64)(epoch - system_epoch(daemon->system))) > (s64)NSEC_PER_SEC)
		system_set_epoch(daemon->system, epoch);
}

static u64 host_now(void *ctx)
{
	return ((struct daemon *)ctx)->now;
}

static int host_send(void *ctx, struct process *process, u32 code,
		     const struct baton_parcel *parcel)
{
	struct daemon *daemon = ctx;

	return baton_endpoint_send(daemon->endpoint, process->thread.id, code, parcel);
}

static void host_task_changed(void *ctx, const struct task *task)
{
	struct daemon *daemon = ctx;

	storage_task_changed(&daemon->storage, task->id);
	if (daemon->storage.lasting && !daemon->save_due)
		daemon->save_due = daemon->now + SAVE_DELAY;
}

static void host_logged(void *ctx, const void *data, size_t size)
{
	publish_entry(ctx, data, size);
	publish_tasks_changed(ctx);
}

static void host_warn(void *ctx, const char *text)
{
	daemon_warn(ctx, "%s", text);
}

static int host_store_package(void *ctx, struct package *package, struct error *err)
{
	struct daemon *daemon = ctx;
	int ret = storage_add_package(&daemon->storage, daemon->system->registry, package, err);

	daemon_read_clock(daemon);
	return ret;
}

static int host_erase_package(void *ctx, const struct package *package, struct error *err)
{
	struct daemon *daemon = ctx;

	return storage_remove_package(&daemon->storage, package, err);
}

static void host_erase_data(void *ctx, const struct package *package)
{
	struct daemon *daemon = ctx;

	storage_remove_data(&daemon->storage, package);
	print_storage_notes(daemon);
	daemon_read_clock(daemon);
}

static const struct system_host daemon_host = {
	.now = host_now,
	.send = host_send,
	.spawn = child_spawn,
	.kill = child_kill,
	.attached = child_attached,
	.release = child_release,
	.set_adj = child_set_adj,
	.logged = host_logged,
	.task_changed = host_task_changed,
	.warn = host_warn,
	.allow = controller_allows,
	.store_package = host_store_package,
	.erase_package = host_erase_package,
	.erase_data = host_erase_data,
};

static void note_settings(struct daemon *daemon)
{
	if (!daemon->save_due &&
	    storage_settings_differ(&daemon->storage, daemon->system->registry))
		daemon->save_due = daemon->now + SAVE_DELAY;
}

void daemon_save(struct daemon *daemon)
{
	struct error err;
	bool failed;

	note_settings(daemon);
	if (!daemon->save_due)
		return;
	failed = storage_save_settings(&daemon->storage, daemon->system->registry, &err);
	failed |= storage_save_tasks(&daemon->storage, daemon->system->ams, &err);
	if (failed && !daemon->save_failed)
		fprintf(stderr, "batond: %s; keeping what was stored before, and trying again\n",
			err.text);
	if (!failed && daemon->save_failed)
		fputs("batond: the recent tasks and the settings are stored again\n", stderr);
	daemon_read_clock(daemon);
	daemon->save_failed = failed;
	daemon->save_due = failed ? daemon->now + SAVE_RETRY_DELAY : 0;
}

static void handle_app_message(struct daemon *daemon, struct baton_message *message)
{
	struct ams_caller caller = { baton_message_sender(message), baton_message_pid(message),
				     baton_message_uid(message) };
	bool is_call = baton_message_type(message) == BATON_MESSAGE_CALL;
	u32 code = baton_message_code(message);

	/* The model admits only the pid that was forked. */
	if (code == CALL_ATTACH)
		children_read_reports(daemon);
	baton_parcel_reset(&daemon->reply);
	system_handle_message(daemon->system, &caller, code, baton_message_parcel(message),
			      is_call ? &daemon->reply : NULL);
	if (is_call)
		baton_message_reply(message, 0, &daemon->reply);
	else
		baton_message_free(message);
	publish_tasks_changed(daemon);
}

static void handle_message(struct daemon *daemon, struct baton_message *message)
{
	switch (baton_message_type(message)) {
	case BATON_MESSAGE_CALL:
	case BATON_MESSAGE_ONEWAY:
		if (baton_message_code(message) >= CONTROL_RUN)
			clients_handle(daemon, message);
		else
			handle_app_message(daemon, message);
		return;
	case BATON_MESSAGE_DEATH:
		if (baton_message_cookie(message) == WATCH_CLIENT)
			clients_died(daemon, baton_message_handle(message));
		else
			children_endpoint_died(daemon, baton_message_cookie(message));
		break;
	case BATON_MESSAGE_RELEASED:
		ams_put_pending(daemon->system->ams, baton_message_cookie(message));
		break;
	default:
		break;
	}
	baton_message_free(message);
}

/*
 * A message earlier in the batch may still use the pending intent, or have it
 * sent out again.  So it is held until the notice's own turn has come.
 */
static void note_release(struct ams *ams, const struct baton_message *message)
{
	if (baton_message_type(message) != BATON_MESSAGE_RELEASED)
		return;
	ams_hold_pending(ams, baton_message_cookie(message));
	ams_set_pending_lent(ams, baton_message_cookie(message), false);
}

/* Takes one batch, so that a flood starves nothing else.  Gives whether that was all. */
static bool receive_messages(struct daemon *daemon)
{
	struct baton_message *messages[RECEIVE_BATCH];
	int count = baton_endpoint_receive_many(daemon->endpoint, 0, messages, RECEIVE_BATCH);

	/* What follows from a message must not seem to come before it. */
	daemon_read_clock(daemon);
	for (int i = 0; i < count; i++)
		note_release(daemon->system->ams, messages[i]);
	for (int i = 0; i < count; i++) {
		if (i)
			system_run(daemon->system);
		handle_message(daemon, messages[i]);
	}
	return count <= 0;
}

static void take_signals(struct daemon *daemon)
{
	struct signalfd_siginfo info;

	while (read(daemon->signals, &info, sizeof(info)) > 0) {
		if (info.ssi_signo == SIGCHLD)
			children_reap(daemon);
		else
			daemon->stopping = true;
	}
}

/* Gives a bit for each source that is ready. */
static u32 wait_for_work(struct daemon *daemon, u64 deadline)
{
	struct epoll_event events[NR_SOURCES];
	u64 left = deadline > daemon->now ? deadline - daemon->now : 0;
	int timeout = -1, count;
	u32 ready = 0;

	if (deadline != AMS_NEVER)
		timeout = min((left + NSEC_PER_MSEC - 1) / NSEC_PER_MSEC, INT_MAX);
	count = epoll_wait(daemon->epoll, events, NR_SOURCES, timeout);
	for (int i = 0; i < count; i++)
		ready |= BIT(events[i].data.u32);
	daemon_read_clock(daemon);
	return ready;
}

/* Gives the time when more will be due. */
static u64 do_due_work(struct daemon *daemon, bool drained)
{
	u64 deadline = system_run(daemon->system);
	u64 children = children_run(daemon, drained);

	note_settings(daemon);
	if (daemon->save_due && daemon->save_due <= daemon->now)
		daemon_save(daemon);
	if (daemon->publisher.due <= daemon->now)
		publish_flush(daemon);
	deadline = min(deadline, children);
	deadline = min(deadline, daemon->save_due ?: AMS_NEVER);
	return min(deadline, daemon->publisher.due ?: AMS_NEVER);
}

void daemon_run(struct daemon *daemon)
{
	u64 deadline = 0;

	while (!daemon->stopping) {
		u32 ready = wait_for_work(daemon, deadline);
		bool drained = true;

		follow_wall_clock(daemon);
		if (ready & BIT(SOURCE_LIFELINE))
			daemon->stopping = true;
		if (ready & BIT(SOURCE_ZYGOTE))
			children_read_reports(daemon);
		if (ready & BIT(SOURCE_SIGNALS))
			take_signals(daemon);
		/* A child that was just reaped may have spoken since we woke. */
		if (ready & (BIT(SOURCE_DRIVER) | BIT(SOURCE_SIGNALS)))
			drained = receive_messages(daemon);
		deadline = do_due_work(daemon, drained);
	}
}

int daemon_poll_for(struct daemon *daemon, int fd, enum source source)
{
	struct epoll_event event = { EPOLLIN, { .u32 = source } };

	return epoll_ctl(daemon->epoll, EPOLL_CTL_ADD, fd, &event) ? -errno : 0;
}

static int open_loop(struct daemon *daemon, struct error *err)
{
	sigset_t signals;

	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	signal(SIGCHLD, SIG_DFL);
	sigemptyset(&signals);
	sigaddset(&signals, SIGCHLD);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	daemon->signals = signalfd(-1, &signals, SFD_NONBLOCK | SFD_CLOEXEC);
	daemon->epoll = epoll_create1(EPOLL_CLOEXEC);
	if (daemon->signals < 0 || daemon->epoll < 0 ||
	    daemon_poll_for(daemon, daemon->signals, SOURCE_SIGNALS))
		return error_set(err, -errno, "cannot set up the main loop: %m");
	return 0;
}

static int open_driver(struct daemon *daemon, struct error *err)
{
	int ret = client_open(&daemon->endpoint, err);

	if (ret)
		return ret;
	ret = baton_endpoint_refuse_foreign_fds(daemon->endpoint) ?:
		      baton_endpoint_become_manager(daemon->endpoint, 0);
	if (ret == -EBUSY)
		return error_set(err, ret,
				 "a manager is already running in this network namespace");
	if (ret)
		return error_set(err, ret, "cannot become the manager, for which it takes root: %s",
				 strerror(-ret));
	ret = daemon_poll_for(daemon, baton_endpoint_fd(daemon->endpoint), SOURCE_DRIVER) ?:
		      baton_notify_open(&daemon->publisher.notify, 0);
	return ret ? error_set(err, ret, "cannot listen to the driver: %s", strerror(-ret)) : 0;
}

static int restore(struct daemon *daemon, struct error *err)
{
	struct system *system = daemon->system;
	struct stored_lock lock;
	struct task *locked;
	int ret;

	ret = storage_load_packages(&daemon->storage, system->registry, err) ?:
		      storage_load_settings(&daemon->storage, system->registry, err);
	if (!ret)
		ret = storage_load_tasks(&daemon->storage, system->registry, system->ams, &lock,
					 err);
	print_storage_notes(daemon);
	daemon_read_clock(daemon);
	if (ret)
		return ret;
	daemon->restored = true;
	system_start(system);
	/* A kiosk comes back as a kiosk. */
	locked = ams_find_task(system->ams, lock.task_id);
	if (locked && !locked->home)
		ams_restore_lock(system->ams, locked, lock.by);
	return 0;
}

int daemon_open(struct daemon *daemon, const char *state_dir, struct error *err)
{
	int ret;

	*daemon = (struct daemon){ .epoll = -1,
				   .signals = -1,
				   .uid = geteuid(),
				   .children.zygote = -1,
				   .storage.lock = -1 };
	list_init(&daemon->clients);
	list_init(&daemon->children.living);
	list_init(&daemon->children.ended);
	daemon_read_clock(daemon);
	daemon->system = system_new(&daemon_host, daemon);
	daemon->system->pid = getpid();
	follow_wall_clock(daemon);

	ret = open_loop(daemon, err) ?: open_driver(daemon, err);
	if (!ret)
		ret = storage_open(&daemon->storage, state_dir, err);
	if (!ret)
		ret = children_open(daemon, err);
	return ret ?: restore(daemon, err);
}

void daemon_close(struct daemon *daemon)
{
	daemon->stopping = true;
	clients_close(daemon);
	if (daemon->restored)
		daemon_save(daemon);
	if (daemon->publisher.notify)
		publish_flush(daemon);
	children_close(daemon);
	system_free(daemon->system);
	hash_release(&daemon->children.by_id);
	storage_close(&daemon->storage);
	baton_notify_close(daemon->publisher.notify);
	baton_endpoint_close(daemon->endpoint);
	parcel_release(&daemon->publisher.batch);
	parcel_release(&daemon->reply);
	close(daemon->signals);
	close(daemon->epoll);
}
