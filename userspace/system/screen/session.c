// SPDX-License-Identifier: MIT
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/sendfile.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include <privileged.h>

#include "base/io.h"
#include "client/client.h"
#include "screen/screen.h"

#define MAX_SWAY_LOG (64U << 10)
#define PING_INTERVAL (5 * NSEC_PER_SEC)
#define QUOTA_PAUSE_US 1000

enum source {
	SOURCE_SIGNALS,
	SOURCE_IPC,
	SOURCE_WAYLAND,
	SOURCE_MANAGER,
	SOURCE_DOOR,
	SOURCE_GATES,
	NR_SOURCES
};

u64 session_now(void)
{
	return clock_read(CLOCK_MONOTONIC);
}

/* The compositor has the display and the sockets, so it must be gone before the next starts. */
static __noreturn void session_end(const struct screen *screen, enum ending ending)
{
	int status = 0;

	if (screen->sway > 0) {
		kill(screen->sway, SIGKILL);
		waitpid(screen->sway, &status, 0);
	}
	if (WIFSIGNALED(status) && WTERMSIG(status) != SIGKILL)
		fprintf(stderr, "baton-screen: sway died of signal %d\n", WTERMSIG(status));
	_exit(ending);
}

void session_fail(const struct screen *screen, const char *fmt, ...)
{
	struct strbuf text = {};
	va_list args;

	va_start(args, fmt);
	strbuf_vprintf(&text, fmt, args);
	va_end(args);
	if (screen->sway_log > 0)
		sendfile(STDERR_FILENO, screen->sway_log, &(off_t){ 0 }, MAX_SWAY_LOG);
	fprintf(stderr, "baton-screen: %s%s\n", strbuf_str(&text),
		screen->attached ? "; starting again" : "");
	session_end(screen, screen->attached ? ENDING_FAULT : ENDING_NOT_STARTED);
}

void report_send(struct screen *screen, const struct screen_report *report,
		 const struct strbuf *picture)
{
	struct baton_parcel payload = {}, message = {};
	int ret;

	schema_write(&payload, &screen_report_schema, report);
	baton_parcel_write_bytes(&payload, picture->data, picture->len);
	ret = bulk_pack(&message, &payload);
	while (!ret && baton_endpoint_send(screen->manager, BATON_MANAGER, CONTROL_SCREEN_REPORT,
					   &message) == -EDQUOT)
		usleep(QUOTA_PAUSE_US);
	bulk_release(&message);
	parcel_release(&payload);
}

void report(struct screen *screen, enum report_kind kind, u64 id, const char *text)
{
	report_send(screen, &(struct screen_report){ kind, id, (char *)text }, &(struct strbuf){});
}

void report_note(struct screen *screen, const char *fmt, ...)
{
	struct strbuf text = {};
	va_list args;

	va_start(args, fmt);
	strbuf_vprintf(&text, fmt, args);
	va_end(args);
	report(screen, REPORT_NOTE, 0, text.data);
	strbuf_release(&text);
}

static void take_message(struct screen *screen, struct baton_message *message)
{
	struct baton_parcel *parcel = baton_message_parcel(message);
	int ret = 0;

	if (baton_message_type(message) == BATON_MESSAGE_DEATH)
		session_end(screen, ENDING_MANAGER_GONE);
	if (baton_message_code(message) == SCREEN_SCENE) {
		schema_clear(&scene_schema, &screen->scene);
		ret = schema_read(parcel, &scene_schema, &screen->scene);
		screen->nr_scenes++;
		screen->awaits_scene = false;
		screen->stale = true;
	} else if (baton_message_code(message) == SCREEN_ORDER) {
		ret = schema_read(parcel, &screen_order_schema,
				  array_push(screen->orders, screen->nr_orders));
	}
	if (ret)
		session_fail(screen, "the manager sent a malformed message");
	baton_message_free(message);
}

static void reap_children(struct screen *screen)
{
	struct signalfd_siginfo info;
	int status;
	pid_t pid;

	while (read(screen->signals, &info, sizeof(info)) > 0)
		;
	while ((pid = waitpid(-1, &status, WNOHANG)) > 0) {
		if (pid != screen->sway) {
			gates_forget(screen, pid);
			continue;
		}
		screen->sway = 0;
		session_fail(screen, "the compositor has died");
	}
}

void session_step(struct screen *screen, u64 deadline)
{
	struct pollfd fds[NR_SOURCES] = {
		[SOURCE_SIGNALS] = { screen->signals, POLLIN },
		[SOURCE_IPC] = { screen->ipc, POLLIN },
		[SOURCE_WAYLAND] = { wl_display_get_fd(screen->studio.display), POLLIN },
		[SOURCE_MANAGER] = { baton_endpoint_fd(screen->manager), POLLIN },
		[SOURCE_DOOR] = { screen->door, POLLIN },
		[SOURCE_GATES] = { screen->news, POLLIN },
	};
	struct baton_message *message;

	if (studio_flush(&screen->studio))
		session_fail(screen, "the compositor has died");
	deadline = screen->stale ? 0 : min(deadline, screen->deadline);
	poll(fds, NR_SOURCES, timeout_until(deadline, session_now()));
	if (fds[SOURCE_DOOR].revents)
		gates_accept(screen);
	if (fds[SOURCE_IPC].revents)
		ipc_read_events(screen);
	if (fds[SOURCE_GATES].revents)
		gates_read_news(screen);
	if (fds[SOURCE_SIGNALS].revents)
		reap_children(screen);
	if (fds[SOURCE_WAYLAND].revents && studio_dispatch(&screen->studio))
		session_fail(screen, "the compositor has died");
	while (fds[SOURCE_MANAGER].revents && !baton_endpoint_receive(screen->manager, 0, &message))
		take_message(screen, message);
	if (screen->outputs_changed)
		session_fail(screen, "a display has come or gone");
	if (screen->stale || screen->deadline <= session_now())
		layout_update(screen);
}

void session_sleep(struct screen *screen, u32 ms)
{
	u64 deadline = session_now() + ms * NSEC_PER_MSEC;

	do
		session_step(screen, deadline);
	while (session_now() < deadline);
}

static void hear_global(struct studio *studio, u32 name, const char *interface, u32 version)
{
	struct screen *screen = container_of(studio, struct screen, studio);
	struct wl_registry *registry = studio->registry;

	if (str_eq(interface, zwlr_screencopy_manager_v1_interface.name))
		screen->copier = wl_registry_bind(registry, name,
						  &zwlr_screencopy_manager_v1_interface, 1);
	else if (str_eq(interface, zwp_virtual_keyboard_manager_v1_interface.name))
		screen->keyboards = wl_registry_bind(registry, name,
						     &zwp_virtual_keyboard_manager_v1_interface, 1);
	else if (str_eq(interface, zwlr_virtual_pointer_manager_v1_interface.name))
		screen->pointers = wl_registry_bind(registry, name,
						    &zwlr_virtual_pointer_manager_v1_interface, 1);
	else
		outputs_hear_global(screen, name, interface, version);
}

static void open_manager(struct screen *screen)
{
	struct error err;

	if (client_open(&screen->manager, &err))
		session_fail(screen, "%s", err.text);
	if (baton_endpoint_watch(screen->manager, BATON_MANAGER, 0)) {
		fputs("baton-screen: no manager is running: start batond\n", stderr);
		session_end(screen, ENDING_MANAGER_GONE);
	}
}

static void greet_manager(struct screen *screen)
{
	const struct output *output = screen->outputs;
	struct screen_hello hello = { screen->door_path };
	struct baton_parcel payload = {}, answer = {};
	struct error err;

	if (output->real) {
		hello.width = output->width;
		hello.height = output->height - screen->settings->navigation * NAVIGATION_HEIGHT;
	}
	schema_write(&payload, &screen_hello_schema, &hello);
	if (client_exchange(screen->manager, CONTROL_SET_SCREEN, &payload, &answer, &err))
		session_fail(screen, "%s", err.text);
	parcel_release(&payload);
	parcel_release(&answer);
	screen->attached = true;
	if (screen->settings->ready >= 0)
		write_all(screen->settings->ready, "", 1);
}

static void open_signals(struct screen *screen)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGCHLD);
	screen->signals = signalfd(-1, &signals, SFD_NONBLOCK | SFD_CLOEXEC);
	if (screen->signals < 0)
		session_fail(screen, "cannot watch for signals: %m");
}

static void carry_out_next_order(struct screen *screen)
{
	struct screen_order order = screen->orders[0];

	memmove(screen->orders, screen->orders + 1, --screen->nr_orders * sizeof(order));
	order_carry_out(screen, &order);
	schema_clear(&screen_order_schema, &order);
}

void session_run(const struct settings *settings)
{
	struct screen screen = { settings, .studio.global = hear_global, .deadline = NEVER };
	struct error err;

	list_init(&screen.gates);
	list_init(&screen.windows);
	list_init(&screen.panels);
	open_signals(&screen);
	open_manager(&screen);
	sway_start(&screen);
	if (studio_open(&screen.studio, screen.sway_socket, &err))
		session_fail(&screen, "%s", err.text);
	if (!screen.copier || !screen.keyboards || !screen.pointers || !screen.studio.seat)
		session_fail(&screen, "this sway has no screen capture or no virtual input");
	ipc_subscribe(&screen);
	outputs_open(&screen);
	if (settings->virtual)
		hands_open(&screen);
	gates_open(&screen);
	panels_warm_up();
	greet_manager(&screen);
	/* Keys come through the compositor, so if that hangs, nothing else would show it. */
	for (u64 next_ping = 0;;) {
		u64 deadline = gates_ping(&screen);

		if (session_now() >= next_ping) {
			ipc_ping(&screen);
			next_ping = session_now() + PING_INTERVAL;
		}
		if (screen.nr_orders)
			carry_out_next_order(&screen);
		else
			session_step(&screen, min(deadline, next_ping));
	}
}
