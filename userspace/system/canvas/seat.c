// SPDX-License-Identifier: MIT
/* Turns the pointer, a finger and the keyboard into taps, scrolling and keys. */
#include <sys/mman.h>
#include <unistd.h>

#include "canvas/canvas.h"

#define DRAG_THRESHOLD 12
#define WHEEL_FACTOR 4

static struct canvas *canvas_of(struct wl_surface *surface)
{
	return surface ? wl_surface_get_user_data(surface) : NULL;
}

static void scroll(struct canvas *canvas, int down)
{
	if (canvas && canvas->ops->scroll)
		canvas->ops->scroll(canvas, down);
}

static void contact_move(struct contact *contact, wl_fixed_t fixed_x, wl_fixed_t fixed_y)
{
	int y = wl_fixed_to_int(fixed_y);

	if (contact->down && !contact->dragged && abs(y - contact->y) < DRAG_THRESHOLD)
		return;
	contact->dragged = contact->down;
	if (contact->down)
		scroll(contact->canvas, contact->y - y);
	contact->x = wl_fixed_to_int(fixed_x);
	contact->y = y;
}

static void contact_lift(struct contact *contact)
{
	struct canvas *canvas = contact->canvas;

	if (contact->down && !contact->dragged && canvas && canvas->ops->tap)
		canvas->ops->tap(canvas, contact->x, contact->y);
	contact->down = false;
	contact->dragged = false;
}

static void pointer_enter(void *data, struct wl_pointer *pointer, u32 serial,
			  struct wl_surface *surface, wl_fixed_t x, wl_fixed_t y)
{
	struct studio *studio = data;

	studio->mouse = (struct contact){ canvas_of(surface) };
	contact_move(&studio->mouse, x, y);
}

static void pointer_leave(void *data, struct wl_pointer *pointer, u32 serial,
			  struct wl_surface *surface)
{
	((struct studio *)data)->mouse = (struct contact){};
}

static void pointer_motion(void *data, struct wl_pointer *pointer, u32 time, wl_fixed_t x,
			   wl_fixed_t y)
{
	contact_move(&((struct studio *)data)->mouse, x, y);
}

static void pointer_button(void *data, struct wl_pointer *pointer, u32 serial, u32 time, u32 button,
			   u32 state)
{
	struct studio *studio = data;

	if (state == WL_POINTER_BUTTON_STATE_PRESSED)
		studio->mouse.down = true;
	else
		contact_lift(&studio->mouse);
}

static void pointer_axis(void *data, struct wl_pointer *pointer, u32 time, u32 axis,
			 wl_fixed_t value)
{
	if (axis == WL_POINTER_AXIS_VERTICAL_SCROLL)
		scroll(((struct studio *)data)->mouse.canvas,
		       WHEEL_FACTOR * wl_fixed_to_int(value));
}

static void touch_down(void *data, struct wl_touch *touch, u32 serial, u32 time,
		       struct wl_surface *surface, s32 id, wl_fixed_t x, wl_fixed_t y)
{
	((struct studio *)data)->finger = (struct contact){ canvas_of(surface), wl_fixed_to_int(x),
							    wl_fixed_to_int(y), id, true };
}

static void touch_up(void *data, struct wl_touch *touch, u32 serial, u32 time, s32 id)
{
	struct studio *studio = data;

	if (id == studio->finger.id)
		contact_lift(&studio->finger);
}

static void touch_motion(void *data, struct wl_touch *touch, u32 time, s32 id, wl_fixed_t x,
			 wl_fixed_t y)
{
	struct studio *studio = data;

	if (id == studio->finger.id)
		contact_move(&studio->finger, x, y);
}

static void touch_frame(void *data, struct wl_touch *touch)
{
}

static void touch_cancel(void *data, struct wl_touch *touch)
{
	((struct studio *)data)->finger = (struct contact){};
}

static void keyboard_keymap(void *data, struct wl_keyboard *keyboard, u32 format, int fd, u32 size)
{
	char *text = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);
	struct studio *studio = data;

	close(fd);
	if (text == MAP_FAILED)
		return;
	free(studio->keymap);
	studio->keymap = xstrndup(text, size);
	munmap(text, size);
	xkb_state_unref(studio->keys);
	studio->keys = NULL;
}

static void compile_keymap(struct studio *studio)
{
	struct xkb_context *context = xkb_context_new(XKB_CONTEXT_NO_DEFAULT_INCLUDES);
	struct xkb_keymap *keymap = NULL;

	if (context && studio->keymap)
		keymap = xkb_keymap_new_from_string(context, studio->keymap,
						    XKB_KEYMAP_FORMAT_TEXT_V1, 0);
	if (keymap)
		studio->keys = xkb_state_new(keymap);
	xkb_keymap_unref(keymap);
	xkb_context_unref(context);
}

static void keyboard_enter(void *data, struct wl_keyboard *keyboard, u32 serial,
			   struct wl_surface *surface, struct wl_array *keys)
{
	((struct studio *)data)->focus = canvas_of(surface);
}

static void keyboard_leave(void *data, struct wl_keyboard *keyboard, u32 serial,
			   struct wl_surface *surface)
{
	((struct studio *)data)->focus = NULL;
}

static void keyboard_key(void *data, struct wl_keyboard *keyboard, u32 serial, u32 time, u32 code,
			 u32 state)
{
	struct studio *studio = data;
	struct canvas *canvas = studio->focus;

	if (state != WL_KEYBOARD_KEY_STATE_PRESSED || !canvas || !canvas->ops->key)
		return;
	if (!studio->keys)
		compile_keymap(studio);
	if (studio->keys)
		canvas->ops->key(canvas,
				 xkb_state_key_get_one_sym(studio->keys, code + XKB_CODE_OFFSET));
}

/* No canvas takes text, so each key has only its plain meaning. */
static void keyboard_modifiers(void *data, struct wl_keyboard *keyboard, u32 serial, u32 depressed,
			       u32 latched, u32 locked, u32 group)
{
}

/* What a device has left behind is dead, even if another of its kind comes. */
static void take_capabilities(void *data, struct wl_seat *seat, u32 capabilities)
{
	static const struct wl_pointer_listener pointer_listener = {
		pointer_enter, pointer_leave, pointer_motion, pointer_button, pointer_axis,
	};
	static const struct wl_touch_listener touch_listener = {
		touch_down, touch_up, touch_motion, touch_frame, touch_cancel,
	};
	static const struct wl_keyboard_listener keyboard_listener = {
		keyboard_keymap, keyboard_enter, keyboard_leave, keyboard_key, keyboard_modifiers,
	};
	struct studio *studio = data;

	if (!(capabilities & WL_SEAT_CAPABILITY_POINTER) && studio->pointer) {
		wl_pointer_destroy(studio->pointer);
		studio->pointer = NULL;
	} else if ((capabilities & WL_SEAT_CAPABILITY_POINTER) && !studio->pointer) {
		studio->pointer = wl_seat_get_pointer(seat);
		wl_pointer_add_listener(studio->pointer, &pointer_listener, studio);
	}
	if (!(capabilities & WL_SEAT_CAPABILITY_TOUCH) && studio->touch) {
		wl_touch_destroy(studio->touch);
		studio->touch = NULL;
	} else if ((capabilities & WL_SEAT_CAPABILITY_TOUCH) && !studio->touch) {
		studio->touch = wl_seat_get_touch(seat);
		wl_touch_add_listener(studio->touch, &touch_listener, studio);
	}
	if (!(capabilities & WL_SEAT_CAPABILITY_KEYBOARD) && studio->keyboard) {
		wl_keyboard_destroy(studio->keyboard);
		studio->keyboard = NULL;
	} else if ((capabilities & WL_SEAT_CAPABILITY_KEYBOARD) && !studio->keyboard) {
		studio->keyboard = wl_seat_get_keyboard(seat);
		wl_keyboard_add_listener(studio->keyboard, &keyboard_listener, studio);
	}
}

void seat_listen(struct studio *studio)
{
	static const struct wl_seat_listener listener = { take_capabilities };

	wl_seat_add_listener(studio->seat, &listener, studio);
}

void seat_forget(struct studio *studio, const struct canvas *canvas)
{
	if (studio->mouse.canvas == canvas)
		studio->mouse.canvas = NULL;
	if (studio->finger.canvas == canvas)
		studio->finger.canvas = NULL;
	if (studio->focus == canvas)
		studio->focus = NULL;
}
