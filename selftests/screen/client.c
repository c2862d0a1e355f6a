// SPDX-License-Identifier: MIT
/*
 * A Wayland program that knows nothing of baton, and has bad manners to order.
 * It ignores every close.
 *
 * usage: client [OPTION]... [RRGGBB]...
 *
 * It opens a window for each colour, each smaller than the one before.  A touch
 * turns one white.  A digit key is its exit status, the key C crashes it, and H
 * hangs it.
 *
 *	-d SECONDS	wait so long first
 *	-f		ask for the whole display
 *	-n TITLE	the windows' title
 *	-p		exit with 1 if it can do what an app must not, or else with 0
 *	-t		ignore SIGTERM
 */
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <privileged.h>
#include <xdg-shell.h>

#include "canvas/canvas.h"
#include "canvas/paint.h"

#define MAX_WINDOWS 8
#define MAX_GLOBAL 64

struct patch {
	struct canvas canvas;
	u32 colour;
};

static bool is_offered[MAX_GLOBAL];
static int nr_breaches;

static void paint(struct canvas *canvas, cairo_t *cr)
{
	paint_all(cr, container_of(canvas, struct patch, canvas)->colour);
}

static void tap(struct canvas *canvas, int x, int y)
{
	container_of(canvas, struct patch, canvas)->colour = WHITE;
	canvas->stale = true;
}

static void key(struct canvas *canvas, xkb_keysym_t symbol)
{
	if (symbol >= XKB_KEY_0 && symbol <= XKB_KEY_9)
		exit((int)(symbol - XKB_KEY_0));
	if (symbol == XKB_KEY_c)
		abort();
	if (symbol == XKB_KEY_h)
		pause();
}

static void breach(bool happened, const char *what)
{
	if (happened)
		fprintf(stderr, "client: an app can use %s\n", what);
	nr_breaches += happened;
}

static void hear_global(struct studio *studio, u32 name, const char *interface,
			u32 version)
{
	static const char *const words[] = { "screencopy",  "export",
					     "virtual",	    "layer_shell",
					     "foreign",	    "data_control",
					     "inhibit",	    "input_method",
					     "output_power" };

	if (name < MAX_GLOBAL)
		is_offered[name] = true;
	for (size_t i = 0; interface && i < ARRAY_SIZE(words); i++)
		breach(strstr(interface, words[i]), interface);
}

/* The compositor's own sockets lie beside the one that apps are given. */
static void try_socket(const char *name)
{
	const char *ours = getenv("WAYLAND_DISPLAY") ?: "/";
	struct sockaddr_un address = { AF_UNIX };
	int fd = socket(AF_UNIX, SOCK_STREAM, 0);

	snprintf(address.sun_path, sizeof(address.sun_path),
		 "%.*scompositor/%s", (int)(basename(ours) - ours), ours, name);
	breach(!connect(fd, (struct sockaddr *)&address, sizeof(address)) ||
		       errno != EACCES,
	       address.sun_path);
	close(fd);
}

/* A global that was not offered still has its number. */
static void try_hidden_global(u32 name)
{
	struct wl_display *display = wl_display_connect(NULL);

	if (!display)
		exit(2);
	wl_registry_bind(wl_display_get_registry(display), name,
			 &zwlr_screencopy_manager_v1_interface, 1);
	breach(wl_display_roundtrip(display) >= 0,
	       "screen capture, by guessing its number");
	wl_display_disconnect(display);
}

static int probe(void)
{
	breach(getenv("SWAYSOCK"), "SWAYSOCK");
	try_socket("ipc");
	try_socket("wayland-1");
	for (u32 name = 1; name < MAX_GLOBAL; name++) {
		if (!is_offered[name])
			try_hidden_global(name);
	}
	return nr_breaches > 0;
}

int main(int argc, char **argv)
{
	static const struct canvas_ops ops = { paint, tap, NULL, key };
	struct studio studio = { .global = hear_global };
	struct patch patches[MAX_WINDOWS];
	bool fullscreen = false, probing = false;
	const char *title = "client";
	struct error err;
	int option;

	while ((option = getopt(argc, argv, "d:fn:pt")) != -1) {
		if (option == 'd')
			sleep(strtoul(optarg, NULL, 10));
		if (option == 't')
			signal(SIGTERM, SIG_IGN);
		title = option == 'n' ? optarg : title;
		fullscreen |= option == 'f';
		probing |= option == 'p';
	}
	if (studio_open(&studio, NULL, &err)) {
		fprintf(stderr, "client: %s\n", err.text);
		return 2;
	}
	if (probing)
		return probe();
	for (int i = 0; i < min(argc - optind, MAX_WINDOWS); i++) {
		patches[i] = (struct patch){
			{ &ops, 340 - 40 * i, 340 - 40 * i, true },
			strtoul(argv[optind + i], NULL, 16)
		};
		canvas_open(&patches[i].canvas, &studio, title);
		if (fullscreen)
			xdg_toplevel_set_fullscreen(patches[i].canvas.toplevel,
						    NULL);
	}
	while (!studio_flush(&studio) &&
	       poll(&(struct pollfd){ wl_display_get_fd(studio.display),
				      POLLIN },
		    1, -1) > 0 &&
	       !studio_dispatch(&studio))
		;
	return 2;
}
