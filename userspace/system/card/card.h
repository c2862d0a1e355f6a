/* SPDX-License-Identifier: MIT */
/*
 * Where there is a screen, this program takes the place of the stand-in and the
 * launcher that the zygote holds.  It is the same code, with a window for each
 * activity: a list for the launcher and the resolver, and otherwise a card.
 */
#ifndef CARD_CARD_H
#define CARD_CARD_H

#include <baton/app.h>

#include "canvas/canvas.h"
#include "canvas/paint.h"

struct view {
	struct canvas canvas;
	struct list node;
	struct baton_activity *activity;
	int task; /* for a card */

	/* For a list. */
	const struct menu *menu;
	int scrolled;
	int selected; /* the index of an entry, or -1 until a key is pressed */
};

static inline struct view *view_of(struct canvas *canvas)
{
	return container_of(canvas, struct view, canvas);
}

static inline const struct palette *view_palette(const struct view *view)
{
	return palette_for(baton_activity_config(view->activity, BATON_CONFIG_NIGHT));
}

extern const struct canvas_ops card_ops, list_ops;

/* After its menu has changed. */
void list_refresh(struct view *view);

#endif
