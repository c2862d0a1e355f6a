/* SPDX-License-Identifier: MIT */
/*
 * Just enough of a toolkit for the launcher, the stand-in's card and the screen's
 * own panels.  A studio is a connection to the compositor, and a canvas is one
 * window, painted as a whole with cairo.  Lengths are in dp.
 */
#ifndef CANVAS_CANVAS_H
#define CANVAS_CANVAS_H

#include <cairo.h>
#include <wayland-client.h>
#include <xkbcommon/xkbcommon.h>

#include "base/error.h"
#include "base/list.h"

/* From Linux's number for a key to XKB's. */
#define XKB_CODE_OFFSET 8

struct canvas;

/* All but paint() are optional.  None may close a canvas. */
struct canvas_ops {
	void (*paint)(struct canvas *canvas, cairo_t *cr);
	void (*tap)(struct canvas *canvas, int x, int y);
	void (*scroll)(struct canvas *canvas, int down);
	void (*key)(struct canvas *canvas, xkb_keysym_t symbol);
};

struct canvas {
	const struct canvas_ops *ops;
	int width; /* what it would like, until the compositor says */
	int height;
	bool opaque;
	bool stale; /* set it to have the canvas painted again */

	/* The rest is the studio's. */
	struct studio *studio;
	struct list node;
	struct wl_surface *surface;
	struct xdg_surface *xdg_surface;
	struct xdg_toplevel *toplevel;
	bool configured;
};

/* A finger, or the pointer with its button. */
struct contact {
	struct canvas *canvas;
	int x;
	int y;
	int id;
	bool down;
	bool dragged;
};

struct studio {
	struct wl_display *display;
	struct wl_registry *registry;
	struct wl_shm *shm;
	struct wl_seat *seat;
	/* Optional: hears of each global as it comes, and with a NULL @interface as it goes. */
	void (*global)(struct studio *studio, u32 name, const char *interface, u32 version);

	/* The rest is its own. */
	struct wl_compositor *compositor;
	struct xdg_wm_base *wm_base;
	struct list canvases;
	int scale;
	struct wl_pointer *pointer;
	struct wl_touch *touch;
	struct wl_keyboard *keyboard;
	struct contact mouse;
	struct contact finger;
	struct canvas *focus;
	char *keymap; /* compiled only once a key comes */
	struct xkb_state *keys;
};

/* @studio is zeroed, but for ->global.  A NULL @socket is $WAYLAND_DISPLAY. */
int studio_open(struct studio *studio, const char *socket, struct error *err);
/* For when wl_display_get_fd() is readable.  Both give -EPIPE once the compositor has gone. */
int studio_dispatch(struct studio *studio);
/* Paints what is stale, and sends all.  Call it before each wait. */
int studio_flush(struct studio *studio);

/* Memory that the compositor can see, unmapped by the caller.  Gives NULL on failure. */
struct wl_buffer *studio_buffer(struct studio *studio, int width, int height, int stride,
				u32 format, void **pixels);

/* The caller has set the members up to ->opaque. */
void canvas_open(struct canvas *canvas, struct studio *studio, const char *title);
void canvas_close(struct canvas *canvas);

/* For canvas.c. */
void seat_listen(struct studio *studio);
void seat_forget(struct studio *studio, const struct canvas *canvas);

#endif
