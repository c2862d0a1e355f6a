// SPDX-License-Identifier: MIT
/*
 * The launcher and the resolver: a row for each entry of the manager's menu,
 * under a heading for each kind.  A recent task's row has a button that removes
 * it, and an offer's one that makes it the default.
 */
#include <stdio.h>

#include "app/thread.h"
#include "card/card.h"

#define MARGIN 12
#define HEADING_HEIGHT 56
#define ROW_HEIGHT 64
#define ROW_GAP 6
#define ICON_SIZE 40
#define BUTTON_WIDTH 72

static const struct {
	const char *heading;
	const char *button;
} kinds[] = {
	[ENTRY_APP] = { "Apps" },
	[ENTRY_RECENT] = { "Recent", "\u2715" },
	[ENTRY_OFFER] = { "Open with", "Always" },
};

static bool begins_section(const struct menu *menu, int index)
{
	return !index || menu->entries[index].kind != menu->entries[index - 1].kind;
}

/* Gives the row that follows @row, which is zeroed before the first. */
static struct rect next_row(const struct view *view, int index, struct rect row)
{
	int top = index ? row.y + ROW_HEIGHT + ROW_GAP : -view->scrolled;

	return (struct rect){ MARGIN, top + begins_section(view->menu, index) * HEADING_HEIGHT,
			      view->canvas.width - 2 * MARGIN, ROW_HEIGHT };
}

static struct rect row_of(const struct view *view, int index)
{
	struct rect row = {};

	for (int i = 0; i <= index; i++)
		row = next_row(view, i, row);
	return row;
}

static void paint_heading(const struct view *view, cairo_t *cr, int bottom, const char *text)
{
	paint_text(cr,
		   (struct rect){ 2 * MARGIN, bottom - HEADING_HEIGHT + 8,
				  view->canvas.width - 4 * MARGIN, HEADING_HEIGHT - 8 },
		   20, TEXT_BOLD, view_palette(view)->text, text);
}

static void paint_row(const struct view *view, cairo_t *cr, int index, struct rect row)
{
	const struct menu_entry *entry = &view->menu->entries[index];
	const struct palette *palette = view_palette(view);
	const char *button = kinds[entry->kind].button;
	int left = ICON_SIZE + 2 * MARGIN;
	struct rect line = { row.x + left, row.y + 8,
			     row.width - left - (button ? BUTTON_WIDTH : MARGIN), 28 };

	if (begins_section(view->menu, index))
		paint_heading(view, cr, row.y, kinds[entry->kind].heading);
	paint_box(cr, row, 12, index == view->selected ? palette->selected : palette->surface);
	paint_icon(cr,
		   (struct rect){ row.x + MARGIN, row.y + (ROW_HEIGHT - ICON_SIZE) / 2, ICON_SIZE,
				  ICON_SIZE },
		   entry->component, entry->label);
	paint_text(cr, line, 17, 0, palette->text, entry->label);
	line.y += 24;
	line.height = 22;
	paint_text(cr, line, 12, 0, palette->faint, entry->component);
	if (button)
		paint_text(cr,
			   (struct rect){ row.x + row.width - BUTTON_WIDTH, row.y, BUTTON_WIDTH,
					  ROW_HEIGHT },
			   15, TEXT_CENTRED, palette->faint, button);
}

static void paint_list(struct canvas *canvas, cairo_t *cr)
{
	const struct view *view = view_of(canvas);
	const struct menu *menu = view->menu;
	struct rect row = {};

	paint_all(cr, view_palette(view)->background);
	if (!menu->nr_entries)
		paint_text(cr, (struct rect){ 0, 0, canvas->width, canvas->height }, 17,
			   TEXT_CENTRED, view_palette(view)->faint,
			   menu->only_recents ? "No recent tasks" : "No apps are installed");
	for (int i = 0; i < (int)menu->nr_entries && row.y < canvas->height; i++) {
		row = next_row(view, i, row);
		if (row.y + row.height > 0)
			paint_row(view, cr, i, row);
	}
}

static void choose(const struct view *view, int index, bool other)
{
	const struct menu_choice choice = { view->menu->entries[index], other };
	struct app_thread *thread = view->activity->thread;
	struct baton_ref unused;
	s32 value;

	if (other && !kinds[choice.entry.kind].button)
		return;
	if (report_ask(thread, CALL_CHOOSE, &menu_choice_schema, &choice, &value, &unused))
		fprintf(stderr, "launcher: %s\n", thread->app.error.text);
}

static void tap_list(struct canvas *canvas, int x, int y)
{
	const struct view *view = view_of(canvas);
	struct rect row = {};

	for (int i = 0; i < (int)view->menu->nr_entries && row.y <= y; i++) {
		row = next_row(view, i, row);
		if (y >= row.y && y < row.y + row.height)
			choose(view, i,
			       kinds[view->menu->entries[i].kind].button &&
				       x >= row.x + row.width - BUTTON_WIDTH);
	}
}

static void scroll_list(struct canvas *canvas, int down)
{
	struct view *view = view_of(canvas);
	struct rect last = row_of(view, (int)view->menu->nr_entries - 1);
	int before = view->scrolled;

	down = min(down, last.y + last.height + MARGIN - canvas->height);
	view->scrolled = max(before + down, 0);
	canvas->stale |= view->scrolled != before;
}

static void select_row(struct view *view, int index)
{
	struct rect row;

	view->selected = max(0, min(index, (int)view->menu->nr_entries - 1));
	view->canvas.stale = true;
	row = row_of(view, view->selected);
	if (row.y < HEADING_HEIGHT)
		scroll_list(&view->canvas, row.y - HEADING_HEIGHT);
	else
		scroll_list(&view->canvas,
			    max(0, row.y + row.height + MARGIN - view->canvas.height));
}

static void key_list(struct canvas *canvas, xkb_keysym_t symbol)
{
	struct view *view = view_of(canvas);
	int count = (int)view->menu->nr_entries;

	if (!count)
		return;
	switch (symbol) {
	case XKB_KEY_Down:
	case XKB_KEY_Tab:
		select_row(view, (view->selected + 1) % count);
		break;
	case XKB_KEY_Up:
		select_row(view, view->selected > 0 ? view->selected - 1 : count - 1);
		break;
	case XKB_KEY_Return:
	case XKB_KEY_KP_Enter:
		choose(view, max(view->selected, 0), false);
		break;
	case XKB_KEY_Delete:
		if (view->selected >= 0 && view->menu->entries[view->selected].kind == ENTRY_RECENT)
			choose(view, view->selected, true);
		break;
	}
}

void list_refresh(struct view *view)
{
	view->selected = min(view->selected, (int)view->menu->nr_entries - 1);
	view->canvas.stale = true;
	scroll_list(&view->canvas, 0);
}

const struct canvas_ops list_ops = { paint_list, tap_list, scroll_list, key_list };
