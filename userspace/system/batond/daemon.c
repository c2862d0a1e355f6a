// SPDX-License-Identifier: MIT
#include "batond/daemon.h"

#include <signal.h>
#include <stdio.h>
#include <sys/epoll.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "base/io.h"
#include "batond/accounts.h"
#include "client/client.h"

#define RECEIVE_BATCH 16
#define SHUTDOWN_TIMEOUT_S 5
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
	strbuf_mask_controls(&text, 0, ' ');
	fprintf(stderr, "batond: %s\n",
		daemon->nr_warnings++ < WARNINGS_PER_INTERVAL ?
			strbuf_str(&text) :
			"too many warnings; leaving some out");
	strbuf_release(&text);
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

	child_wake(daemon, process);
	return baton_endpoint_send(daemon->endpoint, process->thread.id, code, parcel);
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

static const struct system_host daemon_host = {
	.now = host_now,
	.send = host_send,
	.spawn = child_spawn,
	.kill = child_kill,
	.attached = child_attached,
	.release = child_release,
	.set_adj = child_set_adj,
	.logged = host_logged,
	.task_changed = persist_task_changed,
	.warn = host_warn,
	.exited = persist_exit,
	.allow = controller_allows,
	.to_screen = screen_send,
	.store_package = persist_package,
	.erase_package = persist_erase_package,
	.erase_data = persist_erase_data,
};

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
	if (is_call && code == CALL_STORE_STATE)
		persist_for_app(daemon);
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
		else if (info.ssi_signo == SIGHUP)
			daemon->reloading = true;
		else
			daemon->stopping = daemon->terminated = true;
	}
}

/* Gives a bit for each source that is ready. */
static u32 wait_for_work(struct daemon *daemon, u64 deadline)
{
	struct epoll_event events[NR_SOURCES];
	int timeout = timeout_until(deadline, daemon->now);
	int count = epoll_wait(daemon->epoll, events, NR_SOURCES, timeout);
	u32 ready = 0;

	for (int i = 0; i < count; i++)
		ready |= BIT(events[i].data.u32);
	daemon_read_clock(daemon);
	return ready;
}

static u64 freeze_delay(const struct daemon *daemon)
{
	if (daemon->freeze_after >= 0)
		return daemon->freeze_after * NSEC_PER_SEC;
	return (ams_has(daemon->system->ams, TRAIT_FREEZES_SOON) ? 10 : 600) * NSEC_PER_SEC;
}

static void note_vacancy(struct daemon *daemon)
{
	const struct ams *ams = daemon->system->ams;
	const struct kiosk *kiosk = &ams->kiosk;

	if (daemon->said_vacant == kiosk_is_vacant(ams))
		return;
	daemon->said_vacant = !daemon->said_vacant;
	if (!daemon->said_vacant)
		return;
	if (!kiosk->package[0])
		daemon_warn(
			daemon,
			"a task was locked, but which is lost; nothing is shown until \"am task lock stop\"");
	else if (!registry_find(ams->registry, kiosk->package))
		daemon_warn(daemon,
			    "the kiosk's app %s is not installed; nothing is shown until it is",
			    kiosk->package);
	else
		daemon_warn(daemon,
			    "the kiosk's app %s has no enabled %s; nothing is shown until it has",
			    kiosk->package, kiosk->class_name ?: "launcher activity");
}

static void bring_forward(u64 *deadline, u64 time)
{
	*deadline = min(*deadline, time);
}

/* Gives the time when more will be due. */
static u64 do_due_work(struct daemon *daemon, bool drained)
{
	u64 deadline = system_run(daemon->system);

	bring_forward(&deadline, children_run(daemon, drained));
	note_vacancy(daemon);
	bring_forward(&deadline, persist_run(daemon));
	if (daemon->publisher.due <= daemon->now)
		publish_flush(daemon);
	bring_forward(&deadline, clients_run(daemon));
	if (!list_empty(&daemon->cgroups.cooling))
		bring_forward(&deadline,
			      cgroups_freeze(&daemon->cgroups, daemon->now, freeze_delay(daemon)));
	bring_forward(&deadline, watchdog_feed(&daemon->watchdog, daemon->now));
	return min(deadline, daemon->publisher.due ?: AMS_NEVER);
}

/* One round of the loop.  It takes and gives the time when something is due. */
static u64 daemon_turn(struct daemon *daemon, u64 deadline)
{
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
	return do_due_work(daemon, drained);
}

void daemon_run(struct daemon *daemon)
{
	u64 deadline = 0;

	while (!daemon->stopping && !daemon->reloading)
		deadline = daemon_turn(daemon, deadline);
}

void daemon_put_to_sleep(struct daemon *daemon)
{
	u64 end = daemon->now + SHUTDOWN_TIMEOUT_S * NSEC_PER_SEC, deadline = 0;
	struct ams *ams = daemon->system->ams;

	clients_close(daemon);
	ams_shut_down(ams);
	daemon->stopping = false;
	while (!daemon->stopping && !ams_is_at_rest(ams) && daemon->now < end)
		deadline = daemon_turn(daemon, min(deadline, end));
	if (daemon->now >= end)
		daemon_warn(daemon,
			    "not all activities have saved their state in %d s; ending them",
			    SHUTDOWN_TIMEOUT_S);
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
	sigaddset(&signals, SIGHUP);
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

static void take_limits(struct daemon *daemon, const struct config *config)
{
	struct system *system = daemon->system;

	system->ams->release = config->release;
	system->ams->limits.max_cached_processes = config->max_cached;
	system->hang_timeout = config->hang_timeout ? max(config->hang_timeout, 0) * NSEC_PER_SEC :
						      AMS_NEVER;
	system->ams->limits.attach_ms = max(config->hang_timeout, 0) * 1000;
	daemon->freeze_after = config->freeze_after;
}

void daemon_configure(struct daemon *daemon, const struct config *config)
{
	struct ams *ams = daemon->system->ams;

	take_limits(daemon, config);
	if (config->kiosk || ams->kiosk.configured)
		ams_set_kiosk(ams, config->kiosk, config->kiosk_class, config->kiosk);
}

/* The lock comes before home, so that a kiosk never shows that. */
static int start_system(struct daemon *daemon, const struct config *config, struct error *err)
{
	struct ams *ams = daemon->system->ams;
	int ret;

	take_limits(daemon, config);
	ret = persist_restore(daemon, err);
	if (ret)
		return ret;
	if (config->file_is_empty && !config->kiosk && ams->kiosk.configured) {
		daemon_warn(
			daemon,
			"the configuration file is empty, as after a power cut; %s stays locked until \"am task lock stop\"",
			ams->kiosk.package);
		ams_name_kiosk(ams, ams->kiosk.package, ams->kiosk.class_name, false);
	}
	daemon_configure(daemon, config);
	system_start(daemon->system);
	return 0;
}

int daemon_open(struct daemon *daemon, const struct config *config, struct error *err)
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
		ret = storage_open(&daemon->storage, config->state_dir, err);
	if (ret)
		return ret;
	watchdog_open(&daemon->watchdog);
	if (cgroups_open(&daemon->cgroups, err))
		daemon_warn(daemon, "%s", err->text);
	return children_open(daemon, err) ?: start_system(daemon, config, err);
}

static void remove_volatile_names(const struct daemon *daemon)
{
	const struct package *package;

	for (u32 i = 0; (package = registry_at(daemon->system->registry, i)); i++)
		account_remove_name(package);
}

void daemon_close(struct daemon *daemon)
{
	struct error err;

	daemon->stopping = true;
	clients_close(daemon);
	if (daemon->restored) {
		persist_now(daemon, &err);
		persist_exits(daemon);
	}
	if (daemon->publisher.notify)
		publish_flush(daemon);
	children_close(daemon);
	if (!daemon->storage.lasting)
		remove_volatile_names(daemon);
	system_free(daemon->system);
	cgroups_close(&daemon->cgroups);
	hash_release(&daemon->children.by_id);
	storage_close(&daemon->storage);
	baton_notify_close(daemon->publisher.notify);
	baton_endpoint_close(daemon->endpoint);
	parcel_release(&daemon->publisher.batch);
	parcel_release(&daemon->reply);
	free(daemon->watched);
	close(daemon->signals);
	close(daemon->epoll);
}
