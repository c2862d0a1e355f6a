/* SPDX-License-Identifier: MIT */
/* The few shapes and colours that the launcher, the card and the panels share. */
#ifndef CANVAS_PAINT_H
#define CANVAS_PAINT_H

#include <cairo.h>

#include "scene/scene.h"

/* Colours are 0xRRGGBB.  The byte above that is how much shows through. */
#define SEE_THROUGH(colour, part) ((colour) | (u32)(part) << 24)
#define BLACK 0x000000
#define WHITE 0xffffff

struct palette {
	u32 background;
	u32 surface;
	u32 selected;
	u32 text;
	u32 faint;
};

const struct palette *palette_for(bool night);

/* The colour of an activity, wherever it shows.  It follows from the name. */
u32 colour_of(const char *component);

void paint_all(cairo_t *cr, u32 colour);
void paint_box(cairo_t *cr, struct rect box, int radius, u32 colour);

#define TEXT_BOLD BIT(0)
#define TEXT_CENTRED BIT(1)

/* One line of plain text, @size dp high and in the middle of @box.  What does not fit is cut. */
void paint_text(cairo_t *cr, struct rect box, int size, u32 style, u32 colour, const char *text);

/* A disc in the activity's colour, with the first letter of its label. */
void paint_icon(cairo_t *cr, struct rect box, const char *component, const char *label);

#endif
