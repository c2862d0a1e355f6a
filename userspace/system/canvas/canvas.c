// SPDX-License-Identifier: MIT
#include "canvas/canvas.h"

#include <sys/mman.h>
#include <unistd.h>

#include <xdg-shell.h>

#define MAX_SIDE 16384

static void answer_ping(void *data, struct xdg_wm_base *wm_base, u32 serial)
{
	xdg_wm_base_pong(wm_base, serial);
}

/* Of an output's events only the scale matters, and a dispatcher spares us the others. */
static int hear_output(const void *implementation, void *output, u32 opcode,
		       const struct wl_message *message, union wl_argument *arguments)
{
	struct studio *studio = wl_proxy_get_user_data(output);

	if (str_eq(message->name, "scale"))
		studio->scale = max(studio->scale, arguments[0].i);
	return 0;
}

static void add_global(void *data, struct wl_registry *registry, u32 name, const char *interface,
		       u32 version)
{
	static const struct xdg_wm_base_listener wm_base_listener = { answer_ping };
	struct studio *studio = data;

	if (str_eq(interface, wl_compositor_interface.name)) {
		studio->compositor = wl_registry_bind(registry, name, &wl_compositor_interface, 3);
	} else if (str_eq(interface, wl_shm_interface.name)) {
		studio->shm = wl_registry_bind(registry, name, &wl_shm_interface, 1);
	} else if (str_eq(interface, xdg_wm_base_interface.name)) {
		studio->wm_base = wl_registry_bind(registry, name, &xdg_wm_base_interface, 1);
		xdg_wm_base_add_listener(studio->wm_base, &wm_base_listener, studio);
	} else if (str_eq(interface, wl_seat_interface.name) && !studio->seat) {
		studio->seat = wl_registry_bind(registry, name, &wl_seat_interface, 1);
		seat_listen(studio);
	} else if (str_eq(interface, wl_output_interface.name)) {
		wl_proxy_add_dispatcher(wl_registry_bind(registry, name, &wl_output_interface, 2),
					hear_output, NULL, studio);
	}
	if (studio->global)
		studio->global(studio, name, interface, version);
}

static void remove_global(void *data, struct wl_registry *registry, u32 name)
{
	struct studio *studio = data;

	if (studio->global)
		studio->global(studio, name, NULL, 0);
}

int studio_open(struct studio *studio, const char *socket, struct error *err)
{
	static const struct wl_registry_listener listener = { add_global, remove_global };

	list_init(&studio->canvases);
	studio->scale = 1;
	studio->display = wl_display_connect(socket);
	if (!studio->display)
		return error_set(err, -ECONNREFUSED, "cannot reach the compositor: %m");
	studio->registry = wl_display_get_registry(studio->display);
	wl_registry_add_listener(studio->registry, &listener, studio);
	if (wl_display_roundtrip(studio->display) < 0)
		return error_set(err, -EPIPE, "the compositor hung up: %m");
	if (!studio->compositor || !studio->shm || !studio->wm_base)
		return error_set(err, -EPROTO, "the compositor offers no windows");
	return 0;
}

int studio_dispatch(struct studio *studio)
{
	struct wl_display *display = studio->display;

	if (!wl_display_prepare_read(display) && wl_display_read_events(display))
		return -EPIPE;
	return wl_display_dispatch_pending(display) < 0 ? -EPIPE : 0;
}

struct wl_buffer *studio_buffer(struct studio *studio, int width, int height, int stride,
				u32 format, void **pixels)
{
	int fd = memfd_create("canvas", MFD_CLOEXEC), size = stride * height;
	struct wl_buffer *buffer = NULL;
	struct wl_shm_pool *pool;

	if (fd < 0)
		return NULL;
	*pixels = MAP_FAILED;
	if (!ftruncate(fd, size))
		*pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, fd,
			       0);
	if (*pixels != MAP_FAILED) {
		pool = wl_shm_create_pool(studio->shm, fd, size);
		buffer = wl_shm_pool_create_buffer(pool, 0, width, height, stride, format);
		wl_shm_pool_destroy(pool);
	}
	close(fd);
	return buffer;
}

static void release_buffer(void *data, struct wl_buffer *buffer)
{
	wl_buffer_destroy(buffer);
}

/* These windows seldom change, so each frame has new memory, and none is kept in between. */
static void canvas_paint(struct canvas *canvas)
{
	static const struct wl_buffer_listener listener = { release_buffer };
	int scale = canvas->studio->scale;
	int width = canvas->width * scale, height = canvas->height * scale, stride = width * 4;
	cairo_surface_t *image;
	struct wl_buffer *buffer;
	void *pixels;
	cairo_t *cr;

	canvas->stale = false;
	if (min(width, height) < 1 || max(width, height) > MAX_SIDE)
		return;
	buffer = studio_buffer(canvas->studio, width, height, stride,
			       canvas->opaque ? WL_SHM_FORMAT_XRGB8888 : WL_SHM_FORMAT_ARGB8888,
			       &pixels);
	if (!buffer)
		return;
	image = cairo_image_surface_create_for_data(pixels, CAIRO_FORMAT_ARGB32, width, height,
						    stride);
	cairo_surface_set_device_scale(image, scale, scale);
	cr = cairo_create(image);
	canvas->ops->paint(canvas, cr);
	cairo_destroy(cr);
	cairo_surface_destroy(image);
	munmap(pixels, (size_t)stride * height);

	wl_buffer_add_listener(buffer, &listener, NULL);
	wl_surface_set_buffer_scale(canvas->surface, scale);
	wl_surface_attach(canvas->surface, buffer, 0, 0);
	wl_surface_damage(canvas->surface, 0, 0, canvas->width, canvas->height);
}

int studio_flush(struct studio *studio)
{
	struct canvas *canvas;

	list_for_each(canvas, &studio->canvases, node) {
		if (!canvas->configured || !canvas->stale)
			continue;
		canvas_paint(canvas);
		wl_surface_commit(canvas->surface);
	}
	return wl_display_flush(studio->display) < 0 && errno != EAGAIN ? -EPIPE : 0;
}

static void take_size(void *data, struct xdg_toplevel *toplevel, s32 width, s32 height,
		      struct wl_array *states)
{
	struct canvas *canvas = data;

	if (!width || !height || (width == canvas->width && height == canvas->height))
		return;
	canvas->width = width;
	canvas->height = height;
	canvas->stale = true;
}

/* Only the manager ends an activity. */
static void ignore_close(void *data, struct xdg_toplevel *toplevel)
{
}

static void configure(void *data, struct xdg_surface *xdg_surface, u32 serial)
{
	struct canvas *canvas = data;

	xdg_surface_ack_configure(xdg_surface, serial);
	canvas->configured = true;
	if (!canvas->stale)
		wl_surface_commit(canvas->surface);
}

void canvas_open(struct canvas *canvas, struct studio *studio, const char *title)
{
	static const struct xdg_surface_listener surface_listener = { configure };
	static const struct xdg_toplevel_listener toplevel_listener = { take_size, ignore_close };

	canvas->studio = studio;
	canvas->stale = true;
	canvas->configured = false;
	canvas->surface = wl_compositor_create_surface(studio->compositor);
	wl_surface_set_user_data(canvas->surface, canvas);
	canvas->xdg_surface = xdg_wm_base_get_xdg_surface(studio->wm_base, canvas->surface);
	xdg_surface_add_listener(canvas->xdg_surface, &surface_listener, canvas);
	canvas->toplevel = xdg_surface_get_toplevel(canvas->xdg_surface);
	xdg_toplevel_add_listener(canvas->toplevel, &toplevel_listener, canvas);
	xdg_toplevel_set_title(canvas->toplevel, title);
	wl_surface_commit(canvas->surface);
	list_add_tail(&canvas->node, &studio->canvases);
}

void canvas_close(struct canvas *canvas)
{
	seat_forget(canvas->studio, canvas);
	list_del(&canvas->node);
	xdg_toplevel_destroy(canvas->toplevel);
	xdg_surface_destroy(canvas->xdg_surface);
	wl_surface_destroy(canvas->surface);
}
