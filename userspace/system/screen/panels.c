// SPDX-License-Identifier: MIT
#include <stdio.h>

#include "canvas/paint.h"
#include "screen/screen.h"

#define ICON_SIZE 96
#define BAR_COLOUR 0x101215
#define LOCK_SCREEN_COLOUR 0x1a2638

static const struct {
	const char *key;
	const char *symbol;
} buttons[] = { { "BACK", "\u25c1" }, { "HOME", "\u25cb" }, { "APP_SWITCH", "\u25a1" } };

static struct panel *panel_of(struct canvas *canvas)
{
	return container_of(canvas, struct panel, canvas);
}

static void paint_backdrop(struct canvas *canvas, cairo_t *cr)
{
	paint_all(cr, BLACK);
}

static void paint_starting(struct canvas *canvas, cairo_t *cr)
{
	const struct panel *panel = panel_of(canvas);
	const struct palette *palette = palette_for(panel->night);
	int size = min(ICON_SIZE, canvas->height / 3), middle = canvas->height / 2;

	paint_all(cr, palette->surface);
	paint_icon(cr, (struct rect){ (canvas->width - size) / 2, middle - size, size, size },
		   panel->component, panel->label);
	paint_text(cr, (struct rect){ 16, middle + 8, canvas->width - 32, 40 }, 22, TEXT_CENTRED,
		   palette->text, panel->label);
}

static void paint_shade(struct canvas *canvas, cairo_t *cr)
{
	paint_all(cr, SEE_THROUGH(BLACK, 0x80));
}

/* A touch beside a dialog dismisses it. */
static void tap_shade(struct canvas *canvas, int x, int y)
{
	report(panel_of(canvas)->screen, REPORT_KEY, 0, "BACK");
}

static void paint_lock_screen(struct canvas *canvas, cairo_t *cr)
{
	struct rect line = { 0, canvas->height / 2 - 48, canvas->width, 48 };

	paint_all(cr, LOCK_SCREEN_COLOUR);
	paint_text(cr, line, 32, TEXT_CENTRED, WHITE, "Locked");
	line.y += line.height;
	paint_text(cr, line, 16, TEXT_CENTRED, palette_for(true)->faint, "Touch, or press Enter");
}

static void tap_lock_screen(struct canvas *canvas, int x, int y)
{
	report(panel_of(canvas)->screen, REPORT_UNLOCK, 0, NULL);
}

static void key_lock_screen(struct canvas *canvas, xkb_keysym_t symbol)
{
	if (symbol == XKB_KEY_Return || symbol == XKB_KEY_KP_Enter)
		tap_lock_screen(canvas, 0, 0);
}

/* They go from the left, or in an upright bar from the bottom. */
static struct rect button_box(const struct canvas *bar, int index)
{
	int count = ARRAY_SIZE(buttons), length = max(bar->width, bar->height) / count;

	if (bar->width < bar->height)
		return (struct rect){ 0, (count - 1 - index) * length, bar->width, length };
	return (struct rect){ index * length, 0, length, bar->height };
}

static void paint_navigation(struct canvas *canvas, cairo_t *cr)
{
	paint_all(cr, BAR_COLOUR);
	for (int i = 0; i < (int)ARRAY_SIZE(buttons); i++)
		paint_text(cr, button_box(canvas, i), 24, TEXT_CENTRED, WHITE, buttons[i].symbol);
}

static void tap_navigation(struct canvas *canvas, int x, int y)
{
	for (int i = 0; i < (int)ARRAY_SIZE(buttons); i++) {
		struct rect box = button_box(canvas, i);

		if (x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height)
			report(panel_of(canvas)->screen, REPORT_KEY, 0, buttons[i].key);
	}
}

static const struct {
	const char *name;
	struct canvas_ops ops;
} kinds[] = {
	[PANEL_BACKDROP] = { "backdrop", { paint_backdrop } },
	[PANEL_STARTING] = { "starting window of ", { paint_starting } },
	[PANEL_SHADE] = { "shade behind ", { paint_shade, tap_shade } },
	[PANEL_LOCK_SCREEN] = { "lock screen",
				{ paint_lock_screen, tap_lock_screen, NULL, key_lock_screen } },
	[PANEL_NAVIGATION] = { "navigation bar", { paint_navigation, tap_navigation } },
};

const char *panel_name(enum panel_kind kind)
{
	return kinds[kind].name;
}

struct panel *panel_want(struct screen *screen, enum panel_kind kind, u64 key, struct rect frame,
			 const struct pane *pane)
{
	struct panel *panel;
	char title[16];

	list_for_each(panel, &screen->panels, node) {
		if (panel->kind != kind || panel->key != key)
			continue;
		panel->wanted = true;
		panel->canvas.stale |= panel->night != screen->scene.night;
		panel->night = screen->scene.night;
		return panel;
	}
	panel = xmalloc(sizeof(*panel));
	*panel = (struct panel){
		.canvas = { &kinds[kind].ops, frame.width, frame.height, kind != PANEL_SHADE },
		.screen = screen,
		.kind = kind,
		.key = key,
		.serial = ++screen->last_panel,
		.component = pane ? xstrdup(pane->component) : NULL,
		.label = pane ? xstrdup(pane->label) : NULL,
		.night = screen->scene.night,
		.wanted = true,
	};
	list_add(&panel->node, &screen->panels);
	snprintf(title, sizeof(title), "%u", panel->serial);
	canvas_open(&panel->canvas, &screen->studio, title);
	return panel;
}

struct panel *panel_find(const struct screen *screen, const char *title)
{
	u32 serial = strtoul(title, NULL, 10);
	struct panel *panel;

	list_for_each(panel, &screen->panels, node) {
		if (panel->serial == serial)
			break;
	}
	return panel;
}

void panels_sweep(struct screen *screen)
{
	struct panel *panel, *next;

	list_for_each_safe(panel, next, &screen->panels, node) {
		if (panel->wanted)
			continue;
		if (panel->window)
			panel->window->panel = NULL;
		canvas_close(&panel->canvas);
		list_del(&panel->node);
		free(panel->component);
		free(panel->label);
		free(panel);
	}
}

void panels_warm_up(void)
{
	cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 1, 1);
	struct panel panel = { { .width = 4 * ICON_SIZE, .height = 4 * ICON_SIZE },
			       .component = "",
			       .label = "baton" };
	cairo_t *cr = cairo_create(image);

	paint_starting(&panel.canvas, cr);
	cairo_destroy(cr);
	cairo_surface_destroy(image);
}
