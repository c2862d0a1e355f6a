// SPDX-License-Identifier: MIT
#include <signal.h>

#include "screen/screen.h"

#define CALM_STEP_MS 12
#define CALM_STEPS 3 /* in a row, which is longer than two frames */
#define CALM_PATIENCE (3 * NSEC_PER_SEC)
#define LOOK_STEP_MS 200
#define PIXEL_PATIENCE_S 5

static bool is_busy(pid_t pid)
{
	pid_t parent;
	char state = process_state(pid, &parent);

	return state == 'R' || state == 'D';
}

static bool is_calm(const struct screen *screen)
{
	const struct window *window;

	if (screen->nr_shown != screen->nr_scenes || screen->awaits_scene || is_busy(screen->sway))
		return false;
	for (u32 i = 0; i < screen->scene.nr_panes; i++) {
		if (is_busy(screen->scene.panes[i].process))
			return false;
	}
	list_for_each(window, &screen->windows, node) {
		if (window->shown && window->client.nr_ancestors &&
		    (is_busy(window->client.pid) || is_busy(window->client.ancestors[0])))
			return false;
	}
	return true;
}

/* No protocol says that a program has dealt with its input, but the scheduler knows. */
void screen_await_calm(struct screen *screen)
{
	u64 deadline = session_now() + CALM_PATIENCE;

	for (u32 steps = 0; steps < CALM_STEPS && session_now() < deadline;) {
		session_sleep(screen, CALM_STEP_MS);
		steps = is_calm(screen) ? steps + 1 : 0;
	}
}

static int find_display(const struct screen *screen, u32 id, struct error *err)
{
	int index = scene_find_display(&screen->scene, id);

	return index < 0 ? error_set(err, -ENOENT, "there is no display %u", id) : index;
}

/* Keeps a picture of the same display. */
static int take_picture(struct screen *screen, u32 display, struct picture *picture,
			struct error *err)
{
	int index = find_display(screen, display, err);

	if (picture->pixels && picture->display == display)
		return 0;
	picture_release(picture);
	picture->display = display;
	return index < 0 ? index : capture_display(screen, index, picture, err);
}

static void see_pixel(struct screen *screen, struct step_pixel *pixel, struct picture *picture)
{
	struct error ignored;

	if (take_picture(screen, pixel->display, picture, &ignored) || pixel->x >= picture->width ||
	    pixel->y >= picture->height)
		pixel->seen = PIXEL_UNSEEN;
	else
		pixel->seen = picture->pixels[pixel->y * picture->width + pixel->x];
}

/* After one pixel has failed, no other is waited for. */
static int look(struct screen *screen, struct screen_order *order, struct strbuf *png,
		struct error *err)
{
	struct picture picture = {};
	bool hopeful = true;
	int ret = 0;

	screen_await_calm(screen);
	for (u32 i = 0; i < order->nr_pixels; i++) {
		u64 deadline = session_now() + PIXEL_PATIENCE_S * NSEC_PER_SEC;
		struct step_pixel *pixel = &order->pixels[i];

		see_pixel(screen, pixel, &picture);
		while (hopeful && pixel->seen != pixel->wanted) {
			picture_release(&picture);
			session_sleep(screen, LOOK_STEP_MS);
			hopeful = session_now() < deadline;
			see_pixel(screen, pixel, &picture);
		}
	}
	if (order->picture)
		ret = take_picture(screen, order->display, &picture, err) ?:
			      picture_encode(&picture, png, err);
	picture_release(&picture);
	return ret;
}

static int check_place(struct rect bounds, u32 x, u32 y, struct error *err)
{
	if (x < (u32)bounds.width && y < (u32)bounds.height)
		return 0;
	return error_set(err, -EINVAL, "%u,%u is not on the display, which has %d x %d", x, y,
			 bounds.width, bounds.height);
}

static int stroke(struct screen *screen, const struct screen_order *order, struct error *err)
{
	int index = find_display(screen, order->display, err);
	struct rect bounds;

	if (index < 0)
		return index;
	bounds = output_bounds(screen, index);
	if (check_place(bounds, order->x, order->y, err) ||
	    check_place(bounds, order->end_x, order->end_y, err))
		return -EINVAL;
	hands_stroke(screen,
		     (struct rect){ bounds.x + (s32)order->x, (s32)order->y,
				    (s32)(order->end_x - order->x),
				    (s32)(order->end_y - order->y) },
		     order->duration_ms);
	return 0;
}

static int make_input(struct screen *screen, const struct screen_order *order, struct error *err)
{
	int ret;

	hands_open(screen);
	screen_await_calm(screen);
	if (order->kind == ORDER_STROKE)
		ret = stroke(screen, order, err);
	else if (order->kind == ORDER_TEXT)
		ret = hands_type(screen, order->text ?: "", err);
	else
		ret = hands_press(screen, order->text ?: "", err);
	screen_await_calm(screen);
	return ret;
}

void order_carry_out(struct screen *screen, struct screen_order *order)
{
	struct screen_report done = { REPORT_DONE, order->id, NULL, order->pixels,
				      order->nr_pixels };
	struct strbuf text = {}, png = {};
	struct error err;
	int ret = 0;

	switch (order->kind) {
	case ORDER_LOOK:
		ret = look(screen, order, &png, &err);
		break;
	case ORDER_STROKE:
	case ORDER_TEXT:
	case ORDER_KEY:
		ret = make_input(screen, order, &err);
		break;
	case ORDER_CLOSE:
		windows_close(screen, order->process, order->program);
		return;
	case ORDER_DUMP:
		screen_await_calm(screen);
		windows_dump(screen, &text);
		break;
	case ORDER_CRASH:
		kill(screen->sway, SIGKILL);
		return;
	default:
		ret = error_set(&err, -EOPNOTSUPP, "the screen is older than the manager");
	}
	done.text = text.data;
	if (ret)
		report(screen, REPORT_FAILED, order->id, err.text);
	else
		report_send(screen, &done, &png);
	strbuf_release(&text);
	strbuf_release(&png);
}
