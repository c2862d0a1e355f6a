// SPDX-License-Identifier: MIT
/* A band in the activity's colour with its name, and below it what tells two instances apart. */
#include "card/card.h"

#include <inttypes.h>
#include <stdio.h>

#include "app/thread.h"

#define MARGIN 16
#define BAND_HEIGHT 120
#define LINE_HEIGHT 30
#define SHEET_HEIGHT 260

static void paint_facts(const struct view *view, cairo_t *cr, struct rect line)
{
	const struct baton_activity *activity = view->activity;
	const struct palette *palette = view_palette(view);
	const char *data = baton_intent_data(baton_activity_intent(activity));
	char text[64];

	snprintf(text, sizeof(text), "task %d \u00b7 instance %" PRIu64, view->task,
		 activity->launch.instance);
	paint_text(cr, line, line.height * 3 / 5, 0, palette->text, text);
	line.y += line.height;
	if (data)
		paint_text(cr, line, line.height / 2, 0, palette->faint, data);
}

/* A translucent activity is a sheet at the bottom, so that what is behind it shows. */
static void paint_card(struct canvas *canvas, cairo_t *cr)
{
	const struct view *view = view_of(canvas);
	const char *name = baton_activity_name(view->activity);
	struct rect card = { 0, 0, canvas->width, canvas->height }, line;
	int band;

	if (!canvas->opaque) {
		card.height = min(SHEET_HEIGHT, canvas->height / 2);
		card.y = canvas->height - card.height;
	}
	band = min(BAND_HEIGHT, card.height / 2);
	paint_box(cr, card, 0, view_palette(view)->surface);
	paint_box(cr, (struct rect){ 0, card.y, card.width, band }, 0,
		  colour_of(view->activity->component));
	line = (struct rect){ MARGIN, card.y + band / 5, card.width - 2 * MARGIN, band * 2 / 5 };
	paint_text(cr, line, band / 4, TEXT_BOLD, WHITE, (strrchr(name, '.') ?: name - 1) + 1);
	line.y += line.height;
	line.height = band / 4;
	paint_text(cr, line, max(band / 8, 10), 0, WHITE,
		   baton_app_package(baton_activity_app(view->activity)));
	line.height = min(LINE_HEIGHT, card.height / 5);
	line.y = card.y + band + line.height / 3;
	paint_facts(view, cr, line);
}

const struct canvas_ops card_ops = { paint_card };
